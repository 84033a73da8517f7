/* Finds points by their distance along a path. The gaps between subpaths have no length. */
#ifndef BATTEN_PATH_RULER_H
#define BATTEN_PATH_RULER_H

#include "geom/search/path_index.h"

/* Starts as {0}. */
typedef struct {
    path_index index;
    double *starts; /* the length before each segment, and then the whole */
    double length;
} path_ruler;

/* Returns false when memory runs out. Call ruler_fini() either way. */
bool ruler_init(path_ruler *ruler, const batten_path *path);
void ruler_fini(path_ruler *ruler);
/* `number` is that of a segment in the index. */
batten_path_place ruler_place_at(const path_ruler *ruler, size_t number, double t);
/* A node belongs to the segment that starts there, if there is one. The ruler has a segment. */
batten_path_place ruler_place_along(const path_ruler *ruler, double length);

#endif
