/* Every continuity is one cubic B-spline with its own knots: single for the second order, double
 * for the first, and triple at a corner. They are evenly spaced for C, and for G by the square root
 * of each segment's length, as in a centripetal spline. So the joins hold by construction, and the
 * fit is a linear problem with a banded matrix. To the error of the samples, a segment of length L
 * adds the bending term
 *
 *     STIFFNESS L / (L^2 + LEAST_LENGTH^2)  *  integral over t of |C''(t) / 2|^2. */
#include "curve/fit/window_solver.h"

/* Bending keeps the speed even where the samples leave it open. Tuned: less allows hooks and loops,
 * and more pulls long segments out of shape. */
static const double STIFFNESS = 0.05, LEAST_LENGTH = 10;
/* The weight of bending for a segment that is to be a line: it swamps the samples, and leaves the
 * solver ten digits. */
static const double RIGID = 1e5;

/* The sums over a segment's samples of weight * t^k, and of weight * sample * t^k. */
typedef struct {
    lanes matrix[7]; /* each a block */
    lanes vector[2]; /* the x and the y */
} moments;

/* The same while they are summed. The lanes hold k from 0 to 3, and for `high` from 3 to 6. */
typedef struct {
    lanes low[3], high[3]; /* xx, xy and yy */
    lanes vector[2];
} moment_sums;

/* What the samples of a batch add. */
typedef struct {
    lanes powers[LANES];    /* of each sample's time, from 0 to 3 */
    lanes form[3], pull[2]; /* xx, xy and yy; that times the sample */
    lanes cube;
} batch_terms;

/* The multiplicity of the knot before segment `index`, which may be `count`. */
static size_t multiplicity(const fit_window *fit, size_t index)
{
    const bool at_end = index == 0 || index == fit->count;
    if (at_end ? !fit->periodic || fit->segments[0].corner : fit->segments[index].corner)
        return 3;
    return continuity_is_second_order(fit->continuity) ? 1 : 2;
}

/* How far the next two knots lie beyond the start or the end of a segment. */
static void knots_beyond(const fit_window *fit, size_t index, bool forwards, double reach[2])
{
    const size_t side = forwards ? 1 : 0;
    const size_t near = window_neighbour(fit, index, forwards);
    const size_t far = window_neighbour(fit, near, forwards);
    const size_t repeats = multiplicity(fit, index + side);
    reach[0] = repeats == 1 ? fit->segments[near].span : 0;
    reach[1] = repeats < 3 ? fit->segments[near].span : 0;
    if (repeats == 1 && multiplicity(fit, near + side) == 1)
        reach[1] += fit->segments[far].span;
}

/* Boehm's knot insertion gives the Bézier points, and their differences the coefficients. */
static void set_basis(fit_window *fit, size_t index)
{
    double back[2], on[2];
    knots_beyond(fit, index, false, back);
    knots_beyond(fit, index, true, on);
    const double span = fit->segments[index].span, middle = back[0] + span + on[0];
    const double first[4] = {0, (span + on[0]) / middle, back[0] / middle, 0};
    const double second[4] = {0, on[0] / middle, (back[0] + span) / middle, 0};
    const double before[4] = {span / (back[1] + span), back[1] / (back[1] + span), 0, 0};
    const double after[4] = {0, 0, on[1] / (span + on[1]), span / (span + on[1])};
    const double start_share = back[0] / (back[0] + span), end_share = span / (span + on[0]);
    double(*basis)[4] = fit->parts[index].basis;
    for (size_t k = 0; k < 4; k++) {
        const double start = before[k] + start_share * (first[k] - before[k]);
        const double end = second[k] + end_share * (after[k] - second[k]);
        basis[0][k] = start;
        basis[1][k] = 3 * (first[k] - start);
        basis[2][k] = 3 * (start - 2 * first[k] + second[k]);
        basis[3][k] = end - start + 3 * (first[k] - second[k]);
    }
}

