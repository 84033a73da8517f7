/* Edits that change what a shape is painted as, and may make several shapes of one. */
#ifndef BATTEN_REPLACE_H
#define BATTEN_REPLACE_H

#include "ops/edit.h"

typedef struct {
    batten_path path;
    drawing_style style; /* with the old style's paints, in either role */
} replacement_part;

/* What becomes of one outline: nothing, or parts that are painted in turn. Starts as {0}. */
typedef struct {
    ARRAY(replacement_part) parts;
    batten_status status; /* an error that is in none of the parts */
    double tolerance;     /* in millimetres; rounding may take CURVE_ROUNDING_SHARE of it */
} outline_replacement;

/* Takes the path over, even on failure. */
void replacement_add(outline_replacement *replacement, batten_path *path,
                     const drawing_style *style);
/* Leaves it without parts. */
void replacement_clear(outline_replacement *replacement);

/* For each outline that an edit reaches, the style of the shapes that draw it, and NO_INDEX for the
 * others. One that they paint differently is left out, with a warning. NULL without memory. */
uint32_t *replace_find_styles(batten_context *context, const batten_drawing *drawing,
                              bool takes_text);

/* Applies one replacement an outline, all or none, and reports the first error in their paths. One
 * that is refused, with a warning, is left without parts. The report, which may be NULL, counts
 * the subpaths that were made, and has no tolerance. */
batten_status replace_outlines(batten_context *context, batten_drawing *drawing,
                               outline_replacement *replacements, batten_report *report);
/* Frees the array and its paths. */
void replacements_free(outline_replacement *replacements, size_t count);

#endif
