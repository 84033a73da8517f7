/* Counts and measures what a drawing holds. */
#include "base/parallel.h"
#include "curve/forms/continuity.h"
#include "drawing/drawing.h"

enum { BATCH = 4096 };

typedef struct {
    const batten_drawing *drawing;
    size_t first;
    batten_measures *batch;
} measuring;

static batten_measures nothing_measured(void)
{
    const box empty = box_empty();
    return (batten_measures){.low = empty.min, .high = empty.max};
}

static void count_join(void *state, point node, continuity_class class)
{
    (void)node;
    size_t *joins = state;
    joins[class]++;
}

static void measure_shape(void *state, size_t index, size_t worker)
{
    (void)worker;
    const measuring *work = state;
    const drawing_shape *shape = &work->drawing->shapes.items[work->first + index];
    const batten_path *path = shape_path(work->drawing, shape);
    batten_measures found = nothing_measured();
    const bool counts = shape->selected && !outline_is_only_pictured(work->drawing, shape->outline);
    for (subpath sub = {0}; counts && path_next_subpath(path, &sub);) {
        found.subpaths += subpath_is_drawn(sub);
        found.closed += sub.closed;
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            const cubic placed = cubic_transform(seg.curve, shape->transform);
            const bool curved = verb_is_cubic(seg.verb);
            found.cubics += curved;
            found.lines += !curved;
            found.length +=
                curved ? cubic_length(placed) : point_distance(placed.p[0], placed.p[3]);
        }
    }
    if (found.subpaths) {
        /* No transform changes a join's class, and the rounding was done in the shape's units. */
        size_t joins[CONTINUITY_CLASSES] = {0};
        continuity_visit(path, count_join, joins);
        const box bounds = path_bounds(path, shape->transform);
        found.shapes = 1;
        found.corners = joins[CONTINUITY_CORNER];
        found.g1 = joins[CONTINUITY_G1];
        found.c1 = joins[CONTINUITY_C1];
        found.g2 = joins[CONTINUITY_G2];
        found.c2 = joins[CONTINUITY_C2];
        found.low = bounds.min;
        found.high = bounds.max;
    }
    work->batch[index] = found;
}

static void add_measures(batten_measures *sum, const batten_measures *more)
{
    const box bounds = box_union((box){sum->low, sum->high}, (box){more->low, more->high});
    sum->shapes += more->shapes;
    sum->subpaths += more->subpaths;
    sum->closed += more->closed;
    sum->lines += more->lines;
    sum->cubics += more->cubics;
    sum->corners += more->corners;
    sum->g1 += more->g1;
    sum->c1 += more->c1;
    sum->g2 += more->g2;
    sum->c2 += more->c2;
    sum->length += more->length;
    sum->low = bounds.min;
    sum->high = bounds.max;
}

static void add_shape(batten_info *info, const drawing_shape *shape, const batten_measures *found)
{
    if (shape->hidden)
        info->hidden_shapes += found->shapes;
    else
        add_measures(&info->visible, found);
    if (shape->layer != NO_INDEX && (!shape->hidden || info->layers[shape->layer].hidden))
        add_measures(&info->layers[shape->layer].measures, found);
}

static void settle_bounds(batten_measures *measures)
{
    if (measures->shapes == 0)
        measures->low = measures->high = (point){0, 0};
}

batten_status batten_drawing_info(batten_context *context, const batten_drawing *drawing,
                                  batten_info *info)
{
    tally omitted[OMITTED_KINDS];
    if (!drawing_count_omitted(drawing, true, omitted))
        return context_no_memory(context);
    batten_info made = {.page = drawing->size,
                        .visible = nothing_measured(),
                        .layers = memory_zeroed(drawing->layers.count, sizeof *made.layers),
                        .layer_count = drawing->layers.count,
                        .texts = omitted[OMITTED_TEXT].count + omitted[OMITTED_FLOWED_TEXT].count,
                        .images = omitted[OMITTED_IMAGE].count};
    measuring work = {drawing, 0, memory_array(BATCH, sizeof *work.batch)};
    if (!made.layers || !work.batch) {
        free(made.layers);
        free(work.batch);
        return context_no_memory(context);
    }
    for (size_t i = 0; i < made.layer_count; i++) {
        const drawing_layer *layer = &drawing->layers.items[i];
        const char *name = drawing_name(drawing, layer->name);
        made.layers[i] = (batten_layer_info){name ? name : "", layer->hidden, nothing_measured()};
    }
    for (; work.first < drawing->shapes.count; work.first += BATCH) {
        const size_t count = size_min(BATCH, drawing->shapes.count - work.first);
        parallel_for(context, NULL, count, measure_shape, &work);
        for (size_t i = 0; i < count; i++)
            add_shape(&made, &drawing->shapes.items[work.first + i], &work.batch[i]);
    }
    settle_bounds(&made.visible);
    for (size_t i = 0; i < made.layer_count; i++)
        settle_bounds(&made.layers[i].measures);
    free(work.batch);
    const size_t elsewhere = omitted[OMITTED_PAGE].count;
    if (elsewhere)
        context_note(context,
                     "%zu shape%s on other pages counted as hidden; choose a page with --page",
                     elsewhere, plural(elsewhere));
    *info = made;
    return BATTEN_OK;
}

void batten_info_fini(batten_info *info)
{
    if (info) {
        free(info->layers);
        *info = (batten_info){0};
    }
}
