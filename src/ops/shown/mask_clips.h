/* A mask of plain black and white shows all or nothing, as a clip does. */
#ifndef BATTEN_MASK_CLIPS_H
#define BATTEN_MASK_CLIPS_H

#include "drawing/drawing.h"

bool shape_has_plain_mask(const batten_drawing *drawing, const drawing_shape *shape);
/* Replaces each such mask by a clip that is within the tolerance of it, on the page. */
batten_status masks_to_clips(batten_context *context, batten_drawing *drawing, double tolerance);

#endif
