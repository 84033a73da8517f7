/* Chooses how each occluder cuts each line. Where two edges coincide the upper one is
 * drawn; but where the upper one is bare white, the lower line shows on the other side. */
#include "plot/marks/hiding.h"

/* An occluder whose edge is drawn, and one whose edge is not. */
static const cut_rule EDGED = {SIDE_BOTH, SIDE_NONE, .on_edge = {SIDE_NONE}};
static const cut_rule BARE = {SIDE_BOTH, SIDE_NONE,
                              .on_edge = {SIDE_BOTH, SIDE_RIGHT, SIDE_LEFT, SIDE_NONE}};
/* Hatching runs along its own outline, and cannot tell which side is its own. */
static const cut_rule OVER_HATCHING = {SIDE_BOTH, SIDE_NONE, .on_edge = {SIDE_BOTH}};
static const cut_rule RINGS = {SIDE_BOTH, SIDE_BOTH, .ignores_crossings = true};
/* For a sample, an edge in common is not enough. */
static const cut_rule PLAINLY = {SIDE_BOTH, SIDE_NONE,
                                 .on_edge = {SIDE_BOTH, SIDE_BOTH, SIDE_BOTH, SIDE_BOTH}};
/* An outline stands for the fill beside it. A tip or a hair has too little to be found. */
static const cut_rule OWN_FILL = {SIDE_BOTH, SIDE_NONE,
                                  .on_edge = {SIDE_BOTH, SIDE_LEFT, SIDE_RIGHT, SIDE_NONE}};
/* The edge of white paint stands for a fill on its other side, and must lie within that fill. */
static const cut_rule OWN_WHITE = {.on_edge = {SIDE_NONE, SIDE_RIGHT, SIDE_LEFT, SIDE_NONE}};
static const cut_rule WITHIN = {SIDE_NONE, SIDE_BOTH, .on_edge = {[SIDE_BOTH] = SIDE_BOTH}};

/* Up to so many occluders over a mark are listed once, and more are looked up for each segment. */
enum { FEW_OCCLUDERS = 64 };

typedef struct {
    const occluder_map *map;
    mark drawn;
    path_cutter *work;
    const placed_occluder *eraser; /* whose edge is being sifted, or NULL */
    batten_path *out;
    double error;
    uint32_t *listed; /* or NULL */
    size_t count;
} mark_hiding;

static bool lies_over(const placed_occluder *upper, mark drawn)
{
    return upper->level >
               level_of(drawn.shape, drawn.kind == MARK_STROKE ? LEVEL_OVER : LEVEL_FILL) &&
           paint_covers(upper->paint.stacked, drawn.shape);
}

static region_cut cut_by(const placed_occluder *made, const cut_rule *rule)
{
    return (region_cut){made->regions, made->region_count, rule, false};
}

/* NULL if the occluder does nothing to the line. */
static const cut_rule *rule_for(const mark_hiding *hiding, const placed_occluder *upper)
{
    const occluder paint = upper->paint;
    const bool is_hatching = hiding->drawn.kind == MARK_HATCH;
    if (paint.kind == OCCLUDER_RINGS)
        return is_hatching ? NULL : &RINGS;
    if (hiding->map->is_sample)
        return &PLAINLY;
    if (is_hatching)
        return &OVER_HATCHING;
    if (!hiding->eraser)
        return paint.is_edge_drawn ? &EDGED : &BARE;
    /* An outline under the eraser's edge is erased, and cannot stand in for it. */
    if (upper->level < hiding->eraser->level)
        return paint.is_edge_drawn && paint.is_stroked ? &EDGED : &BARE;
    return paint.is_edge_drawn || upper->needs_edge ? &EDGED : &BARE;
}

static bool apply_occluder(void *state, uint32_t index)
{
    const mark_hiding *hiding = state;
    const placed_occluder *upper = &hiding->map->occluders[index];
    const cut_rule *rule =
        upper != hiding->eraser && lies_over(upper, hiding->drawn) ? rule_for(hiding, upper) : NULL;
    return !rule || cutter_apply(hiding->work, cut_by(upper, rule));
}

static bool apply_own_fill(const mark_hiding *hiding)
{
    const mark drawn = hiding->drawn;
    if (hiding->map->is_sample || (drawn.kind != MARK_OUTLINE && drawn.kind != MARK_CLOSING &&
                                   drawn.kind != MARK_CLIP_EDGE && !hiding->eraser))
        return true;
    const placed_occluder *own = &hiding->map->occluders[drawn.fill];
    if (drawn.kind == MARK_CLIP_EDGE)
        return cutter_apply(hiding->work, cut_by(own, &OWN_FILL));
    if (!hiding->eraser)
        return cutter_apply(hiding->work, (region_cut){own->regions, 1, &OWN_FILL, own->is_simple});
    return cutter_apply(hiding->work, cut_by(own, &WITHIN)) &&
           cutter_apply(hiding->work, cut_by(hiding->eraser, &OWN_WHITE));
}

static void apply_occluders(void *state, path_cutter *work)
{
    const mark_hiding *hiding = state;
    if (!apply_own_fill(hiding))
        return;
    if (!hiding->listed)
        box_tree_visit(&hiding->map->tree, work->bounds, apply_occluder, state);
    for (size_t i = 0; hiding->listed && i < hiding->count; i++)
        if (box_overlaps(hiding->map->occluders[hiding->listed[i]].bounds, work->bounds) &&
            !apply_occluder(state, hiding->listed[i]))
            return;
}

static bool list_occluder(void *state, uint32_t index)
{
    mark_hiding *hiding = state;
    if (lies_over(&hiding->map->occluders[index], hiding->drawn))
        hiding->listed[hiding->count++] = index;
    return hiding->count < FEW_OCCLUDERS;
}

bool hiding_cut(const occluder_map *map, mark drawn, path_cutter *work, const batten_path *lines,
                batten_path *out)
{
    work->slack = map->space.slack;
    uint32_t listed[FEW_OCCLUDERS];
    mark_hiding hiding = {map, drawn, work, .listed = listed};
    if (!box_tree_visit(&map->tree, path_hull(lines), list_occluder, &hiding))
        hiding.listed = NULL;
    return cutter_run(work, lines, apply_occluders, &hiding, out);
}

static bool add_erased_edge(void *state, uint32_t index)
{
    mark_hiding *hiding = state;
    const placed_occluder *eraser = hiding->eraser = &hiding->map->occluders[index];
    const size_t before = hiding->out->verb_count;
    if (eraser->needs_edge && lies_over(eraser, hiding->drawn))
        cutter_run(hiding->work, &eraser->edge, apply_occluders, hiding, hiding->out);
    if (hiding->out->verb_count > before)
        hiding->error = greater(hiding->error, eraser->error);
    return hiding->work->search->steps <= hiding->work->search->most_steps;
}

double hiding_erased_edge(const occluder_map *map, mark drawn, path_cutter *work, batten_path *out)
{
    mark_hiding hiding = {map, drawn, work, .out = out};
    work->slack = map->space.slack;
    box_tree_visit(&map->tree, region_bounds(&map->occluders[drawn.fill].area), add_erased_edge,
                   &hiding);
    return hiding.error;
}

static bool lies_under(void *state, uint32_t index)
{
    const mark_hiding *hiding = state;
    return !lies_over(&hiding->map->occluders[index], hiding->drawn);
}

bool hiding_may_cover(const occluder_map *map, mark drawn, box bounds)
{
    return !box_tree_visit(&map->tree, bounds, lies_under, &(mark_hiding){map, .drawn = drawn});
}
