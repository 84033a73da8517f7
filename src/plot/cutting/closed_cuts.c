/* Flattens finely, and joins as the job will. */
#include "plot/cutting/closed_cuts.h"

#include "base/limit.h"
#include "curve/flatten/flatten.h"
#include "plot/cutting/part_edges.h"
#include "plot/route/enclosure.h"

/* In millimetres: the widest gap in an outline that is taken for a tab, left to hold a part. */
static const double WIDEST_TAB = 5;

typedef struct {
    polyarc line, store;
    stroke_list strokes, joined;
    uint32_t *groups, *owners, *loops; /* the last for each joined stroke */
    bool *on_part_edge;                /* for each joined stroke */
} cut_joining;

static batten_status list_strokes(const batten_path *path, double accuracy, cut_joining *work)
{
    const batten_flatten_options options = {.tolerance = accuracy};
    if (!(flatten_estimate(path, &options) + (double)work->line.points.count <= LIMIT_SEGMENTS))
        return BATTEN_ERROR_LIMIT;
    batten_path polygon = {0};
    batten_status status = BATTEN_OK;
    for (subpath sub = {0}; status == BATTEN_OK && path_next_subpath(path, &sub);) {
        const size_t first = work->line.points.count;
        path_clear(&polygon);
        flatten_subpath(sub, &options, &polygon);
        for (size_t i = 0; polygon.status == BATTEN_OK && i < polygon.point_count + sub.closed;
             i++) {
            const point next = polygon.points[i % polygon.point_count];
            if (i == 0 || !point_equal(next, polygon.points[i - 1]))
                polyarc_add(&work->line, next, 0);
        }
        const stroke made = {&work->line, (uint32_t)first,
                             (uint32_t)(work->line.points.count - first)};
        status = work->line.failed || !ARRAY_PUSH(&work->strokes, made) ? BATTEN_ERROR_MEMORY
                                                                        : polygon.status;
    }
    path_fini(&polygon);
    return status;
}

static bool join_cuts(cut_joining *work, double join)
{
    const size_t count = work->strokes.count;
    const double gap = greater(join, TOUCHING_GAP);
    work->groups = memory_zeroed(count, sizeof *work->groups);
    work->owners = memory_array(count, sizeof *work->owners);
    work->loops = memory_array(count, sizeof *work->loops);
    work->on_part_edge = memory_zeroed(count, sizeof *work->on_part_edge);
    return work->groups && work->owners && work->loops && work->on_part_edge &&
           strokes_join(work->strokes, (match_rule){gap, MATCH_GREEDY, true, RING_JOINS * gap},
                        &(join_labels){work->groups, work->owners}, &work->store, &work->joined);
}

static bool add_loop(stroke ring, cut_loop made, closed_cuts *cuts)
{
    if (!ARRAY_PUSH(&cuts->loops, made))
        return false;
    path_add_polyline(&cuts->loops.items[cuts->loops.count - 1].polygon, stroke_points(ring),
                      ring.count - 1, true);
    return true;
}

/* All the parts that open lines bound together are one loop, of several rings. */
static batten_status add_loose_parts(batten_context *context, cut_joining *work, double accuracy,
                                     double gap, uint32_t pen, closed_cuts *cuts)
{
    bool has_open = false;
    for (size_t i = 0; i < work->joined.count; i++)
        has_open |= stroke_is_open(work->joined.items[i]);
    cut_loop made = {.pen = pen, .is_loose = true};
    batten_status status =
        has_open ? part_edges_find(context, work->joined, accuracy, greater(gap, TOUCHING_GAP),
                                   &made.polygon, work->on_part_edge)
                 : BATTEN_OK;
    if (status == BATTEN_OK && made.polygon.verb_count) {
        if (ARRAY_PUSH(&cuts->loops, made))
            return status;
        status = context_no_memory(context);
    }
    path_fini(&made.polygon);
    return status;
}

