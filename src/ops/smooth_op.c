/* Smoothing, for paths and for drawings. */
#include "base/parallel.h"
#include "ops/edit.h"
#include "ops/ink/ink_smoothing.h"

/* What smoothing proposed for the subpaths of one outline. */
typedef struct {
    double largest;  /* of the tolerances that were used; 0 if none was */
    double rounding; /* that the finest change can afford; 0 if there is none */
    size_t left_alone;
    bool shortens_exact;
} smooth_outcome;

/* An outline with a long stroke is smoothed before the edit, by all threads together. */
typedef struct {
    batten_path path;
    bool waits, changed;
} smoothed_ahead;

typedef struct {
    smooth_plan plan;
    smooth_outcome *outcomes; /* one an outline */
    smoother *workers;
    const batten_drawing *drawing;
    smoothed_ink *inks;    /* one an outline */
    bool *also_reached;    /* line elements that are pieces of a stroke */
    bool *changed;         /* where the edit took the proposal */
    smoothed_ahead *ahead; /* one an outline */
    double point_weight;   /* in the progress of those */
} smoothing;

batten_smooth_options batten_smooth_defaults(void)
{
    return (batten_smooth_options){.strength = 1, .continuity = BATTEN_G2, .corner_angle = 30};
}

static void smoothing_fini(smoothing *job, size_t workers)
{
    for (size_t i = 0; job->workers && i < workers; i++)
        smoother_fini(&job->workers[i]);
    free(job->workers);
    free(job->outcomes);
    smooth_plan_fini(&job->plan);
}

/* Gives the subpath its part of the progress, in which a point counts `weight`. */
static void watch_subpath(refit_watch *watch, subpath sub, double weight)
{
    if (watch->context) {
        watch->done += watch->share;
        watch->share = lesser(weight * (double)sub.point_count, 1 - watch->done);
    }
}

batten_status batten_path_smooth(batten_context *context, const batten_path *path,
                                 const batten_smooth_options *options, batten_path **result)
{
    smoothing job = {.plan = {.options = options ? *options : batten_smooth_defaults()},
                     .workers = memory_zeroed(1, sizeof *job.workers)};
    batten_status status =
        job.workers ? smooth_plan_path(context, path, &job.plan) : context_no_memory(context);
    if (status == BATTEN_OK) {
        batten_path made = {0};
        size_t index = 0;
        refit_watch *watch = &job.workers->refit.watch;
        *watch = (refit_watch){.context = context, .stage = "smoothing"};
        for (subpath sub = {0}; made.status == BATTEN_OK && path_next_subpath(path, &sub);) {
            watch_subpath(watch, sub, 1.0 / path->point_count);
            smoother_run_subpath(job.workers, sub, smooth_plan_verdict(&job.plan, index++),
                                 &job.plan.outlines[0].settings, &made);
            path_fail(&made, made.status == BATTEN_OK ? context_check_cancel(context) : BATTEN_OK);
        }
        if (made.status == BATTEN_ERROR_CANCELLED) {
            status = made.status;
            path_fini(&made);
        } else {
            status = path_hand_over(context, &made, result);
        }
    }
    smoothing_fini(&job, 1);
    return status;
}

static bool smooth_subpaths(const smoothing *job, const edit_task *task, batten_path *result)
{
    const drawing_outline *outline = task->outline;
    const smooth_outline_plan *own = &job->plan.outlines[task->index];
    /* The edit's tolerance is the largest, and it may ask again for a share of it. */
    const double share = task->tolerance / smooth_spendable(job->plan.largest, outline);
    smooth_outcome done = {0};
    double finest = INFINITY;
    size_t index = own->first_verdict;
    const smoothed_ink *ink = &job->inks[task->index];
    const smoothed_part *part = ink->parts.items,
                        *last_part = part ? part + ink->parts.count : NULL;
    const double side_tolerance =
        ink_side_tolerance(&job->drawing->styles.items[own->style], &outline->path);
    for (subpath sub = {0};
         result->status == BATTEN_OK && path_next_subpath(&outline->path, &sub);) {
        const size_t own_index = index++;
        watch_subpath(&job->workers[task->worker].refit.watch, sub, job->point_weight);
        const smoothed_part *made =
            part != last_part && part->old_points == sub.points ? part++ : NULL;
        if (made && (made->path.status != BATTEN_OK || (made->path.verb_count && share > 0.5))) {
            path_add_path(result, &made->path);
            finest = lesser(finest, made->detail);
            done.largest = greater(done.largest, made->tolerance);
            continue;
        }
        if (outline->kind == OUTLINE_PRIMITIVE)
            return false;
        shake_verdict verdict = smooth_plan_verdict(&job->plan, own_index);
        const double tolerance = verdict.tolerance;
        verdict.tolerance = lesser(share * smooth_spendable(tolerance, outline), side_tolerance);
        const bool changed =
            smoother_run_subpath(&job->workers[task->worker], sub, verdict, &own->settings, result);
        done.shortens_exact |= changed && !verdict.shaky;
        done.left_alone += !changed && (sub.verb_count > 0 || sub.closed);
        if (changed)
            finest = lesser(finest, lesser(tolerance, side_tolerance * outline->stretch));
        if (changed || verdict.shaky)
            done.largest = greater(done.largest, tolerance);
    }
    done.rounding = finest < INFINITY ? share * finest * CURVE_ROUNDING_SHARE : 0;
    job->outcomes[task->index] = done;
    return done.rounding > 0;
}

