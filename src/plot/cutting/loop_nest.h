/* The closed cuts of a job, and which of them are parts and which holes.
 *
 * Only loops count, and only one that lies wholly within another is a level deeper. So scores do
 * not turn a part into a hole, and nor do the neighbours that it shares edges with. */
#ifndef BATTEN_LOOP_NEST_H
#define BATTEN_LOOP_NEST_H

#include "area/region.h"

typedef struct {
    batten_path polygon; /* one closed subpath, or several if it is loose */
    uint32_t pen;
    bool is_loose; /* see part_edges.h */
    /* Its lines are open and stay. As a part it makes what lies within it a level deeper; on a part
     * it is a score. */
    bool has_tabs;
    /* The rest is found. */
    batten_path edge; /* of what it encloses, as fill_edge() gives it */
    region inside;
    double area;
    uint32_t depth; /* even for a part, and odd for a hole */
    /* Loops of one pen and depth that overlap or share an edge are a group. These are its first
     * loop, and the next one or NO_INDEX. */
    uint32_t leader, next;
} cut_loop;

typedef ARRAY(cut_loop) loop_list;

/* The polygons are within `accuracy` of the true cuts. */
batten_status loops_nest(batten_context *context, loop_list loops, double accuracy);
void loops_fini(loop_list *loops);

/* In accuracies: two polygons of one curve are no further apart. */
#define LOOP_SLACK 2.5

/* Appends the edge of what the polygons enclose, without the slivers between copies of a curve. */
void loops_unite(const batten_path *polygons, double accuracy, batten_path *edge);

#endif
