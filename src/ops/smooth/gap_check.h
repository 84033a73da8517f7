/* The law of smoothing with a chosen tolerance: no loop or gap closes or opens, and no filled line
 * pinches.
 *
 * Along each side of a line, the gap to the nearest other ink, or to a far part of the same line,
 * is measured before and after. A side is shut where the gap is 0 or less, and open where it can be
 * seen. The picture keeps its loops and gaps if each side is shut and open in the same order as
 * before, at about the same places, and no open gap has lost half its width. Where that fails, both
 * lines get less tolerance and are fitted again. Lines that do not move cannot fail, so this ends.
 */
#ifndef BATTEN_GAP_CHECK_H
#define BATTEN_GAP_CHECK_H

#include "ops/smooth/pen_line.h"

/* Comes after lines_fit(), and fits lines again until the law holds. */
batten_status lines_keep_gaps(line_set *set);

#endif
