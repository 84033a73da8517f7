/* Turns the polygons round an area back into lines and curves. */
#ifndef BATTEN_EDGE_FIT_H
#define BATTEN_EDGE_FIT_H

#include "curve/smooth/smoother.h"

/* How a tolerance is shared between the accuracy of each step that makes the polygons, of which
 * there may be three, and the fit. */
#define EDGE_POLYGON_SHARE 0.1
#define EDGE_FIT_SHARE 0.69
/* Of a step's accuracy, for fill_edge() where polygons are united again and again. */
#define EDGE_GRID_SHARE (1.0 / 64)

/* Appends a closed subpath for each polygon, within EDGE_FIT_SHARE of the tolerance. Corners and
 * straight sides stay exactly. Specks and slivers far below the tolerance, which are what edges
 * that should coincide leave between them, are dropped. */
void edge_fit(smoother *work, const batten_path *edge, double tolerance, batten_path *out);

#endif
