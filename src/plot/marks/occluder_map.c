/* Makes a region of each occluder, on all threads. */
#include "plot/marks/occluder_map.h"

#include <stdatomic.h>

#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "area/polygon_contact.h"
#include "base/parallel.h"
#include "curve/flatten/flatten.h"
#include "drawing/dash.h"
#include "drawing/stroke_area.h"
#include "plot/marks/clipped_fill.h"
#include "plot/plot_budget.h"
#include "plot/plot_limits.h"

enum { SAMPLED_OCCLUDERS = 128, SAMPLED_VERBS = 2048 };
/* The slack of a sample, as a share of the page: what a picture of it would show. */
static const double SAMPLE_SLACK = 1e-3;

typedef struct {
    batten_path placed, polygons, spare;
    smoother fitter;
} occluder_scratch;

typedef struct {
    occluder_map *map;
    occluder_scratch *scratch; /* one a worker */
    atomic_size_t points, steps;
} occluder_build;

static const drawing_shape *shape_of_occluder(const occluder_map *map, occluder paint)
{
    return &map->space.drawing->shapes.items[paint.stacked.shape];
}

/* A white stroke is polygons, unless its edge may be drawn. */
static void place_eraser(const occluder_space *space, const drawing_shape *shape,
                         placed_occluder *made, occluder_scratch *work)
{
    const drawing_style *style = shape_style(space->drawing, shape);
    const batten_path *path = shape_path(space->drawing, shape);
    const matrix transform = matrix_multiply(space->to_machine, shape->transform);
    const double accuracy = made->needs_edge ? EDGE_POLYGON_SHARE * space->edge_tolerance
                                             : OCCLUDER_POLYGON_EDGES * space->slack;
    const batten_flatten_options own = {.tolerance = accuracy / matrix_stretch(transform)};
    if (!(flatten_estimate(path, &own) <= LIMIT_STROKES) ||
        (style->dash_count && !(dash_estimate(space->drawing, style, path) <= LIMIT_STROKES))) {
        path_fail(&work->placed, BATTEN_ERROR_LIMIT);
        return;
    }
    batten_path *area = made->needs_edge ? &work->polygons : &work->placed;
    stroke_area(space->drawing, style, path, shape->transform, own.tolerance, area);
    path_transform(area, transform);
    if (made->needs_edge) {
        edge_fit(&work->fitter, area, space->edge_tolerance, &work->placed);
        made->error += space->edge_tolerance;
    }
}

/* Sets work->placed to the occluder's closed outline. */
static void place_outline(const occluder_map *map, placed_occluder *made, occluder_scratch *work)
{
    const batten_drawing *drawing = map->space.drawing;
    const drawing_shape *shape = shape_of_occluder(map, made->paint);
    const drawing_outline *outline = &drawing->outlines.items[shape->outline];
    const matrix transform = matrix_multiply(map->space.to_machine, shape->transform);
    box hull = path_hull(&outline->path);
    if (made->paint.kind == OCCLUDER_ERASER)
        hull = box_grow(hull, style_reach(shape_style(drawing, shape)));
    path_clear(&work->placed);
    path_clear(&work->polygons);
    if (box_is_empty(hull) || !box_overlaps(matrix_apply_box(transform, hull),
                                            box_grow(map->space.view, map->space.slack)))
        return;
    made->error = made->needs_edge ? outline->error * matrix_stretch(transform) : 0;
    if (made->paint.kind == OCCLUDER_ERASER) {
        place_eraser(&map->space, shape, made, work);
        return;
    }
    for (subpath sub = {0}; path_next_subpath(&outline->path, &sub);) {
        if (subpath_has_area(sub) &&
            (made->paint.kind == OCCLUDER_FILL || !subpath_has_open_edge(sub))) {
            path_add_subpath(&work->placed, sub);
            path_close(&work->placed);
        }
    }
    path_transform(&work->placed, transform);
}

