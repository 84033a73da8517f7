/* Shares the marks out in batches, and has each traced on a thread. */
#include "plot/marks/linework.h"

#include <stdatomic.h>

#include "area/path_cutter.h"
#include "base/parallel.h"
#include "drawing/dash.h"
#include "plot/marks/mark_hatch.h"
#include "plot/marks/mark_trace.h"
#include "plot/plot_limits.h"
#include "plot/plot_options.h"

enum { BATCH_VERBS = 2048, STEPS_A_REPORT = 1 << 14 };
/* The most that goes into a note: marks looked at, verbs traced and edges tested. */
enum { TRIAL_MARKS = 2048, TRIAL_VERBS = 4096, TRIAL_STEPS = 200000 };

/* The most that an edge is wide when only bounds are wanted, as a share of the page. */
static const double MEASURING_EDGE = 1e-5;

typedef struct {
    tracing setup;
    linework_list *linework;
    atomic_size_t verbs, steps;
} batch_tracing;

static bool is_past_limit(const batch_tracing *all)
{
    return all->verbs > LIMIT_SEGMENTS || all->steps > LIMIT_EDGE_TESTS;
}

static void trace_batch(void *state, size_t index, size_t worker)
{
    (void)worker;
    batch_tracing *all = state;
    tracer work = {.all = &all->setup, .batch = all->linework->items[index]};
    const mark *marks = all->setup.source->marks->marks.items + work.batch.first_mark;
    for (size_t i = 0; i < work.batch.mark_count && !is_past_limit(all); i++) {
        work.search.most_steps = LIMIT_EDGE_TESTS - size_min(all->steps, LIMIT_EDGE_TESTS);
        trace_mark(&work, marks[i]);
        if (work.search.steps > STEPS_A_REPORT) {
            all->steps += work.search.steps;
            work.search.steps = 0;
        }
    }
    all->steps += work.search.steps;
    all->verbs += work.batch.path.verb_count;
    all->linework->items[index] = work.batch;
    tracer_fini(&work);
}

/* Splits the marks into batches, and refuses dashes and hatching that would be past the limit. */
static batten_status plan_batches(batten_context *context, const tracing *all,
                                  linework_list *linework)
{
    const batten_drawing *drawing = all->source->drawing;
    const mark_list *list = all->source->marks;
    const bool is_apart = plot_keeps_hatching_apart(all->source->options);
    double lines = 0, load = 0;
    for (size_t i = 0; i < list->marks.count; i++) {
        const mark next = list->marks.items[i];
        const drawing_shape *shape = &drawing->shapes.items[next.shape];
        const drawing_style *style = shape_style(drawing, shape);
        const batten_path *path = shape_path(drawing, shape);
        double added = 0;
        if (next.kind == MARK_STROKE && style->dash_count)
            added = dash_estimate(drawing, style, path);
        else if (next.kind == MARK_HATCH && all->place)
            added = mark_hatch_estimate(all->source, all->place, next);
        lines += added;
        const bool hatches = next.kind == MARK_HATCH;
        const batten_status status = limit_check(
            context, lines, STROKE_LIMIT, drawing->outlines.items[shape->outline].line,
            hatches ? "the hatching is" : "the dashes are", hatches ? "widen its spacing" : NULL);
        if (status != BATTEN_OK)
            return status;
        const linework_batch fresh = {next.pen, i, .covered = box_empty(),
                                      .is_hatching = is_apart && mark_is_engraved(list, next)};
        const bool continues =
            i > 0 && next.kind == MARK_CLIP_EDGE && next.shape == list->marks.items[i - 1].shape;
        if (i == 0 || (load > BATCH_VERBS && !continues) ||
            !linework_is_alike(&fresh, &linework->items[linework->count - 1])) {
            if (!ARRAY_PUSH(linework, fresh))
                return context_no_memory(context);
            load = 0;
        }
        linework->items[linework->count - 1].mark_count++;
        load += path->verb_count + added;
    }
    return BATTEN_OK;
}

