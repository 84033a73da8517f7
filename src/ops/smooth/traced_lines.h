/* What the parts of the gap check share: each line as a polyline, whose vertices have a place
 * before and after the fit. */
#ifndef BATTEN_TRACED_LINES_H
#define BATTEN_TRACED_LINES_H

#include "geom/search/box_tree.h"
#include "ops/smooth/pen_line.h"

/* In tolerances: two lines cannot take half of a wider gap, and a crossing may slide so far. */
static const double GAP_REACH = 3;

typedef enum { BEFORE, AFTER, TIMES } gap_time;

/* On the page. It also stands for the edge to the next vertex of its line. */
typedef struct {
    point at[TIMES];
    double along, radius, tolerance; /* the one that was first chosen */
    uint32_t line, node;             /* the node that comes before it */
    double allowed; /* the tolerance that it is left with once it has failed, or 0 */
} traced_vertex;

typedef struct {
    uint32_t first, count;
    ARRAY(uint32_t) faults; /* vertices, of this line or of others */
    ARRAY(uint32_t) neighbours;
    bool moves, is_due, is_refitted, failed;
} traced_line;

/* Of a vertex, or of the edge after it. */
typedef struct {
    double gaps[TIMES];
    uint32_t nearest[TIMES];
} side_gap;

typedef ARRAY(side_gap) gap_list;

typedef struct {
    line_set *set;
    double size;
    ARRAY(traced_vertex) vertices;
    traced_line *lines;
    box_tree edges;
    gap_list *scratch; /* for each worker and side */
} gap_check;

/* At both times. */
static inline box traced_edge_bounds(const traced_vertex *from, double margin)
{
    box bounds = box_empty();
    for (gap_time time = BEFORE; time < TIMES; time++)
        bounds = box_include(box_include(bounds, from->at[time]), from[1].at[time]);
    return box_grow(bounds, margin);
}

/* The narrowest gap that can be seen beside a line where it has this tolerance. */
double least_seen_gap(const gap_check *check, const pen_line *line, double tolerance);
/* Makes the polylines of the lines that move, and of those near them. Returns false when memory
 * runs out or there are too many vertices. */
bool gaps_trace_lines(gap_check *check);
/* Indexes the edges where they are now. Returns false when memory runs out. */
bool gaps_index_edges(gap_check *check);
/* These are tasks for parallel_try(), whose state is the gap_check. The first moves a line's
 * vertices to where its fit has them, and the second lists the places where it breaks the law. */
void gaps_follow_fit(void *state, size_t index, size_t worker_number);
void gaps_check_line(void *state, size_t index, size_t worker);

#endif
