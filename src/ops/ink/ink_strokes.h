/* Turns the spines of a filled shape into fitted strokes, under which the rest stays filled. */
#ifndef BATTEN_INK_STROKES_H
#define BATTEN_INK_STROKES_H

#include "curve/smooth/smoother.h"
#include "ops/ink/filled_ink.h"
#include "ops/replace.h"

typedef struct {
    const batten_path *path;
    const drawing_style *style;
    double rim;         /* the width that its stroke adds to its ink */
    double stretch;     /* see drawing_outline */
    bool has_one_width; /* since its element cannot become a group */
} ink_shape;

/* `ink` has spines. `tolerance` is in millimetres, or 0 for a tenth of each stroke's width. */
void ink_make_strokes(smoother *work, ink_shape shape, const filled_ink *ink, double tolerance,
                      outline_replacement *result);

#endif
