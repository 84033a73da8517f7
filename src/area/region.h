/* An area bounded by polygons, indexed so that a query takes logarithmic time. */
#ifndef BATTEN_REGION_H
#define BATTEN_REGION_H

#include "area/fill_rule.h"
#include "geom/path.h"

typedef struct region region;

typedef struct {
    fill_rule rule;
    const region *cut; /* cuts this part alone, unless it is NULL */
} region_part;

typedef struct {
    uint32_t first, count; /* its points, of which the last repeats the first */
    uint32_t part;
} region_ring;

/* Bounds a run of points by a box and by a slab, which fits slanting runs. */
typedef struct {
    box bounds;
    point normal;
    double low, high;
} region_node;

/* The union of its parts, cut by the region that it is `within`. It starts as {0}: set `slack` and
 * `within`, add the parts, then build. */
struct region {
    double slack; /* a point this near an edge is inside */
    const region *within;
    ARRAY(region_part) parts;
    ARRAY(region_part) cuts; /* the parts that are cut */
    ARRAY(region_ring) rings;
    ARRAY(point) points;
    uint32_t *ring_of;  /* for each point */
    region_node *nodes; /* node k has the children 2k and 2k + 1 */
    size_t first_leaf;
    bool failed;
};

void region_fini(region *area);
/* `outline` is made of lines. Its subpaths are closed here. */
void region_add_part(region *area, const batten_path *outline, region_part part);
/* Returns false if memory ran out, here or while adding. */
bool region_build(region *area);
/* Makes a region, which starts as {0}, of a transformed box. Returns false without memory. */
bool region_of_box(region *area, box b, matrix transform, double slack);
/* Holds all of the region, and may hold more. */
box region_bounds(const region *area);

/* Enough to tell a part of a curve that is only a few slacks long. */
static inline double rough_length(cubic curve, double from, double to)
{
    const point middle = cubic_point(curve, (from + to) / 2);
    return point_distance(cubic_point(curve, from), middle) +
           point_distance(middle, cubic_point(curve, to));
}

/* The scratch and the work count of one thread's queries. Once `steps` passes `most_steps`, queries
 * stop early and their results are invalid, so the caller must check it. */
typedef struct {
    size_t steps, most_steps;
    ARRAY(double) times;
    bool failed;
} region_search;

bool region_contains(const region *area, point p, region_search *search);

typedef struct {
    bool is_inside; /* without the slack */
    bool is_near;   /* within the slack of an edge, which need not have the outside beside it */
} region_place;

region_place region_locate(const region *area, point p, region_search *search);
/* Puts search->times in order. */
void region_sort_crossings(region_search *search);
/* Appends to search->times, in no order, each t at which the segment may enter or leave. Returns
 * false if it keeps clear of every edge. */
bool region_find_crossings(const region *area, const segment *seg, region_search *search);

#endif
