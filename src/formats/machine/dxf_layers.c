/* Spells layers' names, and finds colours in the AutoCAD Color Index. */
#include "formats/machine/dxf_layers.h"

#include <stdio.h>

#include "base/ascii.h"
#include "base/hash_map.h"
#include "base/text_encoding.h"

/* The index has nine named colours, then ten shades of each of 24 hues, then six greys. */
enum {
    BLACK_OR_WHITE = 7,
    FIRST_SHADE = 10,
    SHADES = 10,
    HUES = 24,
    FIRST_GREY = 250,
    COLORS = 256
};
/* \U+XXXX holds no later character, and those before the first are controls and a space. */
enum { FIRST_ESCAPED = 0xA1, LAST_ESCAPED = 0xFFFF };

static void name_layer(dxf_layer *layer, const char *name, size_t suffix)
{
    char *const start = layer->name, *to = start;
    name += *name == '#';
    for (size_t characters = 0; *name && characters < DXF_STEM_CHARACTERS;) {
        const char byte = *name;
        const uint32_t code = text_next_code_point(&name);
        if (is_letter(byte) || is_digit(byte) || byte == '-')
            *to++ = byte;
        else if (code >= FIRST_ESCAPED && code <= LAST_ESCAPED)
            to += snprintf(to, sizeof "\\U+0000", "\\U+%04X", (unsigned)code);
        else if (to == start || to[-1] != '_')
            *to++ = '_';
        else
            continue;
        characters++;
    }
    *to = '\0';
    /* No stem has a "$", so this is unlike any other. */
    if (suffix || to == start)
        snprintf(to, sizeof "$12345678", "$%u", (unsigned)(suffix % 100000000));
    for (size_t i = 0; i < DXF_NAME_SIZE; i++)
        layer->folded[i] = ascii_upper(layer->name[i]);
}

static batten_color grey(double level)
{
    return (batten_color){level, level, level, 1};
}

/* One channel of a pure hue, which is given in sixths of a turn from that channel's own colour. */
static double channel_of(double sixths)
{
    return clamp(fabs(fmod(sixths + 6, 6) - 3) - 1, 0, 1);
}

static batten_color shade_of(double sixths, double brightest, double darkest)
{
    const double range = brightest - darkest;
    return (batten_color){darkest + range * channel_of(sixths),
                          darkest + range * channel_of(sixths - 2),
                          darkest + range * channel_of(sixths - 4), 1};
}

/* Programs differ a little on the greys. These are AutoCAD's. */
static batten_color standard_color(int index)
{
    static const double BRIGHTNESS[SHADES / 2] = {1, 0.65, 0.5, 0.3, 0.15};
    static const double NAMED_GREYS[] = {0, 0.5, 0.75};
    static const double GREYS[] = {0.2, 0.36, 0.52, 0.68, 0.84, 1};
    if (index < BLACK_OR_WHITE)
        return shade_of(index - 1, 1, 0);
    if (index < FIRST_SHADE)
        return grey(NAMED_GREYS[index - BLACK_OR_WHITE]);
    if (index >= FIRST_GREY)
        return grey(GREYS[index - FIRST_GREY]);
    const int hue = (index - FIRST_SHADE) / SHADES;
    const double brightest = BRIGHTNESS[index % SHADES / 2];
    return shade_of(6.0 * hue / HUES, brightest, index % 2 ? brightest / 2 : 0);
}

/* Of equal colours the lowest index wins, so red is 1 and not 10. */
static int nearest_color(batten_color color)
{
    int best = 0;
    double nearest = INFINITY;
    for (int i = 1; i < COLORS; i++) {
        const batten_color own = standard_color(i);
        const point miss = {color.red - own.red, color.green - own.green};
        const double squared =
            point_dot(miss, miss) + (color.blue - own.blue) * (color.blue - own.blue);
        if (squared < nearest) {
            best = i;
            nearest = squared;
        }
    }
    return best;
}

dxf_layer *dxf_layers_of(const batten_job *job)
{
    dxf_layer *layers = memory_zeroed(job->pens.count, sizeof *layers);
    hash_map names = {0};
    for (uint32_t i = 0; layers && i < job->pens.count; i++) {
        const job_pen *pen = &job->pens.items[i];
        layers[i].color = nearest_color(pen->color);
        name_layer(&layers[i], pen->name, 0);
        const uint32_t first =
            hash_map_add(&names, hash_key_of(0, layers[i].folded, strlen(layers[i].folded)), i);
        if (first == NO_INDEX) {
            free(layers);
            layers = NULL;
        } else if (first != i) {
            name_layer(&layers[i], pen->name, pen->number);
        }
    }
    hash_map_fini(&names);
    return layers;
}

void dxf_warn_of_shared_colors(batten_context *context, const batten_job *job,
                               const dxf_layer *layers)
{
    const job_pen *first_with[COLORS] = {NULL};
    for (size_t i = 0; i < job->pens.count; i++) {
        const job_pen *own = &job->pens.items[i], *first = first_with[layers[i].color];
        if (!first) {
            first_with[layers[i].color] = own;
        } else if (color_code(first->color) != color_code(own->color)) {
            context_warn(context, 0,
                         "DXF has 255 colours, so #%06x and #%06x become the same one, on separate "
                         "layers; choose colours that differ more, if they set the machine",
                         (unsigned)color_code(first->color), (unsigned)color_code(own->color));
            return;
        }
    }
}