/* Follows add_loose_parts(). Leaves in work->joined the other strokes that are open. */
static bool take_loops(cut_joining *work, uint32_t pen, closed_cuts *cuts)
{
    const size_t count = work->joined.count;
    const uint32_t loose = (uint32_t)cuts->loops.count - 1;
    work->joined.count = 0;
    for (size_t i = 0; i < count; i++) {
        const stroke s = work->joined.items[i];
        if (work->on_part_edge[i]) {
            work->loops[i] = loose;
            continue;
        }
        work->loops[i] = stroke_is_loop(s) ? (uint32_t)cuts->loops.count : NO_INDEX;
        if (stroke_is_open(s))
            work->joined.items[work->joined.count++] = s;
        if (!stroke_is_loop(s))
            continue;
        if (!add_loop(s, (cut_loop){.pen = pen}, cuts))
            return false;
    }
    for (size_t i = 0; i < work->strokes.count; i++)
        if (!ARRAY_PUSH(&cuts->loop_of, work->loops[work->owners[i]]))
            return false;
    return true;
}

/* Two scores side by side also make a ring, but one whose mean width is only that of its gaps. */
static bool is_held_part(stroke ring, double drawn)
{
    const subpath polygon = {.points = stroke_points(ring), .point_count = ring.count};
    const double length = stroke_length(ring);
    return 2 * fabs(subpath_polygon_area(polygon)) > (length - drawn) * length;
}

static bool add_held_parts(const cut_joining *work, uint32_t pen, closed_cuts *cuts)
{
    const stroke_list open = work->joined;
    polyarc store = {0};
    stroke_list rings = {0};
    double *drawn = memory_zeroed(open.count, sizeof *drawn);
    bool sound =
        drawn && strokes_join(open, (match_rule){WIDEST_TAB, MATCH_NEAREST, true, WIDEST_TAB},
                              &(join_labels){work->groups, work->owners}, &store, &rings);
    for (size_t i = 0; sound && i < open.count; i++)
        drawn[work->owners[i]] += stroke_length(open.items[i]);
    for (size_t i = 0; sound && i < rings.count; i++) {
        if (stroke_is_loop(rings.items[i]) && is_held_part(rings.items[i], drawn[i]))
            sound = add_loop(rings.items[i], (cut_loop){.pen = pen, .has_tabs = true}, cuts);
    }
    polyarc_fini(&store);
    ARRAY_FINI(&rings);
    free(drawn);
    return sound;
}

static batten_status find_open_outline(batten_context *context, stroke_list open, double tolerance,
                                       closed_cuts *cuts)
{
    enclosure map = {0};
    const batten_status status =
        enclosure_find(context, (enclosure_source){open, open.count, .tolerance = tolerance}, &map);
    for (size_t i = 0; status == BATTEN_OK && i < map.cut_walls && !cuts->has_open_outline; i++) {
        cuts->has_open_outline = map.walls.items[i].faces[0] != map.walls.items[i].faces[1];
        cuts->open_outline = map.walls.items[i].from;
    }
    enclosure_fini(&map);
    return status;
}

batten_status closed_cuts_add(batten_context *context, const linework_batch *batches, size_t count,
                              const plot_budget *budget, double accuracy, closed_cuts *cuts)
{
    cut_joining work = {0};
    batten_status status = BATTEN_OK;
    for (size_t i = 0; i < count && status == BATTEN_OK; i++)
        status = list_strokes(&batches[i].path, accuracy, &work);
    if (status == BATTEN_OK && !join_cuts(&work, budget->join))
        status = BATTEN_ERROR_MEMORY;
    status = path_error(context, status, 0);
    if (status == BATTEN_OK)
        status = add_loose_parts(context, &work, accuracy, budget->join, batches->pen, cuts);
    if (status == BATTEN_OK &&
        !(take_loops(&work, batches->pen, cuts) && add_held_parts(&work, batches->pen, cuts)))
        status = context_no_memory(context);
    for (size_t i = 0; i < count; i++)
        cuts->has_cut_outline |= batches[i].is_cut_short && work.joined.count;
    if (status == BATTEN_OK && work.joined.count && !cuts->has_open_outline)
        status = find_open_outline(context, work.joined, budget->tolerance, cuts);
    polyarc_fini(&work.line);
    polyarc_fini(&work.store);
    ARRAY_FINI(&work.strokes);
    ARRAY_FINI(&work.joined);
    free(work.groups);
    free(work.owners);
    free(work.loops);
    free(work.on_part_edge);
    return status;
}

void closed_cuts_fini(closed_cuts *cuts)
{
    loops_fini(&cuts->loops);
    ARRAY_FINI(&cuts->loop_of);
}
