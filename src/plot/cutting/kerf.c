/* Offsets each group of loops as one area, and fits lines and curves to the result. What a group
 * has within that area, such as an edge that two parts share, has no waste beside it and stays. */
#include "plot/cutting/kerf.h"

#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "area/offset.h"
#include "area/path_cutter.h"
#include "area/polygon_contact.h"
#include "base/number.h"
#include "base/parallel.h"
#include "plot/cutting/closed_cuts.h"
#include "plot/plot_limits.h"

/* In kerfs. A round tool stays this far from the tip of a corner of 29 degrees; what is further
 * from the cut is a slot that was missed. */
static const double MISSED = 2;

static const cut_rule OFF_THE_EDGE = {SIDE_BOTH, SIDE_BOTH, .on_edge = {SIDE_NONE}};
static const cut_rule NOT_ALONG_THE_EDGE = {SIDE_BOTH, SIDE_BOTH, {SIDE_NONE}, true};
static const cut_rule IN_THE_WASTE = {SIDE_NONE, SIDE_BOTH, .on_edge = {SIDE_NONE}};

/* For the first loop of a group. */
typedef struct {
    batten_path polygons, curves; /* of the moved cut; the curves keep any error */
    bool has_inner_lines;
    region before, after; /* built only for those */
    bool is_closed_up, misses_slot, is_written;
} moved_cut;

typedef struct {
    const linework_source *source;
    double accuracy;
    closed_cuts cuts;
    moved_cut *moved;  /* one a loop */
    smoother *fitters; /* one a worker */
    region_search search;
    path_cutter cutter;
    region drawn;    /* with --dedupe, the loops of the pen at hand as they were */
    uint32_t leader; /* of the lines that are being sifted */
} kerfing;

static double kerf_of(const kerfing *work, uint32_t pen)
{
    return work->source->marks->pens.pens.items[pen].kerf;
}

static bool is_cut(const kerfing *work, const linework_batch *batch)
{
    return !batch->is_hatching && kerf_of(work, batch->pen) > 0;
}

/* ---- Moving ---- */

static double length_of(const batten_path *polygons)
{
    double length = 0;
    for (subpath ring = {0}; path_next_subpath(polygons, &ring);)
        length += subpath_length(ring);
    return length;
}

static void build_region(region *area, const batten_path *polygons, double slack, moved_cut *made)
{
    area->slack = slack;
    region_add_part(area, polygons, (region_part){FILL_NONZERO, NULL});
    if (!region_build(area))
        path_fail(&made->curves, BATTEN_ERROR_MEMORY);
}

static void look_for_slots(const batten_path *edge, double distance, moved_cut *made)
{
    region cut = {0};
    region_search search = {.most_steps = SIZE_MAX};
    build_region(&cut, &made->polygons, distance, made);
    for (size_t i = 0; i < edge->point_count && made->curves.status == BATTEN_OK; i++)
        made->misses_slot |= !region_locate(&cut, edge->points[i], &search).is_near;
    region_fini(&cut);
}

static void move_group(void *state, size_t index, size_t worker)
{
    const kerfing *work = state;
    const cut_loop *loops = work->cuts.loops.items, *first = &loops[index];
    moved_cut *made = &work->moved[index];
    if (first->leader != index || first->has_tabs)
        return;
    batten_path all = {0}, edge = {0};
    double length = 0;
    for (size_t i = index; i != NO_INDEX; i = loops[i].next) {
        path_add_path(&all, &loops[i].edge);
        length += length_of(&loops[i].polygon);
    }
    loops_unite(&all, work->accuracy, &edge);
    const double kerf = kerf_of(work, first->pen), slack = LOOP_SLACK * work->accuracy;
    area_offset(&edge, first->depth % 2 ? -kerf / 2 : kerf / 2, JOIN_ROUND, work->accuracy,
                &made->polygons);
    subpath drawn = {0};
    if (path_next_subpath(&first->polygon, &drawn) && subpath_polygon_area(drawn) < 0)
        polygons_reverse(&made->polygons);
    edge_fit(&work->fitters[worker], &made->polygons, work->source->budget->offset, &made->curves);
    made->is_closed_up = edge.verb_count && made->curves.verb_count == 0;
    if (made->curves.verb_count)
        look_for_slots(&edge, MISSED * kerf + slack, made);
    made->has_inner_lines =
        first->is_loose || first->next != NO_INDEX || length > length_of(&edge) + slack;
    if (made->has_inner_lines) {
        build_region(&made->before, &edge, slack, made);
        build_region(&made->after, &made->polygons, slack, made);
    }
    path_fini(&all);
    path_fini(&edge);
}

