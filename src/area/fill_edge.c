/* After snap rounding the edges form a planar graph. Crossing an edge changes the winding number by
 * the edge's weight, so one ray for each connected part gives it on both sides of every edge. */
#include "area/fill_edge.h"

#include "area/snap_rounding.h"
#include "base/limit.h"
#include "geom/search/box_tree.h"

/* An edge as it leaves one of its ends. Those of one vertex stand together, anticlockwise. */
typedef struct {
    grid_edge edge;
    uint32_t number; /* twice the snapped edge's index, plus 1 if it runs backwards */
    uint32_t twin;
    int32_t weight;  /* how many more edges run this way than the other */
    int32_t winding; /* on its left */
    bool is_wound, is_traced;
} graph_ray;

typedef struct {
    snapped_polygons snapped;
    graph_ray *rays;
    size_t count;
    cover_rule rule;
    box_tree tree; /* of the rays, once a second part needs it */
    ARRAY(uint32_t) pending;
    /* For a ray cast leftwards from `probe`. */
    grid_point probe;
    int32_t winding;
    size_t tests;
} edge_graph;

static int compare_rays(const void *first, const void *second)
{
    const graph_ray *a = first, *b = second;
    const int order = grid_compare_rays(a->edge, b->edge);
    return order ? order : (a->number > b->number) - (a->number < b->number);
}

/* Edges that coincide become one, under the least of their numbers, and those that cancel go. */
static bool build_graph(edge_graph *graph)
{
    const size_t count = 2 * graph->snapped.edges.count;
    graph_ray *rays = graph->rays = memory_array(count, sizeof *rays);
    uint32_t *places = memory_array(count, sizeof *places);
    const bool sound = rays && places;
    for (uint32_t i = 0; sound && i < count; i += 2) {
        const grid_edge edge = graph->snapped.edges.items[i / 2];
        rays[i] = (graph_ray){edge, i, .weight = 1};
        rays[i + 1] = (graph_ray){{edge.to, edge.from}, i + 1, .weight = -1};
    }
    if (sound)
        qsort(rays, count, sizeof *rays, compare_rays);
    for (size_t i = 0; sound && i < count;) {
        graph_ray merged = rays[i++];
        while (i < count && grid_equal(rays[i].edge.from, merged.edge.from) &&
               grid_equal(rays[i].edge.to, merged.edge.to))
            merged.weight += rays[i++].weight;
        places[merged.number] = (uint32_t)graph->count;
        if (merged.weight != 0)
            rays[graph->count++] = merged;
    }
    for (size_t i = 0; sound && i < graph->count; i++)
        rays[i].twin = places[rays[i].number ^ 1];
    free(places);
    return sound;
}

/* The next ray clockwise about the same vertex. */
static uint32_t clockwise(const edge_graph *graph, uint32_t index)
{
    const graph_ray *rays = graph->rays;
    const grid_point vertex = rays[index].edge.from;
    if (index > 0 && grid_equal(rays[index - 1].edge.from, vertex))
        return index - 1;
    while (index + 1 < graph->count && grid_equal(rays[index + 1].edge.from, vertex))
        index++;
    return index;
}

static bool count_crossing(void *state, uint32_t index)
{
    edge_graph *graph = state;
    const graph_ray *ray = &graph->rays[index];
    if (ray->edge.from.y > graph->probe.y && grid_side(ray->edge, graph->probe) > 0)
        graph->winding += ray->weight;
    return ++graph->tests <= LIMIT_EDGE_TESTS;
}

/* Sets graph->winding to the number just left of a part's leftmost vertex. */
static batten_status cast_ray(edge_graph *graph, grid_point vertex)
{
    if (!graph->tree.nodes) {
        for (size_t i = 0; i < graph->count; i++) {
            const grid_edge edge = graph->rays[i].edge;
            box_tree_add(&graph->tree, edge.to.y < edge.from.y ? grid_bounds(edge) : box_empty());
        }
        if (!box_tree_build(&graph->tree))
            return BATTEN_ERROR_MEMORY;
    }
    graph->probe = vertex;
    graph->winding = 0;
    return box_tree_visit(&graph->tree, grid_bounds((grid_edge){{0, vertex.y}, vertex}),
                          count_crossing, graph)
               ? BATTEN_OK
               : BATTEN_ERROR_LIMIT;
}

