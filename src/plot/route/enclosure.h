/* What encloses what, from the geometry alone: it does not matter how the lines are divided into
 * strokes, which way they run or how often they are drawn.
 *
 * The strokes are walls that divide the plane into faces. A face's depth is the number of walls on
 * the way to it from the outside, so a part has depth 1, a hole in it 2, and a part in that hole 3.
 * An end that stops just short of a line is linked to it by a wall that is never cut. */
#ifndef BATTEN_ENCLOSURE_H
#define BATTEN_ENCLOSURE_H

#include "area/snap_rounding.h"
#include "geom/search/box_tree.h"
#include "plot/route/stroke.h"

enum { OUTSIDE_FACE = 0 };

/* A straight piece of a stroke that no other crosses, to within a fraction of the tolerance. */
typedef struct {
    point from, to;
    grid_edge edge;    /* the same in steps of the grid */
    double end;        /* the place along its stroke; it starts where the wall before it ends */
    uint32_t faces[2]; /* on its left and right, which are one face if it encloses nothing */
} enclosure_wall;

/* It starts as {0}. */
typedef struct {
    ARRAY(enclosure_wall) walls;
    /* Stroke i is the walls from first_walls[i] up to first_walls[i + 1]; a speck may have none. */
    size_t *first_walls;
    size_t cut_walls; /* the rest are never cut */
    double step;
    uint32_t *depths;
    size_t face_count;
    box_tree tree;
    size_t tests; /* of a wall, in all questions so far */
} enclosure;

typedef struct {
    stroke_list strokes;
    size_t cut_count; /* the strokes after these close outlines, but are never cut */
    double tolerance;
    double gap; /* the widest that is linked; 0 for enclosure_gap() */
} enclosure_source;

/* Call enclosure_fini() whatever the result. */
batten_status enclosure_find(batten_context *context, enclosure_source source, enclosure *map);
void enclosure_fini(enclosure *map);

/* The answers to these are invalid once enclosure_check() fails. */
uint32_t enclosure_face_at(enclosure *map, point p);
/* Each face that a stroke of lines passes or touches, perhaps several times. */
typedef void (*face_visitor)(void *state, uint32_t face);
void enclosure_visit_faces(enclosure *map, stroke s, face_visitor visit, void *state);
/* Refuses a map whose questions have been too much work. */
batten_status enclosure_check(batten_context *context, const enclosure *map);

/* The stages of enclosure_find(). */
/* The widest gap that is linked. What is left between the kerfs across 0.5 mm holds no part; a
 * wider gap is a tab, made on purpose. Flattening may move each side by the tolerance. */
static inline double enclosure_gap(double tolerance)
{
    return 0.5 + 2 * tolerance;
}

/* Sets the walls, without their faces. */
batten_status enclosure_add_walls(enclosure_source source, enclosure *map);
/* Sets the faces and their depths. Returns false if memory runs out. */
bool enclosure_add_faces(enclosure *map, double tolerance);
/* The first side of a wall that is seen leftwards from just above `p`: twice the wall's index, plus
 * 1 for its right. NO_INDEX if there is none. */
uint32_t enclosure_side_seen(enclosure *map, point p);

#endif
