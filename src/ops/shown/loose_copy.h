/* A copy of a drawing without its document, in which any shape can be given other geometry. */
#ifndef BATTEN_LOOSE_COPY_H
#define BATTEN_LOOSE_COPY_H

#include "drawing/drawing.h"

/* No paint or effect of the copy depends on a bounding box. With a `mask_tolerance` above 0, its
 * masks of plain black and white are clips, within that of them on the page. */
batten_status loose_copy(batten_context *context, const batten_drawing *drawing,
                         double mask_tolerance, batten_drawing **copy);
/* Gives a shape of the copy an outline of its own, that any edit may change, with a copy of `path`.
 * Returns false when memory runs out. */
bool loose_copy_detach(batten_drawing *copy, drawing_shape *shape, const batten_path *path);

#endif
