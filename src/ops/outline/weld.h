/* Unites the areas of one paint, or all of them. */
#ifndef BATTEN_WELD_H
#define BATTEN_WELD_H

#include "ops/shown/painted_area.h"

/* Unites the areas of each paint in the topmost of them, and empties the others. So that the
 * picture stays, an area that rises through another paint first loses what that covers, and none
 * rises through what it could not lose exactly. Gaps narrower than `gap` close. Errors in an area
 * are left in it. */
batten_status areas_weld(batten_context *context, const batten_drawing *drawing, area_stack *stack,
                         double gap);
/* The same for all that are not hidden, whatever their paints. Returns the topmost, or NO_INDEX. */
uint32_t areas_weld_all(area_stack *stack, double gap);
/* Whether two areas have the same paint. */
bool areas_are_alike(const batten_drawing *drawing, const painted_area *a, const painted_area *b);

#endif
