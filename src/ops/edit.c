/* The driver that flattening, smoothing and joining share. */
#include "ops/edit.h"

#include <stdatomic.h>

#include "base/limit.h"
#include "base/number.h"
#include "base/parallel.h"
#include "ops/box_guard.h"
#include "ops/chord_joins.h"

static const char UPSETS_BOX[] =
    "a gradient, pattern, clip, mask or filter on their bounding box would shift or vanish";

typedef struct {
    batten_path path;
    uint32_t strokes, before, after;
    const char *kept; /* why the change is not made, or NULL */
    uint8_t halvings;
    bool pending, changed, too_fine;
} edit_result;

/* Padded, so that two threads never write to one cache line. */
typedef struct {
    batten_path path;
    char padding[128];
} edit_scratch;

typedef struct {
    const batten_drawing *drawing;
    const edit_plan *plan;
    bool *reached;
    proposed_outline *proposals;
    edit_result *results;
    edit_scratch *scratch;
    atomic_size_t made; /* points, to stop a job that is past the limit */
} edit_run;

bool *edit_reach(const batten_drawing *drawing, bool takes_primitives)
{
    bool *reached = memory_zeroed(drawing->outlines.count, sizeof *reached);
    for (size_t i = 0; reached && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const drawing_outline *outline = &drawing->outlines.items[shape->outline];
        if (shape->selected && outline->stretch > 0 &&
            (outline->kind == OUTLINE_FREEFORM ||
             (outline->kind == OUTLINE_PRIMITIVE && takes_primitives)))
            reached[shape->outline] = true;
    }
    return reached;
}

static batten_status check_positive(batten_context *context, double tolerance)
{
    if (tolerance > 0 && tolerance <= LIMIT_COORDINATE)
        return BATTEN_OK;
    return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                        "the tolerance must be above 0 and at most %s, not %s",
                        number_text(LIMIT_COORDINATE).text, number_text(tolerance).text);
}

batten_status edit_check_tolerance(batten_context *context, double tolerance)
{
    if (tolerance > 0 && tolerance < LIMIT_TOLERANCE)
        return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, 0,
                            "a tolerance of %s mm is below the limit of %s mm",
                            number_text(tolerance).text, number_text(LIMIT_TOLERANCE).text);
    return check_positive(context, tolerance);
}

static bool is_too_fine(const batten_path *path, double tolerance)
{
    return !(tolerance > LIMIT_RELATIVE_TOLERANCE * box_reach(path_hull(path)));
}

static batten_status refuse_too_fine(batten_context *context, size_t line)
{
    return limit_refuse_tolerance(context, line, "a shape", LIMIT_RELATIVE_TOLERANCE);
}

batten_status edit_check_path(batten_context *context, const batten_path *path, double tolerance)
{
    if (path->status != BATTEN_OK)
        return path_error(context, path->status, 0);
    const batten_status status = check_positive(context, tolerance);
    return status == BATTEN_OK && is_too_fine(path, tolerance) ? refuse_too_fine(context, 0)
                                                               : status;
}

double edit_tolerance(const edit_plan *plan, const drawing_outline *outline)
{
    const double own = plan->tolerance * (1 - plan->rounding_share) / outline->stretch;
    return lesser(own, LIMIT_COORDINATE) - outline->error;
}

static double tolerance_after(const edit_run *run, size_t index, int halvings)
{
    return edit_tolerance(run->plan, &run->drawing->outlines.items[index]) / (1 << halvings);
}

