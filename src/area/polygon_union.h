/* The union of many areas, merged in pairs as a merge sort would. Edges that end up inside go at
 * the first merge that covers them, so a pile of n areas costs about n log n, where laying them all
 * together would make n^2 crossings. */
#ifndef BATTEN_POLYGON_UNION_H
#define BATTEN_POLYGON_UNION_H

#include <limits.h>

#include "geom/path.h"

/* Starts with `accuracy` set, and zeros. Each doubling of the count may move an edge as much as one
 * fill_edge() at that accuracy does. */
typedef struct {
    double accuracy;
    size_t count;
    batten_path merged[sizeof(size_t) * CHAR_BIT]; /* one for each bit of the count that is set */
} polygon_union;

/* Adds what the polygons wind round a positive number of times. It is quickest if areas that follow
 * each other are near each other. */
void polygon_union_add(polygon_union *sum, const batten_path *polygons);
/* Appends the union as fill_edge() would, with any error, and frees the rest. */
void polygon_union_finish(polygon_union *sum, batten_path *out);

#endif
