/* The Hausdorff distance between paths, certified. */
#ifndef BATTEN_PATH_DISTANCE_H
#define BATTEN_PATH_DISTANCE_H

#include "geom/search/path_index.h"

/* The greater of `floor` and how far the farthest point of `from` lies from `to`. The true value is
 * no less, and at most `accuracy` more. To test a tolerance, pass it as the floor: that is much
 * faster. `to` must have a segment, and `accuracy` be above LIMIT_RELATIVE_TOLERANCE of the
 * coordinates. It allocates nothing. */
double path_index_farthest(const path_index *from, const path_index *to, double floor,
                           double accuracy);

/* The same both ways. It is infinite if just one of them draws nothing. Returns false when memory
 * runs out. */
bool path_distance(const batten_path *a, const batten_path *b, double floor, double accuracy,
                   double *distance);

#endif
