/* Takes from a mark's lines what the occluders above it cover. */
#ifndef BATTEN_HIDING_H
#define BATTEN_HIDING_H

#include "area/path_cutter.h"
#include "plot/marks/occluder_map.h"

/* Appends what can be seen of the lines. Returns whether anything cannot. */
bool hiding_cut(const occluder_map *map, mark drawn, path_cutter *work, const batten_path *lines,
                batten_path *out);
/* Appends where white paint is seen to end the mark's fill. Returns the error of those lines. */
double hiding_erased_edge(const occluder_map *map, mark drawn, path_cutter *work, batten_path *out);
/* Whether an occluder above the mark reaches into the box. */
bool hiding_may_cover(const occluder_map *map, mark drawn, box bounds);

#endif
