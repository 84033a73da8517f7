/* Smooths paths and drawings: lists their lines, judges and fits them, and puts the outlines
 * together again. */
#include "base/limit.h"
#include "ops/edit.h"
#include "ops/smooth/gap_check.h"
#include "ops/smooth/smoothing.h"
#include "ops/smooth_options.h"

/* For a path that is one point at the origin. */
static const double LEAST_CHOSEN = 1e-100;

static void smoothing_fini(smoothing *job)
{
    for (size_t i = 0; job->made && i < job->drawing->outlines.count; i++)
        path_fini(&job->made[i]);
    free(job->made);
    free(job->changed);
    free(job->borders.items);
    piece_runs_fini(&job->runs);
    spined_fills_fini(&job->fills);
    line_set_fini(&job->set);
}

/* ---- The stages that paths and drawings share ---- */

static batten_status judge_subpaths(smoothing *job)
{
    const batten_status status = lines_judge(&job->set, 0, job->set.subpath_count);
    return status == BATTEN_OK && !borders_find(&job->set, &job->borders)
               ? context_no_memory(job->set.context)
               : status;
}

static batten_status fit_lines(smoothing *job, const char *stage)
{
    line_set *set = &job->set;
    batten_status status = lines_fit(set, stage);
    if (status == BATTEN_OK && line_set_chooses(set))
        status = lines_keep_gaps(set);
    if (status == BATTEN_OK && job->fills.fills.count)
        status = fills_hand_back(&job->fills);
    if (status != BATTEN_OK)
        return status;
    job->runs_changed = pieces_hand_back(set, &job->runs);
    borders_hand_back(set, job->borders);
    return line_set_error(set);
}

static const pen_line *lines_of(const line_set *set, const line_site *site)
{
    return site->line_count ? set->lines.items + site->first_line : NULL;
}

static void assemble(const line_set *set, const line_site *site, batten_path *out)
{
    const pen_line *lines = lines_of(set, site);
    for (size_t i = 0; i < site->line_count; i++) {
        if (line_changes(&lines[i]))
            path_add_path(out, &lines[i].fitted);
        else
            path_add_subpath(out, lines[i].given);
    }
}

/* ---- Paths ---- */

static batten_status smooth_path(smoothing *job, const batten_path *path, batten_path *out)
{
    line_set *set = &job->set;
    line_site *site = &set->sites[0];
    *site = (line_site){path, matrix_identity(), .stretch = 1,
                        .finest = greater(finest_tolerance(path), LEAST_CHOSEN),
                        .settings = smooth_settings_of(&set->options, 1)};
    batten_status status = smooth_check_options(set->context, &set->options);
    if (status == BATTEN_OK)
        status = edit_check_path(set->context, path,
                                 line_set_chooses(set) ? site->finest : set->options.tolerance);
    if (status == BATTEN_OK)
        status = line_set_add_site(set, site, LINE_FREE) ? judge_subpaths(job)
                                                         : context_no_memory(set->context);
    if (status == BATTEN_OK)
        status = fit_lines(job, "smoothing");
    if (status == BATTEN_OK)
        assemble(set, site, out);
    return status;
}

batten_status batten_path_smooth(batten_context *context, const batten_path *path,
                                 const batten_smooth_options *options, batten_path **result)
{
    smoothing job = {0};
    batten_path made = {0};
    const batten_status status = line_set_init(&job.set, context, options, 1)
                                     ? smooth_path(&job, path, &made)
                                     : context_no_memory(context);
    smoothing_fini(&job);
    return status == BATTEN_OK ? path_hand_over(context, &made, result) : status;
}

/* ---- The lines of a drawing ---- */

/* Pieces and spines are judged first, since those that show no shake leave their subpaths free. */
static batten_status list_lines(smoothing *job, const bool *reached)
{
    line_set *set = &job->set;
    const bool sound =
        smoothing_list_sites(job, reached) && pieces_find(set, job->drawing, &job->runs);
    batten_status status = sound ? fills_trace(set, &job->fills) : context_no_memory(set->context);
    if (status == BATTEN_OK)
        status = lines_judge(set, set->subpath_count, set->lines.count);
    if (status != BATTEN_OK)
        return status;
    pieces_take(set, &job->runs);
    fills_take(&job->fills);
    return judge_subpaths(job);
}

