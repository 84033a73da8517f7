/* Makes areas of paints and clips, and takes from each what covers it. */
#include "ops/shown/painted_area.h"

#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "area/offset.h"
#include "area/polygon_union.h"
#include "base/limit.h"
#include "curve/flatten/flatten.h"
#include "drawing/dash.h"
#include "drawing/stroke_area.h"

/* Covers are taken away so many at a time. In a pile the first few leave nothing. */
enum { COVERS_AT_ONCE = 4 };
/* It is above any count of shapes, so its multiples reach every index. */
static const uint64_t LARGE_PRIME = 2654435761;
/* Each chord or dash becomes several edges. */
enum { MOST_PIECES = LIMIT_SEGMENTS / 5 };

/* `pen` is NULL for a fill. */
static void add_area(const batten_drawing *drawing, const batten_path *path, matrix transform,
                     fill_rule rule, const drawing_style *pen, double mitre_offset, double accuracy,
                     batten_path *out)
{
    const double stretch = matrix_stretch(transform);
    const batten_flatten_options own = {.tolerance = accuracy / stretch};
    batten_path area = {0};
    if (matrix_determinant(transform) == 0)
        return;
    if (!(flatten_estimate(path, &own) <= MOST_PIECES) ||
        (pen && pen->dash_count && !(dash_estimate(drawing, pen, path) <= MOST_PIECES)))
        path_fail(&area, BATTEN_ERROR_LIMIT);
    else if (pen)
        stroke_area(drawing, pen, path, transform, own.tolerance, &area);
    else
        area_of_fill(path, rule, mitre_offset / stretch, own.tolerance, &area);
    path_transform(&area, transform);
    if (matrix_determinant(transform) < 0)
        polygons_reverse(&area);
    path_add_path(out, &area);
    path_fini(&area);
}

void shape_add_area(const batten_drawing *drawing, const drawing_shape *shape, paint_role role,
                    double mitre_offset, double accuracy, batten_path *out)
{
    const drawing_style *style = shape_style(drawing, shape);
    add_area(drawing, shape_path(drawing, shape), shape->transform, style->rule,
             role == ROLE_STROKE ? style : NULL, mitre_offset, accuracy, out);
}

/* ---- Two areas ---- */

static unsigned sides_beyond(box window, point p)
{
    return (p.x < window.min.x ? 1U : 0) | (p.x > window.max.x ? 2U : 0) |
           (p.y < window.min.y ? 4U : 0) | (p.y > window.max.y ? 8U : 0);
}

/* Appends polygons that wind the same within the window. A vertex is left out if it and both its
 * neighbours lie beyond one side, so a small area costs little beside a large one. */
static void add_near(batten_path *out, const batten_path *polygons, box window)
{
    path_fail(out, polygons->status);
    for (subpath ring = {0}; path_next_subpath(polygons, &ring);) {
        unsigned last = sides_beyond(window, ring.points[0]);
        bool has_begun = false;
        for (size_t i = 1; i < ring.point_count; i++) {
            const unsigned own = sides_beyond(window, ring.points[i]);
            if (last & own & sides_beyond(window, ring.points[(i + 1) % ring.point_count]))
                continue;
            if (!has_begun)
                path_move_to(out, ring.points[0]);
            path_line_to(out, ring.points[i]);
            has_begun = true;
            last = own;
        }
        if (has_begun)
            path_close(out);
    }
}

static box window_on(const batten_path *area, double accuracy)
{
    return box_grow(path_hull(area), accuracy);
}

/* Lays `near`, which it frees, on the area, and replaces that by what the rule counts as inside.
 * Outside the window, `near` winds any way. */
static void combine(batten_path *area, batten_path *near, cover_rule rule, double accuracy)
{
    const box within = window_on(area, accuracy / 2);
    batten_path all = {0};
    path_add_path(near, area);
    path_clear(area);
    fill_edge(near, rule, EDGE_GRID_SHARE * accuracy, &all);
    path_fail(area, all.status);
    for (subpath ring = {0}; path_next_subpath(&all, &ring);)
        if (!sides_beyond(within, ring.points[0]))
            path_add_subpath(area, ring);
    path_fini(&all);
    path_fini(near);
}

void area_intersect(batten_path *area, const batten_path *other, double accuracy)
{
    batten_path near = {0};
    add_near(&near, other, window_on(area, accuracy));
    combine(area, &near, COVER_TWICE, accuracy);
}

void area_subtract(batten_path *area, const batten_path *other, double accuracy)
{
    batten_path near = {0};
    add_near(&near, other, window_on(area, accuracy));
    polygons_reverse(&near);
    combine(area, &near, COVER_POSITIVE, accuracy);
}

/* ---- Clips ---- */

