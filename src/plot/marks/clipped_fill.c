/* Cuts each candidate line by the fill and by its clips, and keeps it by what lies to either side.
 * So the edges inside a clip of overlapping shapes go, and one that the fill shares with a clip is
 * left to the fill. */
#include "plot/marks/clipped_fill.h"

#include "area/path_cutter.h"
#include "curve/flatten/flatten.h"
#include "plot/marks/linework.h"
#include "plot/plot_limits.h"

/* In slacks: the error of the fill's polygon, and its own slack. That is less than a clip's, so
 * that where their edges are about a slack apart, both are drawn rather than neither. */
static const double POLYGON_SLACKS = 0.2, FILL_SLACKS = 0.6;

/* What the fill, and then the clips, leave of a line. */
typedef struct {
    cut_rule fill, clips;
} edge_rule;

/* The fill's own outline needs the fill and the clips on one side. */
static const edge_rule OUTLINE = {
    {SIDE_BOTH, SIDE_BOTH, .on_edge = {SIDE_BOTH, SIDE_LEFT, SIDE_RIGHT, SIDE_BOTH}},
    {SIDE_NONE, SIDE_BOTH, .on_edge = {SIDE_NONE, SIDE_LEFT, SIDE_RIGHT, SIDE_BOTH}}};
/* A clip's edge needs the fill on both sides, and the clips on just one. */
static const edge_rule CLIP_EDGE = {{SIDE_NONE, SIDE_BOTH, .on_edge = {[SIDE_BOTH] = SIDE_BOTH}},
                                    {.on_edge = {SIDE_NONE, SIDE_LEFT, SIDE_RIGHT, SIDE_NONE}}};

typedef struct {
    clipped_fill fill;
    const edge_rule *rule;
    box bounds;    /* of the fill */
    region inside; /* the fill, built when first needed */
    bool is_built;
    const region **windows; /* of its groups' clips */
    size_t window_count;
    ARRAY(uint32_t) clips; /* all that shape what shows, each once */
    path_cutter cutter;
    batten_path *out;
} edge_cutting;

static matrix fill_transform(clipped_fill fill)
{
    return fill.area ? matrix_identity() : matrix_multiply(fill.placement, fill.shape->transform);
}

static const batten_path *fill_path(clipped_fill fill)
{
    return fill.area ? fill.area : shape_path(fill.drawing, fill.shape);
}

static bool build_inside(edge_cutting *work)
{
    const clipped_fill fill = work->fill;
    if (work->is_built)
        return work->out->status == BATTEN_OK;
    work->is_built = true;
    const batten_flatten_options options = {.tolerance = POLYGON_SLACKS * fill.slack};
    batten_path placed = {0}, polygon = {0};
    path_add_mapped(&placed, fill_path(fill), fill_transform(fill));
    path_fail(&polygon, placed.status);
    if (!(flatten_estimate(&placed, &options) <= LIMIT_STROKES))
        path_fail(&polygon, BATTEN_ERROR_LIMIT);
    flatten_path(&placed, &options, &polygon);
    path_fail(work->out, polygon.status);
    work->inside.slack = FILL_SLACKS * fill.slack;
    region_add_part(
        &work->inside, &polygon,
        (region_part){fill.area ? FILL_NONZERO : shape_style(fill.drawing, fill.shape)->rule,
                      NULL});
    if (!region_build(&work->inside))
        path_fail(work->out, BATTEN_ERROR_MEMORY);
    path_fini(&placed);
    path_fini(&polygon);
    return work->out->status == BATTEN_OK;
}

/*     for (uint32_t group = shape->group; (clip = next_clip(fill, &group)) != NO_INDEX;) */
static uint32_t next_clip(clipped_fill fill, uint32_t *group)
{
    uint32_t clip = NO_INDEX;
    for (; *group != NO_INDEX && clip == NO_INDEX;
         *group = fill.drawing->groups.items[*group].parent)
        clip = fill.drawing->groups.items[*group].clip;
    return clip;
}

static void cut_segment(void *state, path_cutter *cutter)
{
    edge_cutting *work = state;
    const region *const inside = &work->inside;
    /* Until the fill's region is built, everything is outside it. */
    if (box_overlaps(cutter->bounds, work->bounds) && !build_inside(work))
        return;
    if (cutter_apply(cutter, (region_cut){&inside, 1, &work->rule->fill, false}))
        cutter_apply(cutter,
                     (region_cut){work->windows, work->window_count, &work->rule->clips, false});
}