/* ---- Outlines ---- */

static double largest_tolerance(const smoothing *job)
{
    double largest = greater(job->set.options.tolerance, LIMIT_TOLERANCE);
    for (size_t i = 0; i < job->set.subpath_count; i++)
        largest = greater(largest, job->set.lines.items[i].outcome.largest);
    return largest;
}

static batten_status assemble_outlines(smoothing *job)
{
    for (size_t i = 0; i < job->drawing->outlines.count; i++) {
        const line_site *site = &job->set.sites[i];
        const pen_line *lines = lines_of(&job->set, site);
        job->changed[i] = false;
        for (size_t k = 0; k < site->line_count; k++)
            job->changed[i] |= line_changes(&lines[k]);
        path_fini(&job->made[i]);
        if (job->changed[i])
            assemble(&job->set, site, &job->made[i]);
        if (job->made[i].status != BATTEN_OK)
            return path_error(job->set.context, job->made[i].status, site->source_line);
    }
    return BATTEN_OK;
}

static bool is_upsetting(const smoothing *job, const proposed_outline *proposals,
                         const pen_line *line)
{
    return proposals[line->site - job->set.sites].upsets;
}

/* Halves the tolerance of each line that goes into an upsetting outline. On the last round the edit
 * will refuse those, so only the borders that they share must change: these stay as they were. */
static void give_way(smoothing *job, const proposed_outline *proposals, bool is_last)
{
    pen_line *lines = job->set.lines.items;
    for (size_t i = 0; !is_last && i < job->set.lines.count; i++)
        lines[i].is_pending = lines[i].role == LINE_FREE && is_upsetting(job, proposals, &lines[i]);
    for (size_t i = 0; i < job->borders.count; i++) {
        const border_use use = job->borders.items[i];
        if (!use.is_shared || !is_upsetting(job, proposals, &lines[use.subpath]))
            continue;
        lines[use.line].is_pending = !is_last && lines[use.line].role == LINE_FREE;
        if (is_last)
            path_fini(&lines[use.line].fitted);
    }
    for (size_t i = 0; i < job->set.lines.count; i++)
        if (lines[i].is_pending)
            line_scale_tolerance(&lines[i], 0.5);
}

/* See box_guard.h. The edit would do this itself, but for one outline at a time. */
static batten_status guard_boxes(smoothing *job)
{
    const size_t count = job->drawing->outlines.count;
    proposed_outline *proposals = memory_array(count, sizeof *proposals);
    batten_status status = proposals ? BATTEN_OK : context_no_memory(job->set.context);
    const double tolerance = largest_tolerance(job);
    for (size_t round = 0; proposals && status == BATTEN_OK && round <= MOST_BOX_HALVINGS;
         round++) {
        bool upsets = false;
        for (size_t i = 0; i < count; i++)
            proposals[i] = (proposed_outline){.path = job->changed[i] ? &job->made[i] : NULL};
        if (!box_guard_check(job->drawing, tolerance, BOX_KEEPS_PAINT, proposals))
            status = context_no_memory(job->set.context);
        for (size_t i = 0; i < count; i++)
            upsets |= proposals[i].upsets;
        if (!upsets || status != BATTEN_OK)
            break;
        give_way(job, proposals, round == MOST_BOX_HALVINGS);
        status = fit_lines(job, NULL);
        if (status == BATTEN_OK)
            status = assemble_outlines(job);
    }
    free(proposals);
    return status;
}

static bool hand_over(void *state, const edit_task *task, batten_path *result)
{
    const batten_path *made = &((const smoothing *)state)->made[task->index];
    path_add_path(result, made);
    return made->verb_count > 0;
}

/* The fill of single lines showed nowhere, but would once they are bent. */
static bool has_idle_fill(const smoothing *job, size_t piece)
{
    const pen_line *line = &job->set.lines.items[job->runs.pieces.items[piece]];
    return line->site->is_filled && line->role == LINE_TAKEN;
}

