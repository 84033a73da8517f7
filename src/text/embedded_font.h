/* A font that a document holds, as CSS's @font-face describes it. */
#ifndef BATTEN_EMBEDDED_FONT_H
#define BATTEN_EMBEDDED_FONT_H

#include "base/memory.h"

/* Of all a document's fonts, in bytes once they are unpacked. */
enum { LIMIT_EMBEDDED_BYTES = 64 << 20, LIMIT_EMBEDDED_FONTS = 1000 };

typedef struct {
    uint32_t first, last;
} code_range;

typedef struct {
    char *family;
    uint8_t *file; /* WOFF2, WOFF, TrueType or OpenType */
    size_t size;
    int lightest, heaviest;
    bool is_italic;
    ARRAY(code_range) ranges; /* the characters that it is for; all if there are none */
} embedded_font;

void embedded_font_fini(embedded_font *font);
/* By its header, so that a small file cannot unpack to any size. */
size_t embedded_font_unpacked_size(const embedded_font *font);
bool embedded_font_is_for(const embedded_font *font, uint32_t code);
/* How far it is from what is asked for, in CSS's order of matching. The least is best. */
int embedded_font_distance(const embedded_font *font, int weight, bool is_italic);

#endif
