/* Which pen a paint goes to, and which paint is left out. */
#ifndef BATTEN_PEN_CHOICE_H
#define BATTEN_PEN_CHOICE_H

#include "base/hash_map.h"
#include "plot/marks/pen_set.h"

typedef struct {
    uint32_t code;
    bool is_met;
} skipped_color;

typedef struct {
    const batten_drawing *drawing;
    const batten_plot_options *options;
    pen_set *set;
    bool by_layer;
    /* A key's space is the colour and its text the shape's `layer`, or the space alone a number. */
    hash_map pens;
    ARRAY(skipped_color) skipped;
} pen_choice;

/* Set the first three fields. Returns false without memory; call pen_choice_fini() either way. */
bool pen_choice_init(pen_choice *choice);
void pen_choice_fini(pen_choice *choice);

/* The index of the pen, which is added if it is new; NO_INDEX without memory. */
uint32_t pen_choice_find(pen_choice *choice, const drawing_shape *shape, batten_color color);
/* Whether it is in a layer that BATTEN_PENS_NUMBERED leaves out. */
bool shape_is_documentation(const batten_drawing *drawing, const drawing_shape *shape);
bool pen_choice_skips_color(pen_choice *choice, batten_color color);
/* Of colours to skip that nothing had. */
void pen_choice_warn(batten_context *context, const pen_choice *choice);

#endif