static bool smooth_outline(void *state, const edit_task *task, batten_path *result)
{
    const smoothing *job = state;
    smoothed_ahead *ahead = &job->ahead[task->index];
    if (!ahead->waits)
        return smooth_subpaths(job, task, result);
    ahead->waits = false;
    path_add_path(result, &ahead->path);
    path_fini(&ahead->path);
    return ahead->changed;
}

/* It goes by the points rather than the target's edges, which changes the speed but no result. */
static bool has_long_stroke(const drawing_outline *outline, double tolerance)
{
    const batten_path *path = &outline->path;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        if (sub.point_count >= LONG_STROKE_EDGES)
            return smooth_can_follow(path, tolerance);
    return false;
}

static batten_status smooth_long_strokes(batten_context *context, smoothing *job,
                                         const edit_plan *edit)
{
    const drawing_outline *outlines = job->drawing->outlines.items;
    const size_t count = job->drawing->outlines.count;
    bool *reached = edit_reach(job->drawing, false);
    if (!reached)
        return context_no_memory(context);
    double points = 0;
    for (size_t i = 0; i < count; i++) {
        job->ahead[i].waits =
            reached[i] && has_long_stroke(&outlines[i], edit_tolerance(edit, &outlines[i]));
        points += job->ahead[i].waits ? outlines[i].path.point_count : 0;
    }
    free(reached);
    job->point_weight = 1 / greater(points, 1);
    refit_watch *watch = &job->workers[0].refit.watch;
    *watch = (refit_watch){.context = context, .stage = "smoothing long strokes"};
    batten_status status = BATTEN_OK;
    for (size_t i = 0; i < count && status == BATTEN_OK; i++) {
        smoothed_ahead *ahead = &job->ahead[i];
        if (!ahead->waits)
            continue;
        const edit_task task = {&outlines[i], i, edit_tolerance(edit, &outlines[i]), 0};
        ahead->changed = smooth_subpaths(job, &task, &ahead->path);
        status = ahead->path.status;
        if (status != BATTEN_OK && status != BATTEN_ERROR_CANCELLED)
            status = path_error(context, status, outlines[i].line);
    }
    if (status == BATTEN_OK && points > 0)
        context_progress(context, watch->stage, 1);
    *watch = (refit_watch){0};
    return status;
}

/* The edit knows only the largest tolerance, so each outline gets its own rounding here. */
static void sum_up(batten_context *context, batten_drawing *drawing, const smoothing *job,
                   batten_report *report)
{
    bool proposed = false, shortens_exact = false;
    report->tolerance = job->plan.options.tolerance;
    for (size_t i = 0; i < drawing->outlines.count; i++) {
        drawing_outline *outline = &drawing->outlines.items[i];
        const smooth_outcome *done = &job->outcomes[i];
        const bool refused = done->rounding > 0 && !job->changed[i];
        shortens_exact |= done->shortens_exact;
        proposed = proposed || done->rounding > 0;
        report->left_alone += refused ? path_subpath_count(&outline->path) : done->left_alone;
        report->tolerance = greater(report->tolerance, done->largest);
        if (done->rounding == 0 || refused)
            continue;
        /* Exact subpaths keep as many digits as they would have without one that changed. */
        const bool has_exact = done->left_alone > 0 && job->plan.options.tolerance == 0;
        outline->rounding = 0;
        outline->rounding =
            lesser(done->rounding, has_exact ? drawing_rounding(drawing, outline) : INFINITY);
    }
    if (!proposed)
        smooth_note_no_change(context, report->strokes, report->tolerance);
    else if (shortens_exact && !matrix_equal(drawing->frame, matrix_identity()))
        context_note(context, "points that show no shake keep their bends; --continuity g2 rounds "
                              "those under the corner angle");
}

