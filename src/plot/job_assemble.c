/* Plans the routes: pen by pen, or for a cutting order with the strokes of all pens in view. */
#include "plot/job_assemble.h"

#include "plot/job_moves.h"
#include "plot/plot_options.h"
#include "plot/route/cut_schedule.h"

/* Cuts that enclose so many faces each are a mesh of lines rather than parts. */
enum { FACES_A_TANGLED_CUT = 4 };

typedef struct {
    batten_context *context;
    batten_job *job;
    const flat_list *flat;
    const batten_plot_options *options;
    const pen_set *set;
    route_rule rule;
    stroke_list strokes, joined; /* of the batches at hand */
    polyarc store;               /* of joined strokes */
    route steps;
} assembly;

static route_rule rule_for(const batten_plot_options *options, size_t strokes)
{
    const batten_device *device = options->device;
    return (route_rule){.sorts = options->sort,
                        .reverses = options->reverse,
                        .from_home = device != NULL,
                        .to_home = device && device->park,
                        .tolerance = options->tolerance,
                        .job_strokes = strokes};
}

static match_rule joining_for(const route_rule *rule, double gap)
{
    return (match_rule){.gap = gap,
                        .order = rule->sorts ? MATCH_GREEDY : MATCH_CONSECUTIVE,
                        .reverses = rule->reverses,
                        .least_ring = RING_JOINS * gap};
}

/* Lists and joins the strokes of the batches from *next on that are alike, and moves *next on. */
static bool join_batches(assembly *work, size_t *next)
{
    const flat_batch *first = &work->flat->batches[*next], *batch = first;
    work->strokes.count = work->joined.count = 0;
    for (; *next < work->flat->count && batch->pen == first->pen &&
           batch->is_hatching == first->is_hatching;
         batch++, ++*next)
        for (size_t i = 0; i < batch->strokes.count && work->strokes.count < work->strokes.capacity;
             i++)
            work->strokes.items[work->strokes.count++] = batch->strokes.items[i];
    return strokes_join(work->strokes, joining_for(&work->rule, work->job->budget.join), NULL,
                        &work->store, &work->joined);
}

static bool is_speck(const assembly *work, stroke s)
{
    return work->options->min_length > 0 && stroke_length(s) < work->options->min_length;
}

static size_t passes_of(const assembly *work, size_t pen)
{
    return work->set->pens.items[pen].passes;
}

static void take_pen(assembly *work, size_t pen)
{
    work->rule.returns = work->rule.reverses && passes_of(work, pen) % 2 == 0;
}

static batten_status plan_route(assembly *work, stroke_list strokes)
{
    const size_t all = work->flat->stroke_count * work->options->passes;
    context_progress(work->context, "ordering",
                     lesser((double)work->job->strokes.count / (double)size_max(all, 1), 1));
    work->steps.count = 0;
    const batten_status status = context_check_cancel(work->context);
    return status == BATTEN_OK ? route_plan(work->context, strokes, &work->rule, &work->steps)
                               : status;
}

static batten_status add_turn(assembly *work, size_t pen)
{
    return path_error(
        work->context,
        job_add_turn(work->job, pen, work->steps, passes_of(work, pen), work->options), 0);
}

/* ---- Pen by pen ---- */

static batten_status plan_pen(assembly *work)
{
    stroke_list *joined = &work->joined;
    const size_t before = joined->count;
    joined->count = 0;
    for (size_t i = 0; i < before; i++)
        if (!is_speck(work, joined->items[i]))
            joined->items[joined->count++] = joined->items[i];
    const batten_status status = plan_route(work, *joined);
    /* Joining fixes some of the order, and once in a while the author's was better. */
    if (status == BATTEN_OK && work->rule.sorts && joined->count == before &&
        before < work->strokes.count &&
        route_travel(work->steps, &work->rule) > route_travel_unplanned(work->strokes, &work->rule))
        return plan_route(work, work->strokes);
    return status;
}

static batten_status assemble_pens(assembly *work)
{
    batten_status status = BATTEN_OK;
    for (size_t next = 0; next < work->flat->count && status == BATTEN_OK;) {
        const size_t pen = work->flat->batches[next].pen;
        take_pen(work, pen);
        status = join_batches(work, &next) ? plan_pen(work) : context_no_memory(work->context);
        if (status == BATTEN_OK)
            status = add_turn(work, pen);
        polyarc_fini(&work->store);
    }
    return status;
}

/* ---- In cutting order ---- */

/* Joining comes first, since the gaps that it draws may close an outline. */
static batten_status list_cuts(assembly *work, cut_list *list)
{
    pen_stroke_list all = {0};
    bool sound = true;
    for (size_t next = 0; sound && next < work->flat->count;) {
        const flat_batch *batch = &work->flat->batches[next];
        sound = join_batches(work, &next);
        for (size_t i = 0; sound && i < work->joined.count; i++) {
            const stroke s = work->joined.items[i];
            if (!is_speck(work, s))
                sound =
                    ARRAY_PUSH(&all, (pen_stroke){s, batch->pen,
                                                  batch->is_hatching ? STROKE_MARK : STROKE_CUT});
            else if (!batch->is_hatching)
                sound = ARRAY_PUSH(&all, (pen_stroke){s, batch->pen, STROKE_SPECK});
        }
    }
    const plot_budget *budget = &work->job->budget;
    const double gap = work->rule.sorts ? lesser(budget->join, budget->tolerance) : 0;
    const batten_status status = sound ? cut_list_make(work->context, all, budget->tolerance,
                                                       joining_for(&work->rule, gap), list)
                                       : context_no_memory(work->context);
    ARRAY_FINI(&all);
    return status;
}

