/* Finds the hot cells that each edge passes, and splits it there. */
#include "area/snap_rounding.h"

#include "base/limit.h"
#include "geom/search/box_tree.h"

enum { GRID_BITS = 30 };

/* A crossing is found in doubles, to within 2^-20 steps. One that is this near the border of its
 * cell makes the neighbour hot too, since a hot cell too many does no harm. */
static const double CROSSING_DOUBT = 1e-5;

typedef struct {
    uint32_t edge;
    int32_t along; /* grows with every cell that the edge passes */
    grid_point cell;
} edge_bend;

typedef struct {
    ARRAY(grid_edge) edges;
    ARRAY(grid_point) crossings;
    ARRAY(edge_bend) bends;
    grid_point cell; /* being looked up */
    size_t tests;
    batten_status status;
} snapping;

static bool check(snapping *work, bool has_memory)
{
    if (!has_memory)
        work->status = BATTEN_ERROR_MEMORY;
    else if (++work->tests > LIMIT_EDGE_TESTS || work->bends.count > LIMIT_SEGMENTS ||
             work->crossings.count > LIMIT_SEGMENTS / 2)
        work->status = BATTEN_ERROR_LIMIT;
    return work->status == BATTEN_OK;
}

static bool is_between(int32_t value, int32_t a, int32_t b)
{
    return a < b ? a <= value && value <= b : b <= value && value <= a;
}

/* Bends the edge through the cell if it passes it. `side` is grid_side() of the two. Returns false
 * without memory. */
static bool bend_if_passing(snapping *work, uint32_t index, grid_point cell, int64_t side)
{
    const grid_edge edge = work->edges.items[index];
    const int64_t across = llabs(edge.to.x - edge.from.x) + llabs(edge.to.y - edge.from.y);
    /* A corner that the edge just touches belongs to one of the two cells beside it. */
    const bool passes = 2 * llabs(side) < across ||
                        (2 * llabs(side) == across && (side > 0) == (edge.to.y < edge.from.y));
    if (!passes || !is_between(cell.x, edge.from.x, edge.to.x) ||
        !is_between(cell.y, edge.from.y, edge.to.y) || grid_equal(cell, edge.from) ||
        grid_equal(cell, edge.to))
        return true;
    const int32_t along = abs(cell.x - edge.from.x) + abs(cell.y - edge.from.y);
    return ARRAY_PUSH(&work->bends, (edge_bend){index, along, cell});
}

static bool add_crossing(snapping *work, grid_edge edge, double t)
{
    const double x = edge.from.x + t * (edge.to.x - edge.from.x) + 0.5;
    const double y = edge.from.y + t * (edge.to.y - edge.from.y) + 0.5;
    bool sound = true;
    for (int32_t i = (int32_t)(x - CROSSING_DOUBT); i <= (int32_t)(x + CROSSING_DOUBT); i++)
        for (int32_t k = (int32_t)(y - CROSSING_DOUBT); k <= (int32_t)(y + CROSSING_DOUBT); k++)
            sound = sound && ARRAY_PUSH(&work->crossings, (grid_point){i, k});
    return sound;
}

static bool are_opposite(int64_t a, int64_t b)
{
    return (a < 0 && b > 0) || (a > 0 && b < 0);
}

/* Every vertex starts an edge, so trying the starts tries them all. */
static bool compare_edges(void *state, uint32_t first, uint32_t second)
{
    snapping *work = state;
    const grid_edge a = work->edges.items[first], b = work->edges.items[second];
    const int64_t a_from = grid_side(b, a.from), a_to = grid_side(b, a.to);
    const int64_t b_from = grid_side(a, b.from), b_to = grid_side(a, b.to);
    const bool cross = are_opposite(a_from, a_to) && are_opposite(b_from, b_to);
    return check(work,
                 bend_if_passing(work, second, a.from, a_from) &&
                     bend_if_passing(work, first, b.from, b_from) &&
                     (!cross || add_crossing(work, a, (double)a_from / (double)(a_from - a_to))));
}

static bool try_crossing(void *state, uint32_t index)
{
    snapping *work = state;
    return check(work, bend_if_passing(work, index, work->cell,
                                       grid_side(work->edges.items[index], work->cell)));
}

