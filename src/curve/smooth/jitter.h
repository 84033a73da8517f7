/* Measures the jitter of a polyline's own points.
 *
 * A designed or computed curve changes its bend slowly from point to point, and a hand's samples do
 * not. So a step is called rough where the curvature goes up, down and up again, and the noise is
 * the fourth difference of the points, which is 0 on any cubic arc. */
#ifndef BATTEN_JITTER_H
#define BATTEN_JITTER_H

#include "geom/path.h"

/* In radians: a smaller zigzag of the turn is the rounding of coordinates, or too faint to see. */
#define LEAST_ZIGZAG 0.02
/* In radians: what the rounding of an exact drawing does to a direction. */
#define SAME_DIRECTION 0.005

typedef struct {
    size_t readings;  /* the steps that have enough neighbours to be judged */
    double roughness; /* the share of their length that is rough */
    double noise;     /* the standard deviation of a point across the line, in the path's units */
    bool repeats;     /* the rough steps are a pattern, such as teeth */
    bool is_on_grid;  /* most steps are those of a staircase of pixels */
} jitter_measure;

/* A curve counts as its chord. */
jitter_measure jitter_of(subpath sub);

#endif
