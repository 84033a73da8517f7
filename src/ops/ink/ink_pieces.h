/* Some apps save each few steps of a filled stroke as an element of their own. */
#ifndef BATTEN_INK_PIECES_H
#define BATTEN_INK_PIECES_H

#include "drawing/drawing.h"

/* For each outline, the one that carries its stroke on, or NO_INDEX: the next that is painted, if
 * it has the same paint and place, and its first piece touches the last of this one. `styles` is
 * from replace_find_styles(). The caller frees the result, which is NULL when memory runs out. */
uint32_t *ink_pieces_link(const batten_drawing *drawing, const uint32_t *styles);

#endif
