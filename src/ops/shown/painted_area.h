/* The area that a paint covers on the page, and how much of it shows. All areas are polygons as
 * fill_edge() gives them, and keep any error. */
#ifndef BATTEN_PAINTED_AREA_H
#define BATTEN_PAINTED_AREA_H

#include "geom/search/box_tree.h"
#include "ops/shown/paint_order.h"

/* Append what a shape's fill or stroke paints, whatever its clips. `mitre_offset` is as the offset
 * of area_of_fill(). */
void shape_add_area(const batten_drawing *drawing, const drawing_shape *shape, paint_role role,
                    double mitre_offset, double accuracy, batten_path *out);
/* Replace an area by what it has in common with another, or by the rest. */
void area_intersect(batten_path *area, const batten_path *other, double accuracy);
void area_subtract(batten_path *area, const batten_path *other, double accuracy);

/* The areas of a drawing's clips. It starts with the first two members set, and zeros. */
typedef struct {
    const batten_drawing *drawing;
    double accuracy;
    batten_path *areas; /* one for each clip */
    bool *is_known;
} clip_areas;

/* Works out those that cut the shape. Returns false when memory runs out. */
bool clip_areas_prepare(clip_areas *clips, const drawing_shape *shape);
/* Cuts an area of the shape to them. It may run on any thread. */
void clip_areas_cut(const clip_areas *clips, const drawing_shape *shape, batten_path *area);
void clip_areas_fini(clip_areas *clips);

typedef struct {
    stacked_paint paint;
    batten_path edge;
    /* It is hidden, or stands for several shapes, so it neither covers nor is covered. */
    bool stands_apart;
    box bounds; /* set by area_stack_index() */
} painted_area;

/* In painting order. Starts as {0}. */
typedef struct {
    ARRAY(painted_area) areas;
    box_tree tree; /* of those that may cover */
    double accuracy;
} area_stack;

/* Follows any change of the areas. Returns false when memory runs out. */
bool area_stack_index(area_stack *stack);
/* Whether the upper of two areas, which covers the lower, is to be taken from it. */
typedef bool (*cover_filter)(const void *state, uint32_t lower, uint32_t upper);
/* Puts what shows of an area into `out`, which is empty. Returns whether anything lay over it. */
bool area_stack_find_shown(const area_stack *stack, uint32_t index, cover_filter counts,
                           const void *state, batten_path *out);
void area_stack_fini(area_stack *stack);

#endif
