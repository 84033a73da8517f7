/* Sorts paints into pens by layer, by colour or by the numbers in the layers' names. */
#include "plot/marks/pen_choice.h"

#include <strings.h>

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

/* A machine that batten drives itself goes by the numbers alone. */
static bool read_codes(pen_choice *choice)
{
    choice->codes = axidraw_read_layers(choice->drawing);
    for (size_t i = 0; choice->codes && i <= choice->drawing->layers.count; i++) {
        axidraw_codes *own = &choice->codes[i];
        const bool has_codes = own->stage > 0 || own->height != NO_INDEX || own->speed != NO_INDEX;
        if (choice->options->device) {
            choice->drops_codes |= has_codes;
            *own = (axidraw_codes){.number = own->number, .layer = own->layer};
        } else {
            choice->set->has_codes |= has_codes;
        }
    }
    return choice->codes != NULL;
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
    choice->set->by_color = is_free ? by_color
                                    : options->pens == BATTEN_PENS_COLOR ||
                                          options->pens == BATTEN_PENS_LAYER_AND_COLOR;
    choice->by_layer = is_free
                           ? named.layer || !by_color
                           : options->pens != BATTEN_PENS_COLOR && options->pens != BATTEN_PENS_ONE;
    if (options->pens == BATTEN_PENS_NUMBERED && !read_codes(choice))
        return false;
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
    free(choice->codes);
}

static uint32_t find_pen(pen_choice *choice, hash_key key, uint32_t layer, batten_color color)
{
    pen_set *set = choice->set;
    const uint32_t pen = hash_map_add(&choice->pens, key, (uint32_t)set->pens.count);
    const char *name = choice->by_layer ? layer_name(choice->drawing, layer) : NULL;
    return pen != set->pens.count || pens_add(set, choice->options, name, color) ? pen : NO_INDEX;
}

static uint32_t find_numbered_pen(pen_choice *choice, uint32_t layer, batten_color color)
{
    const axidraw_codes *codes = &choice->codes[size_min(layer, choice->drawing->layers.count)];
    const uint32_t pen =
        find_pen(choice, hash_key_of(0, (const char *)codes, sizeof *codes), layer, color);
    if (pen != NO_INDEX) {
        choice->set->pens.items[pen].number = codes->number;
        choice->set->pens.items[pen].stage = codes->stage;
    }
    return pen;
}

uint32_t pen_choice_find(pen_choice *choice, const drawing_shape *shape, batten_color color)
{
    if (choice->codes)
        return find_numbered_pen(choice, shape->layer, color);
    const hash_key key =
        hash_key_of(choice->set->by_color ? color_code(color) : 0, (const char *)&shape->layer,
                    choice->by_layer ? sizeof shape->layer : 0);
    return find_pen(choice, key, shape->layer, color);
}

bool pen_choice_add_pauses(pen_choice *choice)
{
    const batten_drawing *drawing = choice->drawing;
    for (uint32_t i = 0; choice->codes && !drawing->narrowed && i < drawing->layers.count; i++)
        if (axidraw_pauses(choice->codes[i].stage) &&
            find_numbered_pen(choice, i, (batten_color){0}) == NO_INDEX)
            return false;
    return true;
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
    if (choice->drops_codes)
        context_warn(context, 0,
                     "the pauses, heights and speeds in layers' names are ignored, since only an "
                     "AxiDraw's own software acts on them; plot to SVG for that");
}