/* The fill of single lines showed nowhere, but would once they are bent. */
static void drop_fills(batten_drawing *drawing, const smoothing *job)
{
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        drawing_shape *shape = &drawing->shapes.items[i];
        drawing_style style = *shape_style(drawing, shape);
        style.fill.alpha = 0;
        if (job->inks[shape->outline].has_idle_fill && job->changed[shape->outline])
            drawing_restyle(drawing, shape, &style);
    }
}

/* Ink may have a larger tolerance than any bare subpath. */
static batten_status smooth_ink(batten_context *context, batten_drawing *drawing, smoothing *job,
                                size_t *strokes_in_pieces)
{
    batten_status status =
        ink_smooth_fills(context, job->drawing, &job->plan, job->workers, job->inks);
    if (status == BATTEN_OK)
        status = ink_smooth_pieces(context, job->drawing, &job->plan, job->workers, job->inks,
                                   strokes_in_pieces);
    size_t styles = drawing->styles.count;
    for (size_t i = 0; i < drawing->outlines.count; i++) {
        styles += job->inks[i].has_idle_fill;
        for (size_t k = 0; k < job->inks[i].parts.count; k++)
            job->plan.largest = greater(job->plan.largest, job->inks[i].parts.items[k].tolerance);
        job->also_reached[i] = job->inks[i].parts.count > 0;
    }
    return status == BATTEN_OK && !ARRAY_RESERVE(&drawing->styles, styles)
               ? context_no_memory(context)
               : status;
}

batten_status batten_drawing_smooth(batten_context *context, batten_drawing *drawing,
                                    const batten_smooth_options *options, batten_report *report)
{
    const size_t workers = parallel_workers(context);
    smoothing job = {.plan = {.options = options ? *options : batten_smooth_defaults()},
                     .outcomes = memory_zeroed(drawing->outlines.count, sizeof *job.outcomes),
                     .workers = memory_zeroed(workers, sizeof *job.workers),
                     .drawing = drawing,
                     .ahead = memory_zeroed(drawing->outlines.count, sizeof *job.ahead),
                     .inks = memory_zeroed(drawing->outlines.count, sizeof *job.inks),
                     .also_reached =
                         memory_zeroed(drawing->outlines.count, sizeof *job.also_reached),
                     .changed = memory_zeroed(drawing->outlines.count, sizeof *job.changed)};
    batten_report done = {0};
    size_t strokes_in_pieces = 0;
    batten_status status =
        job.outcomes && job.workers && job.inks && job.also_reached && job.changed && job.ahead
            ? smooth_plan_drawing(context, drawing, &job.plan)
            : context_no_memory(context);
    if (status == BATTEN_OK)
        status = smooth_ink(context, drawing, &job, &strokes_in_pieces);
    const edit_plan edit = {.stage = "smoothing",
                            .also_reached = job.also_reached,
                            .tolerance = job.plan.largest,
                            .rounding_share = CURVE_ROUNDING_SHARE,
                            .apply = smooth_outline,
                            .state = &job,
                            .changed = job.changed};
    if (status == BATTEN_OK)
        status = smooth_long_strokes(context, &job, &edit);
    if (status == BATTEN_OK)
        status = edit_drawing(context, drawing, &edit, &done);
    if (status == BATTEN_OK) {
        drop_fills(drawing, &job);
        sum_up(context, drawing, &job, &done);
        if (report)
            *report = done;
    }
    if (status == BATTEN_OK && strokes_in_pieces)
        context_note(context,
                     "%zu stroke%s saved in pieces, which keep their own widths; --gap 0 merges "
                     "each into one path, if they have no fill",
                     strokes_in_pieces, strokes_in_pieces == 1 ? " is" : "s are");
    smoothed_inks_free(job.inks, drawing->outlines.count);
    free(job.also_reached);
    free(job.changed);
    for (size_t i = 0; job.ahead && i < drawing->outlines.count; i++)
        path_fini(&job.ahead[i].path);
    free(job.ahead);
    smoothing_fini(&job, workers);
    return status;
}
