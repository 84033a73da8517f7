/* Moves each edge of a polygon to its right, with a join where the polygon turns left and a detour
 * through the vertex where it turns right. That winds once more round each edge's rectangle and
 * each join than the polygon did, so the result is what has a positive winding number. */
#include "area/offset.h"

#include "area/fill_edge.h"
#include "area/polygon_union.h"
#include "curve/flatten/flatten.h"
#include "geom/corner.h"

/* Of the accuracy: for chords of curves, for polygons round arcs, and for the direction of a cap or
 * a mitre. Snap rounding takes a share of what is left. */
static const double CHORD_SHARE = 0.45, ARC_SHARE = 0.45, GRID_SHARE = 1.0 / 1024;

/* An offset of more than so many mean edges is begun with this share of it. */
static const double FAR_EDGES = 12, FIRST_SHARE = 0.2;

/* In radians: a node that turns less is part of a curve. */
static const double SMOOTH_TURN = 0.5;

enum { MOST_END_HALVINGS = 24, MOST_ARC_STEPS = 1 << 16 };

typedef struct {
    point at;
    bool is_node;     /* else it lies on a curve, and gets a round join */
    bool is_in_curve; /* and is not its end */
} polygon_vertex;

typedef struct {
    ARRAY(polygon_vertex) vertices;
    pen_shape pen; /* with a radius below 0, edges move to their left */
    double accuracy;
    batten_path chords, raw;
    bool starts_ring, is_stroke;
} offsetting;

static void add_vertex(offsetting *work, point at, bool is_node)
{
    const size_t count = work->vertices.count;
    if (count && point_equal(work->vertices.items[count - 1].at, at))
        work->vertices.items[count - 1].is_node |= is_node;
    else if (!ARRAY_PUSH(&work->vertices, (polygon_vertex){at, is_node, !is_node}))
        path_fail(&work->raw, BATTEN_ERROR_MEMORY);
}

/* How many times t must be halved before the chord from the start points along the curve. */
static int halvings_to_tangent(cubic curve, double most_turn)
{
    int halvings = 0;
    while (halvings < MOST_END_HALVINGS && most_turn < PI &&
           fabs(point_turn(cubic_start_direction(curve),
                           point_sub(cubic_point(curve, ldexp(0.5, -halvings)), curve.p[0]))) >
               most_turn)
        halvings++;
    return halvings;
}

static void add_chords(offsetting *work, cubic curve, double from, double to)
{
    const cubic part = cubic_part(curve, from, to);
    batten_path *chords = &work->chords;
    const subpath alone = {(const uint8_t[]){VERB_CUBIC}, part.p, 1, 4, false};
    path_clear(chords);
    flatten_subpath(alone, &(batten_flatten_options){.tolerance = CHORD_SHARE * work->accuracy},
                    chords);
    path_fail(&work->raw, chords->status);
    for (size_t i = 1; i + 1 < chords->point_count; i++)
        add_vertex(work, chords->points[i], false);
    add_vertex(work, cubic_point(curve, to), to == 1);
}

/* A cap or a mitre takes its direction from the last chord, so at such an end the curve is cut into
 * ever shorter parts. */
static void add_curve(offsetting *work, cubic curve, const double most_turns[2])
{
    const int early = halvings_to_tangent(curve, most_turns[0]);
    const int late = halvings_to_tangent(cubic_reverse(curve), most_turns[1]);
    double from = 0;
    for (int k = early ? -early : 1; k <= late + 1; k++) {
        const double to = k <= 0 ? ldexp(0.5, k) : k > late ? 1 : 1 - ldexp(0.5, -k);
        add_chords(work, curve, from, to);
        from = to;
    }
}

/* The turn that would move a corner of the pen, at the end of a curve, by the spare accuracy. */
static double most_turn_at(const offsetting *work, point arriving, point leaving)
{
    const pen_shape *pen = &work->pen;
    const double turn = (1 - CHORD_SHARE - ARC_SHARE) * work->accuracy / fabs(pen->radius);
    if (point_is_zero(arriving) || point_is_zero(leaving))
        return pen->cap == CAP_ROUND ? INFINITY : turn;
    if (pen->join == JOIN_ROUND || !corner_between(arriving, leaving, turn))
        return INFINITY;
    /* A mitre's tip moves by the square of its length, in radii, for a turn of one side. */
    const double squared = 2 / (1 + point_dot(point_unit(arriving), point_unit(leaving)));
    return turn /
           (pen->join == JOIN_MITER ? clamp(squared, 1, pen->miter_limit * pen->miter_limit) : 1);
}

static bool next_with_length(subpath sub, segment *seg)
{
    while (subpath_next_segment(sub, seg))
        if (!point_is_zero(cubic_start_direction(seg->curve)))
            return true;
    return false;
}

