/* Chooses between a subpath and what the fit makes of it. */
#include "curve/smooth/smoother.h"

#include "curve/forms/continuity.h"
#include "geom/corner.h"

/* Control points that are off by this share of the tolerance still make a continuous join. It is
 * four times the share that rounding may take, so that a written result passes. */
static const double JOIN_SLACK = 0.004;

void smoother_fini(smoother *work)
{
    refitter_fini(&work->refit);
    exact_runs_fini(&work->exact);
}

smooth_settings smooth_settings_of(const batten_smooth_options *options, double scale)
{
    return (smooth_settings){.continuity = options->continuity,
                             .corners = {.least_turn = corner_least_turn(options->corner_angle)},
                             .close_gap = options->close_gap / scale};
}

static bool join_holds(cubic before, cubic after, double slack, const smooth_settings *settings)
{
    const double turn = fabs(point_turn(cubic_end_direction(before), cubic_start_direction(after)));
    if (turn >= settings->corners.least_turn)
        return true;
    const continuity_class class = continuity_of_join(before, after, slack);
    const bool c1 =
        point_distance(point_lerp(before.p[2], after.p[1], 0.5), after.p[0]) <= 2 * slack;
    if (settings->continuity == BATTEN_C2)
        return class == CONTINUITY_C2;
    if (settings->continuity == BATTEN_G2)
        return class >= CONTINUITY_G2;
    return class != CONTINUITY_CORNER && (c1 || settings->continuity == BATTEN_G1);
}

static bool has_continuity(subpath sub, double slack, const smooth_settings *settings)
{
    cubic first = {0}, last = {0};
    size_t count = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        if (points_extent(seg.curve.p, 4) <= slack)
            continue;
        if (count++ == 0)
            first = seg.curve;
        else if (!join_holds(last, seg.curve, slack, settings))
            return false;
        last = seg.curve;
    }
    return !sub.closed || count == 0 || join_holds(last, first, slack, settings);
}

bool smooth_shaky(smoother *work, subpath sub, fit_tolerance allowed,
                  const smooth_settings *settings, batten_path *out)
{
    const batten_path *fitted = &work->refit.made;
    const size_t segments = subpath_segment_count(sub);
    subpath made = {0};
    if (segments > 1 || sub.closed || settings->close_gap > 0) {
        refit_subpath(&work->refit, sub, allowed, settings, NULL);
        path_fail(out, fitted->status);
        if (fitted->status == BATTEN_OK && path_next_subpath(fitted, &made) &&
            (made.closed != sub.closed || subpath_segment_count(made) < segments ||
             !has_continuity(sub, JOIN_SLACK * allowed.most, settings))) {
            path_add_subpath(out, made);
            return true;
        }
    }
    path_add_subpath(out, sub);
    return false;
}

bool smooth_exact(smoother *work, subpath sub, double tolerance, const smooth_settings *settings,
                  batten_path *out)
{
    const subpath given = subpath_closed_within(sub, settings->close_gap);
    const bool shorter = exact_runs_shorten(&work->exact, &work->refit, given, tolerance, settings);
    path_fail(out, work->exact.made.status);
    if (shorter)
        path_add_path(out, &work->exact.made);
    else
        path_add_subpath(out, given);
    return shorter || given.closed != sub.closed;
}

bool smoother_run(smoother *work, const batten_path *path, const batten_smooth_options *options,
                  batten_path *out)
{
    const smooth_settings settings = smooth_settings_of(options, 1);
    bool changed = false;
    for (subpath sub = {0}; out->status == BATTEN_OK && path_next_subpath(path, &sub);)
        changed |=
            smooth_shaky(work, sub, (fit_tolerance){.most = options->tolerance}, &settings, out);
    return changed;
}
