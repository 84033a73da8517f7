/* A gradient, pattern, clip, mask or filter is often laid out on a bounding box. On a box that is
 * thinner than the stroke, a slight change of the geometry stretches it far, and on a flat box it
 * vanishes with all that it paints. This finds the edits that would do so. */
#ifndef BATTEN_BOX_GUARD_H
#define BATTEN_BOX_GUARD_H

#include "drawing/drawing.h"

/* What an edit would make of an outline. */
typedef struct {
    const batten_path *path; /* NULL if it stays as it is */
    bool upsets;             /* the result */
    bool has_later_parts;
    box later_parts; /* the bounds of the other paths that its element is to have */
} proposed_outline;

/* Whether anything in the drawing is laid out on a box. */
bool box_guard_applies(const batten_drawing *drawing);

typedef enum {
    BOX_KEEPS_PAINT, /* no paint may move farther than both the tolerance and the box's own edges */
    BOX_KEEPS_SIZE,  /* nor may a clip, mask or filter come to cut the ink otherwise */
    BOX_NO_CHANGE
} box_rule;

/* Sets `upsets` on each changed outline in a box that would break the rule. `tolerance` is in
 * millimetres. There is a proposal for each outline. Returns false when memory runs out. */
bool box_guard_check(const batten_drawing *drawing, double tolerance, box_rule rule,
                     proposed_outline *proposals);

#endif
