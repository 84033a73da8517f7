/* Builds and searches a k-d tree. Every node halves its points, so recursion is at most 32 deep. */
#include "geom/search/point_tree.h"

#include <float.h>

enum { LEAF_POINTS = 12, MOST_LEAVES_SEARCHED = 48 };

typedef struct {
    size_t node, first, end;
} branch;

static branch root_of(const point_tree *tree)
{
    return (branch){1, 0, tree->points.count};
}

static branch child_of(branch parent, bool upper)
{
    const size_t middle = (parent.first + parent.end) / 2;
    return upper ? (branch){2 * parent.node + 1, middle, parent.end}
                 : (branch){2 * parent.node, parent.first, middle};
}

void point_tree_fini(point_tree *tree)
{
    free(tree->points.items);
    free(tree->boxes);
    free(tree->live);
    free(tree->slots);
    free(tree->gone);
    *tree = (point_tree){0};
}

void point_tree_add(point_tree *tree, point at, uint32_t tag)
{
    const tree_point added = {at, tag, (uint32_t)tree->points.count};
    tree->failed |= !ARRAY_PUSH(&tree->points, added);
}

static double key_of(const tree_point *p, bool by_y)
{
    return by_y ? p->at.y : p->at.x;
}

/* Moves the points below `limit` to the front, without a branch to mispredict. */
static size_t partition(tree_point *points, size_t first, size_t end, bool by_y, double limit)
{
    for (size_t i = first; i < end; i++) {
        const tree_point moved = points[i];
        points[i] = points[first];
        points[first] = moved;
        first += key_of(&moved, by_y) < limit;
    }
    return first;
}

/* Quickselect, with the median of three scattered points as the pivot. */
static void select_middle(tree_point *points, size_t first, size_t end, bool by_y)
{
    const size_t middle = (first + end) / 2;
    uint64_t seed = end;
    while (first < middle && middle < end) {
        double keys[3];
        for (size_t i = 0; i < 3; i++) {
            seed = seed * 6364136223846793005U + 1; /* Knuth's MMIX multiplier */
            keys[i] = key_of(&points[first + (size_t)((seed >> 32) * (end - first) >> 32)], by_y);
        }
        const double pivot = clamp(keys[0], lesser(keys[1], keys[2]), greater(keys[1], keys[2]));
        const size_t below = partition(points, first, end, by_y, pivot);
        if (below == first) /* the pivot is the least: set its equals aside */
            first = partition(points, first, end, by_y, nextafter(pivot, INFINITY));
        else if (below <= middle)
            first = below;
        else
            end = below;
    }
}

static void build_branch(point_tree *tree, branch b)
{
    box bounds = box_empty();
    for (size_t i = b.first; i < b.end; i++)
        bounds = box_include(bounds, tree->points.items[i].at);
    tree->boxes[b.node] = bounds;
    if (b.node >= tree->first_leaf)
        return;
    select_middle(tree->points.items, b.first, b.end, box_size(bounds).y > box_size(bounds).x);
    build_branch(tree, child_of(b, false));
    build_branch(tree, child_of(b, true));
}

static void count_branch(point_tree *tree, branch b)
{
    tree->live[b.node] = (uint32_t)(b.end - b.first);
    if (b.node < tree->first_leaf) {
        count_branch(tree, child_of(b, false));
        count_branch(tree, child_of(b, true));
    }
}

void point_tree_restore(point_tree *tree)
{
    memset(tree->gone, 0, tree->points.count * sizeof *tree->gone);
    count_branch(tree, root_of(tree));
}

bool point_tree_build(point_tree *tree)
{
    const size_t count = tree->points.count;
    tree->first_leaf = 1;
    while (tree->first_leaf * LEAF_POINTS < count)
        tree->first_leaf *= 2;
    tree->boxes = memory_array(2 * tree->first_leaf, sizeof *tree->boxes);
    tree->live = memory_array(2 * tree->first_leaf, sizeof *tree->live);
    tree->slots = memory_array(count, sizeof *tree->slots);
    tree->gone = memory_array(count, sizeof *tree->gone);
    if (tree->failed || !tree->boxes || !tree->live || !tree->slots || !tree->gone)
        return false;
    build_branch(tree, root_of(tree));
    for (size_t i = 0; i < count; i++)
        tree->slots[tree->points.items[i].index] = (uint32_t)i;
    point_tree_restore(tree);
    return true;
}