static void find_clip(const clip_areas *clips, uint32_t index)
{
    const batten_drawing *drawing = clips->drawing;
    const drawing_clip *clip = &drawing->clips.items[index];
    polygon_union parts = {EDGE_GRID_SHARE * clips->accuracy, .count = 0};
    for (size_t i = 0; i < clip->part_count; i++) {
        const drawing_clip_part *part = &drawing->clip_parts.items[clip->first_part + i];
        batten_path area = {0};
        add_area(drawing, &drawing->outlines.items[part->outline].path, part->transform, part->rule,
                 NULL, 0, clips->accuracy, &area);
        if (part->clip != NO_INDEX)
            area_intersect(&area, &clips->areas[part->clip], clips->accuracy);
        polygon_union_add(&parts, &area);
        path_fini(&area);
    }
    polygon_union_finish(&parts, &clips->areas[index]);
    if (clip->within != NO_INDEX)
        area_intersect(&clips->areas[index], &clips->areas[clip->within], clips->accuracy);
}

/* It recurses as deep as the reader lets clips refer to each other. */
static void prepare_clip(const clip_areas *clips, uint32_t index)
{
    if (index == NO_INDEX || clips->is_known[index])
        return;
    const drawing_clip *clip = &clips->drawing->clips.items[index];
    prepare_clip(clips, clip->within);
    for (size_t i = 0; i < clip->part_count; i++)
        prepare_clip(clips, clips->drawing->clip_parts.items[clip->first_part + i].clip);
    find_clip(clips, index);
    clips->is_known[index] = true;
}

bool clip_areas_prepare(clip_areas *clips, const drawing_shape *shape)
{
    const batten_drawing *drawing = clips->drawing;
    if (!clips->areas) {
        clips->areas = memory_zeroed(drawing->clips.count, sizeof *clips->areas);
        clips->is_known = memory_zeroed(drawing->clips.count, sizeof *clips->is_known);
    }
    if (!clips->areas || !clips->is_known)
        return false;
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent)
        prepare_clip(clips, drawing->groups.items[i].clip);
    return true;
}

void clip_areas_cut(const clip_areas *clips, const drawing_shape *shape, batten_path *area)
{
    const drawing_group *groups = clips->drawing->groups.items;
    for (uint32_t i = shape->group; i != NO_INDEX; i = groups[i].parent)
        if (groups[i].clip != NO_INDEX)
            area_intersect(area, &clips->areas[groups[i].clip], clips->accuracy);
}

void clip_areas_fini(clip_areas *clips)
{
    for (size_t i = 0; clips->areas && i < clips->drawing->clips.count; i++)
        path_fini(&clips->areas[i]);
    free(clips->areas);
    free(clips->is_known);
    *clips = (clip_areas){clips->drawing, .accuracy = clips->accuracy};
}

/* ---- What shows ---- */

bool area_stack_index(area_stack *stack)
{
    box_tree_fini(&stack->tree);
    for (size_t i = 0; i < stack->areas.count; i++) {
        painted_area *area = &stack->areas.items[i];
        area->bounds = path_hull(&area->edge);
        box_tree_add(&stack->tree,
                     area->stands_apart || !area->paint.is_opaque ? box_empty() : area->bounds);
    }
    return box_tree_build(&stack->tree);
}

typedef struct {
    const area_stack *stack;
    uint32_t lower;
    cover_filter counts;
    const void *state;
    ARRAY(uint32_t) covers;
} cover_search;

static bool list_cover(void *state, uint32_t index)
{
    cover_search *search = state;
    const painted_area *areas = search->stack->areas.items;
    return index <= search->lower ||
           !paint_covers(areas[index].paint, areas[search->lower].paint.shape) ||
           !search->counts(search->state, search->lower, index) ||
           ARRAY_PUSH(&search->covers, index);
}

/* The tree lists neighbours together, and they would take away the same part. So the covers are
 * taken at strides that are spread evenly over the list. */
static void subtract_covers(const cover_search *search, batten_path *area)
{
    const area_stack *stack = search->stack;
    const size_t count = search->covers.count;
    batten_path waiting = {0};
    box bounds = window_on(area, stack->accuracy);
    for (size_t i = 0, taken = 0; i < count && area->verb_count; i++) {
        const painted_area *cover =
            &stack->areas.items[search->covers.items[(uint64_t)i * LARGE_PRIME % count]];
        if (box_overlaps(cover->bounds, bounds)) {
            add_near(&waiting, &cover->edge, bounds);
            taken++;
        }
        if (taken == COVERS_AT_ONCE || (taken && i + 1 == count)) {
            polygons_reverse(&waiting);
            combine(area, &waiting, COVER_POSITIVE, stack->accuracy);
            bounds = window_on(area, stack->accuracy);
            taken = 0;
        }
    }
    path_fini(&waiting);
}

bool area_stack_find_shown(const area_stack *stack, uint32_t index, cover_filter counts,
                           const void *state, batten_path *out)
{
    const painted_area *area = &stack->areas.items[index];
    cover_search search = {stack, index, counts, .state = state};
    path_add_path(out, &area->edge);
    if (!area->stands_apart && !box_tree_visit(&stack->tree, area->bounds, list_cover, &search))
        path_fail(out, BATTEN_ERROR_MEMORY);
    subtract_covers(&search, out);
    free(search.covers.items);
    return search.covers.count > 0;
}

void area_stack_fini(area_stack *stack)
{
    for (size_t i = 0; i < stack->areas.count; i++)
        path_fini(&stack->areas.items[i].edge);
    ARRAY_FINI(&stack->areas);
    box_tree_fini(&stack->tree);
}
