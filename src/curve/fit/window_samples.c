/* Most of the time of smoothing goes here, so the samples are worked on in batches. */
#include "curve/fit/window_samples.h"

/* Edges are divided until a segment has about this many samples, so that it cannot wander between
 * them. Tuned: with fewer the proof fails more often, and more cost time. See STRIDE for the 0.03.
 */
static const double SAMPLES_A_SEGMENT = 7.03;
/* A miss along the tangent hardly counts, so that the spline can slide into its best shape. Tuned:
 * more takes more steps, and 0 lets the control points run away. */
static const double LEAST_TANGENT_WEIGHT = 0.005;
/* Samples beyond this error gain weight, by at most MOST_BOOST a step. Tuned: a lower error pulls
 * the curve off the middle of the noise, and a higher one misses fits that exist. */
static const double BOOST_ABOVE = 0.88, MOST_BOOST = 3;
/* In a segment's parameter. A longer step of Newton's method may land on another part of a loop. */
static const double LONGEST_STEP = 0.3;
/* A first guess at a speed stays within these multiples of the mean. From 3 on a cubic that starts
 * and ends so fast runs backwards in between. */
static const double SLOWEST = 0.1, FASTEST = 2.5;

enum { GUESSING_STEPS = 3 };

static bool is_cut_at(const fit_window *fit, size_t index)
{
    return index == 0 || index == fit->count || fit->segments[index].corner;
}

/* A guess at the speed at one end of a segment, against its mean. Neighbours agree on the harmonic
 * mean of their speeds, with which neither overshoots. */
static double relative_speed_at(const fit_window *fit, size_t index, bool at_start)
{
    const double length = fit->parts[index].length, span = fit->segments[index].span;
    const size_t node = at_start ? index : index + 1;
    const spline_segment *outside = node == 0            ? fit->before
                                    : node == fit->count ? fit->after
                                                         : NULL;
    if (outside) {
        const point *handle = outside->curve.p + (at_start ? 2 : 0);
        const double speed = 3 * point_distance(handle[0], handle[1]) / outside->span;
        return clamp(span * speed / length, SLOWEST, FASTEST);
    }
    const size_t other = window_neighbour(fit, index, !at_start);
    if (fit->periodic ? fit->segments[at_start ? index : other].corner : is_cut_at(fit, node))
        return 1;
    return 2 / (1 + length * fit->segments[other].span / (span * fit->parts[other].length));
}

/* A step of Newton's method towards the time at which each sample's segment has come as far. */
static inline void improve_times(sample_batch *batch)
{
    const lanes t = batch->time, s = 1 - t, early = batch->haste.x, late = batch->haste.y;
    const lanes miss = t + t * s * (early * s - late * t) - batch->share;
    const lanes speed = 1 + early * s * (s - 2 * t) - late * t * (2 * s - t);
    batch->time = LANES_CLAMP(t - miss / LANES_GREATER(speed, LANES_OF(0.3)), 0, 1);
}

static inline void set_sample(fit_window *fit, size_t i, size_t index, target_place place, point at,
                              double along, double tolerance)
{
    sample_batch *batch = &fit->batches.items[i / LANES];
    const size_t k = i % LANES;
    batch->at.x[k] = at.x;
    batch->at.y[k] = at.y;
    batch->along[k] = along;
    batch->tolerance[k] = tolerance;
    batch->place[k] = place;
    batch->segment[k] = (uint32_t)index;
}

/* Adds the segment's start, its vertices, and points between those that are far apart. */
static void sample_segment(fit_window *fit, size_t index)
{
    const target_place start = fit->segments[index].start, end = window_segment_end(fit, index);
    const double density = SAMPLES_A_SEGMENT / fit->parts[index].length;
    size_t count = fit->sample_count;
    target_vertex to = target_vertex_at(fit->target, start.edge);
    for (target_place place = start; place_precedes(place, end);
         place = (target_place){place.edge + 1, 0}) {
        const target_vertex from = to;
        to = target_vertex_at(fit->target, place.edge + 1);
        const double shares = (place.edge == end.edge ? end.share : 1) - place.share;
        const double length = to.along - from.along, wanted = shares * length * density;
        const int steps = wanted >= 1 ? 1 + (int)lesser(wanted, SAMPLES_A_SEGMENT) : 1;
        for (int k = 0; k < steps; k++) {
            const double share = k > 0 ? place.share + shares * k / steps : place.share;
            set_sample(fit, count++, index, (target_place){place.edge, share},
                       point_lerp(from.at, to.at, share), from.along + share * length,
                       from.tolerance + share * (to.tolerance - from.tolerance));
        }
    }
    fit->sample_count = count;
}

