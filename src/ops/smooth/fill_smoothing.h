/* Strokes that an application saved as a filled outline, or as a row of filled pieces. The spine is
 * fitted as a line, and the ink is moved with it, so that its width survives. */
#ifndef BATTEN_FILL_SMOOTHING_H
#define BATTEN_FILL_SMOOTHING_H

#include "ops/ink/spine.h"
#include "ops/smooth/pen_line.h"

typedef struct {
    const line_site *site;
    spine_set spines;
    uint32_t first_line; /* there is one for each spine */
    bool is_shaky;
} spined_fill;

/* Starts as {0}. */
typedef struct {
    line_set *set;
    ARRAY(spined_fill) fills;
} spined_fills;

/* Marks a thin fill as one whose spines are to be looked for. Returns false without memory. */
bool fills_add(spined_fills *found, const line_site *site);
/* Derives a line from each spine. */
batten_status fills_trace(line_set *set, spined_fills *found);
/* Once they are judged, lets the spines of each shaky fill take the place of its subpaths. */
void fills_take(const spined_fills *found);
/* Moves those subpaths with the spines' fits. Errors are left in them. */
batten_status fills_hand_back(spined_fills *found);
void spined_fills_fini(spined_fills *found);

#endif