static batten_status add_scheduled_turn(assembly *work, const cut_schedule *schedule)
{
    const digraph *turns = &schedule->turns;
    size_t pen = 0;
    work->strokes.count = 0;
    for (size_t i = turns->starts[schedule->turn]; i < turns->starts[schedule->turn + 1]; i++) {
        const pen_stroke *cut = &schedule->list->cuts.items[turns->targets[i]];
        pen = cut->pen;
        if (!ARRAY_PUSH(&work->strokes, cut->line))
            return context_no_memory(work->context);
    }
    take_pen(work, pen);
    const batten_status status = plan_route(work, work->strokes);
    return status == BATTEN_OK ? add_turn(work, pen) : status;
}

static void note_broken_order(const assembly *work)
{
    const batten_job *job = work->job;
    const plot_pen *pens = work->set->pens.items;
    for (size_t i = 1; i < job->turns.count; i++) {
        const plot_pen *early = &pens[job->turns.items[i - 1].pen];
        const plot_pen *late = &pens[job->turns.items[i].pen];
        if (early->rank > late->rank) {
            context_note(work->context,
                         "pen %.40s comes before %.40s, so that each part is finished before it is "
                         "cut free; --no-inner-first keeps to --pen-order",
                         early->name, late->name);
            return;
        }
    }
}

/* Engraving frees no part, but the geometry cannot tell it from cutting. */
static void note_the_cost(batten_context *context, const cut_schedule *schedule)
{
    const cut_list *list = schedule->list;
    size_t pens = 0;
    for (size_t i = 0; i < list->cuts.count; i++)
        pens += i == 0 || list->cuts.items[i].pen != list->cuts.items[i - 1].pen;
    if (schedule->turn_count > pens)
        context_note(
            context,
            "%zu pens take %zu turns, so that each part is finished before it is cut free; "
            "--no-inner-first suits a job that only engraves",
            pens, schedule->turn_count);
    else if (list->split_count)
        context_note(context,
                     "%zu stroke%s split, so that each part is finished before it is cut free; "
                     "--no-inner-first suits a job that only engraves",
                     list->split_count, plural(list->split_count));
    else if (list->needed_nodes - list->cuts.count > FACES_A_TANGLED_CUT * list->cuts.count)
        context_note(context, "lines that cross are cut from the middle outwards, which adds "
                              "travel; --no-inner-first suits a job that only engraves");
}

static batten_status assemble_cuts(assembly *work)
{
    const size_t pen_count = work->flat->batches[work->flat->count - 1].pen + (size_t)1;
    cut_list list = {0};
    cut_schedule schedule = {0};
    batten_status status = list_cuts(work, &list);
    if (status == BATTEN_ERROR_LIMIT && work->options->inner_first == BATTEN_INNER_FIRST_AUTO) {
        cut_list_fini(&list);
        context_warn(
            work->context, 0,
            "the lines are too tangled to tell what encloses what, so a part may be cut free "
            "before what lies on it; --no-inner-first suits a job that only engraves");
        return assemble_pens(work);
    }
    if (status == BATTEN_OK && !cut_schedule_init(&schedule, &list, pen_count))
        status = context_no_memory(work->context);
    work->rule.job_strokes = size_max(work->rule.job_strokes, list.cuts.count);
    work->rule.constrain = cut_schedule_constrain;
    work->rule.constraint_state = &schedule;
    for (; status == BATTEN_OK && schedule.turn < schedule.turn_count; schedule.turn++)
        status = add_scheduled_turn(work, &schedule);
    work->rule.constraint_state = NULL;
    if (status == BATTEN_OK) {
        note_broken_order(work);
        note_the_cost(work->context, &schedule);
    }
    cut_schedule_fini(&schedule);
    cut_list_fini(&list);
    return status;
}

batten_status job_assemble(batten_context *context, batten_job *job, const flat_list *flat,
                           const batten_plot_options *options, const pen_set *set)
{
    assembly work = {context, job, flat,
                     options, set, .rule = rule_for(options, flat->stroke_count)};
    size_t points = 0;
    for (size_t i = 0; i < flat->count; i++) {
        const flat_batch *batch = &flat->batches[i];
        points += (batch->line.points.count + batch->strokes.count) * passes_of(&work, batch->pen);
    }
    batten_status status = BATTEN_OK;
    if (!ARRAY_RESERVE(&work.strokes, flat->stroke_count) ||
        !ARRAY_RESERVE(&job->line.points, points))
        status = context_no_memory(context);
    else if (flat->stroke_count)
        status = plot_is_inner_first(options) ? assemble_cuts(&work) : assemble_pens(&work);
    polyarc_fini(&work.store);
    ARRAY_FINI(&work.strokes);
    ARRAY_FINI(&work.joined);
    ARRAY_FINI(&work.steps);
    return status;
}
