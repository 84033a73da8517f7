/* Gives a spline the shapes that the hand meant: lines, circles, and corners in the middle of the
 * noise. */
#include "curve/fit/circle.h"
#include "curve/fit/trial.h"

/* A line or a circle is worth this much mean squared error. Tuned: less leaves sides bowed, and
 * more straightens arcs that were meant. */
static const double IDEAL_PRICE = 0.08;
/* In radians: a line or a corner that settles adds next to no turning. */
static const double SPARE_TURNING = 0.05;
static const fit_limits LIMITS = {.least_steps = 4, .most_steps = 8, .give_up_error = 2.5};

/* Lifts the segments on both sides of the corner at which `node` starts, and those beyond its end
 * if `both_ends`. Returns the place of `node` in the window. */
static size_t lift_around(knot_search *search, size_t node, bool both_ends, segment_range *range)
{
    const segment_list *spline = &search->spline;
    *range = (segment_range){node, node, 1};
    size_t own = segment_list_widen_back(spline, range, 1, true);
    segment_list_widen_on(spline, range, both_ends ? 1 : 0, true);
    own += segment_list_widen_back(spline, range, knots_margin(search), false);
    segment_list_widen_on(spline, range, knots_margin(search), false);
    segment_list_lift(spline, *range, &search->fit);
    return own;
}

static bool is_inner_corner(const segment_list *spline, size_t node)
{
    return segment_list_at(spline, node)->corner && !segment_list_starts_at(spline, node);
}

static bool try_straightening(knot_search *search, size_t node)
{
    const segment_list *spline = &search->spline;
    const spline_segment *own = segment_list_at(spline, node);
    const point *p = own->curve.p;
    if (own->straight || !own->corner || segment_list_is_frozen(spline, node) ||
        !segment_list_at(spline, segment_list_next(spline, node))->corner ||
        point_segment_distance_squared(cubic_point(own->curve, 0.5), p[0], p[3]) > 4)
        return false;
    segment_range range;
    const size_t index = lift_around(search, node, true, &range);
    search->fit.segments[index].straight = true;
    const double price = IDEAL_PRICE * window_relative_length(&search->fit, index, 1);
    return trial_run(search, range, LIMITS, (trial_budget){price, SPARE_TURNING});
}

/* Until now the corner was held where its contest put it. */
static void free_corner(knot_search *search, size_t node)
{
    segment_range range;
    lift_around(search, node, false, &range);
    trial_run(search, range, LIMITS, (trial_budget){0, SPARE_TURNING});
}

static void try_circle(knot_search *search)
{
    const segment_list *spline = &search->spline;
    for (size_t i = 0, node = spline->head; i < spline->count;
         i++, node = segment_list_next(spline, node))
        if (segment_list_at(spline, node)->corner)
            return;
    const segment_range all = {spline->head, segment_list_previous(spline, spline->head),
                               spline->count};
    if (circle_fit(spline->target, &search->fit))
        trial_judge(search, all, (trial_budget){IDEAL_PRICE * target_length(spline->target), PI});
}

static void polish(knot_search *search, bool all)
{
    const segment_list *spline = &search->spline;
    size_t node = spline->head;
    for (size_t i = 0; i < spline->count; i++, node = segment_list_next(spline, node))
        if ((all || !segment_list_at(spline, node)->settled) && !try_straightening(search, node) &&
            is_inner_corner(spline, node))
            free_corner(search, node);
    knots_trim(search);
    node = spline->head;
    for (size_t i = 0; i < spline->count; i++, node = segment_list_next(spline, node))
        try_straightening(search, node);
    try_circle(search);
}

void knots_polish(knot_search *search)
{
    polish(search, true);
}

void knots_polish_unsettled(knot_search *search)
{
    polish(search, false);
}
