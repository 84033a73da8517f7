/* Fits the control points of a window, whose knots are given. Each step makes
 *
 *     sum over the samples of  w b (e_n^2 + g e_t^2)  +  bending (see window_solver.c)
 *
 * least, where e_n and e_t are the parts of the way from a sample to its foot point along the
 * normal and the tangent, w is its `weight`, b its `boost` and g its `tangent_weight`. This is
 * close to the squared distance minimisation of Wang, Pottmann and Liu. Then the foot points are
 * found again (Hoschek's parameter correction), and b is raised for the samples that are nearly
 * out of tolerance, until the segments can be certified. */
#include "curve/fit/fit_window.h"

#include "curve/fit/certify.h"
#include "curve/fit/window_samples.h"
#include "curve/fit/window_solver.h"

/* A shorter handle would lose its direction when it is rounded, by up to 0.001, for output. */
static const double LEAST_HANDLE = 0.004;
/* Rounding turns a handle, which moves the next control point by as many times more as it is
 * farther away. This share of that distance keeps the break in curvature within 0.05. */
static const double LEAST_HANDLE_SHARE = 0.02;

/* In tolerances: the direction of an end is judged over this much of the target. */
static const double HOOK_REACH = 2;

/* Steps of Newton's method for the foot points on a given curve. */
enum { CHECK_STEPS = 4 };

/* Moves each smooth join's place to where the feet cross it, unless that crowds a neighbour. */
static void slide_places(fit_window *fit)
{
    size_t next = 1;
    for (size_t index = 1; index < fit->count; index++) {
        while (SAMPLE(fit, next, segment) < index)
            next++;
        spline_segment *moved = &fit->segments[index];
        if (moved->corner)
            continue;
        const target_place from = SAMPLE(fit, next - 1, place), to = SAMPLE(fit, next, place);
        const point start = {SAMPLE(fit, next - 1, at.x), SAMPLE(fit, next - 1, at.y)};
        const point edge =
            point_sub((point){SAMPLE(fit, next, at.x), SAMPLE(fit, next, at.y)}, start);
        const point offset = point_sub(fit->parts[index].power[0], start);
        const double share = clamp(point_dot(offset, edge) / point_dot(edge, edge), 0, 1);
        const double last = to.edge == from.edge ? to.share : 1;
        target_place place = {from.edge, from.share + share * (last - from.share)};
        if (place.share >= 1)
            place = to;
        const double along = target_along(fit->target, place);
        const window_part *before = &fit->parts[index - 1], *own = &fit->parts[index];
        if (along >
                target_along(fit->target, fit->segments[index - 1].start) + before->length / 8 &&
            along < target_along(fit->target, window_segment_end(fit, index)) - own->length / 8)
            moved->start = place;
    }
}

/* Where a spline stands still it can turn back, however many of its derivatives agree. */
static bool stalls_at_a_join(const fit_window *fit, size_t index)
{
    const point *p = fit->segments[index].curve.p;
    const double share = continuity_is_second_order(fit->continuity) ? LEAST_HANDLE_SHARE : 0;
    const double least =
        greater(LEAST_HANDLE * fit->parts[index].tolerance, share * point_distance(p[1], p[2]));
    const bool joined = index + 1 < fit->count ? !fit->segments[index + 1].corner
                        : fit->periodic        ? !fit->segments[0].corner
                                               : fit->after != NULL;
    return (!fit->segments[index].corner && point_distance(p[0], p[1]) < least) ||
           (joined && point_distance(p[2], p[3]) < least);
}

static bool points_away(const fit_window *fit, point end, point handle, double along, size_t edge)
{
    const point ahead = target_point(fit->target, target_find(fit->target, along, edge));
    return point_dot(point_sub(handle, end), point_sub(ahead, end)) < 0;
}

/* Within the tolerance there is room to set off backwards from an end, and turn round. */
static bool hooks_at_an_end(const fit_window *fit, size_t index)
{
    const spline_segment *own = &fit->segments[index];
    const target_place end = window_segment_end(fit, index);
    const window_part *part = &fit->parts[index];
    const double reach = lesser(HOOK_REACH * part->tolerance, part->length / 2);
    const point *p = own->curve.p;
    return !fit->target->closed &&
           ((own->start.edge == 0 && own->start.share == 0 && own->corner &&
             points_away(fit, p[0], p[1], reach, 0)) ||
            (end.edge == fit->target->edges && !fit->after &&
             points_away(fit, p[3], p[2], target_length(fit->target) - reach, end.edge - 1)));
}

