/* Lists the walls that have the outside on just one side, and follows them round. */
#include "plot/cutting/part_edges.h"

#include "plot/route/enclosure.h"

/* It has the outside on its right. */
typedef struct {
    grid_edge edge;
    point from;
    uint32_t stroke; /* or NO_INDEX for one that links a gap */
    bool is_followed;
} outer_wall;

typedef struct {
    stroke_list strokes;
    ARRAY(outer_wall) walls; /* by their starts */
    ARRAY(uint32_t) ring;    /* the walls that are being followed, with any copies of them */
} edge_search;

static int compare_walls(const void *first, const void *second)
{
    const outer_wall *a = first, *b = second;
    const int order = grid_compare_rays(a->edge, b->edge);
    return order ? order : (a->stroke > b->stroke) - (a->stroke < b->stroke);
}

static bool list_outer_walls(const enclosure *map, edge_search *search)
{
    for (uint32_t i = 0, owner = 0; i < map->walls.count; i++) {
        const enclosure_wall *wall = &map->walls.items[i];
        while (owner < search->strokes.count && map->first_walls[owner + 1] <= i)
            owner++;
        const bool is_reversed = wall->faces[0] == OUTSIDE_FACE;
        if (is_reversed == (wall->faces[1] == OUTSIDE_FACE) ||
            grid_equal(wall->edge.from, wall->edge.to))
            continue;
        const outer_wall own = {
            is_reversed ? (grid_edge){wall->edge.to, wall->edge.from} : wall->edge,
            is_reversed ? wall->to : wall->from, i < map->cut_walls ? owner : NO_INDEX, false};
        if (!ARRAY_PUSH(&search->walls, own))
            return false;
    }
    if (search->walls.count)
        qsort(search->walls.items, search->walls.count, sizeof(outer_wall), compare_walls);
    return true;
}

/* A wall that starts there and has not been followed, or the count of walls. */
static size_t next_wall(const edge_search *search, grid_point at)
{
    const outer_wall *walls = search->walls.items;
    size_t low = 0, high = search->walls.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const grid_point from = walls[middle].edge.from;
        if (from.x != at.x ? from.x < at.x : from.y < at.y)
            low = middle + 1;
        else
            high = middle;
    }
    while (low < search->walls.count && walls[low].is_followed &&
           grid_equal(walls[low].edge.from, at))
        low++;
    return low < search->walls.count && grid_equal(walls[low].edge.from, at) ? low
                                                                             : search->walls.count;
}

static void follow_ring(edge_search *search, size_t first, batten_path *edges, bool *on_edge)
{
    outer_wall *walls = search->walls.items;
    bool has_open_stroke = false;
    search->ring.count = 0;
    for (size_t i = first; i < search->walls.count; i = next_wall(search, walls[i].edge.to)) {
        for (size_t k = i;
             k < search->walls.count && grid_compare_rays(walls[k].edge, walls[i].edge) == 0; k++) {
            walls[k].is_followed = true;
            has_open_stroke |= walls[k].stroke != NO_INDEX &&
                               stroke_is_open(search->strokes.items[walls[k].stroke]);
            if (!ARRAY_PUSH(&search->ring, (uint32_t)k))
                path_fail(edges, BATTEN_ERROR_MEMORY);
        }
    }
    for (size_t i = 0; has_open_stroke && i < search->ring.count; i++) {
        const outer_wall *wall = &walls[search->ring.items[i]];
        (i == 0 ? path_move_to : path_line_to)(edges, wall->from);
        if (wall->stroke != NO_INDEX)
            on_edge[wall->stroke] = true;
    }
    if (has_open_stroke && search->ring.count)
        path_close(edges);
}

batten_status part_edges_find(batten_context *context, stroke_list strokes, double accuracy,
                              double gap, batten_path *edges, bool *on_edge)
{
    enclosure map = {0};
    edge_search search = {.strokes = strokes};
    batten_status status =
        enclosure_find(context, (enclosure_source){strokes, strokes.count, accuracy, gap}, &map);
    if (status == BATTEN_OK && !list_outer_walls(&map, &search))
        status = context_no_memory(context);
    for (size_t i = 0; status == BATTEN_OK && i < search.walls.count; i++)
        if (!search.walls.items[i].is_followed)
            follow_ring(&search, i, edges, on_edge);
    enclosure_fini(&map);
    free(search.walls.items);
    free(search.ring.items);
    return status == BATTEN_OK ? path_error(context, edges->status, 0) : status;
}
