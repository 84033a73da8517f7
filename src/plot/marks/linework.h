/* The lines and curves that the marks leave on the machine: dashed, hatched, clipped, cropped and
 * hidden, but not yet flattened. */
#ifndef BATTEN_LINEWORK_H
#define BATTEN_LINEWORK_H

#include "plot/marks/marks.h"
#include "plot/placement.h"
#include "plot/plot_budget.h"

/* The work of one thread at a time: some marks of one pen. */
typedef struct {
    uint32_t pen;
    size_t first_mark, mark_count;
    batten_path path; /* a dot is a line of no length */
    double error;     /* how far `path` may be from the true shapes */
    box covered;      /* by hatching, when it is only measured */
    tally off_page, off_paper;
    bool is_cut_short; /* some line was clipped, cropped or hidden */
    bool is_hatching;  /* set only where hatching is kept apart from cuts */
} linework_batch;

/* Whether the lines of two batches may stand in for each other. */
static inline bool linework_is_alike(const linework_batch *a, const linework_batch *b)
{
    return a->pen == b->pen && a->is_hatching == b->is_hatching;
}

/* Pen by pen. It starts as {0}. */
typedef ARRAY(linework_batch) linework_list;

typedef struct {
    const batten_drawing *drawing;
    const mark_list *marks;
    const batten_plot_options *options;
    const plot_budget *budget;
} linework_source;

/* The bounds of the linework in the space of placement_turn(). */
batten_status linework_measure(batten_context *context, const linework_source *source, box *bounds);
/* Warns of what is cropped, and notes options that would draw the picture better. */
batten_status linework_trace(batten_context *context, const linework_source *source,
                             const placement *place, linework_list *linework);
void linework_fini(linework_list *linework);

/* Drops from one pen's batches the segments, and parts of lines, that another one draws to within
 * 3.3 times `distance`. Returns false if memory runs out. */
bool linework_dedupe(linework_batch *batches, size_t count, double distance);
/* The same for edges that are written twice, and differ by far less than the slack. */
void path_drop_repeats(batten_path *path, double slack);

#endif