static void add_edge(occluder_build *build, placed_occluder *made, occluder_scratch *work)
{
    const occluder_space *space = &build->map->space;
    const drawing_shape *shape = shape_of_occluder(build->map, made->paint);
    if (!made->paint.is_stroked)
        path_add_path(&made->edge, &work->placed);
    if (made->region_count == 1 || build->steps > LIMIT_EDGE_TESTS)
        return;
    region_search search = {.most_steps = LIMIT_EDGE_TESTS};
    const clipped_fill fill = {space->drawing,
                               shape,
                               space->clips,
                               space->to_machine,
                               space->slack,
                               &search,
                               made->paint.kind == OCCLUDER_ERASER ? &work->placed : NULL};
    path_clear(&work->spare);
    made->error = greater(made->error, clipped_fill_edge(fill, &work->spare));
    path_add_path(&made->edge, &work->spare);
    build->steps += search.steps;
    ARRAY_FINI(&search.times);
}

static void build_occluder(void *state, size_t index, size_t worker)
{
    occluder_build *build = state;
    const occluder_map *map = build->map;
    placed_occluder *made = &map->occluders[index];
    occluder_scratch *work = &build->scratch[worker];
    const occluder paint = made->paint;
    if ((paint.stacked.is_paper && !paint.stacked.is_opaque) || build->points > LIMIT_SEGMENTS)
        return;
    place_outline(map, made, work);
    const batten_flatten_options options = {.tolerance = OCCLUDER_POLYGON_EDGES * map->space.slack};
    path_clear(&work->polygons);
    path_fail(&work->polygons, work->placed.status);
    if (!(flatten_estimate(&work->placed, &options) <= LIMIT_STROKES))
        path_fail(&work->polygons, BATTEN_ERROR_LIMIT);
    if (work->polygons.status == BATTEN_OK)
        flatten_path(&work->placed, &options, &work->polygons);
    path_fail(&made->edge, work->polygons.status);
    build->points += work->polygons.point_count;
    const fill_rule rule = shape_style(map->space.drawing, shape_of_occluder(map, paint))->rule;
    made->area.slack = map->space.slack;
    region_add_part(&made->area, &work->polygons,
                    (region_part){paint.kind == OCCLUDER_FILL ? rule : FILL_NONZERO, NULL});
    bool touch = true;
    const bool is_outlined = !map->is_sample && !paint.stacked.is_paper && !paint.is_stroked;
    if (!region_build(&made->area) ||
        (is_outlined && !polygons_find_contact(&work->polygons, map->space.slack, &touch)))
        path_fail(&made->edge, BATTEN_ERROR_MEMORY);
    made->is_simple = !touch;
    if (made->needs_edge && made->edge.status == BATTEN_OK)
        add_edge(build, made, work);
}

/* Returns how many regions the occluder has, and lists them unless `regions` is NULL. */
static size_t list_regions(const occluder_map *map, const placed_occluder *made,
                           const region **regions)
{
    const drawing_group *groups = map->space.drawing->groups.items;
    size_t count = 1;
    if (regions)
        regions[0] = &made->area;
    for (uint32_t i = shape_of_occluder(map, made->paint)->group; i != NO_INDEX;
         i = groups[i].parent) {
        if (regions && groups[i].clip != NO_INDEX)
            regions[count] = clip_set_region(map->space.clips, groups[i].clip);
        count += groups[i].clip != NO_INDEX;
    }
    return count;
}

static bool plan_occluders(occluder_map *map)
{
    size_t regions = 0, first_colored = SIZE_MAX;
    for (placed_occluder *made = map->occluders; made < map->occluders + map->count; made++) {
        const occluder paint = made->paint;
        const bool is_under =
            paint.kind == OCCLUDER_ERASER &&
            shape_style(map->space.drawing, shape_of_occluder(map, paint))->stroke_first;
        made->level = level_of(paint.stacked.shape, paint.kind == OCCLUDER_FILL ? LEVEL_FILL
                                                    : is_under                  ? LEVEL_UNDER
                                                                                : LEVEL_OVER);
        if (paint.kind == OCCLUDER_FILL && !paint.stacked.is_paper)
            first_colored = size_min(first_colored, made->level);
        regions += list_regions(map, made, NULL);
    }
    const region **next = map->regions =
        (const region **)memory_array(regions, sizeof(const region *));
    for (placed_occluder *made = map->occluders; next && made < map->occluders + map->count;
         made++) {
        made->regions = next;
        made->region_count = list_regions(map, made, next);
        next += made->region_count;
        /* A stroke draws the edge, but not where a clip ends the paint. */
        made->needs_edge = !map->is_sample && made->paint.stacked.is_paper &&
                           made->level > first_colored &&
                           (!made->paint.is_stroked || made->region_count > 1);
    }
    return next != NULL;
}

