/* What is kept of an SVG file in order to write an edit back: its text, and for each shape where
 * it stands and what else must change with its geometry. */
#ifndef BATTEN_SVG_DOCUMENT_H
#define BATTEN_SVG_DOCUMENT_H

#include "drawing/drawing.h"
#include "svg/css/css_property.h"
#include "svg/marker_vertex.h"
#include "svg/xml/xml_tree.h"

/* Texts are offsets into the document's `texts`, ready to stand in an attribute, or NO_INDEX. */

/* A shape's markers as they were. One that an edit would move or turn is taken off the shape and
 * put on a carrier, an invisible path of its own. */
typedef struct {
    uint32_t first_vertex, vertex_count;
    uint32_t addresses[MARKER_KINDS];
    double reach[MARKER_KINDS]; /* how far it extends from its vertex, or 0 if it never turns */
    uint32_t carrier;           /* a carrier's attributes, up to an open style attribute */
    bool has_mid;
    bool important; /* taking a marker off needs !important */
} source_markers;

/* As the element has it. With a server, the rest is the fallback. */
typedef struct {
    uint32_t server; /* its address, in the texts */
    paint_kind kind;
    batten_color color;
    double opacity;
} source_paint;

typedef struct {
    source_paint of[2]; /* by paint_role */
    bool unscaled_stroke, has_dashes;
} source_paints;

/* An outline's `source` is the index of one of these. */
typedef struct {
    source_span span;
    uint32_t added_style; /* keeps its look once it is a path */
    uint32_t markers, paints;
    /* Of a text, for the group that replaces it: the end of the start tag, with the words as a
     * label, and the children that stay. */
    uint32_t text_ending;
    bool has_path_effect; /* of Inkscape's, which an edit makes permanent */
} source_element;

typedef struct {
    source_text source;
    ARRAY(source_element) elements;
    ARRAY(source_markers) markers;
    ARRAY(source_paints) paints;
    vertex_list vertices;
    buffer texts;
    uint32_t prefixes[EDITOR_NAMESPACES];
    bool has_important; /* some declaration is !important */
} svg_document;

/* Gives the drawing an empty document, which it then owns. Returns NULL when memory runs out. */
svg_document *document_attach(batten_drawing *drawing);
/* Ends the text that began at `start` of the document's texts, and returns its offset. */
uint32_t document_end_text(svg_document *document, svg_guard *guard, size_t start);
/* Adds what stands inside url(), percent-encoded so that it needs no quotes. */
uint32_t document_add_address(svg_document *document, svg_guard *guard, svg_address address);
/* Where the element ends in the source text. */
uint32_t document_element_end(const svg_document *document, source_span span);

#endif