static void edit_outline(void *state, size_t index, size_t worker)
{
    edit_run *run = state;
    edit_result *result = &run->results[index];
    if (!result->pending || run->made > LIMIT_SEGMENTS)
        return;
    result->pending = false;
    const drawing_outline *outline = &run->drawing->outlines.items[index];
    const bool has_tolerance = run->plan->tolerance > 0;
    const edit_task task = {
        outline, index, has_tolerance ? tolerance_after(run, index, result->halvings) : 0, worker};
    result->strokes = (uint32_t)path_subpath_count(&outline->path);
    result->before = result->after = (uint32_t)path_segment_count(&outline->path);
    result->too_fine = has_tolerance && is_too_fine(&outline->path, task.tolerance);
    if (result->too_fine)
        return;

    batten_path *scratch = &run->scratch[worker].path;
    path_clear(scratch);
    result->changed = run->plan->apply(run->plan->state, &task, scratch);
    path_fail(&result->path, scratch->status);
    if (result->changed && outline->pinned) {
        result->kept = outline->pinned;
        result->changed = false;
    }
    if (result->changed && scratch->status == BATTEN_OK) {
        path_add_path(&result->path, scratch); /* one allocation, of the right size */
        result->after = (uint32_t)path_segment_count(scratch);
        run->made += scratch->point_count;
    }
}

static batten_status first_error(batten_context *context, const edit_run *run)
{
    if (run->made > LIMIT_SEGMENTS)
        return path_error(context, BATTEN_ERROR_LIMIT, 0);
    for (size_t i = 0; i < run->drawing->outlines.count; i++) {
        const size_t line = run->drawing->outlines.items[i].line;
        if (run->results[i].too_fine)
            return refuse_too_fine(context, line);
        if (run->results[i].path.status != BATTEN_OK)
            return path_error(context, run->results[i].path.status, line);
    }
    return BATTEN_OK;
}

/* Takes a change back, to be tried again more finely or not at all. */
static void withdraw(edit_run *run, size_t index, bool may_retry)
{
    edit_result *result = &run->results[index];
    run->made -= result->path.point_count;
    path_fini(&result->path);
    result->changed = false;
    result->after = result->before;
    result->pending = may_retry && run->plan->tolerance > 0 &&
                      !is_too_fine(&run->drawing->outlines.items[index].path,
                                   tolerance_after(run, index, ++result->halvings));
    result->kept = result->pending ? NULL : UPSETS_BOX;
}

static proposed_outline *propose(const edit_run *run)
{
    for (size_t i = 0; i < run->drawing->outlines.count; i++)
        run->proposals[i] = (proposed_outline){
            run->results[i].changed ? &run->results[i].path : NULL, false,
            run->plan->later_parts != NULL,
            run->plan->later_parts ? run->plan->later_parts(run->plan->state, i) : box_empty()};
    return run->proposals;
}

/* Withdrawing some changes can upset the box that they share with others. So that this ends, the
 * last round withdraws all that are in any box. */
static batten_status guard_boxes(batten_context *context, edit_run *run)
{
    enum { LAST_ROUND = MOST_BOX_HALVINGS + 4 };
    const size_t count = run->drawing->outlines.count;
    batten_status status = BATTEN_OK;
    for (int round = 0; status == BATTEN_OK; round++) {
        const box_rule rule = round == LAST_ROUND      ? BOX_NO_CHANGE
                              : run->plan->later_parts ? BOX_KEEPS_SIZE
                                                       : BOX_KEEPS_PAINT;
        if (!box_guard_check(run->drawing, run->plan->tolerance, rule, propose(run)))
            return context_no_memory(context);
        bool settled = true;
        for (size_t i = 0; i < count; i++) {
            if (run->proposals[i].upsets)
                withdraw(run, i, round < MOST_BOX_HALVINGS);
            settled &= !run->proposals[i].upsets;
        }
        if (settled)
            break;
        parallel_for(context, NULL, count, edit_outline, run);
        status = first_error(context, run);
    }
    return status;
}

/* One warning for each reason. */
static void warn_of_kept(batten_context *context, const edit_run *run)
{
    const size_t count = run->drawing->outlines.count;
    for (size_t i = 0; i < count; i++) {
        const char *reason = run->results[i].kept;
        tally same = {0};
        for (size_t k = i; reason && k < count; k++) {
            if (run->results[k].kept == reason) {
                tally_add(&same, run->drawing->outlines.items[k].line);
                run->results[k].kept = NULL;
            }
        }
        if (reason)
            context_warn(context, same.first_line, "%zu shape%s left unchanged because %s",
                         same.count, plural(same.count), reason);
    }
}

