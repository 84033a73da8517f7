/* A border that two shapes or lines have in common is fitted once, so that they still meet.
 *
 * Segments that coincide on the page form a class. A border is a chain of classes along which the
 * same lines keep together, and it ends at a junction, where one leaves or joins. A subpath that
 * has a border is cut there into derived lines, whose ends stay. */
#ifndef BATTEN_SHARED_BORDERS_H
#define BATTEN_SHARED_BORDERS_H

#include "ops/smooth/pen_line.h"

/* One stretch of a subpath. Those of a subpath follow each other. */
typedef struct {
    uint32_t subpath, line; /* among the set's lines */
    bool is_reversed, is_shared;
} border_use;

typedef ARRAY(border_use) border_list;

/* Comes after the lines are judged. Returns false when memory runs out. */
bool borders_find(line_set *set, border_list *uses);
/* Puts each of those subpaths together again. Errors are left in them. */
void borders_hand_back(line_set *set, border_list uses);

#endif