static batten_status build_occluders(batten_context *context, occluder_map *map)
{
    const size_t workers = map->is_sample ? 1 : parallel_workers(context);
    occluder_build build = {map, .scratch = memory_zeroed(workers, sizeof *build.scratch)};
    batten_status status = build.scratch && plan_occluders(map) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (status == BATTEN_OK && !map->is_sample)
        status = parallel_try(context, "hiding", map->count, build_occluder, &build);
    for (size_t i = 0; status == BATTEN_OK && map->is_sample && i < map->count; i++)
        build_occluder(&build, i, 0);
    for (size_t i = 0; build.scratch && i < workers; i++) {
        path_fini(&build.scratch[i].placed);
        path_fini(&build.scratch[i].polygons);
        path_fini(&build.scratch[i].spare);
        smoother_fini(&build.scratch[i].fitter);
    }
    free(build.scratch);
    if (build.points > LIMIT_SEGMENTS || build.steps > LIMIT_EDGE_TESTS)
        status = BATTEN_ERROR_LIMIT;
    for (size_t i = 0; status == BATTEN_OK && i < map->count; i++) {
        placed_occluder *made = &map->occluders[i];
        box bounds = made->paint.stacked.is_opaque ? map->space.view : box_empty();
        for (size_t k = 0; k < made->region_count; k++)
            bounds = box_intersection(bounds, region_bounds(made->regions[k]));
        made->bounds = box_grow(bounds, map->space.slack);
        box_tree_add(&map->tree, made->bounds);
        status = made->edge.status;
    }
    return status == BATTEN_OK && !box_tree_build(&map->tree) ? BATTEN_ERROR_MEMORY : status;
}

batten_status occluder_map_build(batten_context *context, const mark_list *list,
                                 occluder_space space, occluder_map *map)
{
    *map = (occluder_map){space, .occluders =
                                     memory_zeroed(list->occluders.count, sizeof *map->occluders)};
    if (!map->occluders)
        return context_no_memory(context);
    for (; map->count < list->occluders.count; map->count++)
        map->occluders[map->count].paint = list->occluders.items[map->count];
    const batten_status status = build_occluders(context, map);
    return status == BATTEN_ERROR_MEMORY || status == BATTEN_ERROR_LIMIT
               ? path_error(context, status, 0)
               : status;
}

/* From the top down, since the upper occluders cover most. */
batten_status occluder_map_sample(batten_context *context, const mark_list *list,
                                  occluder_space space, occluder_map *map)
{
    const size_t count = list->occluders.count;
    space.slack = greater(space.slack, SAMPLE_SLACK * point_length(box_size(space.view)));
    *map =
        (occluder_map){space, .occluders = memory_zeroed(SAMPLED_OCCLUDERS, sizeof *map->occluders),
                       .is_sample = true};
    if (!map->occluders)
        return context_no_memory(context);
    for (size_t i = 0, verbs = 0; i < count; i += 1 + count / SAMPLED_OCCLUDERS) {
        const occluder paint = list->occluders.items[count - 1 - i];
        const drawing_shape *shape = shape_of_occluder(map, paint);
        const size_t own = shape_path(space.drawing, shape)->verb_count;
        if (!paint.stacked.is_opaque || verbs + own > SAMPLED_VERBS ||
            (paint.kind == OCCLUDER_ERASER && shape_style(space.drawing, shape)->dash_count))
            continue;
        verbs += own;
        map->occluders[map->count++].paint = paint;
    }
    const batten_status status = build_occluders(context, map);
    if (status == BATTEN_ERROR_LIMIT) /* a note fails no plot */
        occluder_map_fini(map);
    return status == BATTEN_ERROR_MEMORY ? context_no_memory(context) : BATTEN_OK;
}

void occluder_map_fini(occluder_map *map)
{
    for (size_t i = 0; i < map->count; i++) {
        region_fini(&map->occluders[i].area);
        path_fini(&map->occluders[i].edge);
    }
    free(map->occluders);
    free((void *)map->regions);
    box_tree_fini(&map->tree);
    *map = (occluder_map){0};
}
