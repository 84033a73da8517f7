/* Finds the pen's path in a filled shape. */
#ifndef BATTEN_FILLED_INK_H
#define BATTEN_FILLED_INK_H

#include "area/fill_rule.h"
#include "ops/ink/spine.h"

/* In the path's units. Starts as {0}. */
typedef struct {
    spine_set spines;
    double widest; /* a `max_width` of this much makes no part wide */
    /* What stays filled beside the spines, as polygons: whole connected parts, and blots in the
     * others. Both are empty if there are no spines. */
    batten_path filled_parts, blots;
    bool has_wide, has_unlike; /* some of it stays for its width; or since no stroke resembles it */
} filled_ink;

/* The result keeps the law in ink_law.h. `max_width` may be infinite. Call filled_ink_fini()
 * whatever the result. */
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
