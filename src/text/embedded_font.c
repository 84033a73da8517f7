/* Matches an embedded font against a request. */
#include "text/embedded_font.h"

enum { NORMAL_WEIGHT = 400, MEDIUM_WEIGHT = 500, MOST_WEIGHT = 1000 };

void embedded_font_fini(embedded_font *font)
{
    free(font->family);
    free(font->file);
    free(font->ranges.items);
    *font = (embedded_font){0};
}

size_t embedded_font_unpacked_size(const embedded_font *font)
{
    enum { SIZE_FIELD = 16 }; /* in both versions of WOFF */
    size_t size = 0;
    for (size_t i = 0; font->size >= SIZE_FIELD + 4 && memcmp(font->file, "wOF", 3) == 0 && i < 4;
         i++)
        size = size << 8 | font->file[SIZE_FIELD + i];
    return size_max(size, font->size);
}

bool embedded_font_is_for(const embedded_font *font, uint32_t code)
{
    for (size_t i = 0; i < font->ranges.count; i++)
        if (code >= font->ranges.items[i].first && code <= font->ranges.items[i].last)
            return true;
    return font->ranges.count == 0;
}

/* A bold request looks at heavier faces first, and a light one at lighter faces. One of 400 to 500
 * looks up to 500, and then down. */
int embedded_font_distance(const embedded_font *font, int weight, bool is_italic)
{
    const int slope = font->is_italic == is_italic ? 0 : 4 * MOST_WEIGHT;
    if (font->heaviest < weight)
        return slope + weight - font->heaviest +
               (weight > MEDIUM_WEIGHT ? 2 * MOST_WEIGHT : MOST_WEIGHT);
    if (font->lightest <= weight)
        return slope;
    const bool is_first =
        weight > MEDIUM_WEIGHT || (weight >= NORMAL_WEIGHT && font->lightest <= MEDIUM_WEIGHT);
    return slope + font->lightest - weight + (is_first ? 0 : 2 * MOST_WEIGHT);
}
