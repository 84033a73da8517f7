/* Floods the medial axis to list its parts, and again to find their blots. */
#include "ops/ink/ink_map.h"

/* In widths: the radius of the finest discs, and the side of a square as large as a pinhole. */
static const double FINEST = 0.1, PINHOLE = 0.25;
/* A figure, such as a triangle or a star, narrows steadily from its largest disc, as a dot does:
 * its area over its perimeter is about half that disc's radius, where a line's is all of it. In
 * discs, its area is more than a square's 1.27, and less than a tapered stroke's. */
static const double FIGURE_TAPER = 0.56, LEAST_FIGURE_DISCS = 1.4, MOST_FIGURE_DISCS = 3.5;
/* Of the greatest width: a smaller figure may be a comma or a flick of the pen. */
static const double FIGURE_SHARE = 0.6;
/* Where two lines cross or merge, the ink is up to twice as wide as they are. More is a blot. */
static const double BLOT_WIDTH = 2.2;
/* A longer stretch of wide ink is a heavy line, unless it is this many times the greatest width. */
static const double OVER_LIMIT = 1.5;
/* In its radii: how far the points of a blot stick out. That of a 40 degree arrow is at 2.9. */
static const double POINT_REACH = 3.2;

void ink_map_fini(ink_map *map)
{
    medial_axis_fini(&map->axis);
    box_tree_fini(&map->triangles);
    free(map->parts.items);
    free(map->order);
    free(map->part_of);
    free(map->kinds);
}

void ink_map_corners(const ink_map *map, uint32_t index, point corners[3])
{
    for (uint32_t i = 0; i < 3; i++)
        corners[i] = medial_contact(&map->axis, index, i);
}

double ink_map_area(const ink_map *map, uint32_t index)
{
    point corners[3];
    ink_map_corners(map, index, corners);
    return point_cross(point_sub(corners[1], corners[0]), point_sub(corners[2], corners[0])) / 2;
}

/* ---- Parts ---- */

/* Appends the discs that are connected with one to the order, and returns its new length. */
static size_t list_part(ink_map *map, uint32_t first, size_t count)
{
    const uint32_t part = (uint32_t)map->parts.count;
    double area = 0, perimeter = 0;
    map->part_of[first] = part;
    map->order[count] = first;
    for (size_t i = count++; i < count; i++) {
        const uint32_t own = map->order[i];
        area += ink_map_area(map, own);
        for (uint32_t side = 0; side < 3; side++) {
            const uint32_t next = medial_neighbour(&map->axis, own, side);
            if (next == NO_INDEX) {
                perimeter += point_distance(medial_contact(&map->axis, own, side),
                                            medial_contact(&map->axis, own, side + 1));
            } else if (map->part_of[next] == NO_INDEX) {
                map->part_of[next] = part;
                map->order[count++] = next;
            }
        }
    }
    return ARRAY_PUSH(&map->parts, (ink_part){area / perimeter, false}) ? count : 0;
}

static bool list_parts(ink_map *map)
{
    const size_t count = map->axis.count;
    map->order = memory_array(count, sizeof *map->order);
    map->part_of = memory_array(count, sizeof *map->part_of);
    map->kinds = memory_zeroed(count, sizeof *map->kinds);
    if (!map->order || !map->part_of || !map->kinds)
        return false;
    memset(map->part_of, 0xFF, count * sizeof *map->part_of);
    size_t listed = 0;
    for (uint32_t i = 0; i < count; i++) {
        point corners[3];
        ink_map_corners(map, i, corners);
        box_tree_add(
            &map->triangles,
            box_include(box_include((box){corners[0], corners[0]}, corners[1]), corners[2]));
        if (map->part_of[i] == NO_INDEX && (listed = list_part(map, i, listed)) == 0)
            return false;
    }
    return box_tree_build(&map->triangles);
}

batten_status ink_map_build(ink_map *map, const batten_path *edge, double width)
{
    batten_path solid = {.status = edge->status};
    for (subpath sub = {0}; path_next_subpath(edge, &sub);)
        if (subpath_polygon_area(sub) > 0 ||
            -subpath_polygon_area(sub) > PINHOLE * width * PINHOLE * width)
            path_add_subpath(&solid, sub);
    const batten_status status = medial_axis_find(&solid, FINEST * width, &map->axis);
    path_fini(&solid);
    return status == BATTEN_OK && !list_parts(map) ? BATTEN_ERROR_MEMORY : status;
}

/* ---- What is too wide ---- */

static void judge_part(ink_map *map, const uint32_t *discs, size_t count, double max_width)
{
    ink_part *part = &map->parts.items[map->part_of[discs[0]]];
    double area = 0, wide_area = 0, widest = 0;
    for (size_t i = 0; i < count; i++) {
        const double width = 2 * map->axis.discs[discs[i]].radius;
        const double own = ink_map_area(map, discs[i]);
        area += own;
        wide_area += width > max_width ? own : 0;
        widest = greater(widest, width);
    }
    const double in_discs = area / (PI * widest * widest / 4);
    const bool is_figure = part->pen_radius < FIGURE_TAPER * widest / 2 &&
                           in_discs > LEAST_FIGURE_DISCS && in_discs < MOST_FIGURE_DISCS;
    const double counted = is_figure ? widest / FIGURE_SHARE : widest;
    map->widest = greater(map->widest, counted);
    part->is_wide = is_figure ? counted > max_width : wide_area > area / 2;
}

