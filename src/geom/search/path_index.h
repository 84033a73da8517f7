/* A path's segments in a list, and the nearest of them to any point. */
#ifndef BATTEN_PATH_INDEX_H
#define BATTEN_PATH_INDEX_H

#include "geom/cubic_nearest.h"
#include "geom/path.h"
#include "geom/search/box_tree.h"

/* A dot is one segment, of no length. A lone move is none. */
typedef struct {
    cubic curve;
    uint32_t subpath, number; /* among the subpaths that are drawn, and within its own */
    bool is_line;
} indexed_segment;

typedef struct {
    ARRAY(indexed_segment) segments;
    box_tree tree;
} path_index;

/* Returns false when memory runs out. Call path_index_fini() either way. */
bool path_index_init(path_index *index, const batten_path *path);
void path_index_fini(path_index *index);

typedef struct {
    uint32_t segment;
    double t, distance;
} path_foot;

path_foot path_index_project(const path_index *index, uint32_t number, point p);
/* `guess` is any segment; the nearer it is, the faster the search. */
path_foot path_index_nearest(const path_index *index, point p, uint32_t guess);

#endif
