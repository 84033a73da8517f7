/* Fits each line within its tolerances, on all threads. */
#include "base/limit.h"
#include "base/parallel.h"
#include "curve/flatten/flatten_methods.h"
#include "curve/smooth/median.h"
#include "ops/edit.h"
#include "ops/smooth/pen_line.h"
#include "ops/smooth_options.h"

/* Of the tolerance: for flattening pieces, and for their fit at each try. A piece must be near its
 * own part of the curve, which is a little more than the fit promises. */
static const double FLATTENING_SHARE = 0.01, PIECE_SHARES[] = {0.97, 0.8, 0.5};
/* Rounding may take no more than these shares of a line's finest tolerance and of its shortest
 * handle, whose direction it would turn. */
static const double FINEST_ROUNDING_SHARE = 0.05, HANDLE_ROUNDING_SHARE = 0.02;

/* Returns false when memory runs out. */
static bool find_allowance(const line_set *set, line_worker *worker, const pen_line *line,
                           fit_tolerance *allowed)
{
    *allowed = (fit_tolerance){.most = line_spendable(set, line->site, line->tolerance)};
    if (!line->tolerances)
        return true;
    const size_t count = line_node_count(line);
    if (!ARRAY_RESERVE(&worker->shares, count))
        return false;
    for (size_t i = 0; i < count; i++)
        worker->shares.items[i] = (float)lesser(line->tolerances[i] / line->tolerance, 1);
    allowed->shares = worker->shares.items;
    allowed->noise = shake_noise_for(allowed->most);
    return true;
}

/* Flattens the line into the worker's path, and notes where each node is among the points. */
static bool flatten_with_nodes(line_worker *worker, const pen_line *line, double tolerance)
{
    batten_path *flat = &worker->path;
    path_clear(flat);
    path_move_to(flat, line->given.points[0]);
    worker->nodes.count = 0;
    bool sound = ARRAY_PUSH(&worker->nodes, 0);
    for (segment seg = {0}; sound && subpath_next_segment(line->given, &seg);) {
        if (verb_is_cubic(seg.verb))
            flatten_quickly(seg.curve, tolerance, flat);
        else
            path_line_to(flat, seg.curve.p[3]);
        sound = ARRAY_PUSH(&worker->nodes, flat->point_count - 1);
    }
    return sound && flat->status == BATTEN_OK;
}

/* Fits a line whose parts go back to other subpaths, and finds where each of its nodes went. */
static void fit_with_feet(line_worker *worker, pen_line *line, fit_tolerance allowed)
{
    const double tolerance = allowed.most;
    spine_match *match = &worker->match;
    if (!can_be_followed(&line->storage, FLATTENING_SHARE * tolerance))
        return;
    if (!line->feet)
        line->feet = memory_array(line_node_count(line), sizeof *line->feet);
    if (!line->feet || !flatten_with_nodes(worker, line, FLATTENING_SHARE * tolerance)) {
        path_fail(&line->fitted, BATTEN_ERROR_MEMORY);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(PIECE_SHARES); i++) {
        allowed.most = PIECE_SHARES[i] * tolerance;
        path_clear(&match->smooth);
        const bool changed =
            smooth_shaky(&worker->smoother, line->given, allowed, &line->settings, &match->smooth);
        if (changed)
            spine_match_points(match, worker->path.points, worker->path.point_count, tolerance);
        path_fail(&line->fitted, match->smooth.status);
        if (!changed || line->fitted.status != BATTEN_OK)
            return;
        if (line->origin == MADE_OF_FILL ||
            match->distance <= (1 - 2 * FLATTENING_SHARE) * tolerance) {
            for (size_t k = 0; k < worker->nodes.count; k++)
                line->feet[k] = match->feet.items[worker->nodes.items[k]];
            path_add_path(&line->fitted, &match->smooth);
            return;
        }
    }
}

/* A fit with more segments than the line had follows its shake, and gains nothing. */
static bool is_gain(const line_set *set, const pen_line *line, const batten_path *fitted)
{
    return !line_set_chooses(set) || smooth_refits_exact(&set->options) ||
           path_segment_count(fitted) <= subpath_segment_count(line->given) ||
           (fitted->verbs[fitted->verb_count - 1] == VERB_CLOSE && !line->given.closed);
}

static double shortest_handle(const batten_path *path)
{
    double shortest = INFINITY;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        for (segment seg = {0}; subpath_next_segment(sub, &seg);)
            if (verb_is_cubic(seg.verb))
                shortest = lesser(shortest, lesser(point_distance(seg.curve.p[0], seg.curve.p[1]),
                                                   point_distance(seg.curve.p[2], seg.curve.p[3])));
    return shortest;
}

