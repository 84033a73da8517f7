/* Loads, measures and simplifies the polyline that a fit follows. */
#include "curve/fit/target_polyline.h"

/* Points nearer than this are one point. It is paid from the tolerance, along with the rounding of
 * doubles at the finest tolerance that is allowed. */
static const double SAME_POINT = 2e-4;
static const double SPENT_SHARE = 0.999;

/* Travel is measured in strides of about a tolerance. It is a little off 1, as are other thresholds
 * of the fit, so that points on a grid do not tie with it and fall either way once rotated. */
static const double STRIDE = 1.013;
/* A pen that dwells still travels this share of its steps, so that `along` rises strictly. */
static const double LEAST_PROGRESS = 0.05;

/* Past this depth a simplification halves its range, which bounds its time. */
enum { FREE_DEPTH = 24 };

double points_extent(const point *points, size_t count)
{
    double farthest = 0;
    for (size_t i = 1; i < count; i++)
        farthest = greater(farthest, point_distance_squared(points[i], points[0]));
    return sqrt(farthest);
}

void target_measure(target_polyline *target)
{
    target_vertex *vertices = target->vertices.items;
    size_t anchor = 0;
    double walked = vertices[0].along = 0;
    for (size_t i = 1; i <= target->edges; i++) {
        walked += point_distance(vertices[i - 1].at, vertices[i].at);
        vertices[i].along = walked;
        const double stride = point_distance(vertices[anchor].at, vertices[i].at);
        if (stride < STRIDE * vertices[i].tolerance && i < target->edges)
            continue;
        const double progress = clamp(stride / walked, LEAST_PROGRESS, 1);
        for (size_t k = anchor + 1; k <= i; k++)
            vertices[k].along = vertices[anchor].along + progress * vertices[k].along;
        anchor = i;
        walked = 0;
    }
}

static point to_target(const target_polyline *target, point at)
{
    return (point){(at.x - target->origin.x) / target->unit,
                   (at.y - target->origin.y) / target->unit};
}

bool target_begin(target_polyline *target, point origin, double tolerance)
{
    *target = (target_polyline){.vertices = target->vertices,
                                .origin = origin,
                                .end = origin,
                                .unit = tolerance * SPENT_SHARE};
    target->vertices.count = 0;
    return ARRAY_PUSH(&target->vertices, (target_vertex){.tolerance = 1});
}

bool target_add(target_polyline *target, point at, uint32_t sample)
{
    const target_vertex added = {.at = to_target(target, at), .sample = sample, .tolerance = 1};
    if (point_distance_squared(added.at, target->vertices.items[target->edges].at) <=
        SAME_POINT * SAME_POINT)
        return true;
    if (!ARRAY_PUSH(&target->vertices, added))
        return false;
    target->edges++;
    target->end = at;
    return true;
}

bool target_load(target_polyline *target, const point *points, size_t count, bool closed,
                 double tolerance)
{
    if (!ARRAY_RESERVE(&target->vertices, count + 1) || !target_begin(target, points[0], tolerance))
        return false;
    for (size_t i = 1; i < count; i++)
        target_add(target, points[i], (uint32_t)i);
    target->end = points[closed ? 0 : count - 1];
    target->closed = closed;

    target_vertex *vertices = target->vertices.items;
    size_t last = target->edges;
    const point end = to_target(target, target->end);
    if (last == 0 || point_distance(end, vertices[last].at) > SAME_POINT)
        last++;
    vertices[last] = (target_vertex){.at = end, .sample = (uint32_t)count, .tolerance = 1};
    target->edges = last;
    target->vertices.count = last + 1;
    target_measure(target);
    return true;
}

point target_restore(const target_polyline *target, point at)
{
    return point_equal(at, target->vertices.items[target->edges].at)
               ? target->end
               : point_step(target->origin, at, target->unit);
}

/* The vertex that an edge between the two would miss most, or `from` if it would miss none by more
 * than `slack`. A stroke that doubles back along the edge is missed by half the way that it goes.
 */
static size_t most_missed(const target_vertex *vertices, size_t from, size_t to, double slack)
{
    const point start = vertices[from].at, end = vertices[to].at;
    const point heading = point_unit(point_sub(end, start));
    const double length = point_distance(start, end);
    double worst = slack * slack, farthest = 0;
    size_t missed = from, leader = from;
    for (size_t i = from + 1; i < to; i++) {
        const point offset = point_sub(vertices[i].at, start);
        const double come = point_dot(offset, heading);
        if (come > farthest + CLEARLY) {
            farthest = come;
            leader = i;
        }
        const point miss = point_step(offset, heading, -clamp(come, 0, length));
        const double aside = point_dot(miss, miss);
        const double back = (farthest - come) * (farthest - come) / 4;
        const double allowed = (double)vertices[i].tolerance * vertices[i].tolerance;
        if (greater(aside, back) > allowed * worst * (1 + CLEARLY)) {
            worst = greater(aside, back) / allowed;
            missed = back > aside && leader > from ? leader : i;
        }
    }
    return missed;
}

/* Douglas and Peucker's method. Past FREE_DEPTH each level halves, so the depth is bounded. */
static void simplify_between(target_vertex *vertices, size_t from, size_t to, double slack,
                             size_t depth)
{
    size_t split = to > from + 1 ? most_missed(vertices, from, to, slack) : from;
    if (split == from)
        return;
    if (depth > FREE_DEPTH)
        split = from + (to - from) / 2;
    vertices[split].kept = true;
    simplify_between(vertices, from, split, slack, depth + 1);
    simplify_between(vertices, split, to, slack, depth + 1);
}

void target_simplify(target_polyline *target, double slack)
{
    target_vertex *vertices = target->vertices.items;
    vertices[target->first].kept = true;
    for (size_t from = target->first, i = from + 1; i <= target->edges; i++) {
        vertices[i].kept = vertices[i].corner || i == target->edges;
        if (vertices[i].kept) {
            simplify_between(vertices, from, i, slack, 0);
            from = i;
        }
    }
}

target_place target_find(const target_polyline *target, double along, size_t near)
{
    const target_vertex *vertices = target->vertices.items;
    size_t lap = 0;
    if (target->closed && along >= target_length(target)) {
        along -= target_length(target);
        lap = target->edges;
    }
    size_t low = near < target->edges ? near : near % target->edges, high = low + 1;
    for (size_t step = 1; low > 0 && vertices[low].along > along; step *= 2) {
        high = low;
        low -= size_min(step, low);
    }
    for (size_t step = 1; high < target->edges && vertices[high].along <= along; step *= 2) {
        low = high;
        high = size_min(high + step, target->edges);
    }
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (vertices[middle].along <= along)
            low = middle;
        else
            high = middle;
    }
    const double share =
        clamp((along - vertices[low].along) / (vertices[high].along - vertices[low].along), 0, 1);
    return share < 1 ? (target_place){lap + low, share} : (target_place){lap + high, 0};
}

target_place target_find_from(const target_polyline *target, size_t vertex, double distance,
                              size_t near)
{
    const double along = target->vertices.items[vertex].along + distance;
    return target_find(target, target->closed && along < 0 ? along + target_length(target) : along,
                       near);
}
