/* Finds the loops that a pen's lines form once they are joined. */
#ifndef BATTEN_CLOSED_CUTS_H
#define BATTEN_CLOSED_CUTS_H

#include "plot/cutting/loop_nest.h"
#include "plot/marks/linework.h"

/* It starts as {0}. */
typedef struct {
    loop_list loops;
    ARRAY(uint32_t) loop_of; /* for each subpath of the batches so far, or NO_INDEX */
    bool has_open_outline;   /* lines that are no loops enclose an area together */
    point open_outline;      /* a point of those */
    bool has_cut_outline;    /* some may be what is left of a part that was cut short */
} closed_cuts;

/* Adds those of one pen's batches, as polygons within `accuracy`. */
batten_status closed_cuts_add(batten_context *context, const linework_batch *batches, size_t count,
                              const plot_budget *budget, double accuracy, closed_cuts *cuts);
void closed_cuts_fini(closed_cuts *cuts);

#endif
