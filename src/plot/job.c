/* Makes a job from a drawing, stage by stage. */
#include "plot/cutting/kerf.h"
#include "plot/job_assemble.h"
#include "plot/marks/linework_flatten.h"
#include "plot/marks/pen_choice.h"
#include "plot/plot_copy.h"
#include "plot/plot_limits.h"
#include "plot/plot_options.h"

typedef struct {
    batten_context *context;
    batten_job *job;
    linework_source source;
    mark_list marks;
    batten_drawing *copy; /* stands in for the drawing, if there is one */
    bool is_placed;
    linework_list linework;
    flat_list flat;
} job_making;

/* ---- Marks ---- */

static batten_status find_marks(job_making *work)
{
    return marks_find(work->context, work->source.drawing, work->source.options, &work->marks);
}

static batten_status place_drawing(job_making *work)
{
    const linework_source *source = &work->source;
    const batten_plot_options *options = source->options;
    box artwork = box_empty();
    batten_status status = BATTEN_OK;
    if (work->is_placed)
        return status;
    if (options->fit || options->center)
        status = linework_measure(work->context, source, &artwork);
    return status == BATTEN_OK ? placement_find(work->context, options, source->drawing, artwork,
                                                source->budget->clearance, &work->job->place)
                               : status;
}

/* For a trial run, whose messages would be repeated. */
static batten_status run_quietly(job_making *work, batten_status (*stage)(job_making *))
{
    batten_context *context = work->context;
    const message_sink warnings = context->warnings, notes = context->notes;
    context->warnings = context->notes = (message_sink){0};
    const batten_status status = stage(work);
    context->warnings = warnings;
    context->notes = notes;
    return status;
}

static batten_status place_original(job_making *work)
{
    batten_status status = find_marks(work);
    if (status == BATTEN_OK)
        status = place_drawing(work);
    marks_fini(&work->marks);
    work->marks = (mark_list){0};
    work->is_placed = true;
    return status;
}

/* The copy's tolerance depends on the scale, so the drawing is fitted as it was. */
static batten_status make_copy(job_making *work)
{
    const batten_plot_options *options = work->source.options;
    if (!plot_needs_copy(work->source.drawing, options))
        return BATTEN_OK;
    batten_status status = options->fit ? run_quietly(work, place_original) : BATTEN_OK;
    const double scale =
        options->fit ? matrix_stretch(work->job->place.to_machine) : options->scale;
    if (status == BATTEN_OK)
        status = plot_copy(work->context, &work->source, scale, &work->copy);
    work->source.drawing = work->copy;
    return status;
}

static batten_status warn_of_omissions(job_making *work)
{
    const batten_drawing *drawing = work->source.drawing;
    if (work->source.options->pens != BATTEN_PENS_NUMBERED)
        return drawing_warn_omitted(work->context, drawing, true, OUTPUT_PLOT);
    /* Nothing is lost of a layer that is left out on purpose. */
    batten_drawing plotted = *drawing;
    drawing_shape *shapes = plotted.shapes.items =
        memory_copy(drawing->shapes.items, drawing->shapes.count, sizeof *shapes);
    for (size_t i = 0; shapes && i < drawing->shapes.count; i++)
        shapes[i].selected &= !shape_is_documentation(drawing, &shapes[i]);
    const batten_status status =
        shapes ? drawing_warn_omitted(work->context, &plotted, true, OUTPUT_PLOT)
               : context_no_memory(work->context);
    free(shapes);
    return status;
}

/* ---- Linework ---- */

/* Only then is it known which pens draw, and so what their numbers are. */
static batten_status trace(job_making *work)
{
    pen_set *set = &work->marks.pens;
    linework_fini(&work->linework);
    const batten_status status =
        linework_trace(work->context, &work->source, &work->job->place, &work->linework);
    for (size_t i = 0; i < set->pens.count; i++)
        set->pens.items[i].is_idle = true;
    for (size_t i = 0; i < work->linework.count; i++)
        if (work->linework.items[i].path.verb_count)
            set->pens.items[work->linework.items[i].pen].is_idle = false;
    pens_number(set);
    return status;
}

static void hatch_all(pen_set *set, double spacing)
{
    for (size_t i = 0; i < set->pens.count; i++)
        set->pens.items[i].hatch = spacing;
}

/* In a choice of hatching, a number is the one that a pen has when all are hatched. */
static batten_status choose_hatching(job_making *work)
{
    const batten_plot_options *options = work->source.options;
    bool by_number = false;
    for (size_t i = 0; i < options->override_count; i++)
        by_number |= options->overrides[i].hatch >= 0 && options->overrides[i].pen &&
                     batten_number_parse(options->overrides[i].pen, &(double){0});
    hatch_all(&work->marks.pens, plot_widest_hatch(options));
    const batten_status status = by_number ? run_quietly(work, trace) : BATTEN_OK;
    hatch_all(&work->marks.pens, options->hatch);
    pens_override(&work->marks.pens, options, true);
    return status;
}

static int compare_batches(const void *first, const void *second)
{
    const linework_batch *a = first, *b = second;
    if (a->pen != b->pen)
        return a->pen < b->pen ? -1 : 1;
    return (a->first_mark > b->first_mark) - (a->first_mark < b->first_mark);
}

