/* Compares the loops whose boxes meet: from the largest down for depths, and in pairs for groups.
 */
#include "plot/cutting/loop_nest.h"

#include "area/fill_edge.h"
#include "area/path_cutter.h"
#include "base/parallel.h"
#include "geom/search/box_tree.h"
#include "plot/plot_limits.h"

typedef struct {
    double area;
    uint32_t index;
} sized_loop;

typedef struct {
    cut_loop *loops;
    size_t count;
    double accuracy;
    box_tree tree;
    region_search search;
    batten_path scratch, joined;
    ARRAY(sized_loop) around; /* the loops that may hold the one at hand */
    uint32_t at_hand;
    batten_status status;
} loop_nesting;

void loops_unite(const batten_path *polygons, double accuracy, batten_path *edge)
{
    batten_path all = {0};
    fill_edge(polygons, COVER_NONZERO, accuracy / 4, &all);
    path_fail(edge, all.status);
    for (subpath ring = {0}; path_next_subpath(&all, &ring);)
        if (2 * fabs(subpath_polygon_area(ring)) > accuracy * subpath_length(ring))
            path_add_subpath(edge, ring);
    path_fini(&all);
}

static void measure_loop(void *state, size_t index, size_t worker)
{
    (void)worker;
    const loop_nesting *work = state;
    cut_loop *loop = &work->loops[index];
    loops_unite(&loop->polygon, work->accuracy, &loop->edge);
    loop->area = path_area(&loop->edge);
    loop->inside.slack = LOOP_SLACK * work->accuracy;
    region_add_part(&loop->inside, &loop->edge, (region_part){FILL_NONZERO, NULL});
    if (!region_build(&loop->inside))
        path_fail(&loop->edge, BATTEN_ERROR_MEMORY);
    loop->leader = (uint32_t)index;
    loop->next = NO_INDEX;
}

static bool goes_on(loop_nesting *work, batten_status status)
{
    if (work->status == BATTEN_OK)
        work->status = ++work->search.steps > LIMIT_EDGE_TESTS ? BATTEN_ERROR_LIMIT : status;
    return work->status == BATTEN_OK;
}

/* ---- Depths ---- */

static bool may_hold(const cut_loop *outer, const cut_loop *inner)
{
    return box_contains(box_grow(region_bounds(&outer->inside), outer->inside.slack),
                        region_bounds(&inner->inside));
}

static bool holds_loop(loop_nesting *work, const cut_loop *outer, const cut_loop *inner)
{
    path_clear(&work->scratch);
    const bool holds = may_hold(outer, inner) &&
                       !clip_path(&outer->inside, &inner->edge, &work->search, &work->scratch);
    return goes_on(work, work->scratch.status) && holds;
}

static bool add_if_around(void *state, uint32_t index)
{
    loop_nesting *work = state;
    const cut_loop *outer = &work->loops[index], *inner = &work->loops[work->at_hand];
    const bool sound = outer->area <= inner->area || (outer->has_tabs && outer->depth % 2) ||
                       !may_hold(outer, inner) ||
                       ARRAY_PUSH(&work->around, (sized_loop){outer->area, index});
    return goes_on(work, sound ? BATTEN_OK : BATTEN_ERROR_MEMORY);
}

