/* Measures the shake of one subpath: the jitter of a polyline's points, and the wobble of the line
 * as it is seen. */
#ifndef BATTEN_SHAKE_H
#define BATTEN_SHAKE_H

#include "curve/smooth/wobble.h"

/* Lengths are in the path's units. */
typedef struct {
    size_t segments; /* that have a length */
    size_t readings; /* the steps on which `evidence` rests */
    double evidence; /* from 1 on, it shows a hand */
    bool is_drafted; /* it has teeth or square notches, and is exact whatever else it shows */
    double drafting; /* the share of its length that has the marks of a ruler or a compass */
    double noise;    /* the standard deviation of a polyline's points, across the line */
    double wobble;   /* the tolerance that removes the slower shake */
    double size;     /* see points_extent() */
    double width;    /* of its ink, or 0 */
    double step, short_step; /* the median and the lower quartile of the segments' chords */
} shake_measure;

/* How a line is seen. */
typedef struct {
    double radius; /* of its pen, or 0 */
    double width;  /* of its ink, or 0 */
    bool is_spine; /* its points were computed, so their jitter and their steps tell nothing */
    const subpath *outline; /* round a spine, if there is one to show signs of drafting */
} shake_view;

/* `features` is as for wobble_of(). Returns false when memory runs out. */
bool shake_measure_of(wobble_scratch *work, subpath sub, shake_view view, shake_measure *measure,
                      double *features);

#endif
