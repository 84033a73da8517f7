/* An even B-spline whose control points are the vertices of a polygon, and two more on each edge.
 * Each edge gives three cubics, of which the middle one runs along it. The outer ones leave it by
 * at most a sixth of what the control point beyond the vertex does, so the distance is bounded by
 * how near to the vertex that point is put. */
#include "curve/smooth/fillet.h"

/* The polygon's share of the tolerance. */
static const double POLYGON_SLACK = 0.5;
/* A vertex's two control points, as vectors from it, lie this far from each other's line, and add
 * up to no more than twice this. The join is a sixth of their sum from the vertex: 0.4, which with
 * the polygon's share is within the tolerance. */
static const double SPREAD = 1.2;
/* Where the polygon doubles back, they are pushed apart by this share of their reach, so that the
 * curve turns round instead of stopping. */
static const double HAIRPIN_WIDTH = 0.1;

typedef struct {
    point at, back, on; /* the vertex, and the control points before and after it */
    bool sharp;
} fillet_vertex;

size_t fillet_prepare(target_polyline *target)
{
    target_simplify(target, POLYGON_SLACK);
    target_vertex *vertices = target->vertices.items;
    size_t edges = 0;
    for (size_t from = 0, to = 0; to < target->edges;) {
        to = target_next_kept(target, to);
        if (point_equal(vertices[from].at, vertices[to].at) && (from > 0 || to < target->edges)) {
            vertices[to < target->edges ? to : from].kept = false; /* an edge needs a direction */
        } else {
            from = to;
            edges++;
        }
    }
    return 3 * edges;
}

static size_t previous_kept(const target_polyline *target, size_t index)
{
    index = index > 0 ? index : target->edges;
    do
        index--;
    while (!target->vertices.items[index].kept);
    return index;
}

static fillet_vertex bend_at(const target_polyline *target, size_t index,
                             const corner_rule *corners, bool eased)
{
    const target_vertex *vertices = target->vertices.items;
    const point at = vertices[index].at;
    const size_t before = previous_kept(target, index),
                 after = target_next_kept(target, index % target->edges);
    const point back = point_sub(vertices[before].at, at), on = point_sub(vertices[after].at, at);
    const bool round = eased && (before == 0 || after == target->edges);
    const double turn = fabs(point_turn(point_scale(back, -1), on));
    if ((!target->closed && index % target->edges == 0) ||
        (!round && corner_rule_allows(corners, target, index, point_scale(back, -1), on)))
        return (fillet_vertex){at, point_step(at, back, 1.0 / 3), point_step(at, on, 1.0 / 3),
                               true};

    const double room = lesser(point_length(back), point_length(on)) / 3;
    const double reach =
        lesser(room, SPREAD * vertices[index].tolerance / sin(lesser(turn, PI / 2)));
    fillet_vertex made = {at, point_step(at, point_unit(back), reach),
                          point_step(at, point_unit(on), reach), false};
    if (turn > PI - HAIRPIN_WIDTH) {
        const double side = copysign(HAIRPIN_WIDTH * reach, point_cross(back, on));
        const point push = point_scale(point_perpendicular(point_unit(back)), side);
        made.back = point_sub(made.back, push);
        made.on = point_add(made.on, push);
    }
    return made;
}

/* Where an even B-spline passes its control point `at`. */
static point join_at(point before, point at, point after)
{
    return point_lerp(at, point_lerp(before, after, 0.5), 1.0 / 3);
}

static point bend_join(fillet_vertex own)
{
    return own.sharp ? own.at : join_at(own.back, own.at, own.on);
}

static void add_span(const target_polyline *target, point from, point to, point end,
                     batten_path *out)
{
    path_cubic_to(out, target_restore(target, point_lerp(from, to, 1.0 / 3)),
                  target_restore(target, point_lerp(to, from, 1.0 / 3)),
                  target_restore(target, end));
}

void fillet_round(const target_polyline *target, const corner_rule *corners, bool eased,
                  batten_path *out)
{
    fillet_vertex from = bend_at(target, 0, corners, eased);
    path_move_to(out, target->closed ? target_restore(target, bend_join(from)) : target->origin);
    for (size_t i = 0; i < target->edges && out->status == BATTEN_OK;) {
        i = target_next_kept(target, i);
        const fillet_vertex to = bend_at(target, i, corners, eased);
        if (from.sharp && to.sharp) {
            path_line_to(out, target_restore(target, to.at));
        } else {
            add_span(target, from.at, from.on, join_at(from.at, from.on, to.back), out);
            add_span(target, from.on, to.back, join_at(from.on, to.back, to.at), out);
            add_span(target, to.back, to.at, bend_join(to), out);
        }
        from = to;
    }
    if (target->closed)
        path_close(out);
}
