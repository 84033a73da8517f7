/* Removes each segment that saves less squared error than its price, and adds those that save more.
 */
#include "curve/fit/trial.h"

/* A segment costs
 *
 *     price + length * (PRICE_A_LENGTH + surcharge * clamp(turn - its own turning, 0, 1))
 *
 * in squared error. Segments that turn little cannot go out of round, so what they leave out is the
 * wobble of the hand, and fewer will do. The first order is for the smallest files. Tuned: lower
 * prices follow the noise; higher ones make spirals lumpy, and a higher surcharge flattens waves.
 */
static const double PRICE_A_LENGTH = 0.02;
typedef struct {
    double price, surcharge, turn;
    fit_limits limits;
} trim_rule;
static const trim_rule FIRST_ORDER = {
    1, 0.2, 2.3, {.least_steps = 3, .most_steps = 12, .give_up_error = 2.2}};
static const trim_rule SECOND_ORDER = {
    0.6, 0.06, 1.2, {.least_steps = 2, .most_steps = 12, .give_up_error = 2.2}};
/* An added segment must gain this many times its price, so that it is not taken out again. */
static const double LEAST_RETURN = 1.5;
/* It is tried only if removing this share of the squared error would do. Tuned: more wastes trials,
 * and less misses gains. */
static const double LIKELY_GAIN = 0.4;
/* The turning, in radians, that a change may add. Tuned: more lets wobbles in, and less costs
 * segments. */
static const double SPARE_TURNING = 0.3;
/* A removal that leaves this many times the squared error that it may is not tried again while the
 * knots are the same. Past the second, nor is a narrower one. Tuned: less costs segments, and more
 * time. */
static const double CLEAR_MISS = 1.5, FAR_MISS = 20;

/* The segments that are spaced anew number two or three. */
enum { NARROW = 2, WIDE = 3, MOST_SWEEPS = 16 };

/* Spreads `count` segments evenly over `old` of the window's, counting in segments and not in
 * length.
 */
static void respace(fit_window *fit, size_t first, size_t old, size_t count)
{
    spline_segment made[WIDE + 1] = {fit->segments[first]};
    for (size_t i = 1; i < count; i++) {
        const size_t within = first + i * old / count;
        const target_place start = fit->segments[within].start;
        const double share = (double)(i * old % count) / (double)count;
        const double along =
            target_along(fit->target, start) + share * window_length(fit, within, 1);
        made[i].start = target_find(fit->target, along, start.edge);
    }
    made[0].needed = 0;
    for (size_t i = 0; i < first; i++)
        fit->segments[i].needed = 0;
    made[count - 1].curve.p[3] = fit->segments[first + old - 1].curve.p[3];
    window_splice(fit, first, old, made, count);
}

/* Of one segment more or fewer, where `count` of them share this length and turning. */
static double price_of(const trim_rule *rule, double length, double turning, size_t count)
{
    const double gentleness = clamp(rule->turn - turning / (double)count, 0, 1);
    return rule->price + length * (PRICE_A_LENGTH + gentleness * rule->surcharge);
}

/* Tries one segment more or fewer in place of the core. */
static bool try_respacing(knot_search *search, segment_range core, bool more)
{
    const segment_list *spline = &search->spline;
    fit_window *fit = &search->fit;
    const size_t margin = size_min(knots_margin(search), 2);
    segment_range range = core;
    const size_t first = segment_list_widen_back(spline, &range, margin, false);
    segment_list_widen_on(spline, &range, margin, false);
    segment_list_lift(spline, range, fit);
    double squared_error = 0, turning = 0;
    for (size_t i = 0; i < core.count; i++) {
        squared_error += fit->segments[first + i].squared_error;
        turning += fit->segments[first + i].turning;
    }
    const trim_rule *rule =
        continuity_is_second_order(fit->continuity) ? &SECOND_ORDER : &FIRST_ORDER;
    const double price = price_of(rule, window_relative_length(fit, first, core.count), turning,
                                  more ? core.count : core.count - 1);
    if (more && squared_error < LEAST_RETURN * price / LIKELY_GAIN)
        return false;
    respace(fit, first, core.count, more ? core.count + 1 : core.count - 1);
    return trial_run(search, range, rule->limits,
                     (trial_budget){more ? -LEAST_RETURN * price : price, SPARE_TURNING});
}

static bool try_dropping(knot_search *search, size_t node, size_t count)
{
    const segment_list *spline = &search->spline;
    segment_range core = {node, node, 1};
    segment_list_widen_on(spline, &core, count - 1, false);
    const size_t edges =
        segment_list_end_of(spline, core.last).edge - segment_list_at(spline, node)->start.edge;
    if (search->most_edges && edges > (count - 1) * search->most_edges)
        return false;
    return core.count == count && (!spline->target->closed || spline->count > 2) &&
           try_respacing(search, core, false);
}

static bool try_fewer(knot_search *search, size_t node)
{
    for (size_t count = WIDE; count >= NARROW; count--) {
        if (segment_list_at(&search->spline, node)->needed & 1U << count)
            continue;
        search->miss = 0;
        if (try_dropping(search, node, count))
            return true;
        spline_segment *kept = segment_list_at(&search->spline, node);
        if (search->miss > CLEAR_MISS)
            kept->needed |= (uint8_t)(1U << count);
        if (search->miss > FAR_MISS)
            kept->needed |= 1U << NARROW;
    }
    return false;
}

static bool try_adding(knot_search *search, size_t node)
{
    segment_range core = {node, node, 1};
    segment_list_widen_on(&search->spline, &core, WIDE - 1, false);
    return try_respacing(search, core, true);
}

void knots_trim(knot_search *search)
{
    const segment_list *spline = &search->spline;
    bool changed = true;
    for (size_t sweep = 0; sweep < MOST_SWEEPS && changed && !search->fit.out_of_memory; sweep++) {
        changed = false;
        size_t node = spline->head;
        for (size_t left = spline->count; left > 0;
             left--, node = segment_list_next(spline, node)) {
            if (segment_list_at(spline, node)->settled || segment_list_is_frozen(spline, node))
                continue;
            segment_list_at(spline, node)->settled = true;
            if (try_fewer(search, node) || try_adding(search, node))
                changed = true;
        }
    }
}
