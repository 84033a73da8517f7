/* What a layer's name tells an AxiDraw: "!2+H40+S20 red" pauses, belongs to pen 2, and sets the
 * pen's height and speed. A name that starts with "%" is never plotted. */
#ifndef BATTEN_AXIDRAW_LAYERS_H
#define BATTEN_AXIDRAW_LAYERS_H

#include "drawing/drawing.h"

/* Layers whose codes are the same bytes may be plotted as one. */
typedef struct {
    uint32_t number;        /* of its pen, or 0 */
    uint32_t height, speed; /* NO_INDEX if the name gives none */
    /* Nothing may move from one stage to another. A layer that pauses or waits is a stage by
     * itself, with an odd number. */
    uint32_t stage;
    uint32_t layer; /* its own index if it has no number, and otherwise NO_INDEX */
} axidraw_codes;

/* One for each layer and a last for the shapes outside them, or NULL without memory. */
axidraw_codes *axidraw_read_layers(const batten_drawing *drawing);
/* Whether it is in a layer or sublayer that is never plotted. */
bool shape_is_documentation(const batten_drawing *drawing, const drawing_shape *shape);

static inline bool axidraw_pauses(uint32_t stage)
{
    return stage % 2 == 1;
}

#endif
