/* Chooses the screen that each coat is to each line. Where two edges coincide the upper one is
 * drawn; but where the upper one is bare white, the lower line shows on the other side. */
#include "plot/marks/hiding.h"

/* A coat whose edge is drawn, and one whose edge is not. */
static const screen_rule EDGED = {SIDE_BOTH, SIDE_NONE, .on_edge = {SIDE_NONE}};
static const screen_rule BARE = {SIDE_BOTH, SIDE_NONE,
                                 .on_edge = {SIDE_BOTH, SIDE_RIGHT, SIDE_LEFT, SIDE_NONE}};
/* Hatching runs along its own outline, and cannot tell which side is its own. */
static const screen_rule OVER_HATCHING = {SIDE_BOTH, SIDE_NONE, .on_edge = {SIDE_BOTH}};
static const screen_rule RINGS = {SIDE_BOTH, SIDE_BOTH, .ignores_crossings = true};
/* For a sample, an edge in common is not enough. */
static const screen_rule PLAINLY = {SIDE_BOTH, SIDE_NONE,
                                    .on_edge = {SIDE_BOTH, SIDE_BOTH, SIDE_BOTH, SIDE_BOTH}};
/* An outline stands for the fill beside it. A tip or a hair has too little to be found. */
static const screen_rule OWN_FILL = {SIDE_BOTH, SIDE_NONE,
                                     .on_edge = {SIDE_BOTH, SIDE_LEFT, SIDE_RIGHT, SIDE_NONE}};
/* The edge of white paint stands for a fill on its other side, and must lie within that fill. */
static const screen_rule OWN_WHITE = {.on_edge = {SIDE_NONE, SIDE_RIGHT, SIDE_LEFT, SIDE_NONE}};
static const screen_rule WITHIN = {SIDE_NONE, SIDE_BOTH, .on_edge = {[SIDE_BOTH] = SIDE_BOTH}};

/* Up to so many coats over a mark are listed once, and more are looked up for each segment. */
enum { FEW_COATS = 64 };

typedef struct {
    const coat_map *map;
    mark drawn;
    sieve *work;
    const placed_coat *eraser; /* whose edge is being sifted, or NULL */
    batten_path *out;
    double error;
    uint32_t *listed; /* or NULL */
    size_t count;
} mark_hiding;

static bool lies_over(const placed_coat *upper, mark drawn)
{
    return upper->level >
               level_of(drawn.shape, drawn.kind == MARK_STROKE ? LEVEL_OVER : LEVEL_FILL) &&
           upper->paint.first_hidden <= drawn.shape;
}

static screen screen_of(const placed_coat *made, const screen_rule *rule)
{
    return (screen){made->regions, made->region_count, rule, false};
}

/* NULL if the coat does nothing to the line. */
static const screen_rule *rule_for(const mark_hiding *hiding, const placed_coat *upper)
{
    const coat paint = upper->paint;
    const bool is_hatching = hiding->drawn.kind == MARK_HATCH;
    if (paint.kind == COAT_RINGS)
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

static bool apply_coat(void *state, uint32_t index)
{
    const mark_hiding *hiding = state;
    const placed_coat *upper = &hiding->map->coats[index];
    const screen_rule *rule =
        upper != hiding->eraser && lies_over(upper, hiding->drawn) ? rule_for(hiding, upper) : NULL;
    return !rule || sieve_apply(hiding->work, screen_of(upper, rule));
}

static bool apply_own_fill(const mark_hiding *hiding)
{
    const mark drawn = hiding->drawn;
    if (hiding->map->is_sample || (drawn.kind != MARK_OUTLINE && drawn.kind != MARK_CLOSING &&
                                   drawn.kind != MARK_CLIP_EDGE && !hiding->eraser))
        return true;
    const placed_coat *own = &hiding->map->coats[drawn.fill];
    if (drawn.kind == MARK_CLIP_EDGE)
        return sieve_apply(hiding->work, screen_of(own, &OWN_FILL));
    if (!hiding->eraser)
        return sieve_apply(hiding->work, (screen){own->regions, 1, &OWN_FILL, own->is_simple});
    return sieve_apply(hiding->work, screen_of(own, &WITHIN)) &&
           sieve_apply(hiding->work, screen_of(hiding->eraser, &OWN_WHITE));
}

static void apply_coats(void *state, sieve *work)
{
    const mark_hiding *hiding = state;
    if (!apply_own_fill(hiding))
        return;
    if (!hiding->listed)
        box_tree_visit(&hiding->map->tree, work->bounds, apply_coat, state);
    for (size_t i = 0; hiding->listed && i < hiding->count; i++)
        if (box_overlaps(hiding->map->coats[hiding->listed[i]].bounds, work->bounds) &&
            !apply_coat(state, hiding->listed[i]))
            return;
}

static bool list_coat(void *state, uint32_t index)
{
    mark_hiding *hiding = state;
    if (lies_over(&hiding->map->coats[index], hiding->drawn))
        hiding->listed[hiding->count++] = index;
    return hiding->count < FEW_COATS;
}

bool hiding_sift(const coat_map *map, mark drawn, sieve *work, const batten_path *lines,
                 batten_path *out)
{
    work->slack = map->space.slack;
    uint32_t listed[FEW_COATS];
    mark_hiding hiding = {map, drawn, work, .listed = listed};
    if (!box_tree_visit(&map->tree, path_hull(lines), list_coat, &hiding))
        hiding.listed = NULL;
    return sieve_path(work, lines, apply_coats, &hiding, out);
}

static bool add_erased_edge(void *state, uint32_t index)
{
    mark_hiding *hiding = state;
    const placed_coat *eraser = hiding->eraser = &hiding->map->coats[index];
    const size_t before = hiding->out->verb_count;
    if (eraser->needs_edge && lies_over(eraser, hiding->drawn))
        sieve_path(hiding->work, &eraser->edge, apply_coats, hiding, hiding->out);
    if (hiding->out->verb_count > before)
        hiding->error = greater(hiding->error, eraser->error);
    return hiding->work->search->steps <= hiding->work->search->most_steps;
}

double hiding_erased_edge(const coat_map *map, mark drawn, sieve *work, batten_path *out)
{
    mark_hiding hiding = {map, drawn, work, .out = out};
    work->slack = map->space.slack;
    box_tree_visit(&map->tree, region_bounds(&map->coats[drawn.fill].area), add_erased_edge,
                   &hiding);
    return hiding.error;
}

static bool lies_under(void *state, uint32_t index)
{
    const mark_hiding *hiding = state;
    return !lies_over(&hiding->map->coats[index], hiding->drawn);
}

bool hiding_may_cover(const coat_map *map, mark drawn, box bounds)
{
    return !box_tree_visit(&map->tree, bounds, lies_under, &(mark_hiding){map, .drawn = drawn});
}
