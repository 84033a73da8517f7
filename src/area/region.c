/* Builds a region's index: a binary tree over its edges in the order in which they are drawn. */
#include "area/region.h"

#include "geom/search/point_tree.h"

enum { LEAF_EDGES = 6, FEW_RINGS = 8 };

void region_fini(region *area)
{
    free(area->parts.items);
    free(area->cuts.items);
    free(area->rings.items);
    free(area->points.items);
    free(area->ring_of);
    free(area->nodes);
    *area = (region){0};
}

static bool add_ring(region *area, subpath sub)
{
    const size_t first = area->points.count, count = sub.point_count + 1;
    const region_ring ring = {(uint32_t)first, (uint32_t)count, (uint32_t)area->parts.count};
    if (!ARRAY_RESERVE(&area->points, first + count) || !ARRAY_PUSH(&area->rings, ring))
        return false;
    memcpy(area->points.items + first, sub.points, sub.point_count * sizeof(point));
    area->points.items[first + count - 1] = sub.points[0];
    area->points.count += count;
    return true;
}

void region_add_part(region *area, const batten_path *outline, region_part part)
{
    area->failed |= outline->status != BATTEN_OK;
    for (subpath sub = {0}; !area->failed && path_next_subpath(outline, &sub);)
        area->failed = sub.point_count > 2 && !add_ring(area, sub);
    area->failed |= !ARRAY_PUSH(&area->parts, part);
    const size_t cuts = area->cuts.count;
    if (part.cut && (cuts == 0 || area->cuts.items[cuts - 1].cut != part.cut))
        area->failed |= !ARRAY_PUSH(&area->cuts, part);
}

typedef struct {
    uint32_t part_rank, rank;
    region_ring ring;
} ranked_ring;

static int compare_rings(const void *a, const void *b)
{
    const ranked_ring *p = a, *q = b;
    if (p->part_rank != q->part_rank)
        return p->part_rank < q->part_rank ? -1 : 1;
    return (p->rank > q->rank) - (p->rank < q->rank);
}

/* Puts rings that are near each other next to each other, keeping those of a part together. */
static bool gather_rings(region *area)
{
    region_ring *rings = area->rings.items;
    const size_t count = area->rings.count;
    point_tree tree = {0};
    for (size_t i = 0; i < count; i++)
        point_tree_add(&tree, area->points.items[rings[i].first], 0);
    ranked_ring *ranked = memory_array(count, sizeof *ranked);
    point *points = memory_array(area->points.capacity, sizeof *points);
    const bool sound = ranked && points && point_tree_build(&tree);
    if (sound) {
        for (size_t i = 0; i < count; i++) {
            const bool same_part = i > 0 && rings[i].part == rings[i - 1].part;
            const uint32_t part_rank = same_part ? ranked[i - 1].part_rank : tree.slots[i];
            ranked[i] = (ranked_ring){part_rank, tree.slots[i], rings[i]};
        }
        qsort(ranked, count, sizeof *ranked, compare_rings);
        for (uint32_t i = 0, first = 0; i < count; first += rings[i++].count) {
            rings[i] = ranked[i].ring;
            memcpy(points + first, area->points.items + rings[i].first,
                   rings[i].count * sizeof *points);
            rings[i].first = first;
        }
        point *const old = area->points.items;
        area->points.items = points;
        points = old;
    }
    point_tree_fini(&tree);
    free(ranked);
    free(points);
    return sound;
}

/* A node holds the points from `first` to `last`, and shares the one between its children. */
static void build_node(region *area, size_t index, size_t first, size_t last)
{
    const point *points = area->points.items;
    region_node node = {.bounds = box_empty(), .low = INFINITY, .high = -INFINITY};
    point longest = {0, 0};
    for (size_t i = first; i <= last; i++) {
        const point across = point_sub(points[i], points[first]);
        longest = point_dot(across, across) > point_dot(longest, longest) ? across : longest;
        node.bounds = box_include(node.bounds, points[i]);
    }
    node.normal = point_perpendicular(point_unit(longest));
    for (size_t i = first; i <= last; i++) {
        node.low = lesser(node.low, point_dot(node.normal, points[i]) - area->slack);
        node.high = greater(node.high, point_dot(node.normal, points[i]) + area->slack);
    }
    node.bounds = box_grow(node.bounds, area->slack);
    area->nodes[index] = node;
    if (index < area->first_leaf) {
        build_node(area, 2 * index, first, (first + last) / 2);
        build_node(area, 2 * index + 1, (first + last) / 2, last);
    }
}

bool region_build(region *area)
{
    const size_t count = area->points.count;
    if (area->failed || (area->rings.count > FEW_RINGS && !gather_rings(area)))
        return false;
    if (count == 0)
        return true;
    area->first_leaf = 1;
    while (area->first_leaf * LEAF_EDGES < count)
        area->first_leaf *= 2;
    area->ring_of = memory_array(count, sizeof *area->ring_of);
    area->nodes = memory_array(2 * area->first_leaf, sizeof *area->nodes);
    if (!area->ring_of || !area->nodes)
        return false;
    for (uint32_t i = 0; i < area->rings.count; i++)
        for (size_t k = 0; k < area->rings.items[i].count; k++)
            area->ring_of[area->rings.items[i].first + k] = i;
    build_node(area, 1, 0, count - 1);
    return true;
}

box region_bounds(const region *area)
{
    box bounds = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
    for (; area; area = area->within)
        bounds = box_intersection(
            bounds, area->nodes ? box_grow(area->nodes[1].bounds, -area->slack) : box_empty());
    return bounds;
}

bool region_of_box(region *area, box b, matrix transform, double slack)
{
    batten_path outline = {0};
    path_add_box(&outline, b);
    path_transform(&outline, transform);
    area->slack = slack;
    region_add_part(area, &outline, (region_part){FILL_NONZERO, NULL});
    path_fini(&outline);
    return region_build(area);
}