typedef struct {
    ink_map *map;
    uint32_t *queue;
    uint32_t *seen_from; /* the mark of the last flood that reached each disc, or 0 */
} blot_search;

/* Lists the discs that are connected with one by discs of at least this radius, within `reach`. */
static size_t flood(const blot_search *search, uint32_t first, double least, disc reach,
                    uint32_t mark)
{
    const medial_axis *axis = &search->map->axis;
    size_t count = 1;
    search->queue[0] = first;
    search->seen_from[first] = mark;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t side = 0; side < 3; side++) {
            const uint32_t next = medial_neighbour(axis, search->queue[i], side);
            if (next == NO_INDEX || search->seen_from[next] == mark ||
                axis->discs[next].radius < least ||
                point_distance(axis->discs[next].centre, reach.centre) > reach.radius)
                continue;
            search->seen_from[next] = mark;
            search->queue[count++] = next;
        }
    }
    return count;
}

static size_t ways_on(const ink_map *map, uint32_t index)
{
    size_t ways = 0;
    for (uint32_t side = 0; side < 3; side++) {
        const uint32_t next = medial_neighbour(&map->axis, index, side);
        ways += next != NO_INDEX && map->kinds[next] != DISC_OF_POINT;
    }
    return ways;
}

/* The points are the dead ends near a blot, which are peeled from their tips inwards. */
static void mark_points(const blot_search *search, uint32_t widest)
{
    ink_map *map = search->map;
    const disc own = map->axis.discs[widest];
    for (size_t i =
             flood(search, widest, 0, (disc){own.centre, POINT_REACH * own.radius}, widest + 2);
         i-- > 0;)
        if (map->kinds[search->queue[i]] == DISC_OF_LINE && ways_on(map, search->queue[i]) < 2)
            map->kinds[search->queue[i]] = DISC_OF_POINT;
}

/* Judges the stretch of discs of at least this radius round one of them. */
static void judge_swelling(const blot_search *search, uint32_t first, double least,
                           double max_width)
{
    ink_map *map = search->map;
    const disc *discs = map->axis.discs;
    const size_t count = flood(search, first, least, (disc){{0, 0}, INFINITY}, 1);
    uint32_t widest = first;
    double area = 0;
    for (size_t i = 0; i < count; i++) {
        area += ink_map_area(map, search->queue[i]);
        widest = discs[search->queue[i]].radius > discs[widest].radius ? search->queue[i] : widest;
    }
    const double radius = discs[widest].radius;
    const bool is_compact = area < MOST_FIGURE_DISCS * PI * radius * radius &&
                            radius > BLOT_WIDTH * map->parts.items[map->part_of[first]].pen_radius;
    for (size_t i = 0; i < count; i++) {
        const uint32_t own = search->queue[i];
        if (is_compact ||
            (2 * radius > OVER_LIMIT * max_width && 2 * discs[own].radius > max_width))
            map->kinds[own] = DISC_OF_BLOT;
    }
    if (map->kinds[widest] == DISC_OF_BLOT)
        mark_points(search, widest);
}

bool ink_map_judge(ink_map *map, double max_width)
{
    const size_t count = map->axis.count;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && map->part_of[map->order[end]] == map->part_of[map->order[first]])
            end++;
        judge_part(map, map->order + first, end - first, max_width);
    }
    const blot_search search = {map, memory_array(count, sizeof *search.queue),
                                memory_zeroed(count, sizeof *search.seen_from)};
    const bool sound = search.queue && search.seen_from;
    memset(map->kinds, DISC_OF_LINE, count);
    for (uint32_t i = 0; sound && i < count; i++) {
        const ink_part part = map->parts.items[map->part_of[i]];
        const double least = lesser(OVER_LIMIT * part.pen_radius, max_width / 2);
        if (!part.is_wide && !search.seen_from[i] && map->axis.discs[i].radius >= least)
            judge_swelling(&search, i, least, max_width);
    }
    free(search.queue);
    free(search.seen_from);
    return sound;
}

/* ---- Where a point lies ---- */

typedef struct {
    const ink_map *map;
    point at;
    double squared;
    uint32_t nearest;
} triangle_query;

static bool try_triangle(void *state, uint32_t index)
{
    triangle_query *query = state;
    point corners[3];
    ink_map_corners(query->map, index, corners);
    double squared = INFINITY;
    for (size_t i = 0; i < 3; i++) {
        const point from = corners[i], to = corners[(i + 1) % 3];
        if (point_cross(point_sub(to, from), point_sub(query->at, from)) < 0)
            squared = lesser(squared, point_segment_distance_squared(query->at, from, to));
    }
    squared = isinf(squared) ? 0 : squared;
    if (squared <= query->squared) {
        query->squared = squared;
        query->nearest = index;
    }
    return squared > 0;
}

uint32_t ink_map_locate(const ink_map *map, point at, double reach)
{
    triangle_query query = {map, at, reach * reach, NO_INDEX};
    if (box_tree_visit(&map->triangles, (box){at, at}, try_triangle, &query))
        box_tree_visit(&map->triangles, box_grow((box){at, at}, reach), try_triangle, &query);
    return query.nearest;
}