/* How far the control polygons of its halves turn, which is no less than the cubic does. */
static double turning_of(cubic curve)
{
    cubic a, b;
    cubic_split(curve, 0.5, &a, &b);
    const point legs[] = {point_sub(a.p[1], a.p[0]), point_sub(a.p[2], a.p[1]),
                          point_sub(a.p[3], a.p[2]), point_sub(b.p[2], b.p[1]),
                          point_sub(b.p[3], b.p[2])};
    /* The angles add up as complex numbers multiply, which takes one arc tangent instead of four.
     */
    point sum = {1, 0};
    double half_turns = 0;
    for (size_t i = 1; i < COUNT_OF(legs); i++) {
        const point turn = {point_dot(legs[i - 1], legs[i]),
                            fabs(point_cross(legs[i - 1], legs[i]))};
        if (point_is_zero(turn))
            continue;
        sum = (point){sum.x * turn.x - sum.y * turn.y, sum.x * turn.y + sum.y * turn.x};
        if (sum.y < 0 || (sum.y == 0 && sum.x < 0)) {
            sum = point_scale(sum, -1);
            half_turns++;
        }
    }
    return half_turns * PI + point_rough_turn((point){1, 0}, sum);
}

/* Checks a segment against the samples from *next on that lie in its part of the target. */
static void certify_segment(fit_window *fit, size_t index, size_t *next)
{
    spline_segment *own = &fit->segments[index];
    const target_place end = window_segment_end(fit, index);
    certificate proof = certificate_begin(own->curve, target_point(fit->target, own->start),
                                          target_tolerance(fit->target, own->start));
    double error = 0;
    own->squared_error = 0;
    for (; place_precedes(SAMPLE(fit, *next, place), end); ++*next) {
        const size_t i = *next, foot = SAMPLE(fit, i, segment);
        const double time = foot == index ? SAMPLE(fit, i, time) : foot < index ? 0 : 1;
        if (proof.holds)
            certificate_add(&proof, target_point(fit->target, SAMPLE(fit, i, place)), time,
                            SAMPLE(fit, i, tolerance));
        own->squared_error += SAMPLE(fit, i, weight) * SAMPLE(fit, i, error);
        error = greater(error, SAMPLE(fit, i, error));
    }
    own->error = sqrt(error);
    own->certified = certificate_end(&proof, target_point(fit->target, end),
                                     target_tolerance(fit->target, end)) &&
                     !stalls_at_a_join(fit, index) && !hooks_at_an_end(fit, index);
    own->turning = own->certified ? turning_of(own->curve) : 0;
    own->stale = own->settled = false;
}

static bool certify_segments(fit_window *fit)
{
    slide_places(fit);
    bool all = true;
    for (size_t index = 0, next = 0; index < fit->count; index++) {
        certify_segment(fit, index, &next);
        all = all && fit->segments[index].certified;
    }
    return all;
}

static bool measure_parts(fit_window *fit)
{
    fit->origin = fit->segments[0].curve.p[0];
    for (size_t i = 0; i < fit->count; i++) {
        window_part *part = &fit->parts[i];
        part->from = target_along(fit->target, fit->segments[i].start);
        part->length = target_along(fit->target, window_segment_end(fit, i)) - part->from;
        part->tolerance = target_tolerance(fit->target, fit->segments[i].start);
        if (!(part->length > 0))
            return false;
    }
    return true;
}

/* The excess over the tolerance that is allowed falls with the square of the step, and is that of
 * give_up_error at the second. */
static bool should_give_up(double error, size_t step, fit_limits limits)
{
    return error > 1 + (limits.give_up_error - 1) * 4 / (double)(step * step);
}

bool window_fit(fit_window *fit, fit_limits limits)
{
    for (size_t i = 0; i < fit->count; i++) {
        fit->segments[i].stale = true;
        fit->segments[i].certified = false;
    }
    if (!measure_parts(fit) || !window_solver_prepare(fit) || !window_samples_gather(fit))
        return false;
    for (size_t step = 1;; step++) {
        window_solver_solve(fit);
        const double error = window_samples_find_feet(fit);
        const bool last = step >= limits.most_steps || should_give_up(error, step, limits);
        if (error <= 1 ? last || step >= limits.least_steps : last && limits.keep_failure) {
            if (limits.most_squared_error > 0 && fit->squared_error > limits.most_squared_error)
                return false;
            window_solver_finish(fit);
            if (certify_segments(fit))
                return true;
        }
        if (last)
            return false;
        if (step > 1)
            window_samples_boost(fit);
    }
}

bool window_check(fit_window *fit)
{
    if (!measure_parts(fit) || !window_samples_gather(fit))
        return false;
    for (size_t i = 0; i < fit->count; i++) {
        const cubic curve = fit->segments[i].curve;
        const point bend = cubic_acceleration(curve, 0);
        point *power = fit->parts[i].power;
        power[0] = point_sub(curve.p[0], fit->origin);
        power[1] = cubic_velocity(curve, 0);
        power[2] = point_scale(bend, 0.5);
        power[3] = point_scale(point_sub(cubic_acceleration(curve, 1), bend), 1.0 / 6);
    }
    for (size_t step = 0; step < CHECK_STEPS; step++)
        window_samples_find_feet(fit);
    return certify_segments(fit);
}

void window_splice(fit_window *fit, size_t first, size_t old, const spline_segment *segments,
                   size_t count)
{
    spline_segment *place = fit->segments + first;
    memmove(place + count, place + old, (fit->count - first - old) * sizeof *place);
    memcpy(place, segments, count * sizeof *place);
    fit->count = fit->count - old + count;
}