static int compare_cells(const void *first, const void *second)
{
    const grid_point *a = first, *b = second;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

static void find_bends(snapping *work)
{
    box_tree tree = {0};
    for (size_t i = 0; i < work->edges.count; i++)
        box_tree_add(&tree, grid_bounds(work->edges.items[i]));
    if (check(work, box_tree_build(&tree)))
        box_tree_visit_pairs(&tree, compare_edges, work);
    grid_point *cells = work->crossings.items;
    if (work->crossings.count && work->status == BATTEN_OK)
        qsort(cells, work->crossings.count, sizeof *cells, compare_cells);
    for (size_t i = 0; i < work->crossings.count && work->status == BATTEN_OK; i++) {
        work->cell = cells[i];
        if (i == 0 || !grid_equal(cells[i], cells[i - 1]))
            box_tree_visit(&tree, grid_bounds((grid_edge){cells[i], cells[i]}), try_crossing, work);
    }
    box_tree_fini(&tree);
}

static int compare_bends(const void *first, const void *second)
{
    const edge_bend *a = first, *b = second;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    return (a->along > b->along) - (a->along < b->along);
}

static void split_edges(snapping *work, snapped_polygons *snapped)
{
    const edge_bend *bends = work->bends.items;
    if (!check(work, ARRAY_RESERVE(&snapped->edges, work->edges.count + work->bends.count)))
        return;
    if (work->bends.count)
        qsort(work->bends.items, work->bends.count, sizeof *bends, compare_bends);
    for (size_t i = 0, next = 0; i < work->edges.count; i++) {
        grid_edge rest = work->edges.items[i];
        for (; next < work->bends.count && bends[next].edge == i; next++) {
            if (!grid_equal(rest.from, bends[next].cell))
                snapped->edges.items[snapped->edges.count++] =
                    (grid_edge){rest.from, bends[next].cell};
            rest.from = bends[next].cell;
        }
        snapped->edges.items[snapped->edges.count++] = rest;
    }
}

static void choose_grid(box bounds, double accuracy, snapped_polygons *snapped)
{
    const point size = box_size(bounds);
    /* The last bits of a double are left for halving edges. */
    const double finest = greater(ldexp(greater(size.x, size.y), 2 - GRID_BITS),
                                  greater(ldexp(box_reach(bounds), -48), 1e-100));
    snapped->step = ldexp(1, ilogb(greater(accuracy, finest)));
    snapped->origin = point_scale(
        (point){floor(bounds.min.x / snapped->step), floor(bounds.min.y / snapped->step)},
        snapped->step);
}

static batten_status snap(const batten_path *polygons, bool are_closed, double accuracy,
                          snapped_polygons *snapped)
{
    snapping work = {.status = polygons->status};
    if (polygons->point_count == 0 ||
        !check(&work, ARRAY_RESERVE(&work.edges, polygons->point_count))) {
        free(work.edges.items);
        return work.status;
    }
    choose_grid(path_hull(polygons), accuracy, snapped);
    for (subpath sub = {0}; path_next_subpath(polygons, &sub);) {
        grid_point from = grid_cell(snapped, are_closed ? subpath_last_point(sub) : sub.points[0]);
        for (size_t i = 0; i < sub.point_count; i++) {
            const grid_point to = grid_cell(snapped, sub.points[i]);
            if (!grid_equal(from, to))
                work.edges.items[work.edges.count++] = (grid_edge){from, to};
            from = to;
        }
        if (!are_closed) /* so that its last vertex starts an edge too */
            work.edges.items[work.edges.count++] = (grid_edge){from, from};
    }
    find_bends(&work);
    if (work.status == BATTEN_OK)
        split_edges(&work, snapped);
    free(work.edges.items);
    free(work.crossings.items);
    free(work.bends.items);
    return work.status;
}

batten_status snap_round(const batten_path *polygons, double accuracy, snapped_polygons *snapped)
{
    return snap(polygons, true, accuracy, snapped);
}

batten_status snap_round_lines(const batten_path *lines, double accuracy, snapped_polygons *snapped)
{
    return snap(lines, false, accuracy, snapped);
}
