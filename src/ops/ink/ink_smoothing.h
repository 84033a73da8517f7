/* Smooths ink that is not saved as one line a stroke. Its spine is smoothed as that line would be,
 * and the ink is moved with it, so that its width survives. */
#ifndef BATTEN_INK_SMOOTHING_H
#define BATTEN_INK_SMOOTHING_H

#include "ops/smooth_plan.h"

/* What becomes of one subpath. */
typedef struct {
    const point *old_points; /* which one it is */
    batten_path path;        /* empty if it turned out to be no ink that can be smoothed */
    double tolerance;        /* that it holds, in millimetres */
    double detail; /* the finest fit in it, in millimetres, which its rounding must serve */
} smoothed_part;

/* For one outline. Starts as {0}. */
typedef struct {
    ARRAY(smoothed_part) parts; /* in the order of their subpaths */
    bool has_idle_fill;         /* it is pieces of a stroke, each a single line */
} smoothed_ink;

/* These have one of `inks` for each outline, and of `workers` for each of the context's threads.
 * Some errors are left in the parts' paths. Thin fills come first. */
batten_status ink_smooth_fills(batten_context *context, const batten_drawing *drawing,
                               const smooth_plan *plan, smoother *workers, smoothed_ink *inks);
/* Runs of stroked pieces that follow each other end to end. Counts them in *strokes. */
batten_status ink_smooth_pieces(batten_context *context, const batten_drawing *drawing,
                                const smooth_plan *plan, smoother *workers, smoothed_ink *inks,
                                size_t *strokes);
void smoothed_inks_free(smoothed_ink *inks, size_t count);

/* The most, in its own units, by which the two sides of a thin fill may be moved each on its own
 * without pinching it; infinite for any other shape. */
double ink_side_tolerance(const drawing_style *style, const batten_path *path);

#endif
