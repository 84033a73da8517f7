/* A packed binary tree over boxes that are sorted along a Z-order curve. Recursion is as deep as
 * the tree, or twice that for pairs. */
#include "geom/search/box_tree.h"

enum { LEAF_BOXES = 4, KEY_BITS = 32, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

void box_tree_fini(box_tree *tree)
{
    free(tree->boxes.items);
    free(tree->nodes);
    *tree = (box_tree){0};
}

void box_tree_add(box_tree *tree, box bounds)
{
    const tree_box added = {box_is_empty(bounds) ? box_empty() : bounds,
                            (uint32_t)tree->boxes.count, 0};
    tree->failed |= !ARRAY_PUSH(&tree->boxes, added);
}

/* Puts a zero between the 16 bits of a share of the whole. */
static uint32_t spread(double share)
{
    uint32_t bits = (uint32_t)clamp(share * UINT16_MAX, 0, UINT16_MAX);
    bits = (bits | bits << 8) & 0x00FF00FFU;
    bits = (bits | bits << 4) & 0x0F0F0F0FU;
    bits = (bits | bits << 2) & 0x33333333U;
    return (bits | bits << 1) & 0x55555555U;
}

/* A radix sort, whose even number of passes ends in the array that it began in. */
static bool sort_by_key(tree_box *boxes, size_t count)
{
    tree_box *const spare = memory_array(count, sizeof *spare), *from = boxes, *to = spare;
    for (unsigned shift = 0; spare && shift < KEY_BITS; shift += DIGIT_BITS) {
        uint32_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(from[i].key >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++)
            to[starts[(from[i].key >> shift) % DIGITS]++] = from[i];
        tree_box *const sorted = to;
        to = from;
        from = sorted;
    }
    const bool sound = spare != NULL;
    free(spare);
    return sound;
}

bool box_tree_build(box_tree *tree)
{
    tree_box *boxes = tree->boxes.items;
    const size_t count = tree->boxes.count;
    box all = box_empty();
    for (size_t i = 0; i < count; i++)
        all = box_union(all, boxes[i].bounds);
    const double scale = 1 / greater(box_size(all).x, box_size(all).y);
    for (size_t i = 0; i < count; i++) {
        const point centre = point_lerp(boxes[i].bounds.min, boxes[i].bounds.max, 0.5);
        const point share = point_scale(point_sub(centre, all.min), scale);
        boxes[i].key = spread(share.x) << 1 | spread(share.y);
    }
    tree->first_leaf = 1;
    while (tree->first_leaf * LEAF_BOXES < count)
        tree->first_leaf *= 2;
    tree->nodes = memory_array(2 * tree->first_leaf, sizeof *tree->nodes);
    if (tree->failed || !tree->nodes || !sort_by_key(boxes, count))
        return false;
    box *leaves = tree->nodes + tree->first_leaf;
    for (size_t i = 0; i < tree->first_leaf; i++)
        leaves[i] = box_empty();
    for (size_t i = 0; i < count; i++)
        leaves[i / LEAF_BOXES] = box_union(leaves[i / LEAF_BOXES], boxes[i].bounds);
    for (size_t node = tree->first_leaf - 1; node > 0; node--)
        tree->nodes[node] = box_union(tree->nodes[2 * node], tree->nodes[2 * node + 1]);
    return true;
}

static inline bool boxes_meet(const box *a, const box *b)
{
    return (a->min.x <= b->max.x) & (b->min.x <= a->max.x) & (a->min.y <= b->max.y) &
           (b->min.y <= a->max.y);
}

static size_t leaf_start(const box_tree *tree, size_t node)
{
    return size_min((node - tree->first_leaf) * LEAF_BOXES, tree->boxes.count);
}

bool box_tree_visit(const box_tree *tree, box within, box_visitor visit, void *state)
{
    const tree_box *boxes = tree->boxes.items;
    for (size_t node = 1; node > 0;) {
        const bool meets = boxes_meet(&tree->nodes[node], &within);
        if (meets && node < tree->first_leaf) {
            node *= 2;
            continue;
        }
        for (size_t i = meets ? leaf_start(tree, node) : 0; meets && i < leaf_start(tree, node + 1);
             i++)
            if (boxes_meet(&boxes[i].bounds, &within) && !visit(state, boxes[i].index))
                return false;
        /* On to the next sibling, of this node or of one above it. */
        while (node % 2 == 1)
            node /= 2;
        node += node > 0;
    }
    return true;
}

/* The nodes are on one level, and `a` is not after `b`. */
static bool visit_pairs(const box_tree *tree, size_t a, size_t b, box_pair_visitor visit,
                        void *state)
{
    if (!boxes_meet(&tree->nodes[a], &tree->nodes[b]))
        return true;
    if (a < tree->first_leaf)
        return visit_pairs(tree, 2 * a, 2 * b, visit, state) &&
               visit_pairs(tree, 2 * a, 2 * b + 1, visit, state) &&
               (a == b || visit_pairs(tree, 2 * a + 1, 2 * b, visit, state)) &&
               visit_pairs(tree, 2 * a + 1, 2 * b + 1, visit, state);
    const tree_box *boxes = tree->boxes.items;
    for (size_t i = leaf_start(tree, a); i < leaf_start(tree, a + 1); i++)
        for (size_t k = a == b ? i + 1 : leaf_start(tree, b); k < leaf_start(tree, b + 1); k++)
            if (boxes_meet(&boxes[i].bounds, &boxes[k].bounds) &&
                !visit(state, boxes[i].index, boxes[k].index))
                return false;
    return true;
}

bool box_tree_visit_pairs(const box_tree *tree, box_pair_visitor visit, void *state)
{
    return visit_pairs(tree, 1, 1, visit, state);
}

typedef struct {
    const box_tree *tree;
    point from;
    double reach;
    near_visitor visit;
    void *state;
} near_search;

/* Infinite for an empty box. */
static double squared_gap(const box *b, point p)
{
    const point gap = {greater(greater(b->min.x - p.x, p.x - b->max.x), 0),
                       greater(greater(b->min.y - p.y, p.y - b->max.y), 0)};
    return point_dot(gap, gap);
}

static void visit_near(near_search *search, size_t node)
{
    const box_tree *tree = search->tree;
    if (node >= tree->first_leaf) {
        const tree_box *boxes = tree->boxes.items;
        for (size_t i = leaf_start(tree, node); i < leaf_start(tree, node + 1); i++)
            if (squared_gap(&boxes[i].bounds, search->from) < search->reach * search->reach)
                search->reach = search->visit(search->state, boxes[i].index);
        return;
    }
    const double gaps[2] = {squared_gap(&tree->nodes[2 * node], search->from),
                            squared_gap(&tree->nodes[2 * node + 1], search->from)};
    const size_t nearer = gaps[1] < gaps[0];
    for (size_t i = 0; i < 2; i++)
        if (gaps[nearer ^ i] < search->reach * search->reach)
            visit_near(search, 2 * node + (nearer ^ i));
}

void box_tree_visit_near(const box_tree *tree, point p, double reach, near_visitor visit,
                         void *state)
{
    visit_near(&(near_search){tree, p, reach, visit, state}, 1);
}
