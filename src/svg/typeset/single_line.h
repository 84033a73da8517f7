/* Single-line letters in the place of a text's own. Their capitals are as high as its font's, and
 * each word is made as wide as it is in that font. */
#ifndef BATTEN_SINGLE_LINE_H
#define BATTEN_SINGLE_LINE_H

#include "svg/typeset/text_layout.h"

/* Shares each word's width out anew among its clusters. */
void single_line_fit(text_layout *layout);
/* Whether the single-line font has all the cluster's letters. */
bool single_line_has(const text_layout *layout, size_t cluster);
/* Appends the centre lines of a real font's glyphs. */
void single_line_trace(const batten_path *glyphs, batten_path *out);
/* Appends a cluster's lines, and adds a fault for each character that the font lacks. */
void single_line_draw(const text_layout *layout, size_t cluster, batten_path *out);

#endif