/* Fixes the control points at one end, from the outside in, and returns how many they are. */
static size_t hold_end(fit_window *fit, bool at_start)
{
    const size_t index = at_start ? 0 : fit->count - 1;
    const spline_segment *own = &fit->segments[index],
                         *neighbour = at_start ? fit->before : fit->after;
    point held[3] = {point_sub(own->curve.p[at_start ? 0 : 3], fit->origin)};
    size_t count = 1;
    if (neighbour) {
        const cubic arriving = at_start ? neighbour->curve : cubic_reverse(neighbour->curve);
        const double ratio = own->span / neighbour->span;
        const point handle = point_scale(point_sub(arriving.p[3], arriving.p[2]), ratio);
        const point leg = point_step(handle, cubic_acceleration(arriving, 1), ratio * ratio / 6);
        double reach[2];
        knots_beyond(fit, index, at_start, reach);
        held[0] = point_sub(arriving.p[3], fit->origin);
        held[1] = point_add(held[0], handle);
        held[2] = point_step(held[1], leg, 1 + reach[0] / own->span);
        count = continuity_is_second_order(fit->continuity) ? 3 : 2;
    }
    for (size_t i = 0; i < count; i++)
        fit->controls[at_start ? i : fit->control_count - 1 - i] = held[i];
    return count;
}

bool window_solver_prepare(fit_window *fit)
{
    for (size_t i = 0; i < fit->count; i++)
        fit->segments[i].span = continuity_span(fit->continuity, fit->parts[i].length);
    size_t control = 0;
    for (size_t i = 0; i < fit->count; i++) {
        set_basis(fit, i);
        fit->parts[i].control = control;
        control += multiplicity(fit, i + 1);
    }
    fit->control_count = fit->periodic ? control : control + 1;
    fit->first_free = fit->periodic ? 0 : hold_end(fit, true);
    const size_t held = fit->first_free + (fit->periodic ? 0 : hold_end(fit, false));
    fit->free_count = fit->control_count - held;
    return held <= fit->control_count && fit->control_count >= 4;
}

static size_t control_of(const fit_window *fit, size_t index, size_t k)
{
    const size_t control = fit->parts[index].control + k;
    return control < fit->control_count ? control : control - fit->control_count;
}

/* At least free_count for a control point that is held. A loop is numbered from both its ends in
 * turn, which keeps the matrix banded. */
static size_t row_of(const fit_window *fit, size_t control)
{
    if (!fit->periodic)
        return control >= fit->first_free ? control - fit->first_free : fit->free_count;
    return 2 * control < fit->control_count ? 2 * control : 2 * (fit->control_count - control) - 1;
}

static inline void find_terms(const sample_batch *batch, batch_terms *terms)
{
    const point_lanes n = batch->normal;
    const lanes weight = batch->weight * batch->boost * batch->strictness;
    const lanes all = weight * batch->tangent_weight, across = weight - all;
    const lanes xx = all + across * n.x * n.x, xy = across * n.x * n.y,
                yy = all + across * n.y * n.y;
    const lanes one = LANES_OF(1), t = batch->time, t2 = t * t, t3 = t2 * t;
    const lanes even_low = LANES_PICK(one, t, 0, 4, 2, 6), odd_low = LANES_PICK(one, t, 1, 5, 3, 7);
    const lanes even_high = LANES_PICK(t2, t3, 0, 4, 2, 6),
                odd_high = LANES_PICK(t2, t3, 1, 5, 3, 7);
    *terms = (batch_terms){
        {LANES_PICK(even_low, even_high, 0, 1, 4, 5), LANES_PICK(odd_low, odd_high, 0, 1, 4, 5),
         LANES_PICK(even_low, even_high, 2, 3, 6, 7), LANES_PICK(odd_low, odd_high, 2, 3, 6, 7)},
        {xx, xy, yy},
        {xx * batch->at.x + xy * batch->at.y, xy * batch->at.x + yy * batch->at.y},
        t3};
}