/* ---- Rewriting ---- */

static void keep_inner_lines(void *state, path_cutter *cutter)
{
    const kerfing *work = state;
    const moved_cut *made = &work->moved[work->leader];
    const region *const before = &made->before, *const after = &made->after;
    if (cutter_apply(cutter, (region_cut){&before, 1, &OFF_THE_EDGE, false}) && before->nodes &&
        work->cuts.loops.items[work->leader].depth % 2)
        cutter_apply(cutter, (region_cut){&after, 1, &IN_THE_WASTE, false});
}

static void drop_repeats(void *state, path_cutter *cutter)
{
    const region *const drawn = &((const kerfing *)state)->drawn;
    cutter_apply(cutter, (region_cut){&drawn, 1, &NOT_ALONG_THE_EDGE, false});
}

/* Takes the loops from *next on. Returns false without memory. */
static bool index_drawn_loops(kerfing *work, uint32_t pen, size_t *next)
{
    const loop_list loops = work->cuts.loops;
    region_fini(&work->drawn);
    work->drawn = (region){.slack = work->cutter.slack};
    for (; *next < loops.count && loops.items[*next].pen == pen; ++*next)
        if (!loops.items[*next].has_tabs)
            region_add_part(&work->drawn, &loops.items[*next].polygon,
                            (region_part){FILL_NONZERO, NULL});
    return region_build(&work->drawn);
}

/* A moved cut takes the place of its first line. Returns whether a line stays within a part. */
static bool rewrite_batch(kerfing *work, linework_batch *batch, size_t *next)
{
    batten_path out = {0}, line = {0};
    bool is_shared = false;
    for (subpath sub = {0}; path_next_subpath(&batch->path, &sub);) {
        const uint32_t index = work->cuts.loop_of.items[(*next)++];
        path_clear(&line);
        path_add_subpath(&line, sub);
        if (index == NO_INDEX) {
            /* Once the loop has moved, its repeated edge could no longer be told. */
            if (work->drawn.nodes)
                cutter_run(&work->cutter, &line, drop_repeats, work, &out);
            else
                path_add_path(&out, &line);
            continue;
        }
        work->leader = work->cuts.loops.items[index].leader;
        moved_cut *made = &work->moved[work->leader];
        if (!made->is_written)
            path_add_path(&out, &made->curves);
        made->is_written = true;
        if (!made->has_inner_lines)
            continue;
        const size_t before = out.verb_count;
        cutter_run(&work->cutter, &line, keep_inner_lines, work, &out);
        is_shared |= out.verb_count > before &&
                     (sub.closed || !work->cuts.loops.items[index].is_loose) &&
                     made->before.nodes && work->cuts.loops.items[index].depth % 2 == 0;
    }
    path_fini(&line);
    path_fini(&batch->path);
    batch->path = out;
    return is_shared;
}

static batten_status rewrite(batten_context *context, kerfing *work, linework_list linework)
{
    bool is_shared = false;
    double error = 0; /* a loop may have come from any batch */
    batten_status status = BATTEN_OK;
    for (size_t i = 0; i < linework.count; i++)
        error = is_cut(work, &linework.items[i]) ? greater(error, linework.items[i].error) : error;
    for (size_t i = 0, next = 0, next_loop = 0; i < linework.count && status == BATTEN_OK; i++) {
        linework_batch *batch = &linework.items[i];
        if (!is_cut(work, batch))
            continue;
        if (work->source->options->dedupe && (i == 0 || !linework_is_alike(batch, batch - 1)) &&
            !index_drawn_loops(work, batch->pen, &next_loop))
            return context_no_memory(context);
        is_shared |= rewrite_batch(work, batch, &next);
        batch->error = error + work->source->budget->offset;
        status = work->search.steps > LIMIT_EDGE_TESTS ? BATTEN_ERROR_LIMIT : batch->path.status;
    }
    if (status == BATTEN_OK && is_shared)
        context_warn(context, 0,
                     "lines where parts share an edge or overlap stay in place, so each side loses "
                     "half the kerf; move the parts apart");
    return path_error(context, status, 0);
}

/* ---- Warnings ---- */

