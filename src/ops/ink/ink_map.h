/* What the medial axis tells of a filled shape: its connected parts, and which of them, or which
 * blots in them, are too wide to be lines. The axis has a triangle of the ink for each disc. */
#ifndef BATTEN_INK_MAP_H
#define BATTEN_INK_MAP_H

#include "area/medial_axis.h"
#include "geom/search/box_tree.h"

typedef struct {
    double pen_radius; /* its area over its perimeter */
    bool is_wide;      /* mostly, or it is a figure such as a star */
} ink_part;

typedef enum {
    DISC_OF_LINE,
    DISC_OF_BLOT, /* it stays filled, but lines run into it and through it */
    DISC_OF_POINT /* it stays filled as a corner of a blot, such as the barb of an arrow */
} disc_kind;

/* Starts as {0}. */
typedef struct {
    medial_axis axis;
    ARRAY(ink_part) parts;
    uint32_t *order; /* the discs part by part, each near the one before */
    uint32_t *part_of;
    uint8_t *kinds; /* a disc_kind for each */
    double widest;  /* a `max_width` of this much makes no part wide */
    box_tree triangles;
} ink_map;

/* `edge` is as fill_edge() makes it, and `width` about that of its lines. Call ink_map_fini()
 * whatever the result. */
batten_status ink_map_build(ink_map *map, const batten_path *edge, double width);
/* Finds the wide parts and the blots, anew each time. Returns false when memory runs out. */
bool ink_map_judge(ink_map *map, double max_width);
void ink_map_fini(ink_map *map);

/* The disc whose triangle is nearest, or NO_INDEX if all are farther than `reach`. */
uint32_t ink_map_locate(const ink_map *map, point at, double reach);
void ink_map_corners(const ink_map *map, uint32_t index, point corners[3]);
double ink_map_area(const ink_map *map, uint32_t index);

#endif