static edge_cutting cutting_for(clipped_fill fill, const edge_rule *rule, batten_path *out)
{
    const box hull = matrix_apply_box(fill_transform(fill), path_hull(fill_path(fill)));
    edge_cutting work = {fill, rule, box_grow(hull, fill.slack),
                         .cutter = {fill.search, .slack = fill.slack}, .out = out};
    size_t count = 0;
    for (uint32_t group = fill.shape->group; next_clip(fill, &group) != NO_INDEX;)
        count++;
    work.windows = (const region **)memory_array(count + 1, sizeof(const region *));
    fill.search->failed |= !work.windows;
    for (uint32_t group = fill.shape->group; work.windows && work.window_count < count;)
        work.windows[work.window_count++] = clip_set_region(fill.clips, next_clip(fill, &group));
    return work;
}

static void cutting_fini(edge_cutting *work)
{
    if (work->fill.search->failed)
        path_fail(work->out, BATTEN_ERROR_MEMORY);
    region_fini(&work->inside);
    free((void *)work->windows);
    ARRAY_FINI(&work->clips);
    cutter_fini(&work->cutter);
}

void clipped_fill_trim(clipped_fill fill, const batten_path *outline, batten_path *out)
{
    edge_cutting work = cutting_for(fill, &OUTLINE, out);
    cutter_run(&work.cutter, outline, cut_segment, &work, out);
    cutting_fini(&work);
}

/* ---- The clips' edges ---- */

static void list_clip(edge_cutting *work, uint32_t clip)
{
    if (clip == NO_INDEX)
        return;
    clip = work->fill.clips->region_of[clip];
    work->fill.search->steps += work->clips.count;
    for (size_t i = 0; i < work->clips.count; i++)
        if (work->clips.items[i] == clip)
            return;
    if (!ARRAY_PUSH(&work->clips, clip))
        path_fail(work->out, BATTEN_ERROR_MEMORY);
}

/* It recurses as deep as the region's tree. */
static bool edge_may_meet(const region *area, size_t node, box bounds)
{
    return box_overlaps(area->nodes[node].bounds, bounds) &&
           (node >= area->first_leaf || edge_may_meet(area, 2 * node, bounds) ||
            edge_may_meet(area, 2 * node + 1, bounds));
}

/* Returns the part's error. */
static double cut_clip_part(edge_cutting *work, const drawing_clip_part *part)
{
    const drawing_outline *outline = &work->fill.drawing->outlines.items[part->outline];
    const matrix transform = matrix_multiply(work->fill.placement, part->transform);
    const size_t before = work->out->verb_count;
    batten_path ring = {0};
    for (subpath sub = {0};
         work->out->status == BATTEN_OK && path_next_subpath(&outline->path, &sub);) {
        if (!subpath_has_area(sub))
            continue;
        path_clear(&ring);
        path_add_subpath(&ring, sub);
        path_close(&ring);
        path_transform(&ring, transform);
        cutter_run(&work->cutter, &ring, cut_segment, work, work->out);
    }
    path_fini(&ring);
    return work->out->verb_count > before ? outline->error * matrix_stretch(transform) : 0;
}

double clipped_fill_edge(clipped_fill fill, batten_path *out)
{
    edge_cutting work = cutting_for(fill, &CLIP_EDGE, out);
    double error = 0;
    for (uint32_t group = fill.shape->group, clip = 0;
         (clip = next_clip(fill, &group)) != NO_INDEX;)
        list_clip(&work, clip);
    for (size_t i = 0; i < work.clips.count && fill.search->steps <= fill.search->most_steps; i++) {
        const drawing_clip *clip = &fill.drawing->clips.items[work.clips.items[i]];
        const region *area = clip_set_region(fill.clips, work.clips.items[i]);
        const bool is_near = area->nodes && edge_may_meet(area, 1, work.bounds);
        list_clip(&work, clip->within);
        for (size_t k = 0; k < clip->part_count && (is_near || area->cuts.count); k++) {
            const drawing_clip_part *part = &fill.drawing->clip_parts.items[clip->first_part + k];
            list_clip(&work, part->clip);
            error = greater(error, is_near ? cut_clip_part(&work, part) : 0);
        }
    }
    /* Two clips, or two parts of one, may end the fill along the same line. */
    if (path_subpath_count(out) > 1)
        path_drop_repeats(out, fill.slack);
    cutting_fini(&work);
    return error;
}