static batten_status first_error(batten_context *context, const batch_tracing *all)
{
    batten_status status =
        limit_check(context, (double)all->steps, EDGE_TEST_LIMIT, 0,
                    all->setup.hiding ? "the shapes are too tangled: hiding lines is"
                                      : "the clips are too tangled: cutting to them is",
                    NULL);
    if (status != BATTEN_OK)
        return status;
    status = is_past_limit(all) ? BATTEN_ERROR_LIMIT : BATTEN_OK;
    for (size_t i = 0; i < all->linework->count && status == BATTEN_OK; i++)
        status = all->linework->items[i].path.status;
    return path_error(context, status, 0);
}

static occluder_space space_of(const tracing *all)
{
    const plot_budget *budget = all->source->budget;
    return (occluder_space){.drawing = all->source->drawing,
                            .clips = &all->clips,
                            .to_machine = all->to_machine,
                            .view = region_bounds(&all->page),
                            .slack = all->edge,
                            .edge_tolerance = all->place ? budget->painted_edge : all->edge};
}

/* Hides a sample of the lines behind a sample of the occluders, until one is cut. */
static batten_status try_hiding(batten_context *context, tracing all, bool *has_hidden)
{
    const batten_drawing *drawing = all.source->drawing;
    const mark_list *list = all.source->marks;
    occluder_map trial = {0};
    batten_status status = occluder_map_sample(context, list, space_of(&all), &trial);
    tracer work = {.all = &all, .search.most_steps = TRIAL_STEPS};
    all.hiding = &trial;
    for (size_t i = 0, verbs = 0;
         status == BATTEN_OK && trial.count && i < list->marks.count && !work.has_hidden;
         i += 1 + list->marks.count / TRIAL_MARKS) {
        const mark next = list->marks.items[i];
        const drawing_shape *shape = &drawing->shapes.items[next.shape];
        const batten_path *path = shape_path(drawing, shape);
        if ((next.kind != MARK_STROKE && next.kind != MARK_OUTLINE) ||
            shape_style(drawing, shape)->dash_count || verbs + path->verb_count > TRIAL_VERBS ||
            !hiding_may_cover(&trial, next,
                              matrix_apply_box(matrix_multiply(all.to_machine, shape->transform),
                                               path_hull(path))))
            continue;
        verbs += path->verb_count;
        trace_mark(&work, next);
    }
    *has_hidden = work.has_hidden && work.search.steps <= TRIAL_STEPS;
    if (work.batch.path.status == BATTEN_ERROR_MEMORY)
        status = context_no_memory(context);
    path_fini(&work.batch.path);
    tracer_fini(&work);
    occluder_map_fini(&trial);
    return status;
}

/* Every line of a job that cuts or fills is meant as it is. */
static bool takes_centre_lines(const batten_plot_options *options)
{
    return !options->centerline && !plot_keeps_hatching_apart(options) &&
           !(options->device && options->device->laser) && plot_knife(options) == 0 &&
           plot_widest_hatch(options) == 0;
}

static batten_status note_what_shows(batten_context *context, const tracing *all)
{
    const linework_source *source = all->source;
    if (takes_centre_lines(source->options) && marks_are_thin_ink(source->drawing, source->marks)) {
        context_note(context, "thin filled shapes are drawn as outlines, so each line twice; "
                              "--centerline draws their middle");
        return BATTEN_OK;
    }
    bool has_hidden = false;
    const batten_status status = all->hiding ? BATTEN_OK : try_hiding(context, *all, &has_hidden);
    if (status == BATTEN_OK && has_hidden)
        context_note(context,
                     "lines that other shapes cover are drawn too; --hide leaves them out");
    return status;
}

