/* Makes a region of each coat, on all threads. */
#include "plot/marks/coat_map.h"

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

enum { SAMPLED_COATS = 128, SAMPLED_VERBS = 2048 };
/* The slack of a sample, as a share of the page: what a picture of it would show. */
static const double SAMPLE_SLACK = 1e-3;

typedef struct {
    batten_path placed, polygons, spare;
    smoother fitter;
} coat_scratch;

typedef struct {
    coat_map *map;
    coat_scratch *scratch; /* one a worker */
    atomic_size_t points, steps;
} coat_build;

static const drawing_shape *shape_of_coat(const coat_map *map, coat paint)
{
    return &map->space.drawing->shapes.items[paint.shape];
}

/* A white stroke is polygons, unless its edge may be drawn. */
static void place_eraser(const coat_space *space, const drawing_shape *shape, placed_coat *made,
                         coat_scratch *work)
{
    const drawing_style *style = shape_style(space->drawing, shape);
    const batten_path *path = shape_path(space->drawing, shape);
    const matrix transform = matrix_multiply(space->to_machine, shape->transform);
    const double accuracy = made->needs_edge ? EDGE_POLYGON_SHARE * space->edge_tolerance
                                             : COAT_POLYGON_EDGES * space->slack;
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

/* Sets work->placed to the coat's closed outline. */
static void place_outline(const coat_map *map, placed_coat *made, coat_scratch *work)
{
    const batten_drawing *drawing = map->space.drawing;
    const drawing_shape *shape = shape_of_coat(map, made->paint);
    const drawing_outline *outline = &drawing->outlines.items[shape->outline];
    const matrix transform = matrix_multiply(map->space.to_machine, shape->transform);
    box hull = path_hull(&outline->path);
    if (made->paint.kind == COAT_ERASER)
        hull = box_grow(hull, style_reach(shape_style(drawing, shape)));
    path_clear(&work->placed);
    path_clear(&work->polygons);
    if (box_is_empty(hull) || !box_overlaps(matrix_apply_box(transform, hull),
                                            box_grow(map->space.view, map->space.slack)))
        return;
    made->error = made->needs_edge ? outline->error * matrix_stretch(transform) : 0;
    if (made->paint.kind == COAT_ERASER) {
        place_eraser(&map->space, shape, made, work);
        return;
    }
    for (subpath sub = {0}; path_next_subpath(&outline->path, &sub);) {
        if (subpath_has_area(sub) &&
            (made->paint.kind == COAT_FILL || !subpath_has_open_edge(sub))) {
            path_add_subpath(&work->placed, sub);
            path_close(&work->placed);
        }
    }
    path_transform(&work->placed, transform);
}

static void add_edge(coat_build *build, placed_coat *made, coat_scratch *work)
{
    const coat_space *space = &build->map->space;
    const drawing_shape *shape = shape_of_coat(build->map, made->paint);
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
                               made->paint.kind == COAT_ERASER ? &work->placed : NULL};
    path_clear(&work->spare);
    made->error = greater(made->error, clipped_fill_edge(fill, &work->spare));
    path_add_path(&made->edge, &work->spare);
    build->steps += search.steps;
    ARRAY_FINI(&search.times);
}

static void build_coat(void *state, size_t index, size_t worker)
{
    coat_build *build = state;
    const coat_map *map = build->map;
    placed_coat *made = &map->coats[index];
    coat_scratch *work = &build->scratch[worker];
    const coat paint = made->paint;
    if ((paint.is_white && !paint.is_opaque) || build->points > LIMIT_SEGMENTS)
        return;
    place_outline(map, made, work);
    const batten_flatten_options options = {.tolerance = COAT_POLYGON_EDGES * map->space.slack};
    path_clear(&work->polygons);
    path_fail(&work->polygons, work->placed.status);
    if (!(flatten_estimate(&work->placed, &options) <= LIMIT_STROKES))
        path_fail(&work->polygons, BATTEN_ERROR_LIMIT);
    if (work->polygons.status == BATTEN_OK)
        flatten_path(&work->placed, &options, &work->polygons);
    path_fail(&made->edge, work->polygons.status);
    build->points += work->polygons.point_count;
    const fill_rule rule = shape_style(map->space.drawing, shape_of_coat(map, paint))->rule;
    made->area.slack = map->space.slack;
    region_add_part(&made->area, &work->polygons,
                    (region_part){paint.kind == COAT_FILL ? rule : FILL_NONZERO, NULL});
    bool touch = true;
    const bool is_outlined = !map->is_sample && !paint.is_white && !paint.is_stroked;
    if (!region_build(&made->area) ||
        (is_outlined && !polygons_find_contact(&work->polygons, map->space.slack, &touch)))
        path_fail(&made->edge, BATTEN_ERROR_MEMORY);
    made->is_simple = !touch;
    if (made->needs_edge && made->edge.status == BATTEN_OK)
        add_edge(build, made, work);
}

