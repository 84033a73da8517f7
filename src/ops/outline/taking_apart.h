/* Some outlines cannot be written into their document: a clip would cut an offset back, and clones
 * share one path. They are made in a copy in which every shape stands alone. */
#ifndef BATTEN_TAKING_APART_H
#define BATTEN_TAKING_APART_H

#include "drawing/drawing.h"

/* Sets *copy if the options need one, and notes that the document is given up. */
batten_status outline_take_apart(batten_context *context, const batten_drawing *drawing,
                                 const batten_outline_options *options, batten_drawing **copy);
/* After the outlines are made, removes the clips that they are cut to already, and the shapes that
 * are empty. Returns false when memory runs out. */
bool outline_tidy_copy(batten_drawing *copy);

#endif
