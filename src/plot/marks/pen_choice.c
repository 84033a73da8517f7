/* Sorts paints into pens by layer, by colour or by the numbers in the layers' names. */
#include "plot/marks/pen_choice.h"

#include "base/ascii.h"

#include <strings.h>

/* AxiDraw's layer numbers go up to this. */
enum { MOST_LAYER_NUMBER = 1000 };

static const char *layer_name(const batten_drawing *drawing, uint32_t layer)
{
    return layer == NO_INDEX ? NULL : drawing_name(drawing, drawing->layers.items[layer].name);
}

typedef struct {
    bool layer, color;
} named_kinds;

static void add_word(const batten_drawing *drawing, const char *word, named_kinds *named)
{
    for (uint32_t i = 0; word && i < drawing->layers.count; i++) {
        const char *own = layer_name(drawing, i);
        if (own && strcasecmp(own, word) == 0) {
            named->layer = true;
            return;
        }
    }
    named->color |= word && batten_color_parse(word, &(batten_color){0});
}

/* Left to itself, it makes the pens that the options name: for both layers and colours, one for
 * each colour of each layer. */
bool pen_choice_init(pen_choice *choice)
{
    const batten_plot_options *options = choice->options;
    named_kinds named = {0};
    for (size_t i = 0; i < options->setting_count; i++)
        add_word(choice->drawing, options->settings[i].pen, &named);
    for (size_t i = 0; i < options->override_count; i++)
        add_word(choice->drawing, options->overrides[i].pen, &named);
    for (size_t i = 0; options->pen_order && options->pen_order[i]; i++)
        add_word(choice->drawing, options->pen_order[i], &named);
    const bool is_free = options->pens == BATTEN_PENS_AUTO;
    const bool by_color = named.color || choice->drawing->layers.count == 0;
    choice->set->keeps_numbers = options->pens == BATTEN_PENS_NUMBERED;
    choice->set->by_color = is_free ? by_color : options->pens == BATTEN_PENS_COLOR;
    choice->by_layer = is_free ? named.layer || !by_color
                               : options->pens == BATTEN_PENS_LAYER || choice->set->keeps_numbers;
    batten_color color;
    for (size_t i = 0; options->skip && options->skip[i]; i++)
        if (!batten_color_parse(options->skip[i], &color) ||
            !ARRAY_PUSH(&choice->skipped, (skipped_color){color_code(color), false}))
            return false;
    return true;
}

void pen_choice_fini(pen_choice *choice)
{
    hash_map_fini(&choice->pens);
    ARRAY_FINI(&choice->skipped);
}

/* 0 if it has none. A "!" before it asks an AxiDraw to pause. */
static uint32_t number_in(const char *name)
{
    uint32_t number = 0;
    for (name += strspn(name, " !"); is_digit(*name); name++) {
        number = 10 * number + (uint32_t)(*name - '0');
        if (number > MOST_LAYER_NUMBER)
            return 0;
    }
    return number;
}

uint32_t pen_choice_find(pen_choice *choice, const drawing_shape *shape, batten_color color)
{
    pen_set *set = choice->set;
    const char *name = choice->by_layer ? layer_name(choice->drawing, shape->layer) : NULL;
    const uint32_t number =
        name && choice->options->pens == BATTEN_PENS_NUMBERED ? number_in(name) : 0;
    const hash_key key =
        hash_key_of(set->by_color ? color_code(color) : number, (const char *)&shape->layer,
                    choice->by_layer && !number ? sizeof shape->layer : 0);
    const uint32_t pen = hash_map_add(&choice->pens, key, (uint32_t)set->pens.count);
    return pen != set->pens.count || pens_add(set, choice->options, name, color, number) ? pen
                                                                                         : NO_INDEX;
}

static bool is_documentation(const char *name)
{
    return name && name[strspn(name, " ")] == '%';
}

bool shape_is_documentation(const batten_drawing *drawing, const drawing_shape *shape)
{
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent)
        if (is_documentation(drawing_name(drawing, drawing->groups.items[i].label)))
            return true;
    return is_documentation(layer_name(drawing, shape->layer));
}

bool pen_choice_skips_color(pen_choice *choice, batten_color color)
{
    bool skips = false;
    for (size_t i = 0; i < choice->skipped.count; i++)
        if (choice->skipped.items[i].code == color_code(color))
            skips = choice->skipped.items[i].is_met = true;
    return skips;
}

void pen_choice_warn(batten_context *context, const pen_choice *choice)
{
    for (size_t i = 0; i < choice->skipped.count; i++)
        if (!choice->skipped.items[i].is_met)
            context_warn(context, 0,
                         "nothing is skipped for \"%.60s\", since no paint has that colour",
                         choice->options->skip[i]);
}
