/* Generated pen strokes, and measures of the joins of a path that share no code with the library.
 */
#ifndef BATTEN_TESTS_STROKES_H
#define BATTEN_TESTS_STROKES_H

#include "unit.h"

enum { STROKE_KINDS = 7 };

static const batten_continuity CONTINUITIES[] = {BATTEN_G1, BATTEN_C1, BATTEN_G2, BATTEN_C2};

static inline batten_smooth_options within(double tolerance, batten_continuity continuity)
{
    batten_smooth_options options = batten_smooth_defaults();
    options.tolerance = tolerance;
    options.continuity = continuity;
    return options;
}

/* One subpath of an awkward kind, whose steps are about 1 long. */
batten_path awkward_stroke(uint64_t *seed, size_t kind, size_t count, bool closed);
/* Points `step` apart along the lines between the corners, each moved by up to `jitter` in x and y.
 */
batten_path rough_polygon(uint64_t *seed, const point *corners, size_t count, bool closed,
                          double step, double jitter);
/* The same on a circle about the origin, from the x axis on for this many turns. It is open. */
batten_path rough_arc(uint64_t *seed, double radius, double turns, double step, double jitter);

typedef struct {
    size_t corners;
    double defect; /* the farthest that a control point is from where the continuity puts it */
} join_measures;

/* A corner turns by at least `corner_angle` degrees. */
join_measures measure_joins(const batten_path *path, batten_continuity continuity,
                            double corner_angle);

#endif