void point_tree_remove(point_tree *tree, size_t index)
{
    const size_t slot = tree->slots[index];
    if (tree->gone[slot])
        return;
    tree->gone[slot] = true;
    for (branch b = root_of(tree); b.node < 2 * tree->first_leaf;
         b = child_of(b, slot >= (b.first + b.end) / 2))
        tree->live[b.node]--;
}

typedef struct {
    const point_tree *tree;
    point at;
    double bound; /* a hit's squared distance is below it */
    tree_hit *hits;
    size_t count, most, leaves_left;
} tree_search;

static void add_hit(tree_search *search, tree_hit hit)
{
    tree_hit *hits = search->hits;
    size_t place = 0;
    while (place < search->count && hits[place].tag != hit.tag)
        place++;
    if (place < search->count && hits[place].squared <= hit.squared)
        return;
    if (place == search->most)
        place--;
    else if (place == search->count)
        search->count++;
    for (; place > 0 && hits[place - 1].squared > hit.squared; place--)
        hits[place] = hits[place - 1];
    hits[place] = hit;
    if (search->count == search->most)
        search->bound = hits[search->most - 1].squared;
}

static inline double squared_to_node(const tree_search *search, size_t node)
{
    const box *b = &search->tree->boxes[node];
    const point nearest = {clamp(search->at.x, b->min.x, b->max.x),
                           clamp(search->at.y, b->min.y, b->max.y)};
    return search->tree->live[node] ? point_distance_squared(nearest, search->at) : INFINITY;
}

static void search_branch(tree_search *search, branch b)
{
    const point_tree *tree = search->tree;
    while (b.node < tree->first_leaf) {
        const double lower = squared_to_node(search, 2 * b.node);
        const double upper = squared_to_node(search, 2 * b.node + 1);
        if (!(lesser(lower, upper) < search->bound))
            return;
        const branch near = child_of(b, upper < lower);
        /* A small radius seldom reaches both children, and then needs no recursion. */
        if (!(greater(lower, upper) < search->bound)) {
            b = near;
            continue;
        }
        search_branch(search, near);
        if (!(greater(lower, upper) < search->bound) || search->leaves_left == 0)
            return;
        b = child_of(b, !(upper < lower));
    }
    search->leaves_left--;
    for (size_t i = b.first; i < b.end; i++) {
        const tree_point *p = &tree->points.items[i];
        const double squared = point_distance_squared(p->at, search->at);
        if (squared < search->bound && !tree->gone[i])
            add_hit(search, (tree_hit){squared, p->tag, p->index});
    }
}

size_t point_tree_nearest(const point_tree *tree, point at, double radius, tree_hit *hits,
                          size_t most)
{
    const double bound = radius * radius * (1 + 4 * DBL_EPSILON) + DBL_MIN;
    tree_search search = {tree, at, bound, hits, 0, most, MOST_LEAVES_SEARCHED};
    search_branch(&search, root_of(tree));
    return search.count;
}

static void visit_branch(const point_tree *tree, branch b, box within, tree_visitor visit,
                         void *state)
{
    if (!tree->live[b.node] || !box_overlaps(tree->boxes[b.node], within))
        return;
    if (b.node < tree->first_leaf) {
        visit_branch(tree, child_of(b, false), within, visit, state);
        visit_branch(tree, child_of(b, true), within, visit, state);
        return;
    }
    for (size_t i = b.first; i < b.end; i++) {
        const tree_point *p = &tree->points.items[i];
        if (!tree->gone[i] && box_contains(within, (box){p->at, p->at}))
            visit(state, p);
    }
}

void point_tree_visit(const point_tree *tree, box within, tree_visitor visit, void *state)
{
    visit_branch(tree, root_of(tree), within, visit, state);
}