static line_outcome outcome_of(const line_set *set, const pen_line *line)
{
    if (!line->is_shaky && !line_changes(line))
        return (line_outcome){0};
    if (!line->tolerances)
        return (line_outcome){line->tolerance, line->tolerance,
                              CURVE_ROUNDING_SHARE * line->tolerance};
    value_selection tolerances = {0};
    double finest = line->tolerance;
    for (size_t i = 0, count = line_node_count(line); i < count; i++) {
        selection_add(&tolerances, line->tolerances[i]);
        finest = lesser(finest, line->tolerances[i]);
    }
    const double usual = selection_quantile(&tolerances, 50);
    const double for_handles =
        HANDLE_ROUNDING_SHARE * shortest_handle(&line->fitted) * line->site->stretch;
    return (line_outcome){
        line->tolerance, usual,
        lesser(line_rounding_share(set) * usual,
               clamp(for_handles, CURVE_ROUNDING_SHARE * finest, FINEST_ROUNDING_SHARE * finest))};
}

static void fit_line(void *state, size_t index, size_t worker_number)
{
    const line_set *set = state;
    pen_line *line = &set->lines.items[index];
    line_worker *worker = &set->workers[worker_number];
    if (!line->is_pending)
        return;
    line->is_pending = false;
    path_fini(&line->fitted);
    fit_tolerance allowed;
    path_clear(&worker->path);
    if (!find_allowance(set, worker, line, &allowed)) {
        path_fail(&line->fitted, BATTEN_ERROR_MEMORY);
    } else if (!(allowed.most > 0)) {
        /* The arcs' own error has taken it all. */
    } else if (line->origin == MADE_OF_PIECES || line->origin == MADE_OF_FILL) {
        fit_with_feet(worker, line, allowed);
    } else {
        const bool changed = line->is_shaky
                                 ? smooth_shaky(&worker->smoother, line->given, allowed,
                                                &line->settings, &worker->path)
                                 : smooth_exact(&worker->smoother, line->given, allowed.most,
                                                &line->settings, &worker->path);
        path_fail(&line->fitted, worker->path.status);
        if (changed && worker->path.status == BATTEN_OK && is_gain(set, line, &worker->path))
            path_add_path(&line->fitted, &worker->path);
    }
    line->outcome = outcome_of(set, line);
}

/* It goes by the points rather than the target's edges, which changes the speed but no result. */
static bool is_long(const pen_line *line)
{
    return line->is_pending && line->given.point_count >= LONG_STROKE_EDGES;
}

/* Each long line is fitted by all threads together, and takes its share of the progress. */
static batten_status fit_long_lines(line_set *set, const char *stage, double points)
{
    refit_watch *watch = &set->workers[0].smoother.refit.watch;
    batten_status status = BATTEN_OK;
    double done = 0;
    for (size_t i = 0; i < set->lines.count && status == BATTEN_OK; i++) {
        const pen_line *line = &set->lines.items[i];
        if (!is_long(line))
            continue;
        const double share = lesser((double)line->given.point_count / points, 1 - done);
        *watch = (refit_watch){set->context, stage, done, share};
        fit_line(set, i, 0);
        done += share;
        status = line->fitted.status == BATTEN_OK ? BATTEN_OK : line_set_error(set);
    }
    *watch = (refit_watch){0};
    return status;
}

batten_status lines_fit(line_set *set, const char *stage)
{
    double samples = 0, long_points = 0;
    bool has_short = false;
    for (size_t i = 0; i < set->lines.count; i++) {
        const pen_line *line = &set->lines.items[i];
        const double tolerance =
            line->is_pending ? line_spendable(set, line->site, line->tolerance) : 0;
        samples += tolerance > 0 ? refit_estimate(line->given, tolerance) : 0;
        long_points += is_long(line) ? (double)line->given.point_count : 0;
        has_short |= line->is_pending && !is_long(line);
    }
    batten_status status = limit_check_segments(
        set->context, samples, "following these curves so closely is", "raise the tolerance");
    if (status == BATTEN_OK)
        status =
            fit_long_lines(set, stage && has_short ? "smoothing long strokes" : stage, long_points);
    if (status == BATTEN_OK && has_short)
        status = parallel_try(set->context, stage, set->lines.count, fit_line, set);
    return status == BATTEN_OK ? line_set_error(set) : status;
}