/* Sets all else from the samples' places. */
WIDE_VECTORS static void start_batches(fit_window *fit)
{
    point speeds[WINDOW_MOST], extents[WINDOW_MOST];
    for (size_t i = 0; i < fit->count; i++) {
        speeds[i] =
            (point){relative_speed_at(fit, i, true) - 1, relative_speed_at(fit, i, false) - 1};
        extents[i] = (point){fit->parts[i].from, fit->parts[i].length};
    }
    for (size_t i = 0; i < fit->batches.count; i++) {
        sample_batch *batch = &fit->batches.items[i];
        const uint32_t *s = batch->segment;
        batch->haste = lanes_gather(speeds[s[0]], speeds[s[1]], speeds[s[2]], speeds[s[3]]);
        const point_lanes extent =
            lanes_gather(extents[s[0]], extents[s[1]], extents[s[2]], extents[s[3]]);
        const lanes along = batch->along, inverse = 1 / batch->tolerance;
        const double before = i > 0 ? batch[-1].along[3] : along[0];
        const double after = i + 1 < fit->batches.count ? batch[1].along[0] : along[3];
        batch->time = batch->share = LANES_CLAMP((along - extent.x) / extent.y, 0, 1);
        batch->weight = ((lanes){along[1], along[2], along[3], after} -
                         (lanes){before, along[0], along[1], along[2]}) *
                        (inverse / 2);
        batch->strictness = inverse * inverse;
        batch->at.x -= fit->origin.x;
        batch->at.y -= fit->origin.y;
        batch->normal.x = batch->normal.y = LANES_OF(0);
        batch->boost = batch->tangent_weight = LANES_OF(1);
        batch->pinned = (lane_mask){0};
    }
    /* A step at a time for all batches, so that none waits for its own divisions. */
    sample_batch *const first = fit->batches.items, *const end = first + fit->batches.count;
    for (size_t step = 0; step < GUESSING_STEPS; step++)
        for (sample_batch *batch = first; batch < end; batch++)
            improve_times(batch);
}

bool window_samples_gather(fit_window *fit)
{
    const size_t count = fit->count, edges = fit->end.edge - fit->segments[0].start.edge;
    const size_t most = edges + count * (2 * (size_t)SAMPLES_A_SEGMENT + 4) + 1;
    if (!ARRAY_RESERVE(&fit->batches, most / LANES + 1)) {
        fit->out_of_memory = true;
        return false;
    }
    size_t starts[WINDOW_MOST];
    fit->sample_count = 0;
    for (size_t i = 0; i < count; i++) {
        starts[i] = fit->sample_count;
        sample_segment(fit, i);
    }
    const size_t last = fit->sample_count++;
    const point end = target_point(fit->target, fit->end);
    const double along = target_along(fit->target, fit->end);
    const double tolerance = target_tolerance(fit->target, fit->end);
    fit->batches.count = last / LANES + 1;
    for (size_t i = last; i < LANES * fit->batches.count; i++)
        set_sample(fit, i, count - 1, fit->end, end, along, tolerance);
    start_batches(fit);
    for (size_t i = 0; i < count; i++)
        SAMPLE(fit, starts[i], pinned) = is_cut_at(fit, i) ? -1 : 0;
    for (size_t i = last; i < LANES * fit->batches.count; i++) {
        SAMPLE(fit, i, time) = 1;
        SAMPLE(fit, i, pinned) = -1;
    }
    return true;
}

typedef struct {
    point_lanes miss, velocity, acceleration;
} foot_points;

/* Two coefficients of each sample's segment, from this power on. They are loaded as the rows of a
 * matrix, which is then transposed. */
static inline void load_coefficients(const fit_window *fit, const sample_batch *batch, size_t power,
                                     point_lanes out[2])
{
    lanes a, b, c, d;
    memcpy(&a, &fit->parts[batch->segment[0]].power[power], sizeof a);
    memcpy(&b, &fit->parts[batch->segment[1]].power[power], sizeof b);
    memcpy(&c, &fit->parts[batch->segment[2]].power[power], sizeof c);
    memcpy(&d, &fit->parts[batch->segment[3]].power[power], sizeof d);
    const lanes ab_x = LANES_PICK(a, b, 0, 4, 2, 6), ab_y = LANES_PICK(a, b, 1, 5, 3, 7);
    const lanes cd_x = LANES_PICK(c, d, 0, 4, 2, 6), cd_y = LANES_PICK(c, d, 1, 5, 3, 7);
    out[0] = (point_lanes){LANES_PICK(ab_x, cd_x, 0, 1, 4, 5), LANES_PICK(ab_y, cd_y, 0, 1, 4, 5)};
    out[1] = (point_lanes){LANES_PICK(ab_x, cd_x, 2, 3, 6, 7), LANES_PICK(ab_y, cd_y, 2, 3, 6, 7)};
}

