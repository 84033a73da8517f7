/* The edge of what shows of a clipped fill: its own outline inside the clips, and the clips' edges
 * inside it. Curves stay curves. */
#ifndef BATTEN_CLIPPED_FILL_H
#define BATTEN_CLIPPED_FILL_H

#include "drawing/clip_set.h"

typedef struct {
    const batten_drawing *drawing;
    const drawing_shape *shape;
    const clip_set *clips;
    matrix placement; /* this and `slack` are those that the clips were built with */
    double slack;
    region_search *search;
    const batten_path
        *area; /* if not NULL, what is painted in place of the shape's fill; it is placed already */
} clipped_fill;

/* Puts the clips' share of the edge into `out`, which is empty. Returns how far their outlines may
 * be from the true shapes. */
double clipped_fill_edge(clipped_fill fill, batten_path *out);
/* Appends the fill's outline, which is cut to the clips already, without the parts at which the
 * fill only touches them from outside. */
void clipped_fill_trim(clipped_fill fill, const batten_path *outline, batten_path *out);

#endif