/* There is room for a style for each. `changed` is used up. */
static void drop_fills(smoothing *job)
{
    batten_drawing *drawing = job->drawing;
    bool *drops = job->changed;
    memset(drops, 0, drawing->outlines.count * sizeof *drops);
    for (size_t i = 0; i < job->runs.runs.count; i++) {
        const piece_run run = job->runs.runs.items[i];
        for (size_t k = run.first; k < run.first + run.count; k++) {
            const size_t outline =
                (size_t)(job->set.lines.items[job->runs.pieces.items[k]].site - job->set.sites);
            drops[outline] =
                has_idle_fill(job, k) && drawing->outlines.items[outline].smoothed_rounding > 0;
        }
    }
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        drawing_shape *shape = &drawing->shapes.items[i];
        drawing_style style = *shape_style(drawing, shape);
        style.fill.alpha = 0;
        if (drops[shape->outline])
            drawing_restyle(drawing, shape, &style);
    }
}

/* The edit knows only the largest tolerance, so each outline gets its own rounding here. Its exact
 * subpaths keep as many digits as they would have without one that changed. */
static void set_roundings(const smoothing *job)
{
    for (size_t i = 0; i < job->drawing->outlines.count; i++) {
        drawing_outline *outline = &job->drawing->outlines.items[i];
        const line_site *site = &job->set.sites[i];
        const pen_line *lines = lines_of(&job->set, site);
        if (!job->changed[i])
            continue;
        double rounding = INFINITY;
        bool has_exact = false;
        for (size_t k = 0; k < site->line_count; k++) {
            has_exact |= !line_changes(&lines[k]) && line_set_chooses(&job->set);
            if (line_changes(&lines[k]))
                rounding = lesser(rounding, lines[k].outcome.rounding);
        }
        outline->smoothed_rounding = rounding;
        outline->rounding = 0;
        outline->rounding =
            lesser(rounding, has_exact ? drawing_rounding(job->drawing, outline) : INFINITY);
    }
}

/* ---- Drawings ---- */

/* Nothing can fail after the edit. */
static batten_status apply(smoothing *job, const bool *reached, batten_report *report)
{
    batten_context *context = job->set.context;
    batten_drawing *drawing = job->drawing;
    double usual = 0;
    if (!smoothing_usual_tolerance(&job->set, &usual) ||
        !ARRAY_RESERVE(&drawing->styles, drawing->styles.count + job->runs.pieces.count))
        return context_no_memory(context);
    const edit_plan edit = {.also_reached = job->changed,
                            .tolerance = largest_tolerance(job),
                            .rounding_share =
                                line_set_chooses(&job->set) ? 0 : CURVE_ROUNDING_SHARE,
                            .apply = hand_over,
                            .state = job,
                            .changed = job->changed};
    const batten_status status = edit_drawing(context, drawing, &edit, report);
    if (status != BATTEN_OK)
        return status;
    report->usual_tolerance = usual;
    smoothing_sum_up(job, reached, report);
    set_roundings(job);
    drop_fills(job);
    return BATTEN_OK;
}

static batten_status smooth_drawing(smoothing *job, const bool *reached, batten_report *report)
{
    const line_set *set = &job->set;
    batten_status status = smooth_check_options(set->context, &set->options);
    if (status == BATTEN_OK && !line_set_chooses(set))
        status = edit_check_tolerance(set->context, set->options.tolerance);
    if (status == BATTEN_OK)
        status = list_lines(job, reached);
    if (status == BATTEN_OK)
        status = fit_lines(job, "smoothing");
    if (status == BATTEN_OK)
        status = assemble_outlines(job);
    if (status == BATTEN_OK && box_guard_applies(job->drawing))
        status = guard_boxes(job);
    return status == BATTEN_OK ? apply(job, reached, report) : status;
}

batten_status batten_drawing_smooth(batten_context *context, batten_drawing *drawing,
                                    const batten_smooth_options *options, batten_report *report)
{
    const size_t count = drawing->outlines.count;
    smoothing job = {.drawing = drawing,
                     .made = memory_zeroed(count, sizeof *job.made),
                     .changed = memory_zeroed(count, sizeof *job.changed)};
    bool *reached = edit_reach(drawing, false);
    batten_report done = {0};
    const batten_status status =
        line_set_init(&job.set, context, options, count) && job.made && job.changed && reached
            ? smooth_drawing(&job, reached, &done)
            : context_no_memory(context);
    if (status == BATTEN_OK && report)
        *report = done;
    free(reached);
    smoothing_fini(&job);
    return status;
}