void edit_warn_of_clones(batten_context *context, const batten_drawing *drawing,
                         const proposed_outline *proposals)
{
    tally clones = {0};
    for (size_t i = 0; (drawing->narrowed || drawing->page_chosen) && i < drawing->shapes.count;
         i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const drawing_outline *outline = &drawing->outlines.items[shape->outline];
        if (!shape->selected && (!shape->hidden || shape->off_page) &&
            proposals[shape->outline].path && !outline->changed)
            tally_add(&clones, outline->line);
    }
    if (clones.count)
        context_warn(context, clones.first_line,
                     "%zu shape%s outside the selection changed too, as a clone shares its "
                     "original's geometry; "
                     "unlink it in your editor first",
                     clones.count, plural(clones.count));
}

static batten_report adopt_results(batten_drawing *drawing, const edit_run *run)
{
    batten_report report = {.tolerance = run->plan->tolerance};
    for (size_t i = 0; i < drawing->outlines.count; i++) {
        drawing_outline *outline = &drawing->outlines.items[i];
        edit_result *result = &run->results[i];
        report.strokes += result->strokes;
        report.segments_before += result->before;
        report.segments_after += result->after;
        if (result->changed) {
            path_fini(&outline->path);
            outline->path = result->path;
            result->path = (batten_path){0};
            outline->changed = true;
            outline->flattened |= run->plan->flattens;
            outline->error = outline->smoothed_rounding = 0;
        }
        /* One that stays as it is must still be written finely enough in another format. */
        const double rounding =
            run->plan->tolerance * run->plan->rounding_share / (1 << result->halvings);
        if (result->changed ||
            (run->reached[i] && rounding > 0 && rounding < drawing_rounding(drawing, outline)))
            outline->rounding = rounding;
    }
    return report;
}

batten_status edit_drawing(batten_context *context, batten_drawing *drawing, const edit_plan *plan,
                           batten_report *report)
{
    const size_t count = drawing->outlines.count, workers = parallel_workers(context);
    edit_run run = {.drawing = drawing,
                    .plan = plan,
                    .reached = edit_reach(drawing, plan->takes_primitives),
                    .proposals = memory_array(count, sizeof *run.proposals),
                    .results = memory_zeroed(count, sizeof *run.results),
                    .scratch = memory_zeroed(workers, sizeof *run.scratch)};
    batten_status status = BATTEN_OK;
    if (run.reached && run.proposals && run.results && run.scratch) {
        for (size_t i = 0; i < count; i++) {
            run.reached[i] |= plan->also_reached && plan->also_reached[i];
            run.results[i].pending = run.reached[i];
        }
        status = parallel_try(context, plan->stage, count, edit_outline, &run);
        if (status == BATTEN_OK)
            status = first_error(context, &run);
    } else {
        status = context_no_memory(context);
    }
    if (status == BATTEN_OK && box_guard_applies(drawing))
        status = guard_boxes(context, &run);
    if (status == BATTEN_OK && plan->flattens &&
        !chord_joins_round(drawing, plan->tolerance, propose(&run)))
        status = context_no_memory(context);
    if (status == BATTEN_OK) {
        for (size_t i = 0; plan->changed && i < count; i++)
            plan->changed[i] = run.results[i].changed;
        edit_warn_of_clones(context, drawing, propose(&run));
        warn_of_kept(context, &run);
        const batten_report done = adopt_results(drawing, &run);
        if (report)
            *report = done;
    }
    for (size_t i = 0; run.results && i < count; i++)
        path_fini(&run.results[i].path);
    for (size_t i = 0; run.scratch && i < workers; i++)
        path_fini(&run.scratch[i].path);
    free(run.reached);
    free(run.proposals);
    free(run.results);
    free(run.scratch);
    return status;
}