static batten_status trace_all(batten_context *context, tracing setup, linework_list *linework)
{
    batch_tracing batches = {.setup = setup, .linework = linework};
    tracing *all = &batches.setup;
    occluder_map occluders = {0};
    const batten_drawing *drawing = all->source->drawing;
    if (!matrix_invert(all->to_machine, &all->to_page))
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, 0, "the page has no size to fit into");
    batten_status status = plan_batches(context, all, linework);
    if (status == BATTEN_OK)
        status = clip_set_init(context, &all->clips, drawing, all->to_machine, all->edge);
    if (status == BATTEN_OK &&
        !(region_of_box(&all->page, (box){{0, 0}, drawing->size}, all->to_machine, all->edge) &&
          (!all->place ||
           region_of_box(&all->paper, all->place->window, matrix_identity(), all->edge))))
        status = context_no_memory(context);
    if (status == BATTEN_OK && all->source->options->hide) {
        status = occluder_map_build(context, all->source->marks, space_of(all), &occluders);
        all->hiding = &occluders;
    }
    if (status == BATTEN_OK)
        status = parallel_try(context, "tracing", linework->count, trace_batch, &batches);
    if (status == BATTEN_OK)
        status = first_error(context, &batches);
    if (status == BATTEN_OK && all->place && context_wants_notes(context))
        status = note_what_shows(context, all);
    occluder_map_fini(&occluders);
    clip_set_fini(&all->clips);
    region_fini(&all->page);
    region_fini(&all->paper);
    return status;
}

batten_status linework_measure(batten_context *context, const linework_source *source, box *bounds)
{
    const point page = source->drawing->size;
    const double fine = MEASURING_EDGE * greater(page.x, page.y) * source->options->scale;
    linework_list linework = {0};
    const tracing setup = {.source = source,
                           .to_machine = placement_turn(source->options),
                           .edge = source->options->fit && fine > 0 ? fine : source->budget->edge};
    const batten_status status = trace_all(context, setup, &linework);
    *bounds = box_empty();
    for (size_t i = 0; i < linework.count && status == BATTEN_OK; i++)
        *bounds = box_union(box_union(*bounds, linework.items[i].covered),
                            path_bounds(&linework.items[i].path, matrix_identity()));
    linework_fini(&linework);
    return status;
}

static void add_tally(tally *sum, tally more)
{
    if (more.count && (sum->count == 0 || more.first_line < sum->first_line))
        sum->first_line = more.first_line;
    sum->count += more.count;
}

static void warn_of_losses(batten_context *context, const linework_list *linework)
{
    tally page = {0}, paper = {0};
    for (size_t i = 0; i < linework->count; i++) {
        add_tally(&page, linework->items[i].off_page);
        add_tally(&paper, linework->items[i].off_paper);
    }
    if (page.count)
        context_warn(context, page.first_line, "%zu shape%s cropped to the page", page.count,
                     plural(page.count));
    if (paper.count)
        context_warn(context, paper.first_line,
                     "%zu shape%s cropped to the paper and its margin; --fit keeps everything",
                     paper.count, plural(paper.count));
}

batten_status linework_trace(batten_context *context, const linework_source *source,
                             const placement *place, linework_list *linework)
{
    const batten_plot_options *options = source->options;
    const tracing setup = {source, place, place->to_machine, .edge = source->budget->edge};
    const batten_status status = trace_all(context, setup, linework);
    if (status != BATTEN_OK)
        return status;
    /* The one method that moves the corners of a polygon again. */
    const bool moves_links = plot_widest_hatch(options) > 0 &&
                             options->hatch_style != BATTEN_HATCH_CONTOUR &&
                             options->method == BATTEN_FLATTEN_FEWEST;
    for (size_t i = 0; moves_links && i < linework->count; i++)
        if (linework->items[i].is_hatching || plot_widest_kerf(options) == 0)
            linework->items[i].error += mark_hatch_polygon_error(source->budget);
    warn_of_losses(context, linework);
    return BATTEN_OK;
}

void linework_fini(linework_list *linework)
{
    for (size_t i = 0; i < linework->count; i++)
        path_fini(&linework->items[i].path);
    ARRAY_FINI(linework);
}