/* Consecutive samples mostly share a segment, whose sums then stay in registers. */
static inline void add_samples(const fit_window *fit, moment_sums *sums)
{
    size_t index = 0;
    moment_sums own = sums[0];
    for (size_t i = 0; i < fit->batches.count; i++) {
        const sample_batch *batch = &fit->batches.items[i];
        batch_terms terms;
        find_terms(batch, &terms);
#pragma GCC unroll 4
        for (size_t k = 0; k < LANES; k++) {
            if (batch->segment[k] != index) {
                sums[index] = own;
                index = batch->segment[k];
                own = sums[index];
            }
            const lanes low = terms.powers[k], high = low * terms.cube[k];
#pragma GCC unroll 3
            for (size_t entry = 0; entry < 3; entry++) {
                own.low[entry] += low * terms.form[entry][k];
                own.high[entry] += high * terms.form[entry][k];
            }
            own.vector[0] += low * terms.pull[0][k];
            own.vector[1] += low * terms.pull[1][k];
        }
    }
    sums[index] = own;
}

static inline void arrange(const moment_sums *sums, moments *out)
{
#pragma GCC unroll 7
    for (size_t k = 0; k < 7; k++) {
        const lanes *from = k < LANES ? sums->low : sums->high;
        const size_t lane = k < LANES ? k : k - 3;
        out->matrix[k] = (lanes){from[0][lane], from[1][lane], from[1][lane], from[2][lane]};
    }
    out->vector[0] = sums->vector[0];
    out->vector[1] = sums->vector[1];
}

/* Of four blocks, each times what control point `k` gives to a coefficient. */
#define WEIGHED_SUM(blocks, part, k)                                                               \
    ((blocks)[0] * (part)->basis[0][k] + (blocks)[1] * (part)->basis[1][k] +                       \
     (blocks)[2] * (part)->basis[2][k] + (blocks)[3] * (part)->basis[3][k])

/* The segment's quadratic form in its coefficients, times its basis. */
static inline void weigh_basis(const fit_window *fit, size_t index, const moments *sums,
                               lanes out[4][4])
{
    const window_part *part = &fit->parts[index];
    const bool straight = fit->segments[index].straight;
    const double length = part->length / part->tolerance;
    const double squared = LEAST_LENGTH * LEAST_LENGTH + length * length;
    const double bending =
        length * (straight ? RIGID : STIFFNESS / squared) / (part->tolerance * part->tolerance);
    const lanes identity = {1, 0, 0, 1};
    for (size_t k = 0; k < 4; k++) {
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++)
            out[k][i] = WEIGHED_SUM(sums->matrix + i, part, k);
        const double square = part->basis[2][k], cube = part->basis[3][k];
        out[k][2] += identity * (bending * (square + 1.5 * cube));
        out[k][3] += identity * (bending * (1.5 * square + 3 * cube));
    }
}

static inline void add_segment(fit_window *fit, size_t index, const moments *sums)
{
    const window_part *part = &fit->parts[index];
    lanes weighed[4][4];
    weigh_basis(fit, index, sums, weighed);
    size_t rows[4];
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++)
        rows[k] = row_of(fit, control_of(fit, index, k));
#pragma GCC unroll 4
    for (size_t a = 0; a < 4; a++) {
        if (rows[a] >= fit->free_count)
            continue;
        band_row *row = &fit->rows[rows[a]];
        point value = row->value;
#pragma GCC unroll 4
        for (size_t i = 0; i < 4; i++)
            value = point_step(value, (point){sums->vector[0][i], sums->vector[1][i]},
                               part->basis[i][a]);
#pragma GCC unroll 4
        for (size_t b = 0; b < 4; b++) {
            const bool held = rows[b] >= fit->free_count;
            if (!held && rows[b] > rows[a])
                continue;
            const lanes sum = WEIGHED_SUM(weighed[b], part, a);
            const block entry = {sum[0], sum[1], sum[2], sum[3]};
            if (held)
                value = point_sub(value, block_apply(entry, fit->controls[part->control + b]));
            else
                block_add(&row->left[rows[a] - rows[b]], entry, 1);
        }
        row->value = value;
    }
}

