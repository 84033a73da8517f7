/* Smooths a rough line, and says where each of its points went. */
#ifndef BATTEN_SPINE_MATCH_H
#define BATTEN_SPINE_MATCH_H

#include "curve/smooth/smoother.h"

typedef struct {
    point at;
    double place; /* a segment's index plus t */
} curve_foot;

/* Working memory, and the result. Starts as {0}. */
typedef struct {
    batten_path smooth;
    ARRAY(curve_foot) feet; /* one for each point of the rough line; they never go back */
    /* A bound on the distance, either way, between each edge and the curve between its two feet. */
    double distance;
    ARRAY(curve_foot) samples;
} spine_match;

/* Matches the points with the first subpath of match->smooth, which lies within `tolerance` of them
 * and has the same ends. If it is closed, its places mean nothing. Errors are left in
 * match->smooth.status. */
void spine_match_points(spine_match *match, const point *points, size_t count, double tolerance);
void spine_match_fini(spine_match *match);

#endif