static batten_status settle_pens(job_making *work)
{
    pen_set *set = &work->marks.pens;
    const char *unknown = pens_override(set, work->source.options, false);
    if (!unknown)
        unknown = pens_rank(set, work->source.options->pen_order);
    if (unknown)
        return pens_refuse(work->context, set, unknown);
    uint32_t *places = pens_sort(set);
    if (!places)
        return context_no_memory(work->context);
    linework_batch *batches = work->linework.items;
    for (size_t i = 0; i < work->linework.count; i++)
        batches[i].pen = places[batches[i].pen];
    if (work->linework.count > 1)
        qsort(batches, work->linework.count, sizeof *batches, compare_batches);
    free(places);
    return BATTEN_OK;
}

static batten_status apply_kerf(job_making *work)
{
    if (plot_widest_kerf(work->source.options) == 0)
        return BATTEN_OK;
    const batten_status status = kerf_apply(work->context, &work->source, work->linework);
    for (size_t i = 0; i < work->linework.count; i++)
        work->linework.items[i].is_hatching &= plot_is_inner_first(work->source.options);
    return status;
}

static batten_status dedupe_each_pen(job_making *work)
{
    const linework_list linework = work->linework;
    for (size_t first = 0, end = 0; work->source.options->dedupe && first < linework.count;
         first = end) {
        while (end < linework.count &&
               linework_is_alike(&linework.items[end], &linework.items[first]))
            end++;
        if (!linework_dedupe(linework.items + first, end - first, work->job->budget.coincidence))
            return context_no_memory(work->context);
    }
    return BATTEN_OK;
}

/* ---- Strokes ---- */

static batten_status flatten(job_making *work)
{
    const flat_list *flat = &work->flat;
    const batten_status status =
        linework_flatten(work->context, &work->linework, &work->source, &work->flat);
    linework_fini(&work->linework);
    if (status != BATTEN_OK)
        return status;
    double points = 0;
    for (size_t i = 0; i < flat->count; i++)
        points += (double)flat->batches[i].line.points.count *
                  (double)work->marks.pens.pens.items[flat->batches[i].pen].passes;
    if (points > LIMIT_SEGMENTS)
        return path_error(work->context, BATTEN_ERROR_LIMIT, 0);
    return placement_check_reach(work->context, &work->job->place,
                                 box_grow(flat->bounds, plot_knife(work->source.options)),
                                 work->job->budget.overreach);
}

static batten_status assemble(job_making *work)
{
    const batten_plot_options *options = work->source.options;
    batten_status status =
        job_assemble(work->context, work->job, &work->flat, options, &work->marks.pens);
    flat_fini(&work->flat);
    if (status == BATTEN_OK && plot_tool_reach(options) > 0) {
        box bounds = box_empty();
        for (size_t i = 0; i < work->job->strokes.count; i++)
            bounds = box_union(bounds, stroke_bounds(work->job->strokes.items[i]));
        placement_warn_of_overhang(work->context, &work->job->place, bounds,
                                   work->job->budget.tolerance);
    }
    if (status == BATTEN_OK)
        status = job_add_pens(work->context, work->job, options, &work->marks.pens);
    return status == BATTEN_OK ? job_estimate(work->context, work->job) : status;
}

static batten_status fill_job(batten_context *context, const batten_drawing *drawing,
                              const batten_plot_options *options, batten_job *job)
{
    static batten_status (*const STAGES[])(job_making *) = {
        make_copy,   warn_of_omissions, find_marks,      place_drawing, choose_hatching, trace,
        settle_pens, apply_kerf,        dedupe_each_pen, flatten,       assemble};
    job_making work = {context, job, .source = {drawing, &work.marks, options, &job->budget}};
    batten_status status = budget_share(context, options, &job->budget);
    for (size_t i = 0; i < COUNT_OF(STAGES) && status == BATTEN_OK; i++)
        status = STAGES[i](&work);
    linework_fini(&work.linework);
    flat_fini(&work.flat);
    marks_fini(&work.marks);
    batten_drawing_destroy(work.copy);
    if (status == BATTEN_OK && job->pens.count == 0)
        context_warn(context, 0, "there is nothing to plot");
    return status;
}

batten_status batten_job_create(batten_context *context, const batten_drawing *drawing,
                                const batten_plot_options *options, batten_job **job)
{
    const batten_plot_options chosen = options ? *options : batten_plot_defaults();
    batten_status status = plot_check_options(context, &chosen);
    if (status != BATTEN_OK)
        return status;
    batten_job *made = memory_zeroed(1, sizeof *made);
    if (!made)
        return context_no_memory(context);
    if (chosen.device)
        made->device = *chosen.device;
    else
        device_init(&made->device);
    made->pen_width = chosen.pen_width;
    made->has_settings = chosen.setting_count > 0;
    status = fill_job(context, drawing, &chosen, made);
    if (status == BATTEN_OK)
        *job = made;
    else
        batten_job_destroy(made);
    return status;
}

void batten_job_destroy(batten_job *job)
{
    if (!job)
        return;
    for (size_t i = 0; i < job->pens.count; i++)
        free(job->pens.items[i].name);
    for (size_t i = 0; i < job->turns.count; i++)
        free(job->turns.items[i].layer);
    for (size_t i = 0; i < job->pauses.count; i++)
        free(job->pauses.items[i].layer);
    free(job->pauses.items);
    polyarc_fini(&job->line);
    free(job->strokes.items);
    free(job->pens.items);
    free(job->turns.items);
    free(job);
}
