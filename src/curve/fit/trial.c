/* Weighs a fitted window against the segments that it would replace. */
#include "curve/fit/trial.h"

/* A fit that is within the tolerance, but has this many times the squared error that it may have,
 * is not worth proving. Tuned: with less, a further step would now and then have saved it. */
static const double HOPELESS = 1.5;

/* What the window may have in all. */
static trial_budget budget_for(const knot_search *search, segment_range range, trial_budget left)
{
    const segment_list *spline = &search->spline;
    for (size_t i = 0, node = range.first; i < range.count;
         i++, node = segment_list_next(spline, node)) {
        left.squared_error += segment_list_at(spline, node)->squared_error;
        left.turning += segment_list_at(spline, node)->turning;
    }
    return left;
}

static bool is_within(const knot_search *search, segment_range range, trial_budget allowed)
{
    trial_budget left = budget_for(search, range, allowed);
    for (size_t i = 0; i < search->fit.count; i++) {
        left.squared_error -= search->fit.segments[i].squared_error;
        left.turning -= search->fit.segments[i].turning;
    }
    return left.squared_error >= 0 && left.turning >= 0;
}

static bool corners_stay_allowed(const knot_search *search, segment_range range)
{
    const segment_list *spline = &search->spline;
    const fit_window *fit = &search->fit;
    const spline_segment *before =
        fit->periodic ? &fit->segments[fit->count - 1]
                      : segment_list_at(spline, segment_list_previous(spline, range.first));
    for (size_t i = 0; i < fit->count; before = &fit->segments[i++])
        if (fit->segments[i].corner && (i > 0 || !segment_list_starts_at(spline, range.first)) &&
            !knots_allow_corner(search, before, &fit->segments[i]))
            return false;
    const size_t next = segment_list_next(spline, range.last);
    const spline_segment *after = segment_list_at(spline, next);
    return fit->periodic || !after->corner || segment_list_starts_at(spline, next) ||
           knots_allow_corner(search, before, after);
}

bool trial_judge(knot_search *search, segment_range range, trial_budget allowed)
{
    if (!is_within(search, range, allowed) || !corners_stay_allowed(search, range))
        return false;
    segment_list_put_back(&search->spline, range, &search->fit);
    return !search->fit.out_of_memory;
}

bool trial_run(knot_search *search, segment_range range, fit_limits limits, trial_budget allowed)
{
    const double budget = budget_for(search, range, allowed).squared_error;
    limits.most_squared_error = HOPELESS * budget;
    search->fit.squared_error = 0; /* in case it cannot be fitted at all */
    const bool fits = window_fit(&search->fit, limits);
    search->miss = budget > 0 ? search->fit.squared_error / budget : 0;
    return fits && trial_judge(search, range, allowed);
}
