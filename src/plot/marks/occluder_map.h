/* Where the occluders of paint lie on the machine. */
#ifndef BATTEN_OCCLUDER_MAP_H
#define BATTEN_OCCLUDER_MAP_H

#include "drawing/clip_set.h"
#include "geom/search/box_tree.h"
#include "plot/marks/marks.h"

typedef struct {
    const batten_drawing *drawing;
    const clip_set *clips;
    matrix to_machine;
    box view;              /* nothing is drawn outside it */
    double slack;          /* of the regions */
    double edge_tolerance; /* of the curves round a white stroke */
} occluder_space;

typedef struct {
    occluder paint;
    size_t level; /* in painting order */
    box bounds;   /* of what it may hide */
    region area;
    const region **regions; /* that, and then its clips */
    size_t region_count;
    bool is_simple; /* it is a coloured fill whose edges keep clear of each other */
    /* Of white paint that may end a coloured fill: lines that include its edge, and their error. */
    bool needs_edge;
    batten_path edge; /* it keeps any error of building the occluder */
    double error;
} placed_occluder;

/* It starts as {0}. */
typedef struct {
    occluder_space space;
    placed_occluder *occluders;
    size_t count;
    const region **regions;
    box_tree tree; /* of the opaque ones */
    bool is_sample;
} occluder_map;

/* Call occluder_map_fini() after either, whatever the result. */
/* Of all the list's occluders, with the same indexes. */
batten_status occluder_map_build(batten_context *context, const mark_list *list,
                                 occluder_space space, occluder_map *map);
/* Coarsely, and of so few that it takes next to no time. */
batten_status occluder_map_sample(batten_context *context, const mark_list *list,
                                  occluder_space space, occluder_map *map);
void occluder_map_fini(occluder_map *map);

/* A shape paints a stroke that goes first, its fill, and any other stroke. */
typedef enum { LEVEL_UNDER, LEVEL_FILL, LEVEL_OVER, LEVELS_A_SHAPE } shape_level;

static inline size_t level_of(uint32_t shape, shape_level level)
{
    return (size_t)shape * LEVELS_A_SHAPE + level;
}

#endif
