/* Finds the boxes that meet a box. It starts as {0}: add, then build. */
#ifndef BATTEN_BOX_TREE_H
#define BATTEN_BOX_TREE_H

#include "base/memory.h"
#include "geom/point.h"

typedef struct {
    box bounds;
    uint32_t index; /* in the order of adding */
    uint32_t key;   /* its centre's place along a Z-order curve */
} tree_box;

typedef struct {
    ARRAY(tree_box) boxes;
    box *nodes; /* node k has the children 2k and 2k + 1 */
    size_t first_leaf;
    bool failed;
} box_tree;

void box_tree_fini(box_tree *tree);
/* An empty box is never found. */
void box_tree_add(box_tree *tree, box bounds);
/* Returns false if memory ran out, here or while adding. */
bool box_tree_build(box_tree *tree);

/* These return false as soon as the visitor does. Boxes that only touch count as meeting. */
typedef bool (*box_visitor)(void *state, uint32_t index);
bool box_tree_visit(const box_tree *tree, box within, box_visitor visit, void *state);
/* Each pair that meets, once. */
typedef bool (*box_pair_visitor)(void *state, uint32_t first, uint32_t second);
bool box_tree_visit_pairs(const box_tree *tree, box_pair_visitor visit, void *state);

/* Visits the boxes that are less than `reach` from the point, roughly the nearest first. The
 * visitor returns the reach from then on. */
typedef double (*near_visitor)(void *state, uint32_t index);
void box_tree_visit_near(const box_tree *tree, point p, double reach, near_visitor visit,
                         void *state);

#endif