static void list_vertices(offsetting *work, subpath sub)
{
    work->vertices.count = 0;
    add_vertex(work, sub.points[0], true);
    point first = {0, 0}, arriving = {0, 0};
    for (segment seg = {0}; sub.closed && next_with_length(sub, &seg);) {
        first = point_is_zero(first) ? cubic_start_direction(seg.curve) : first;
        arriving = cubic_end_direction(seg.curve);
    }
    for (segment seg = {0}; next_with_length(sub, &seg);
         arriving = cubic_end_direction(seg.curve)) {
        segment next = seg;
        const point leaving =
            next_with_length(sub, &next) ? cubic_start_direction(next.curve) : first;
        const double most_turns[2] = {
            most_turn_at(work, arriving, cubic_start_direction(seg.curve)),
            most_turn_at(work, cubic_end_direction(seg.curve), leaving)};
        if (verb_is_cubic(seg.verb))
            add_curve(work, seg.curve, most_turns);
        else
            add_vertex(work, seg.curve.p[3], true);
        if (work->raw.status == BATTEN_OK && isinf(most_turns[1]))
            work->vertices.items[work->vertices.count - 1].is_node = false;
    }
    if (sub.closed && work->vertices.count > 1) {
        work->vertices.count--;
        work->vertices.items[0].is_node = work->vertices.items[work->vertices.count].is_node;
    }
}

static void add_point(offsetting *work, point at, point arm)
{
    (work->starts_ring ? path_move_to : path_line_to)(&work->raw, point_add(at, arm));
    work->starts_ring = false;
}

static point turned(point arm, double angle)
{
    return point_rotate(arm, cos(angle), sin(angle));
}

/* A polygon that touches the arc from outside, so that the edges beside it just get longer. */
static void add_arc(offsetting *work, point at, point arm, double turn)
{
    const double radius = fabs(work->pen.radius);
    const double widest = lesser(2 * acos(radius / (radius + ARC_SHARE * work->accuracy)), PI / 4);
    const size_t steps = (size_t)clamp(ceil(fabs(turn) / widest), 1, MOST_ARC_STEPS);
    const double step = turn / (double)steps;
    for (size_t i = 0; i < steps; i++)
        add_point(work, at, point_scale(turned(arm, step * ((double)i + 0.5)), 1 / cos(step / 2)));
}

static point arm_of(const offsetting *work, point along)
{
    return point_scale(point_perpendicular(point_unit(along)), -work->pen.radius);
}

static void add_join(offsetting *work, point before, polygon_vertex vertex, point after)
{
    const point in = point_sub(vertex.at, before), out = point_sub(after, vertex.at);
    const point arms[2] = {arm_of(work, in), arm_of(work, out)};
    const double radius = work->pen.radius;
    const double turn = point_cross(in, out) == 0 && point_dot(in, out) < 0 ? copysign(PI, radius)
                                                                            : point_turn(in, out);
    const line_join join = vertex.is_node ? work->pen.join : JOIN_ROUND;
    const bool is_outer = turn * radius > 0;
    /* On the inside, the edges can just meet if they overlap within the near half of each. */
    const double overlap = fabs(radius) * greater(fabs(tan(turn / 2)), fabs(sin(turn)));
    if (is_outer && join == JOIN_ROUND) {
        add_arc(work, vertex.at, arms[0], turn);
    } else if (is_outer ? join == JOIN_MITER && cos(turn / 2) * work->pen.miter_limit >= 1
                        : 2 * overlap <= lesser(point_length(in), point_length(out))) {
        add_point(work, vertex.at, point_scale(turned(arms[0], turn / 2), 1 / cos(turn / 2)));
    } else {
        add_point(work, vertex.at, arms[0]);
        if (!is_outer)
            add_point(work, vertex.at, (point){0, 0});
        add_point(work, vertex.at, arms[1]);
        /* Past the centre of a curve's turn, the pen sweeps backwards between the two edges. */
        if (!is_outer && work->is_stroke && !vertex.is_node &&
            (vertex.is_in_curve || fabs(turn) < SMOOTH_TURN) &&
            fabs(radius * turn) > lesser(point_length(in), point_length(out))) {
            add_arc(work, vertex.at, arms[1], -turn);
            add_point(work, vertex.at, arms[0]);
            add_point(work, vertex.at, (point){0, 0});
            add_point(work, vertex.at, arms[1]);
        }
    }
}

static void add_cap(offsetting *work, point at, point along)
{
    const point arm = arm_of(work, along);
    const point ahead = point_scale(point_perpendicular(arm), work->pen.cap == CAP_SQUARE);
    if (work->pen.cap == CAP_ROUND) {
        add_arc(work, at, arm, PI);
    } else {
        add_point(work, at, point_add(ahead, arm));
        add_point(work, at, point_sub(ahead, arm));
    }
}

/* Goes along the vertices one way; an open row ends with its cap. */
static void add_side(offsetting *work, bool closed, bool backwards)
{
    const polygon_vertex *vertices = work->vertices.items;
    const size_t count = work->vertices.count, step = backwards ? count - 1 : 1;
    work->starts_ring |= closed || !backwards;
    for (size_t i = !closed; i < count || (count == 1 && i == 1); i++) {
        const size_t at = (backwards ? 2 * count - 1 - i : i) % count;
        const point before = vertices[(at + count - step) % count].at;
        if (count == 1)
            add_cap(work, before, (point){backwards ? -1 : 1, 0});
        else if (!closed && i + 1 == count)
            add_cap(work, vertices[at].at, point_sub(vertices[at].at, before));
        else
            add_join(work, before, vertices[at], vertices[(at + step) % count].at);
    }
}

