/* Finds the pen's path in a filled shape. */
#ifndef BATTEN_FILLED_INK_H
#define BATTEN_FILLED_INK_H

#include "area/fill_rule.h"
#include "ops/ink/spine.h"

/* In the path's units. Starts as {0}. */
typedef struct {
    spine_set spines;
    bool
        is_in_order; /* the spines follow the subpaths, pass by pass, rather than the medial axis */
    double widest;   /* a `max_width` of this much leaves nothing filled */
    /* As polygons: the connected parts that are mostly too wide and have no spines, and the blots
     * that are too wide in the others. */
    batten_path wide_parts, blots;
} filled_ink;

/* `max_width` may be infinite. Call filled_ink_fini() whatever the result. */
batten_status filled_ink_find(const batten_path *path, fill_rule rule, double max_width,
                              filled_ink *ink);
void filled_ink_fini(filled_ink *ink);

/* Finds the spines only if the ink is saved pass by pass, as a drawing app does. Otherwise `spines`
 * stays empty. */
void filled_ink_find_passes(const batten_path *path, spine_set *spines);

/* From the area and the length of the edge alone, and so in linear time: about how wide the ink is,
 * and how many times longer than that. Holes must wind against their outlines. */
typedef struct {
    double width, slenderness;
} ink_gauge;

ink_gauge filled_ink_gauge(const batten_path *path);

#endif
