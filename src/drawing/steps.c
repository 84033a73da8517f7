/* Unfolds the tree of groups. */
#include "drawing/steps.h"

#include "base/limit.h"

/* In points. */
enum { LONG_CLIP = 32 };

typedef struct {
    const batten_drawing *drawing;
    step_list *steps;
    ARRAY(uint32_t) entering;
    uint32_t group, layer;
    uint32_t passed_layers; /* those before this have been looked at for pauses */
    bool sound;
} walk;

static void add_step(walk *w, step_kind kind, uint32_t index)
{
    w->sound &= ARRAY_PUSH(w->steps, (drawing_step){kind, index});
}

/* The group itself, or the nearest above it that changes the look. */
static uint32_t nearest_of(const walk *w, uint32_t group)
{
    const drawing_group *groups = w->drawing->groups.items;
    while (group != NO_INDEX && groups[group].clip == NO_INDEX &&
           !group_is_painted_aside(w->drawing, &groups[group]))
        group = groups[group].parent;
    return group;
}

static uint32_t parent_of(const walk *w, uint32_t group)
{
    return nearest_of(w, w->drawing->groups.items[group].parent);
}

/* A parent's index is below its child's, so the higher of two groups is never the other's
 * ancestor. */
static void move_to_group(walk *w, uint32_t target)
{
    uint32_t from = w->group, to = target;
    while (from != to) {
        if (to == NO_INDEX || (from != NO_INDEX && from > to)) {
            add_step(w, STEP_LEAVE_GROUP, from);
            from = parent_of(w, from);
        } else {
            w->sound &= ARRAY_PUSH(&w->entering, to);
            to = parent_of(w, to);
        }
    }
    while (w->entering.count)
        add_step(w, STEP_ENTER_GROUP, w->entering.items[--w->entering.count]);
    w->group = target;
}

static void add_pauses_before(walk *w, size_t layer)
{
    for (; w->passed_layers < layer; w->passed_layers++) {
        if (w->drawing->layers.items[w->passed_layers].is_pause) {
            add_step(w, STEP_ENTER_LAYER, w->passed_layers);
            add_step(w, STEP_LEAVE_LAYER, w->passed_layers);
        }
    }
}

static void move_to_layer(walk *w, uint32_t layer)
{
    if (layer == w->layer)
        return;
    move_to_group(w, NO_INDEX);
    if (w->layer != NO_INDEX)
        add_step(w, STEP_LEAVE_LAYER, w->layer);
    if (layer != NO_INDEX) {
        add_pauses_before(w, layer);
        add_step(w, STEP_ENTER_LAYER, layer);
    }
    w->layer = layer;
}

static bool list_steps(const batten_drawing *drawing, size_t count, bool with_layers,
                       step_list *steps)
{
    walk w = {drawing, steps, .group = NO_INDEX, .layer = NO_INDEX, .sound = true};
    uint32_t last_group = NO_INDEX;
    for (uint32_t i = 0; i < count && w.sound; i++) {
        const drawing_shape *shape = &steps->shapes[i];
        const uint32_t layer = with_layers ? shape->layer : NO_INDEX;
        if ((shape->hidden && !(layer != NO_INDEX && drawing->layers.items[layer].hidden)) ||
            shape_path(drawing, shape)->verb_count == 0)
            continue;
        if (layer != w.layer || shape->group != last_group) {
            move_to_layer(&w, layer);
            move_to_group(&w, nearest_of(&w, shape->group));
            last_group = shape->group;
        }
        add_step(&w, STEP_SHAPE, i);
    }
    move_to_group(&w, NO_INDEX);
    move_to_layer(&w, NO_INDEX);
    add_pauses_before(&w, with_layers ? drawing->layers.count : 0);
    free(w.entering.items);
    return w.sound;
}

bool drawing_list_steps(const batten_drawing *drawing, bool with_layers, step_list *steps)
{
    steps->shapes = drawing->shapes.items;
    return list_steps(drawing, drawing->shapes.count, with_layers, steps);
}

bool motif_list_steps(const batten_drawing *drawing, uint32_t motif, step_list *steps)
{
    steps->shapes = motif_shapes(drawing, motif);
    return list_steps(drawing, drawing->motifs.items[motif].shape_count, false, steps);
}

static double clip_cost(const double *costs, uint32_t clip)
{
    return clip == NO_INDEX ? 0 : costs[clip];
}

static double steps_cost(const batten_drawing *drawing, const step_list *steps, const double *costs,
                         bool remembers)
{
    double total = 0;
    uint32_t last = NO_INDEX;
    for (size_t i = 0; i < steps->count; i++) {
        if (steps->items[i].kind != STEP_LEAVE_GROUP)
            continue;
        const uint32_t clip = drawing->groups.items[steps->items[i].index].clip;
        if (clip == NO_INDEX || (remembers && clip == last))
            continue;
        total += costs[clip];
        if (costs[clip] > LONG_CLIP)
            last = drawing->clips.items[clip].within == NO_INDEX ? clip : NO_INDEX;
    }
    return total;
}

batten_status steps_check_clips(batten_context *context, const batten_drawing *drawing,
                                const step_list *page, const step_list *motifs, bool remembers)
{
    double *costs = memory_zeroed(drawing->clips.count, sizeof *costs);
    if (!costs)
        return context_no_memory(context);
    for (size_t i = 0; i < drawing->clips.count; i++) {
        const drawing_clip *clip = &drawing->clips.items[i];
        costs[i] = 1 + clip_cost(costs, clip->within);
        for (size_t k = 0; k < clip->part_count; k++) {
            const drawing_clip_part *part = &drawing->clip_parts.items[clip->first_part + k];
            costs[i] += drawing->outlines.items[part->outline].path.point_count +
                        clip_cost(costs, part->clip);
        }
    }
    double total = steps_cost(drawing, page, costs, remembers);
    for (size_t i = 0; i < drawing->motifs.count; i++)
        total += steps_cost(drawing, &motifs[i], costs, remembers);
    free(costs);
    return limit_check_segments(context, total, "the clips, drawn for each use, are",
                                "put shapes with the same clip in one group");
}
