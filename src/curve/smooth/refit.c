/* The stages that one subpath goes through. */
#include "curve/smooth/refit.h"

#include "curve/flatten/flatten.h"
#include "curve/smooth/corners.h"
#include "curve/smooth/fillet.h"
#include "curve/smooth/jitter.h"
#include "curve/smooth/long_stroke.h"

/* The share of the tolerance that goes on turning curves into a polyline. Tuned: more is taken
 * from the fit, and a quarter of it would double the samples. */
static const double FLATTENING_SHARE = 0.04;
/* A loop is held to this share of its size, so that a dot or a counter keeps its shape. Tuned: more
 * deforms small letters, and less follows their noise. */
static const double LOOP_SHARE = 0.05;
/* Where the tolerance varies, the polyline is as fine as this share of the largest needs. */
static const double FLATTENED_FOR = 0.25;
/* A line with a smaller share of rough steps is searched for corners as if it had no noise. */
static const double NOISY_ROUGHNESS = 0.03;
/* A curve of this many tolerances was drawn as a curve, and is no sample of a pen. Two of them that
 * meet at less than this many radians are one. */
static const double ROUND_LENGTH = 2, ROUND_TURN = 0.1;
/* A search is given up once it has this many segments more than the fallback would take; or than
 * twice that for the first order, where trimming wins more back. */
enum { SPARE_SEGMENTS = WINDOW_MOST };

void refitter_fini(refitter *work)
{
    path_fini(&work->flat);
    path_fini(&work->made);
    ARRAY_FINI(&work->target.vertices);
    ARRAY_FINI(&work->search.spline.nodes);
    ARRAY_FINI(&work->search.fit.batches);
}

double refit_estimate(subpath sub, double tolerance)
{
    const batten_flatten_options flatten = {.tolerance = FLATTENING_SHARE * tolerance};
    return subpath_has_curves(sub) ? flatten_estimate_subpath(sub, &flatten) : 0;
}

subpath subpath_closed_within(subpath sub, double gap)
{
    const point *points = sub.points, start = points[0];
    size_t last = sub.point_count - 1;
    if (sub.closed || !(gap > 0) || last < 2 || point_distance(points[last], start) > gap ||
        points_extent(points, sub.point_count) <= gap)
        return sub;
    sub.closed = true;
    size_t outside = last;
    while (point_distance(points[outside], start) <= gap)
        outside--;
    const point heading = point_sub(start, points[outside]);
    while (point_dot(point_sub(points[last], start), heading) > 0)
        last--;
    if (last >= 2 && !subpath_has_curves(sub)) {
        sub.verb_count = last;
        sub.point_count = last + 1;
    }
    return sub;
}

void refit_add_segment(const target_polyline *target, const spline_segment *added, batten_path *out)
{
    const point *p = added->curve.p, end = target_restore(target, p[3]);
    if (added->straight)
        path_line_to(out, end);
    else
        path_cubic_to(out, target_restore(target, p[1]), target_restore(target, p[2]), end);
}

static void add_spline(const segment_list *spline, batten_path *out)
{
    const target_polyline *target = spline->target;
    size_t node = spline->head;
    const point start = segment_list_at(spline, node)->curve.p[0];
    path_move_to(out, target->closed ? target_restore(target, start) : target->origin);
    for (size_t i = 0; i < spline->count; i++, node = segment_list_next(spline, node)) {
        const spline_segment *own = segment_list_at(spline, node);
        if (!own->straight || !target->closed || i + 1 < spline->count)
            refit_add_segment(target, own, out);
    }
    if (target->closed)
        path_close(out);
}

void refit_prepare(refitter *work, const smooth_settings *settings)
{
    work->search.corners = settings->corners;
    work->search.fit.continuity = settings->continuity;
    work->search.fit.out_of_memory = false;
}

bool refit_search(refitter *work, const smooth_settings *settings, size_t fallback)
{
    knot_search *search = &work->search;
    refit_prepare(work, settings);
    knots_seed(search, &work->target);
    const size_t excess = continuity_is_second_order(settings->continuity) ? 1 : 2;
    if (search->fit.out_of_memory || !knots_refine(search, excess * fallback + SPARE_SEGMENTS))
        return false;
    knots_trim(search);
    knots_polish(search);
    return true;
}

static void fit_target(refitter *work, const smooth_settings *settings, double noise)
{
    target_polyline *target = &work->target;
    const knot_search *search = &work->search;
    size_t fallback = 0;
    bool found = false;
    if (target->edges >= LONG_STROKE_EDGES) {
        refit_prepare(work, settings);
        found = long_stroke_fit(work, settings, noise / target->unit, &fallback);
    } else {
        fallback = fillet_prepare(target);
        corners_mark(target, settings->corners.least_turn, noise / target->unit);
        found = refit_search(work, settings, fallback);
    }
    if (search->fit.out_of_memory) {
        path_fail(&work->made, BATTEN_ERROR_MEMORY);
    } else if (found && search->spline.count <= fallback) {
        add_spline(&search->spline, &work->made);
    } else if (work->made.status == BATTEN_OK) {
        fillet_prepare(target);
        fillet_round(target, &settings->corners, false, &work->made);
    }
}

double refit_noise(subpath sub, const smooth_settings *settings)
{
    if (settings->corners.least_turn >= PI)
        return 0;
    const jitter_measure jitter = jitter_of(sub);
    return jitter.roughness >= NOISY_ROUGHNESS && !jitter.repeats ? jitter.noise : 0;
}

/* Walks a subpath and the target that was made of it together. */
typedef struct {
    target_polyline *target;
    subpath flat;
    size_t sample, vertex; /* at the node that was reached last */
} target_walk;

