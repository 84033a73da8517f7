/* One font file's glyphs and measures. All lengths are in ems, and y grows downwards. */
#ifndef BATTEN_FONT_FACE_H
#define BATTEN_FONT_FACE_H

#include "geom/path.h"

struct FT_LibraryRec_;
struct FT_FaceRec_;
struct hb_font_t;

/* The tangent of 14 degrees, which is CSS's angle for oblique text. */
#define OBLIQUE_SLANT 0.25

/* Heights above the baseline, so the descent and an underline are negative. */
typedef struct {
    double ascent, descent, x_height, cap_height;
    double underline, strikeout, line_thickness;
    double subscript, superscript;
} font_metrics;

/* For text of which no font can tell. */
extern const font_metrics TYPICAL_METRICS;

typedef struct {
    const char *file, *family; /* borrowed */
    const uint8_t *bytes;      /* borrowed; in place of a file, unless it is NULL */
    size_t size;
    int weight, width;        /* as in CSS, for the axes of a variable font; or 0 */
    int index;                /* of the face in the file, with its named instance */
    bool slanted, emboldened; /* to stand in for a style that the family lacks */
    bool unites_contours;     /* so that a glyph is its edge alone */
} face_source;

typedef struct {
    face_source source;
    font_metrics metrics;
    bool has_small_caps, is_emboldened;
    double unit; /* the ems in one unit of FreeType's outlines and HarfBuzz's positions */
    struct FT_FaceRec_ *outlines; /* NULL if the file cannot be read */
    struct hb_font_t *shaper;
    ARRAY(batten_path) glyphs; /* those that have been asked for */
    uint32_t *glyph_numbers;   /* for each of the font's glyphs, its index there plus 1, or 0 */
} font_face;

/* Returns false when memory runs out. Call face_fini() either way. */
bool face_init(font_face *face, struct FT_LibraryRec_ *freetype, face_source source);
void face_fini(font_face *face);
bool face_has_character(const font_face *face, uint32_t code);

/* Appends a glyph's contours, which are filled by the nonzero rule. Errors are left in `out`.
 * Returns false if the glyph is damaged. */
bool face_add_glyph(font_face *face, uint32_t glyph, matrix place, batten_path *out);

#endif
