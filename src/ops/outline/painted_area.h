/* What the stages of outlining share. */
#ifndef BATTEN_PAINTED_AREA_H
#define BATTEN_PAINTED_AREA_H

#include "drawing/drawing.h"

/* What one paint of one outline covers. */
typedef struct {
    batten_path edge; /* polygons on the page, as fill_edge() gives them */
    uint32_t shape;   /* the one that draws it largest */
    uint32_t outline;
    paint_role role;
    bool is_shared; /* several shapes draw it */
} painted_area;

/* In painting order. */
typedef ARRAY(painted_area) area_list;

/* Unites the areas of each paint in the topmost of them, and empties the others. So that the
 * picture stays, an area that rises through another paint first loses what that covers, and none
 * rises through what it could not lose exactly. Errors are left in the edges; returns false without
 * memory. */
bool areas_weld(batten_context *context, const batten_drawing *drawing, area_list areas,
                double accuracy);

#endif
