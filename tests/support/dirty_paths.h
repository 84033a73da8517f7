/* Generated paths, and the dirt that programs leave in them. */
#ifndef BATTEN_TESTS_DIRTY_PATHS_H
#define BATTEN_TESTS_DIRTY_PATHS_H

#include "unit.h"

typedef enum { PATH_SHAKY, PATH_CURVED, PATH_JOINTED, PATH_MIXED, PATH_KINDS } path_kind;

/* Flags. None of these moves a point of the path. */
typedef enum {
    DIRT_REPEATED_NODES = 1,
    DIRT_EMPTY_CURVES = 2,
    DIRT_CLOSING_SEGMENT = 4,
    DIRT_EMPTY_HANDLES = 8, /* lines become cubics whose handles have no length */
    DIRT_COLLINEAR_RUNS = 16,
    DIRT_RETRACED = 32,
    DIRT_ALL = 63,
    /* These add no node that was not there. */
    DIRT_OF_NO_LENGTH = DIRT_REPEATED_NODES | DIRT_EMPTY_CURVES | DIRT_CLOSING_SEGMENT
} dirt_kind;

/* One subpath that winds outwards from (100, 100), in steps of about 1. Above 0, `grid` is what its
 * coordinates are rounded to. */
batten_path clean_path(uint64_t *seed, path_kind kind, size_t segments, bool closed, double grid);
batten_path dirtied(uint64_t *seed, const batten_path *clean, unsigned dirt);

#endif