/* Goes on to a node, with tolerances that run evenly from the last node's to its own. */
static void walk_to_node(target_walk *walk, point node, float tolerance, bool is_round)
{
    target_vertex *vertices = walk->target->vertices.items;
    const target_vertex from = vertices[walk->vertex];
    do
        walk->sample++;
    while (walk->sample < walk->flat.point_count &&
           !point_equal(walk->flat.points[walk->sample], node));
    while (walk->vertex < walk->target->edges &&
           vertices[walk->vertex + 1].sample <= walk->sample) {
        target_vertex *next = &vertices[++walk->vertex];
        const float share =
            (float)(next->sample - from.sample) / (float)(walk->sample - from.sample);
        next->tolerance = from.tolerance + share * (tolerance - from.tolerance);
        next->is_round = is_round && next->sample < walk->sample;
    }
    vertices[walk->vertex].tolerance = fminf(vertices[walk->vertex].tolerance, tolerance);
}

/* Whether the curve from one node to the next is long, and has no loop or cusp. */
static bool is_round(const segment *seg, point from, double tolerance)
{
    const point *p = seg->curve.p, chord = point_sub(p[3], p[0]);
    return verb_is_cubic(seg->verb) && point_distance(from, p[3]) > ROUND_LENGTH * tolerance &&
           point_dot(point_sub(p[1], p[0]), chord) >= 0 &&
           point_dot(point_sub(p[2], p[1]), chord) >= 0 &&
           point_dot(point_sub(p[3], p[2]), chord) >= 0;
}

/* How the line arrives at a node, or leaves it. */
typedef struct {
    point direction;
    bool is_round;
} node_side;

static void describe_join(target_vertex *vertex, const corner_rule *rule, node_side before,
                          node_side after)
{
    const point tip = corner_rule_mitre(rule, before.direction, after.direction);
    vertex->mitre[0] = (float)tip.x;
    vertex->mitre[1] = (float)tip.y;
    vertex->is_round = before.is_round && after.is_round &&
                       fabs(point_rough_turn(before.direction, after.direction)) < ROUND_TURN;
}

/* Gives the target what only the subpath's own nodes and curves tell: tolerances, mitres, and where
 * it is round. */
static void describe_nodes(target_polyline *target, subpath sub, subpath flat, const float *shares,
                           const corner_rule *rule)
{
    const bool has_mitres =
        rule->mitre_width / 2 * (rule->mitre_limit - 1) > (shares ? 0 : target->unit);
    const bool has_joins = has_mitres || subpath_has_curves(sub);
    if (!shares && !has_joins)
        return;
    target_vertex *vertices = target->vertices.items;
    target_walk walk = {target, flat, 0, 0};
    node_side first = {0}, arriving = {0};
    point from = sub.points[0], leaving = {0, 0};
    size_t node = 0;
    vertices[0].tolerance = shares ? shares[0] : 1;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        node++;
        if (has_joins && seg.verb != VERB_CUBIC_CONTINUED)
            leaving = cubic_start_direction(seg.curve);
        if (seg.next_verb < sub.verb_count && sub.verbs[seg.next_verb] == VERB_CUBIC_CONTINUED)
            continue;
        const float share = shares ? shares[node] : 1;
        const node_side side = {leaving, is_round(&seg, from, share * target->unit)};
        if (!point_is_zero(leaving)) {
            if (point_is_zero(arriving.direction))
                first = side;
            else
                describe_join(&vertices[walk.vertex], rule, arriving, side);
            arriving = (node_side){cubic_end_direction(seg.curve), side.is_round};
        }
        from = seg.curve.p[3];
        walk_to_node(&walk, from, share, side.is_round);
    }
    if (sub.closed && !point_is_zero(first.direction))
        describe_join(&vertices[0], rule, arriving, first);
    vertices[target->edges].tolerance = vertices[target->closed ? 0 : walk.vertex].tolerance;
    if (shares)
        target_measure(target);
}

void refit_subpath(refitter *work, subpath sub, fit_tolerance allowed,
                   const smooth_settings *settings, const point headings[2])
{
    path_clear(&work->made);
    const double size = points_extent(sub.points, sub.point_count);
    double tolerance = allowed.most;
    if (!(size > 1e-6 * tolerance))
        return;
    const double noise = allowed.noise > 0 ? allowed.noise : refit_noise(sub, settings);
    const double gap = point_distance(sub.points[0], subpath_last_point(sub));
    if (sub.closed || gap <= (size > settings->close_gap ? settings->close_gap : 0))
        tolerance = lesser(tolerance, LOOP_SHARE * size);
    subpath flat = sub;
    if (subpath_has_curves(sub)) {
        const batten_flatten_options flatten = {.tolerance = FLATTENING_SHARE * tolerance *
                                                             (allowed.shares ? FLATTENED_FOR : 1)};
        tolerance -= flatten.tolerance;
        path_clear(&work->flat);
        flatten_subpath(sub, &flatten, &work->flat);
        path_fail(&work->made, work->flat.status);
        flat = (subpath){0};
        if (work->flat.status != BATTEN_OK || !path_next_subpath(&work->flat, &flat))
            return;
    }
    flat = subpath_closed_within(flat, settings->close_gap);
    if (!target_load(&work->target, flat.points, flat.point_count, flat.closed, tolerance)) {
        path_fail(&work->made, BATTEN_ERROR_MEMORY);
        return;
    }
    describe_nodes(&work->target, sub, flat, allowed.shares, &settings->corners);
    if (headings)
        memcpy(work->target.headings, headings, sizeof work->target.headings);
    fit_target(work, settings, noise);
}
