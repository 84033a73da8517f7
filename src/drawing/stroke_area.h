/* What a style's stroke paints, with its width, caps, joins and dashes. */
#ifndef BATTEN_STROKE_AREA_H
#define BATTEN_STROKE_AREA_H

#include "drawing/drawing.h"

/* Appends its edge, as area_of_stroke() does. All is in the outline's units; `to_page` matters to a
 * pen that is round on the page. */
void stroke_area(const batten_drawing *drawing, const drawing_style *style, const batten_path *path,
                 matrix to_page, double accuracy, batten_path *out);

#endif
