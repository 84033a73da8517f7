/* The law of centre lines, which is checked on every shape, whatever method proposed its strokes.
 *
 * 1. Every stroke lies in the ink, to within a quarter of its width.
 * 2. All the ink is within one and a half widths of a stroke's middle; or three, where it tapers to
 *    under half the stroke's width.
 * 3. A connected part of the ink is about as wide as its strokes.
 *
 * What breaks the first is cut off, and what breaks the others stays filled. */
#ifndef BATTEN_INK_LAW_H
#define BATTEN_INK_LAW_H

#include "ops/ink/ink_map.h"
#include "ops/ink/spine.h"

typedef enum {
    FATE_STROKED,
    FATE_BLOT,  /* it stays filled, in a part that has strokes */
    FATE_WIDE,  /* its whole part stays filled, for its width */
    FATE_UNLIKE /* its whole part stays filled, since no strokes resemble it */
} disc_fate;

/* Starts as {0}. */
typedef struct {
    spine_set spines;
    uint8_t *fates; /* a disc_fate for each disc of the map */
    double filled_area;
} lawful_ink;

/* Of the later two, only the stretches that are not yet drawn are taken. */
typedef struct {
    const spine_set *lines;   /* but for dots, since only the axis can tell those from figures */
    const spine_set *traced;  /* the strokes along the axis */
    const spine_set *bridges; /* the axis itself, between its junctions */
} stroke_proposal;

/* Keeps what is lawful of a proposal. Returns false when memory runs out. Call lawful_ink_fini()
 * either way. */
bool ink_law_enforce(const ink_map *map, stroke_proposal proposal, double max_width,
                     lawful_ink *result);
void lawful_ink_fini(lawful_ink *ink);

#endif
