/* Measures a line as it is seen, whatever its nodes: how large its features are along it, and how
 * much it wobbles between them.
 *
 * The line is sampled at even steps, and then blurred and thinned to half as many samples again and
 * again, as in a Gaussian pyramid. Each level shows the line at one scale. Where it keeps turning
 * sharply, or repeats itself, that scale is a feature's: a loop, a letter, a tooth or a wave.
 * Wobble is a zigzag of the turn at scales well below the features'. */
#ifndef BATTEN_WOBBLE_H
#define BATTEN_WOBBLE_H

#include "geom/path.h"

/* Lengths are in the path's units. */
typedef struct {
    double size; /* see points_extent() */
    double step; /* the mean length of its segments */
    double
        finest; /* no feature is smaller, as the pen's width or the facets of a polyline hide it */
    bool is_on_grid; /* a staircase of pixels repeats itself, and is wobble all the same */
} wobble_scales;

typedef struct {
    size_t readings;  /* at the level that shows wobble best */
    double evidence;  /* from 1 on, so many of them zigzag that a hand drew it */
    double amplitude; /* the tolerance that would remove it */
    bool repeats;     /* as a gear or a designed wave does */
} wobble_measure;

/* Working memory. Starts as {0}. */
typedef struct {
    ARRAY(point) points; /* of all levels, the finest first */
    ARRAY(double) turns, features;
} wobble_scratch;

void wobble_scratch_fini(wobble_scratch *work);
/* `features` gets the size of the smallest feature near each node, which may be infinite. A
 * circle's is about a third of its radius. Returns false when memory runs out. */
bool wobble_of(wobble_scratch *work, subpath sub, wobble_scales scales, wobble_measure *measure,
               double *features);

#endif