WIDE_VECTORS static void add_segments(fit_window *fit)
{
    moment_sums sums[WINDOW_MOST];
    memset(sums, 0, fit->count * sizeof *sums);
    add_samples(fit, sums);
    for (size_t i = 0; i < fit->count; i++) {
        moments own = {0};
        arrange(&sums[i], &own);
        add_segment(fit, i, &own);
    }
}

/* The heading that one end of the window must follow, and the control point that gives it. */
typedef struct {
    point heading, from;
    size_t control;
} end_heading;

static bool find_heading(const fit_window *fit, bool at_start, end_heading *found)
{
    const target_place place = at_start ? fit->segments[0].start : fit->end;
    const size_t last = fit->control_count - 1;
    *found = (end_heading){fit->target->headings[at_start ? 0 : 1],
                           fit->controls[at_start ? 0 : last], at_start ? 1 : last - 1};
    return !point_is_zero(found->heading) && place.share == 0 &&
           place.edge == (at_start ? 0 : fit->target->edges) &&
           row_of(fit, found->control) < fit->free_count;
}

/* Ties the control point to the line of the heading, as stiffly as a line is held straight. */
static void add_heading(fit_window *fit, bool at_start)
{
    end_heading end;
    if (!find_heading(fit, at_start, &end))
        return;
    const point n = point_perpendicular(end.heading);
    const block across = {n.x * n.x, n.x * n.y, n.x * n.y, n.y * n.y};
    const double weight = RIGID * fit->parts[at_start ? 0 : fit->count - 1].length;
    band_row *row = &fit->rows[row_of(fit, end.control)];
    block_add(&row->left[0], across, weight);
    row->value = point_step(row->value, block_apply(across, end.from), weight);
}

void window_solver_solve(fit_window *fit)
{
    memset(fit->rows, 0, fit->free_count * sizeof *fit->rows);
    add_segments(fit);
    add_heading(fit, true);
    add_heading(fit, false);
    banded_solve(fit->rows, fit->free_count, fit->periodic ? BAND_MOST : 3);

    for (size_t i = fit->first_free; i < fit->first_free + fit->free_count; i++)
        fit->controls[i] = fit->rows[row_of(fit, i)].value;
    for (size_t index = 0; index < fit->count; index++) {
        window_part *part = &fit->parts[index];
        point controls[4];
        for (size_t k = 0; k < 4; k++)
            controls[k] = fit->controls[control_of(fit, index, k)];
        for (size_t i = 0; i < 4; i++) {
            point sum = {0, 0};
#pragma GCC unroll 4
            for (size_t k = 0; k < 4; k++)
                sum = point_step(sum, controls[k], part->basis[i][k]);
            part->power[i] = sum;
        }
    }
}

void window_solver_finish(fit_window *fit)
{
    spline_segment *segments = fit->segments;
    const size_t last = fit->count - 1;
    const point start = fit->periodic ? point_add(fit->origin, fit->parts[0].power[0])
                        : fit->before ? fit->before->curve.p[3]
                                      : segments[0].curve.p[0];
    point end = fit->periodic ? start
                : fit->after  ? fit->after->curve.p[0]
                              : segments[last].curve.p[3];
    for (size_t i = fit->count; i-- > 0;) {
        const point *power = fit->parts[i].power;
        const point from = i > 0 ? point_add(fit->origin, power[0]) : start;
        const point first = point_step(from, power[1], 1.0 / 3);
        const point second = point_step(first, point_add(power[1], power[2]), 1.0 / 3);
        segments[i].curve =
            segments[i].straight ? cubic_from_line(from, end) : (cubic){{from, first, second, end}};
        end = from;
    }
}
