/* Reads the codes at the start of layers' names. */
#include "plot/marks/axidraw_layers.h"

#include "base/ascii.h"

/* AxiDraw's layer numbers go up to the first. The second only keeps a value from overflowing. */
enum { MOST_LAYER_NUMBER = 1000, MOST_VALUE = 100000000 };

static uint32_t read_value(const char **at)
{
    uint32_t value = 0;
    for (; is_digit(**at); ++*at)
        value = value < MOST_VALUE ? 10 * value + (uint32_t)(**at - '0') : value;
    return value;
}

/* Returns whether the layer pauses or waits. */
static bool read_codes(const char *name, axidraw_codes *codes)
{
    name += strspn(name, " ");
    bool pauses = *name == '!';
    name += strspn(name, " !");
    const uint32_t number = read_value(&name);
    codes->number = number <= MOST_LAYER_NUMBER ? number : 0;
    while (name[0] == '+' && name[1] && strchr("HSD", ascii_upper(name[1])) && is_digit(name[2])) {
        const char code = ascii_upper(name[1]);
        name += 2;
        const uint32_t value = read_value(&name);
        if (code == 'H')
            codes->height = value;
        else if (code == 'S')
            codes->speed = value;
        else
            pauses = true;
    }
    return pauses;
}

axidraw_codes *axidraw_read_layers(const batten_drawing *drawing)
{
    const size_t count = drawing->layers.count;
    axidraw_codes *all = memory_array(count + 1, sizeof *all);
    for (uint32_t i = 0, stage = 0; all && i <= count; i++) {
        const drawing_layer layer =
            i < count ? drawing->layers.items[i] : (drawing_layer){.name = NO_INDEX};
        all[i] = (axidraw_codes){0, NO_INDEX, NO_INDEX, stage, i};
        if (layer.name != NO_INDEX && !layer.hidden &&
            read_codes(drawing_name(drawing, layer.name), &all[i])) {
            all[i].stage = stage + 1;
            stage += 2;
        }
        if (all[i].number)
            all[i].layer = NO_INDEX;
    }
    return all;
}

static bool is_documentation(const batten_drawing *drawing, uint32_t label)
{
    const char *name = drawing_name(drawing, label);
    return name && name[strspn(name, " ")] == '%';
}

bool shape_is_documentation(const batten_drawing *drawing, const drawing_shape *shape)
{
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent)
        if (is_documentation(drawing, drawing->groups.items[i].label))
            return true;
    return shape->layer != NO_INDEX &&
           is_documentation(drawing, drawing->layers.items[shape->layer].name);
}