/* Returns how many regions the coat has, and lists them unless `regions` is NULL. */
static size_t list_regions(const coat_map *map, const placed_coat *made, const region **regions)
{
    const drawing_group *groups = map->space.drawing->groups.items;
    size_t count = 1;
    if (regions)
        regions[0] = &made->area;
    for (uint32_t i = shape_of_coat(map, made->paint)->group; i != NO_INDEX; i = groups[i].parent) {
        if (regions && groups[i].clip != NO_INDEX)
            regions[count] = clip_set_region(map->space.clips, groups[i].clip);
        count += groups[i].clip != NO_INDEX;
    }
    return count;
}

static bool plan_coats(coat_map *map)
{
    size_t regions = 0, first_colored = SIZE_MAX;
    for (placed_coat *made = map->coats; made < map->coats + map->count; made++) {
        const coat paint = made->paint;
        const bool is_under =
            paint.kind == COAT_ERASER &&
            shape_style(map->space.drawing, shape_of_coat(map, paint))->stroke_first;
        made->level = level_of(paint.shape, paint.kind == COAT_FILL ? LEVEL_FILL
                                            : is_under              ? LEVEL_UNDER
                                                                    : LEVEL_OVER);
        if (paint.kind == COAT_FILL && !paint.is_white)
            first_colored = size_min(first_colored, made->level);
        regions += list_regions(map, made, NULL);
    }
    const region **next = map->regions =
        (const region **)memory_array(regions, sizeof(const region *));
    for (placed_coat *made = map->coats; next && made < map->coats + map->count; made++) {
        made->regions = next;
        made->region_count = list_regions(map, made, next);
        next += made->region_count;
        /* A stroke draws the edge, but not where a clip ends the paint. */
        made->needs_edge = !map->is_sample && made->paint.is_white && made->level > first_colored &&
                           (!made->paint.is_stroked || made->region_count > 1);
    }
    return next != NULL;
}

static batten_status build_coats(batten_context *context, coat_map *map)
{
    const size_t workers = map->is_sample ? 1 : parallel_workers(context);
    coat_build build = {map, .scratch = memory_zeroed(workers, sizeof *build.scratch)};
    batten_status status = build.scratch && plan_coats(map) ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    if (status == BATTEN_OK && !map->is_sample)
        status = parallel_try(context, "hiding", map->count, build_coat, &build);
    for (size_t i = 0; status == BATTEN_OK && map->is_sample && i < map->count; i++)
        build_coat(&build, i, 0);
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
        placed_coat *made = &map->coats[i];
        box bounds = made->paint.is_opaque ? map->space.view : box_empty();
        for (size_t k = 0; k < made->region_count; k++)
            bounds = box_intersection(bounds, region_bounds(made->regions[k]));
        made->bounds = box_grow(bounds, map->space.slack);
        box_tree_add(&map->tree, made->bounds);
        status = made->edge.status;
    }
    return status == BATTEN_OK && !box_tree_build(&map->tree) ? BATTEN_ERROR_MEMORY : status;
}

batten_status coat_map_build(batten_context *context, const mark_list *list, coat_space space,
                             coat_map *map)
{
    *map = (coat_map){space, .coats = memory_zeroed(list->coats.count, sizeof *map->coats)};
    if (!map->coats)
        return context_no_memory(context);
    for (; map->count < list->coats.count; map->count++)
        map->coats[map->count].paint = list->coats.items[map->count];
    const batten_status status = build_coats(context, map);
    return status == BATTEN_ERROR_MEMORY || status == BATTEN_ERROR_LIMIT
               ? path_error(context, status, 0)
               : status;
}

/* From the top down, since the upper coats cover most. */
batten_status coat_map_sample(batten_context *context, const mark_list *list, coat_space space,
                              coat_map *map)
{
    const size_t count = list->coats.count;
    space.slack = greater(space.slack, SAMPLE_SLACK * point_length(box_size(space.view)));
    *map = (coat_map){space, .coats = memory_zeroed(SAMPLED_COATS, sizeof *map->coats),
                      .is_sample = true};
    if (!map->coats)
        return context_no_memory(context);
    for (size_t i = 0, verbs = 0; i < count; i += 1 + count / SAMPLED_COATS) {
        const coat paint = list->coats.items[count - 1 - i];
        const drawing_shape *shape = shape_of_coat(map, paint);
        const size_t own = shape_path(space.drawing, shape)->verb_count;
        if (!paint.is_opaque || verbs + own > SAMPLED_VERBS ||
            (paint.kind == COAT_ERASER && shape_style(space.drawing, shape)->dash_count))
            continue;
        verbs += own;
        map->coats[map->count++].paint = paint;
    }
    const batten_status status = build_coats(context, map);
    if (status == BATTEN_ERROR_LIMIT) /* a note fails no plot */
        coat_map_fini(map);
    return status == BATTEN_ERROR_MEMORY ? context_no_memory(context) : BATTEN_OK;
}

void coat_map_fini(coat_map *map)
{
    for (size_t i = 0; i < map->count; i++) {
        region_fini(&map->coats[i].area);
        path_fini(&map->coats[i].edge);
    }
    free(map->coats);
    free((void *)map->regions);
    box_tree_fini(&map->tree);
    *map = (coat_map){0};
}
