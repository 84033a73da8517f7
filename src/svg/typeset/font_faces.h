/* Reads the fonts that a document embeds with @font-face. Only data: URLs count, so that a document
 * can open no file and no address. */
#ifndef BATTEN_FONT_FACES_H
#define BATTEN_FONT_FACES_H

#include "svg/typeset/typesetter.h"

/* Hands them to the typesetter's fonts. Errors go to the guard. */
void font_faces_embed(typesetter *setter);

#endif
