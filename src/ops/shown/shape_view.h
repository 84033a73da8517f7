/* How a shape appears on its page. */
#ifndef BATTEN_SHAPE_VIEW_H
#define BATTEN_SHAPE_VIEW_H

#include "drawing/drawing.h"

bool shape_is_plotted(const batten_drawing *drawing, const drawing_shape *shape);
/* Whether a clip may cut the shape anywhere inside the page. */
bool shape_is_clipped(const batten_drawing *drawing, const drawing_shape *shape);
/* Whether it is a rectangle that covers the page, and that no clip shapes. */
bool shape_is_background(const batten_drawing *drawing, const drawing_shape *shape);

/* Whether a fill of the subpath shows: its points are not all on one line. */
bool subpath_has_area(subpath sub);
/* Whether its fill has an edge that its stroke does not draw. */
bool subpath_has_open_edge(subpath sub);
bool path_has_open_edge(const batten_path *path);

#endif
