/* Which pen a paint goes to, and which paint is left out. */
#ifndef BATTEN_PEN_CHOICE_H
#define BATTEN_PEN_CHOICE_H

#include "base/hash_map.h"
#include "plot/marks/axidraw_layers.h"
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
    axidraw_codes *codes; /* for BATTEN_PENS_NUMBERED, or else NULL */
    bool drops_codes;     /* which only an AxiDraw's own software acts on */
    /* A key's space is the colour, and its text the shape's `layer` or that layer's codes. */
    hash_map pens;
    ARRAY(skipped_color) skipped;
} pen_choice;

/* Set the first three fields. Returns false without memory; call pen_choice_fini() either way. */
bool pen_choice_init(pen_choice *choice);
void pen_choice_fini(pen_choice *choice);

/* The index of the pen, which is added if it is new; NO_INDEX without memory. */
uint32_t pen_choice_find(pen_choice *choice, const drawing_shape *shape, batten_color color);
/* Gives an idle pen to each layer that pauses and has none yet. Returns false without memory. */
bool pen_choice_add_pauses(pen_choice *choice);
bool pen_choice_skips_color(pen_choice *choice, batten_color color);
/* Of colours to skip that nothing had, and of codes that are dropped. */
void pen_choice_warn(batten_context *context, const pen_choice *choice);

#endif
