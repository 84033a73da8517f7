/* What a preview draws over the shapes. */
#ifndef BATTEN_OVERLAY_H
#define BATTEN_OVERLAY_H

#include "render/scene.h"

/* The options choose among:
 * - nodes: handles, smooth nodes as blue discs, corners as red squares, open ends as green
 * diamonds;
 * - the curvature comb;
 * - de Casteljau's construction of each cubic: the control polygon in grey, the first round of
 *   points in green, the second in blue, and the point on the curve in red. */
typedef struct {
    const scene *view;
    const batten_write_options *options;
    double node_size;         /* the radius on the device */
    double typical_curvature; /* that a comb's tooth of standard length stands for */
} overlay;

/* Takes a path on the device. It is to be stroked if `width` is above 0, and else filled. */
typedef void (*mark_painter)(void *state, const batten_path *mark, batten_color color,
                             double width);

overlay overlay_of(const scene *view, const batten_write_options *options, double node_size);
/* Hands on the marks that may show in `area`. Returns false when memory runs out. */
bool overlay_paint(const overlay *marks, box area, mark_painter paint, void *state);

/* The drawing's page, widened to hold the control points of the curves that lie on it. */
box overlay_construction_page(const batten_drawing *drawing);

#endif