static bool wind(edge_graph *graph, uint32_t index, int32_t winding)
{
    graph_ray *ray = &graph->rays[index];
    if (ray->is_wound)
        return true;
    ray->is_wound = true;
    ray->winding = winding;
    return ARRAY_PUSH(&graph->pending, index);
}

/* In sorted order a part's first ray leaves its leftmost vertex, with the outside on its right. */
static batten_status find_windings(edge_graph *graph)
{
    const graph_ray *rays = graph->rays;
    for (uint32_t first = 0; first < graph->count; first++) {
        if (rays[first].is_wound)
            continue;
        const batten_status status = first ? cast_ray(graph, rays[first].edge.from) : BATTEN_OK;
        if (status != BATTEN_OK)
            return status;
        bool sound = wind(graph, first, graph->winding + rays[first].weight);
        while (sound && graph->pending.count) {
            const uint32_t index = graph->pending.items[--graph->pending.count];
            const int32_t right = rays[index].winding - rays[index].weight;
            sound =
                wind(graph, rays[index].twin, right) && wind(graph, clockwise(graph, index), right);
        }
        if (!sound)
            return BATTEN_ERROR_MEMORY;
    }
    return BATTEN_OK;
}

static bool covers(cover_rule rule, int32_t winding)
{
    if (rule == COVER_NONZERO)
        return winding != 0;
    if (rule == COVER_ODD)
        return winding % 2 != 0;
    return winding >= (rule == COVER_TWICE ? 2 : 1);
}

static bool is_on_edge(const edge_graph *graph, uint32_t index)
{
    const graph_ray *ray = &graph->rays[index];
    return covers(graph->rule, ray->winding) && !covers(graph->rule, ray->winding - ray->weight);
}

static uint32_t next_on_edge(const edge_graph *graph, uint32_t index)
{
    do
        index = clockwise(graph, index);
    while (!is_on_edge(graph, index));
    return index;
}

/* A vertex on a straight line goes, unless another ring touches it. The first is a corner. */
static void trace_ring(edge_graph *graph, uint32_t first, batten_path *out)
{
    graph_ray *rays = graph->rays;
    bool keeps_vertex = true;
    for (uint32_t index = first; !rays[index].is_traced;) {
        const grid_edge edge = rays[index].edge;
        if (keeps_vertex)
            (index == first ? path_move_to : path_line_to)(out,
                                                           grid_place(&graph->snapped, edge.from));
        rays[index].is_traced = true;
        index = next_on_edge(graph, rays[index].twin);
        keeps_vertex =
            grid_side(edge, rays[index].edge.to) != 0 || next_on_edge(graph, index) != index;
    }
    path_close(out);
}

void fill_edge(const batten_path *polygons, cover_rule rule, double accuracy, batten_path *out)
{
    edge_graph graph = {.rule = rule};
    batten_status status = snap_round(polygons, accuracy, &graph.snapped);
    if (status == BATTEN_OK)
        status = build_graph(&graph) ? find_windings(&graph) : BATTEN_ERROR_MEMORY;
    for (uint32_t i = 0; status == BATTEN_OK && i < graph.count; i++)
        if (!graph.rays[i].is_traced && is_on_edge(&graph, i))
            trace_ring(&graph, i, out);
    path_fail(out, status);
    box_tree_fini(&graph.tree);
    free(graph.snapped.edges.items);
    free(graph.rays);
    free(graph.pending.items);
}

void polygons_reverse(batten_path *polygons)
{
    for (subpath ring = {0}; path_next_subpath(polygons, &ring);) {
        point *points = polygons->points + (ring.points - polygons->points);
        for (size_t i = 1, k = ring.point_count - 1; i < k; i++, k--) {
            const point swapped = points[i];
            points[i] = points[k];
            points[k] = swapped;
        }
    }
}
