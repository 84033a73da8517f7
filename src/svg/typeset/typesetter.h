/* What the setting of a document's texts shares. No font is looked for before the first text.
 *
 * A text element is set in stages: text_block gathers its spans and characters, text_layout shapes
 * and places them, and text_ink draws them.
 *
 *   span     a text element, or a tspan or textPath in it
 *   chunk    characters from one absolute position to the next, which are anchored together
 *   cluster  glyphs that move as one */
#ifndef BATTEN_TYPESETTER_H
#define BATTEN_TYPESETTER_H

#include <locale.h>

#include "base/buffer.h"
#include "drawing/drawing.h"
#include "svg/typeset/text_style.h"
#include "svg/xml/xml_ids.h"
#include "text/font_library.h"
#include "text/stroke_font.h"

enum {
    LIMIT_TEXT_LENGTH = 100000, /* characters, and also elements, in one text element */
    LIMIT_ACCENTS = 1000        /* on one letter, over which HarfBuzz takes quadratic time */
};

/* The centre lines of a glyph that the single-line font lacks, in ems. */
typedef struct {
    const font_face *face;
    uint32_t glyph;
    batten_path lines;
} traced_glyph;

typedef struct typesetter {
    svg_guard *guard;
    const svg_tree *tree;
    id_index *ids;
    css_cascade *cascade;
    batten_drawing *drawing;

    font_library *fonts;
    locale_t unicode; /* for the cases of letters, once they are needed */
    stroke_font stroke_letters;
    const char *stroke_font_name;
    ARRAY(traced_glyph) traced;
    text_style_cache styles;
    node_map latest_outlines; /* the first of those that each text element last made */
    hash_map messages;        /* to their names in the drawing */
    string_pool strings;
    buffer scratch;
} typesetter;

/* Sets the drawing's mode of text, and loads the single-line font if that calls for one. */
void typesetter_prepare(typesetter *setter, const batten_read_options *options);
void typesetter_fini(typesetter *setter);

/* NULL after an error. */
font_choice *typesetter_choose_font(typesetter *setter, const text_style *style, size_t line);
/* The style's language if it is fit to pass on, and else "". */
const char *typesetter_language(const text_style *style);
/* The letter in upper or lower case, whatever the program's locale. */
uint32_t typesetter_change_case(typesetter *setter, uint32_t code, bool upper);
/* Adds a text fault to the drawing. The caller of the stages gives it its outline. */
PRINTF_LIKE(3)
void typesetter_add_fault(typesetter *setter, uint32_t character, const char *format, ...);

#endif