static int compare_sizes(const void *first, const void *second)
{
    const sized_loop *a = first, *b = second;
    if (a->area != b->area)
        return a->area < b->area ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* It is one more than that of the smallest loop around it, unless that is a copy of it. */
static void find_depth(loop_nesting *work, uint32_t index)
{
    cut_loop *loop = &work->loops[index];
    work->at_hand = index;
    work->around.count = 0;
    box_tree_visit(&work->tree, region_bounds(&loop->inside), add_if_around, work);
    if (work->around.count > 1)
        qsort(work->around.items, work->around.count, sizeof(sized_loop), compare_sizes);
    for (size_t i = 0; i < work->around.count && work->status == BATTEN_OK; i++) {
        const cut_loop *outer = &work->loops[work->around.items[i].index];
        if (holds_loop(work, outer, loop)) {
            loop->depth = outer->depth + !holds_loop(work, loop, outer);
            return;
        }
    }
}

static void find_depths(loop_nesting *work)
{
    sized_loop *sizes = memory_array(work->count, sizeof *sizes);
    if (goes_on(work, sizes ? BATTEN_OK : BATTEN_ERROR_MEMORY) && sizes) {
        for (uint32_t i = 0; i < work->count; i++)
            sizes[i] = (sized_loop){work->loops[i].area, i};
        qsort(sizes, work->count, sizeof *sizes, compare_sizes);
        for (size_t i = work->count; i-- > 0 && work->status == BATTEN_OK;)
            find_depth(work, sizes[i].index);
    }
    free(sizes);
}

/* ---- Groups ---- */

static uint32_t leader_of(cut_loop *loops, uint32_t index)
{
    while (loops[index].leader != index)
        index = loops[index].leader = loops[loops[index].leader].leader;
    return index;
}

static size_t count_outer_rings(const batten_path *edge)
{
    size_t count = 0;
    for (subpath ring = {0}; path_next_subpath(edge, &ring);)
        count += subpath_polygon_area(ring) > 0;
    return count;
}

/* Two that touch at a point only are still two parts. */
static bool are_one_piece(loop_nesting *work, const cut_loop *a, const cut_loop *b)
{
    path_clear(&work->scratch);
    clip_path(&a->inside, &b->edge, &work->search, &work->scratch);
    if (!goes_on(work, work->scratch.status) || work->scratch.verb_count == 0)
        return false;
    path_clear(&work->scratch);
    path_clear(&work->joined);
    path_add_path(&work->scratch, &a->edge);
    path_add_path(&work->scratch, &b->edge);
    loops_unite(&work->scratch, work->accuracy, &work->joined);
    work->search.steps += work->scratch.point_count;
    return goes_on(work, work->joined.status) &&
           count_outer_rings(&work->joined) <
               count_outer_rings(&a->edge) + count_outer_rings(&b->edge);
}

static bool group_pair(void *state, uint32_t first, uint32_t second)
{
    loop_nesting *work = state;
    cut_loop *loops = work->loops;
    const uint32_t a = leader_of(loops, first), b = leader_of(loops, second);
    if (a != b && loops[a].pen == loops[b].pen && loops[a].depth == loops[b].depth &&
        !loops[a].has_tabs && !loops[b].has_tabs &&
        are_one_piece(work, &loops[first], &loops[second]))
        loops[a < b ? b : a].leader = a < b ? a : b;
    return goes_on(work, BATTEN_OK);
}

static void find_groups(loop_nesting *work)
{
    cut_loop *loops = work->loops;
    box_tree_visit_pairs(&work->tree, group_pair, work);
    for (uint32_t i = (uint32_t)work->count; i-- > 0;) {
        const uint32_t leader = loops[i].leader = leader_of(loops, i);
        if (leader != i) {
            loops[i].next = loops[leader].next;
            loops[leader].next = i;
        }
    }
}

batten_status loops_nest(batten_context *context, loop_list loops, double accuracy)
{
    loop_nesting work = {loops.items, loops.count, accuracy, .search.most_steps = LIMIT_EDGE_TESTS};
    parallel_for(context, NULL, loops.count, measure_loop, &work);
    for (size_t i = 0; i < loops.count && goes_on(&work, loops.items[i].edge.status); i++)
        box_tree_add(&work.tree, box_grow(region_bounds(&loops.items[i].inside), accuracy));
    if (goes_on(&work, box_tree_build(&work.tree) ? BATTEN_OK : BATTEN_ERROR_MEMORY))
        find_depths(&work);
    if (work.status == BATTEN_OK)
        find_groups(&work);
    box_tree_fini(&work.tree);
    ARRAY_FINI(&work.search.times);
    ARRAY_FINI(&work.around);
    path_fini(&work.scratch);
    path_fini(&work.joined);
    const batten_status status =
        limit_check(context, (double)work.search.steps, EDGE_TEST_LIMIT, 0,
                    "the cuts are too tangled: telling parts from holes is", "leave out --kerf");
    return status == BATTEN_OK ? path_error(context, work.status, 0) : status;
}

void loops_fini(loop_list *loops)
{
    for (size_t i = 0; i < loops->count; i++) {
        path_fini(&loops->items[i].polygon);
        path_fini(&loops->items[i].edge);
        region_fini(&loops->items[i].inside);
    }
    ARRAY_FINI(loops);
}
