/* Text that is outlined becomes shapes like any other. */
#ifndef BATTEN_LETTERING_H
#define BATTEN_LETTERING_H

#include "drawing/drawing.h"

/* Where a part of a text is left out, with a style of NO_INDEX, leaves out the rest of it too. */
void lettering_keep_whole(const batten_drawing *drawing, uint32_t *styles);
/* Comes after the replacement, so it must not fail. It warns of the fonts that the new shapes were
 * set in. */
void lettering_adopt(batten_context *context, batten_drawing *drawing);

#endif
