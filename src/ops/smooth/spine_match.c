/* Walks along the line and the curve together. Where the pen turned back, the curve passes a point
 * twice, so a foot also pays for being farther on than the line's step would put it. */
#include "ops/smooth/spine_match.h"

#include "base/limit.h"

/* Of the tolerance: how far the samples' polyline is from the curve at the same t. */
static const double SAMPLING_SHARE = 0.005;
/* The price of a squared length of haste, against one of distance. It only has to break ties. */
static const double HASTE_PRICE = 0.02;

void spine_match_fini(spine_match *match)
{
    path_fini(&match->smooth);
    ARRAY_FINI(&match->feet);
    ARRAY_FINI(&match->samples);
}

/* A chord over 1/n of t is within 3/4 of the larger second difference, over n^2, of the cubic. */
static bool sample_curve(spine_match *match, subpath sub, double error)
{
    match->samples.count = 0;
    bool sound = ARRAY_PUSH(&match->samples, (curve_foot){sub.points[0], 0});
    size_t index = 0;
    for (segment seg = {0}; sound && subpath_next_segment(sub, &seg); index++) {
        const double bend = greater(point_length(cubic_acceleration(seg.curve, 0)),
                                    point_length(cubic_acceleration(seg.curve, 1))) /
                            6;
        const size_t steps = 1 + (size_t)lesser(sqrt(0.75 * bend / error), LIMIT_SEGMENTS);
        for (size_t i = 1; sound && i <= steps; i++) {
            const double t = (double)i / (double)steps;
            sound = ARRAY_PUSH(&match->samples,
                               (curve_foot){cubic_point(seg.curve, t), (double)index + t});
        }
    }
    return sound;
}

static point nearest_on_edge(point p, point from, point to)
{
    const point along = point_sub(to, from);
    return point_step(from, along,
                      clamp(point_dot(point_sub(p, from), along) / point_dot(along, along), 0, 1));
}

static void reverse_samples(curve_foot *first, curve_foot *end)
{
    for (; first + 1 < end; first++) {
        const curve_foot swapped = *first;
        *first = *--end;
        *end = swapped;
    }
}

/* A loop's fit may start anywhere, so its samples start again where they are nearest to the point.
 */
static void turn_loop(spine_match *match, point start)
{
    curve_foot *samples = match->samples.items;
    const size_t last = match->samples.count - 1;
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < last; i++) {
        const double squared =
            point_segment_distance_squared(start, samples[i].at, samples[i + 1].at);
        nearest = squared < least ? i : nearest;
        least = lesser(squared, least);
    }
    reverse_samples(samples, samples + nearest);
    reverse_samples(samples + nearest, samples + last);
    reverse_samples(samples, samples + last);
    samples[last] = samples[0];
    samples[last + 1] = samples[1];
    match->samples.count++;
}

/* From a foot, which lies before the sample *next, to that of `p`. */
static curve_foot advance(const spine_match *match, curve_foot from, point p, double step,
                          double tolerance, size_t *next)
{
    curve_foot best = from;
    double least = INFINITY, passed = 0;
    for (size_t i = *next; i < match->samples.count && passed <= 2 * (step + 2 * tolerance); i++) {
        const curve_foot to = match->samples.items[i];
        const point along = point_sub(to.at, from.at);
        const double length = point_length(along);
        const double t = clamp(point_dot(point_sub(p, from.at), along) / (length * length), 0, 1);
        const curve_foot foot = {point_lerp(from.at, to.at, t),
                                 from.place + t * (to.place - from.place)};
        const double haste = passed + t * length - step;
        const double cost = point_distance_squared(p, foot.at) + HASTE_PRICE * haste * haste;
        if (cost < least) {
            least = cost;
            best = foot;
            *next = i;
        }
        passed += length;
        from = to;
    }
    return best;
}

void spine_match_points(spine_match *match, const point *points, size_t count, double tolerance)
{
    subpath sub = {0};
    match->feet.count = 0;
    if (match->smooth.status != BATTEN_OK || !path_next_subpath(&match->smooth, &sub))
        return;
    if (!sample_curve(match, sub, SAMPLING_SHARE * tolerance) ||
        !ARRAY_RESERVE(&match->samples, match->samples.count + 1) ||
        !ARRAY_RESERVE(&match->feet, count)) {
        path_fail(&match->smooth, BATTEN_ERROR_MEMORY);
        return;
    }
    if (sub.closed && match->samples.count > 1)
        turn_loop(match, points[0]);
    const curve_foot *samples = match->samples.items;
    curve_foot *feet = match->feet.items;
    size_t next = 1;
    feet[0] = sub.closed && match->samples.count > 1
                  ? (curve_foot){nearest_on_edge(points[0], samples[0].at, samples[1].at), 0}
                  : samples[0];
    double squared = 0;
    for (size_t i = 1; i < count; i++) {
        size_t passed = next;
        feet[i] = advance(match, feet[i - 1], points[i], point_distance(points[i - 1], points[i]),
                          tolerance, &next);
        if (i + 1 == count && !sub.closed) {
            next = match->samples.count;
            feet[i] = samples[next - 1];
        }
        squared = greater(squared, point_distance_squared(points[i], feet[i].at));
        for (; passed < next; passed++)
            squared = greater(squared, point_segment_distance_squared(samples[passed].at,
                                                                      points[i - 1], points[i]));
    }
    match->feet.count = count;
    match->distance = sqrt(squared) + SAMPLING_SHARE * tolerance;
}
