/* A k-d tree of points, from which points can be taken out. It starts as {0}: add, then build. */
#ifndef BATTEN_POINT_TREE_H
#define BATTEN_POINT_TREE_H

#include "base/memory.h"
#include "geom/point.h"

typedef struct {
    point at;
    uint32_t tag;   /* the caller's; several points may share one */
    uint32_t index; /* in the order of adding */
} tree_point;

typedef struct {
    ARRAY(tree_point) points; /* once built, neighbours in the plane are mostly neighbours here */
    box *boxes;               /* of the nodes: node k has the children 2k and 2k + 1 */
    uint32_t *live;           /* the points left in each node */
    uint32_t *slots;          /* from an index to its place in `points` */
    bool *gone;               /* by place */
    size_t first_leaf;
    bool failed;
} point_tree;

void point_tree_fini(point_tree *tree);
void point_tree_add(point_tree *tree, point at, uint32_t tag);
/* Returns false if memory ran out, here or while adding. */
bool point_tree_build(point_tree *tree);
/* Does nothing to a point that is out already. */
void point_tree_remove(point_tree *tree, size_t index);
/* Puts every point back. */
void point_tree_restore(point_tree *tree);

typedef struct {
    double squared; /* distance */
    uint32_t tag, index;
} tree_hit;

/* Finds up to `most` points of different tags within `radius`, nearest first. Among hundreds that
 * are about equally far it settles for the best of those, so that no search takes long. */
size_t point_tree_nearest(const point_tree *tree, point at, double radius, tree_hit *hits,
                          size_t most);

/* `visit` may remove points. */
typedef void (*tree_visitor)(void *state, const tree_point *found);
void point_tree_visit(const point_tree *tree, box within, tree_visitor visit, void *state);

#endif