/* Two cuts of a pen cross if their parts are less than a kerf apart. */
static bool find_crowding(const kerfing *work, bool *is_crowded)
{
    const loop_list loops = work->cuts.loops;
    batten_path all = {0};
    bool sound = true;
    for (size_t i = 0; sound && i < loops.count && !*is_crowded; i++) {
        path_add_path(&all, &work->moved[i].polygons);
        if (i + 1 < loops.count && loops.items[i + 1].pen == loops.items[i].pen)
            continue;
        sound = polygons_find_contact(&all, 0, is_crowded);
        path_clear(&all);
    }
    path_fini(&all);
    return sound;
}

static batten_status warn_of_misfits(batten_context *context, const kerfing *work)
{
    size_t closed = 0, missed = 0;
    bool is_crowded = false;
    const point *open = work->cuts.has_open_outline ? &work->cuts.open_outline : NULL;
    for (size_t i = 0; i < work->cuts.loops.count; i++) {
        const cut_loop *loop = &work->cuts.loops.items[i];
        open = !open && loop->has_tabs && loop->depth % 2 == 0 ? loop->polygon.points : open;
        closed += work->moved[i].is_closed_up;
        missed += work->moved[i].misses_slot;
    }
    if (!find_crowding(work, &is_crowded))
        return context_no_memory(context);
    if (closed)
        context_warn(context, 0, "%zu hole%s narrower than the kerf closed up, and left out",
                     closed, plural(closed));
    if (missed)
        context_warn(context, 0,
                     "%zu cut%s cannot follow a slot or tip that is narrower than the kerf", missed,
                     plural(missed));
    if (is_crowded)
        context_warn(
            context, 0,
            "some parts are no more than the kerf apart, so their cuts run into each other");
    if (work->cuts.has_cut_outline)
        context_warn(context, 0,
                     "a part that is partly hidden, clipped or cropped is an open line, so it gets "
                     "no kerf and its holes count as parts");
    else if (open)
        context_warn(context, 0,
                     "open lines enclose an area, but get no kerf, as at X %s Y %s; --join closes "
                     "gaps, and --kerf PEN=WIDTH leaves scores out",
                     number_text(round(open->x)).text, number_text(round(open->y)).text);
    return BATTEN_OK;
}

static batten_status find_loops(batten_context *context, kerfing *work, linework_list linework)
{
    batten_status status = BATTEN_OK;
    for (size_t first = 0, end = 0; first < linework.count && status == BATTEN_OK; first = end) {
        while (end < linework.count &&
               linework_is_alike(&linework.items[end], &linework.items[first]))
            end++;
        if (is_cut(work, &linework.items[first]))
            status = closed_cuts_add(context, linework.items + first, end - first,
                                     work->source->budget, work->accuracy / 2, &work->cuts);
    }
    return status == BATTEN_OK ? loops_nest(context, work->cuts.loops, work->accuracy) : status;
}

batten_status kerf_apply(batten_context *context, const linework_source *source,
                         linework_list linework)
{
    const size_t workers = parallel_workers(context);
    kerfing work = {source, EDGE_POLYGON_SHARE * source->budget->offset,
                    .search.most_steps = LIMIT_EDGE_TESTS};
    work.cutter = (path_cutter){.search = &work.search, .slack = LOOP_SLACK * work.accuracy};
    batten_status status = find_loops(context, &work, linework);
    const size_t count = work.cuts.loops.count;
    work.moved = memory_zeroed(count, sizeof *work.moved);
    work.fitters = memory_zeroed(workers, sizeof *work.fitters);
    if (status == BATTEN_OK && !(work.moved && work.fitters))
        status = context_no_memory(context);
    if (status == BATTEN_OK)
        status = parallel_try(context, "offsetting", count, move_group, &work);
    if (status == BATTEN_OK)
        status = rewrite(context, &work, linework);
    if (status == BATTEN_OK)
        status = warn_of_misfits(context, &work);
    for (size_t i = 0; work.moved && i < count; i++) {
        path_fini(&work.moved[i].polygons);
        path_fini(&work.moved[i].curves);
        region_fini(&work.moved[i].before);
        region_fini(&work.moved[i].after);
    }
    for (size_t i = 0; work.fitters && i < workers; i++)
        smoother_fini(&work.fitters[i]);
    free(work.moved);
    free(work.fitters);
    closed_cuts_fini(&work.cuts);
    region_fini(&work.drawn);
    cutter_fini(&work.cutter);
    ARRAY_FINI(&work.search.times);
    return status;
}