static void finish(offsetting *work, cover_rule rule, batten_path *out)
{
    fill_edge(&work->raw, rule, GRID_SHARE * work->accuracy, out);
    free(work->vertices.items);
    path_fini(&work->chords);
    path_fini(&work->raw);
}

void area_of_fill(const batten_path *path, fill_rule rule, double offset, double accuracy,
                  batten_path *out)
{
    offsetting work = {
        .pen = {offset, USUAL_MITER_LIMIT, CAP_ROUND, offset != 0 ? JOIN_MITER : JOIN_ROUND},
        .accuracy = accuracy,
        .raw.status = path->status};
    for (subpath sub = {0}; work.raw.status == BATTEN_OK && path_next_subpath(path, &sub);) {
        subpath ring = sub;
        ring.closed = true;
        list_vertices(&work, ring);
        work.starts_ring = true;
        for (size_t i = 0; i < work.vertices.count; i++)
            add_point(&work, work.vertices.items[i].at, (point){0, 0});
    }
    /* The grid must not turn the short chords at the ends. */
    work.accuracy = offset != 0 ? 0 : accuracy;
    finish(&work, (cover_rule)rule, out);
}

void area_of_stroke(const batten_path *path, const pen_shape *pen, double accuracy,
                    batten_path *out)
{
    offsetting work = {
        .pen = *pen, .is_stroke = true, .accuracy = accuracy, .raw.status = path->status};
    for (subpath sub = {0}; work.raw.status == BATTEN_OK && path_next_subpath(path, &sub);) {
        list_vertices(&work, sub);
        for (int side = 0; side < 2 && subpath_is_drawn(sub) && work.raw.status == BATTEN_OK;
             side++)
            add_side(&work, sub.closed && work.vertices.count > 1, side);
    }
    finish(&work, COVER_POSITIVE, out);
}

static void add_ring(offsetting *work, subpath ring)
{
    work->vertices.count = 0;
    for (size_t i = 0; i < ring.point_count; i++)
        add_vertex(work, ring.points[i], true);
    if (work->vertices.count > 2 && work->raw.status == BATTEN_OK)
        add_side(work, true, false);
}

/* The moved edges of k rings within the distance of each other would cross k^2 times. So a ring
 * that shrinks is rid of its loops by itself. One that is too small to hold a disc of that radius
 * vanishes if it shrinks; if it grows, all that it holds vanishes, and a plain union will do. */
static void add_rings(offsetting *work, const batten_path *edge)
{
    const double distance = work->pen.radius;
    polygon_union small = {GRID_SHARE * work->accuracy, .count = 0};
    batten_path all = {0}, part = {0};
    for (subpath ring = {0}; work->raw.status == BATTEN_OK && path_next_subpath(edge, &ring);) {
        const double area = subpath_polygon_area(ring);
        const bool grows = area * distance > 0, is_small = fabs(area) < PI * distance * distance;
        if (is_small && !grows)
            continue;
        add_ring(work, ring);
        if (area < 0 && (is_small || !grows))
            polygons_reverse(&work->raw);
        if (is_small) {
            polygon_union_add(&small, &work->raw);
        } else if (grows) {
            path_add_path(&all, &work->raw);
        } else {
            fill_edge(&work->raw, COVER_POSITIVE, small.accuracy, &part);
            if (area < 0)
                polygons_reverse(&part);
            path_add_path(&all, &part);
            path_clear(&part);
        }
        path_clear(&work->raw);
    }
    polygon_union_finish(&small, &part);
    if (distance < 0)
        polygons_reverse(&part);
    path_add_path(&work->raw, &all);
    path_add_path(&work->raw, &part);
    path_fini(&all);
    path_fini(&part);
}

void area_offset(const batten_path *edge, double distance, line_join join, double accuracy,
                 batten_path *out)
{
    /* Far out, the moved edges of every detail cross each other. Round offsets add up, so a short
     * one removes the details first. */
    double length = 0;
    for (subpath sub = {0}; path_next_subpath(edge, &sub);)
        length += subpath_length(sub);
    batten_path nearer = {0};
    if (join == JOIN_ROUND && length > 0 &&
        fabs(distance) * edge->point_count > FAR_EDGES * length) {
        area_offset(edge, FIRST_SHARE * distance, join, FIRST_SHARE * accuracy, &nearer);
        edge = &nearer;
        distance *= 1 - FIRST_SHARE;
        accuracy *= 1 - FIRST_SHARE;
    }
    offsetting work = {.pen = {distance, USUAL_MITER_LIMIT, CAP_ROUND, join},
                       .accuracy = accuracy,
                       .raw.status = edge->status};
    subpath first = {0};
    if (path_next_subpath(edge, &first) && first.point_count == edge->point_count)
        add_ring(&work, first);
    else
        add_rings(&work, edge);
    finish(&work, COVER_POSITIVE, out);
    path_fini(&nearer);
}
