/* Moves the plane round some spines so that they become smooth. A point goes with the nearest part
 * of a spine, and one that is about on the ink's edge is then put exactly on the new edge. */
#ifndef BATTEN_INK_WARP_H
#define BATTEN_INK_WARP_H

#include "geom/search/point_tree.h"
#include "ops/ink/spine.h"
#include "ops/smooth/spine_match.h"

typedef struct {
    point old_centre, centre;
    double radius; /* evened out over a few widths */
    bool starts, ends;
} warp_station;

/* Starts with the first two set, and zeros. */
typedef struct {
    double most_shift;
    bool is_in_order; /* as in filled_ink: a point keeps to the pass that the last one went with */
    ARRAY(warp_station) stations;
    point_tree tree;
    uint32_t last;
    bool failed;
} ink_warp;

/* `feet` has the new centre of each disc, or is NULL for a spine that stays. */
void ink_warp_add(ink_warp *warp, disc_row row, const curve_foot *feet);
/* After the last spine. Returns false if memory ran out, here or while adding. */
bool ink_warp_build(ink_warp *warp);
point ink_warp_shift(ink_warp *warp, point p);
void ink_warp_fini(ink_warp *warp);

#endif
