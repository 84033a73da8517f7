/* The polyline that a fit follows, in units of the tolerance and with its start as the origin.
 * Where the tolerance varies along it, the unit is the largest. */
#ifndef BATTEN_TARGET_POLYLINE_H
#define BATTEN_TARGET_POLYLINE_H

#include "geom/path.h"

/* A lead by less than this is a tie, which the earlier vertex wins. */
static const double CLEARLY = 1e-6;

typedef struct {
    point at;
    double along;    /* the distance travelled, without the jitter of a pen that dwells */
    point apex;      /* of a corner: where it would be without the noise */
    uint32_t sample; /* its index among the points that were given, repeated ones included */
    float tolerance; /* here: above 0 and at most 1 */
    float mitre[2];  /* see corner_rule_mitre() */
    bool corner;
    bool is_round; /* it lies on a long, smooth curve of the input, which has no corner to find */
    bool kept;     /* by target_simplify() */
} target_vertex;

/* Starts as {0}. A closed target repeats its first vertex at the end. */
typedef struct {
    ARRAY(target_vertex) vertices;
    size_t edges;
    size_t first; /* the vertex at which simplifying and seeding start; the rest has segments */
    point origin, end; /* in the path's units */
    /* Unit vectors from the start and the end inwards, which the fit must follow; or zero. */
    point headings[2];
    double unit;
    bool closed;
} target_polyline;

/* On a closed target, `edge` may run on into a second lap. */
typedef struct {
    size_t edge;
    double share;
} target_place;

/* How far the points stray from the first: a size that a rotation leaves alone. */
double points_extent(const point *points, size_t count);

/* `points` are not all the same. Returns false when memory runs out. */
bool target_load(target_polyline *target, const point *points, size_t count, bool closed,
                 double tolerance);
/* For an open target that grows. It starts with one vertex and no edge. Adding returns false when
 * memory runs out, and leaves the distances along to target_measure(). */
bool target_begin(target_polyline *target, point origin, double tolerance);
bool target_add(target_polyline *target, point at, uint32_t sample);
void target_measure(target_polyline *target);
/* Keeps the ends, the corners and enough vertices to stay within `slack` times the tolerance. */
void target_simplify(target_polyline *target, double slack);
/* The place at this distance, searched for from the edge `near`. It stops at an open target's ends.
 */
target_place target_find(const target_polyline *target, double along, size_t near);
/* The same for a distance from a vertex, which may be negative. */
target_place target_find_from(const target_polyline *target, size_t vertex, double distance,
                              size_t near);
/* Back in the path's units; exact at the ends. */
point target_restore(const target_polyline *target, point at);

static inline double target_length(const target_polyline *target)
{
    return target->vertices.items[target->edges].along;
}

static inline target_vertex target_vertex_at(const target_polyline *target, size_t index)
{
    double laps = 0;
    for (; index > target->edges; index -= target->edges)
        laps += target_length(target);
    target_vertex vertex = target->vertices.items[index];
    vertex.along += laps;
    return vertex;
}

static inline point target_point(const target_polyline *target, target_place place)
{
    const point from = target_vertex_at(target, place.edge).at;
    return place.share > 0
               ? point_lerp(from, target_vertex_at(target, place.edge + 1).at, place.share)
               : from;
}

static inline double target_along(const target_polyline *target, target_place place)
{
    const double from = target_vertex_at(target, place.edge).along;
    return place.share > 0
               ? from + place.share * (target_vertex_at(target, place.edge + 1).along - from)
               : from;
}

static inline double target_tolerance(const target_polyline *target, target_place place)
{
    const target_vertex *from = &target->vertices.items[place.edge % target->edges];
    return from->tolerance + place.share * (from[1].tolerance - from->tolerance);
}

static inline bool place_precedes(target_place a, target_place b)
{
    return a.edge < b.edge || (a.edge == b.edge && a.share < b.share);
}

/* The next kept vertex after `index`, which is not the last. */
static inline size_t target_next_kept(const target_polyline *target, size_t index)
{
    do
        index++;
    while (!target->vertices.items[index].kept);
    return index;
}

#endif
