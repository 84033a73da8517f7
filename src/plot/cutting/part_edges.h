/* The edge of a part that is drawn in loose lines, where slits and scores meet it. No joining of
 * ends can find that, so it is taken from the faces that the cutting order uses too. */
#ifndef BATTEN_PART_EDGES_H
#define BATTEN_PART_EDGES_H

#include "plot/route/stroke.h"

/* Appends to `edges`, as closed polygons, the outer edge of each group of faces to which an open
 * stroke contributes. `on_edge` has a flag for each stroke, which is set if it runs along one. Ends
 * within `gap` of a line count as on it. */
batten_status part_edges_find(batten_context *context, stroke_list strokes, double accuracy,
                              double gap, batten_path *edges, bool *on_edge);

#endif
