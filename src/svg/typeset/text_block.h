/* One text element, as spans and characters. Lengths are in its own units. In vertical text, x runs
 * down the line and y to the left. */
#ifndef BATTEN_TEXT_BLOCK_H
#define BATTEN_TEXT_BLOCK_H

#include "geom/search/path_ruler.h"
#include "svg/typeset/typesetter.h"
#include "text/shaper.h"

typedef struct {
    svg_style style;
    text_style text;
    shaping_style shaping;
    const font_metrics *metrics;
    uint32_t node;
    uint32_t first, end; /* its characters, with those of the spans in it */
    double opacity;      /* without that of the text element itself */
    double shift;        /* of the baseline upwards, summed over the spans around it */
    baseline_kind alignment;
    uint32_t decorators[DECORATION_LINES]; /* the spans whose paint the lines have, or NO_INDEX */
    uint32_t on_path;                      /* the textPath that it is or lies in, or NO_INDEX */
    /* Of a textPath: the shape that it follows, or NO_INDEX if it has path data of its own. The
     * caller measures that before the layout. */
    uint32_t guide;
    path_ruler ruler;
    bool loops; /* it is one closed subpath */
} text_span;

typedef struct {
    point position; /* each is NaN if it is not given */
    point shift;
    double degrees;
    uint32_t span;
    bool collapsible;
} text_character;

/* Starts with its first two members set, and zeros. */
typedef struct {
    typesetter *setter;
    point viewport;

    text_span *spans; /* in document order */
    size_t span_count;
    ARRAY(text_character) characters;
    ARRAY(uint32_t) codes; /* of the characters */
    bool vertical;
} text_block;

/* Errors go to the guard. Call block_fini() either way. */
void block_gather(text_block *block, const svg_style *style);
void block_fini(text_block *block);

static inline const text_span *block_span_at(const text_block *block, size_t character)
{
    return &block->spans[block->characters.items[character].span];
}

static inline size_t block_line(const text_block *block)
{
    return tree_line(block->setter->tree, block->spans[0].node);
}

#endif