static inline foot_points feet_of(const fit_window *fit, const sample_batch *batch)
{
    const lanes t = batch->time;
    point_lanes low[2], high[2];
    load_coefficients(fit, batch, 0, low);
    load_coefficients(fit, batch, 2, high);
    const point_lanes a = LANES_STEP(high[0], high[1], t), b = LANES_STEP(low[1], a, t);
    const point_lanes at = LANES_STEP(low[0], b, t);
    const point_lanes c = LANES_STEP(a, high[1], t), half = LANES_STEP(c, high[1], t);
    return (foot_points){
        {at.x - batch->at.x, at.y - batch->at.y}, LANES_STEP(b, c, t), {2 * half.x, 2 * half.y}};
}

/* Takes a foot that has left its segment across a smooth join, or back to the segment's end. */
static inline void cross_join(const fit_window *fit, sample_batch *batch, size_t k)
{
    const size_t index = batch->segment[k];
    double time = batch->time[k];
    if (time < 0 && !is_cut_at(fit, index)) {
        time = 1 + greater(time * fit->segments[index].span / fit->segments[index - 1].span,
                           -LONGEST_STEP);
        batch->segment[k]--;
    } else if (time > 1 && !is_cut_at(fit, index + 1)) {
        time = lesser((time - 1) * fit->segments[index].span / fit->segments[index + 1].span,
                      LONGEST_STEP);
        batch->segment[k]++;
    }
    batch->time[k] = clamp(time, 0, 1);
}

WIDE_VECTORS static void move_feet(fit_window *fit)
{
    sample_batch *const first = fit->batches.items, *const end = first + fit->batches.count;
    for (sample_batch *batch = first; batch < end; batch++) {
        const foot_points old = feet_of(fit, batch);
        const lanes speed = LANES_DOT(old.velocity, old.velocity);
        const lanes slope =
            speed + LANES_GREATER(LANES_DOT(old.miss, old.acceleration), -speed / 2);
        const lanes step =
            LANES_CLAMP(LANES_DOT(old.miss, old.velocity) / slope, -LONGEST_STEP, LONGEST_STEP);
        batch->time = LANES_CHOOSE(batch->pinned, batch->time, batch->time - step);
    }
    /* A loop of its own, so that its branches do not wait for the divisions. */
    for (sample_batch *batch = first; batch < end; batch++) {
        const lane_mask left = (lane_mask)(batch->time < 0) | (lane_mask)(batch->time > 1);
        const lane_mask bits = left & (lane_mask){1, 2, 4, 8};
        for (unsigned rest = (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]); rest;
             rest &= rest - 1)
            cross_join(fit, batch, (size_t)__builtin_ctz(rest));
    }
}

WIDE_VECTORS static double measure_feet(fit_window *fit)
{
    lanes worst = LANES_OF(0), sum = LANES_OF(0);
    for (size_t i = 0; i < fit->batches.count; i++) {
        sample_batch *batch = &fit->batches.items[i];
        const foot_points found = feet_of(fit, batch);
        const lanes square = LANES_DOT(found.velocity, found.velocity);
        const lanes speed = {sqrt(square[0]), sqrt(square[1]), sqrt(square[2]), sqrt(square[3])};
        const lanes slowness = 1 / (speed + 1e-100);
        batch->normal.x = -found.velocity.y * slowness;
        batch->normal.y = found.velocity.x * slowness;
        batch->error =
            LANES_LESSER(LANES_DOT(found.miss, found.miss) * batch->strictness, LANES_OF(1e100));
        /* Beside a tight turn or past an end, the tangent says little about the distance. */
        const lanes pull = LANES_DOT(found.miss, found.acceleration);
        const lanes tightness = LANES_GREATER(pull, -pull) * slowness * slowness;
        const lane_mask inside = (lane_mask)(batch->time > 0) & (lane_mask)(batch->time < 1);
        batch->tangent_weight = LANES_CHOOSE(
            inside, LANES_LESSER(LEAST_TANGENT_WEIGHT + tightness, LANES_OF(1)), LANES_OF(1));
        worst = LANES_GREATER(worst, batch->error);
        sum += batch->weight * batch->error;
    }
    fit->squared_error = sum[0] + sum[1] + sum[2] + sum[3];
    return sqrt(greater(greater(worst[0], worst[1]), greater(worst[2], worst[3])));
}

double window_samples_find_feet(fit_window *fit)
{
    move_feet(fit);
    return measure_feet(fit);
}

WIDE_VECTORS static void boost_far_samples(fit_window *fit)
{
    for (size_t i = 0; i < fit->batches.count; i++) {
        sample_batch *batch = &fit->batches.items[i];
        const lanes excess = batch->error / (BOOST_ABOVE * BOOST_ABOVE);
        batch->boost *= LANES_CLAMP(excess * excess, 1, MOST_BOOST);
    }
}

void window_samples_boost(fit_window *fit)
{
    boost_far_samples(fit);
}
