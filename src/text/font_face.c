/* Reads a face's measures through HarfBuzz, and its unhinted outlines through FreeType. */
#include "text/font_face.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_MULTIPLE_MASTERS_H
#include FT_OUTLINE_H
#include <hb-ft.h>
#include <hb-ot.h>

#include "area/edge_fit.h"
#include "area/offset.h"

/* At a size of one pixel to each of the font's units, FreeType keeps 64ths of them. */
enum { SUBUNITS = 64, LOAD_FLAGS = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP };

/* How much a stem grows, as in FreeType's own bold. */
static const double BOLDNESS = 1.0 / 24;

const font_metrics TYPICAL_METRICS = {.ascent = 0.8,
                                      .descent = -0.2,
                                      .x_height = 0.5,
                                      .cap_height = 0.7,
                                      .underline = -0.1,
                                      .strikeout = 0.3,
                                      .line_thickness = 0.05,
                                      .subscript = -0.2,
                                      .superscript = 0.4};

static double stated(const font_face *face, hb_ot_metrics_tag_t tag, double fallback)
{
    hb_position_t value = 0;
    return hb_ot_metrics_get_position(face->shaper, tag, &value) && value ? value * face->unit
                                                                          : fallback;
}

static double letter_height(const font_face *face, char letter, double fallback)
{
    hb_codepoint_t glyph = 0;
    hb_glyph_extents_t extents = {0};
    return hb_font_get_nominal_glyph(face->shaper, (hb_codepoint_t)letter, &glyph) &&
                   hb_font_get_glyph_extents(face->shaper, glyph, &extents) && extents.y_bearing > 0
               ? extents.y_bearing * face->unit
               : fallback;
}

static font_metrics measure(const font_face *face)
{
    const font_metrics *usual = &TYPICAL_METRICS;
    return (font_metrics){
        .ascent = stated(face, HB_OT_METRICS_TAG_HORIZONTAL_ASCENDER, usual->ascent),
        .descent = stated(face, HB_OT_METRICS_TAG_HORIZONTAL_DESCENDER, usual->descent),
        .x_height = letter_height(face, 'x', usual->x_height),
        .cap_height = letter_height(face, 'H', usual->cap_height),
        .underline = stated(face, HB_OT_METRICS_TAG_UNDERLINE_OFFSET, usual->underline),
        .strikeout = stated(face, HB_OT_METRICS_TAG_STRIKEOUT_OFFSET, usual->strikeout),
        .line_thickness = stated(face, HB_OT_METRICS_TAG_UNDERLINE_SIZE, usual->line_thickness),
        .subscript = -stated(face, HB_OT_METRICS_TAG_SUBSCRIPT_EM_Y_OFFSET, -usual->subscript),
        .superscript = stated(face, HB_OT_METRICS_TAG_SUPERSCRIPT_EM_Y_OFFSET, usual->superscript)};
}

static bool has_feature(const font_face *face, hb_tag_t wanted)
{
    hb_tag_t tag = HB_TAG_NONE;
    for (unsigned i = 0, count = 1; count == 1 && tag != wanted; i++)
        hb_ot_layout_table_get_feature_tags(hb_font_get_face(face->shaper), HB_OT_TAG_GSUB, i,
                                            &count, &tag);
    return tag == wanted;
}

/* Other axes stay as the named instance has them. Returns whether it has one of weight. */
static bool set_axes(FT_Library freetype, FT_Face opened, face_source source)
{
    enum { MOST_AXES = 32, ONE = 0x10000 };
    FT_MM_Var *axes = NULL;
    FT_Fixed values[MOST_AXES];
    bool has_weight = false;
    if (source.weight == 0 || !FT_HAS_MULTIPLE_MASTERS(opened) || FT_Get_MM_Var(opened, &axes) != 0)
        return false;
    if (axes->num_axis <= MOST_AXES &&
        FT_Get_Var_Design_Coordinates(opened, axes->num_axis, values) == 0) {
        for (size_t i = 0; i < axes->num_axis; i++) {
            const FT_Var_Axis *axis = &axes->axis[i];
            const bool is_weight = axis->tag == FT_MAKE_TAG('w', 'g', 'h', 't');
            if (is_weight || axis->tag == FT_MAKE_TAG('w', 'd', 't', 'h'))
                values[i] =
                    (FT_Fixed)clamp((double)ONE * (is_weight ? source.weight : source.width),
                                    (double)axis->minimum, (double)axis->maximum);
            has_weight |= is_weight;
        }
        FT_Set_Var_Design_Coordinates(opened, axes->num_axis, values);
    }
    FT_Done_MM_Var(freetype, axes);
    return has_weight;
}

bool face_init(font_face *face, FT_Library freetype, face_source source)
{
    *face = (font_face){.source = source};
    FT_Face opened = NULL;
    FT_Error error =
        source.bytes ? FT_New_Memory_Face(freetype, source.bytes, (FT_Long)source.size, 0, &opened)
                     : FT_New_Face(freetype, source.file, source.index, &opened);
    if (!error)
        error = FT_Set_Char_Size(opened, 0, (FT_F26Dot6)opened->units_per_EM * SUBUNITS, 0, 0);
    if (error || !FT_IS_SCALABLE(opened) || opened->units_per_EM == 0) {
        FT_Done_Face(opened);
        return error != FT_Err_Out_Of_Memory;
    }
    face->is_emboldened = !set_axes(freetype, opened, source) && source.emboldened;
    /* HarfBuzz then looks for a symbol font's characters where Windows puts them. */
    if (!opened->charmap)
        FT_Select_Charmap(opened, FT_ENCODING_MS_SYMBOL);
    face->outlines = opened;
    face->unit = 1.0 / (SUBUNITS * opened->units_per_EM);
    face->shaper = hb_ft_font_create(opened, NULL);
    face->glyph_numbers = memory_zeroed((size_t)opened->num_glyphs, sizeof *face->glyph_numbers);
    if (face->shaper == hb_font_get_empty() || !face->glyph_numbers)
        return false;
    hb_ft_font_set_load_flags(face->shaper, LOAD_FLAGS);
    face->metrics = measure(face);
    face->has_small_caps = has_feature(face, hb_tag_from_string("smcp", -1));
    return true;
}

bool face_has_character(const font_face *face, uint32_t code)
{
    hb_codepoint_t glyph = 0;
    return hb_font_get_nominal_glyph(face->shaper, code, &glyph) && glyph != 0;
}

void face_fini(font_face *face)
{
    for (size_t i = 0; i < face->glyphs.count; i++)
        path_fini(&face->glyphs.items[i]);
    free(face->glyphs.items);
    free(face->glyph_numbers);
    hb_font_destroy(face->shaper);
    FT_Done_Face(face->outlines);
}

static point point_of(const FT_Vector *given)
{
    return (point){(double)given->x, (double)given->y};
}

static int on_move(const FT_Vector *to, void *user)
{
    batten_path *path = user;
    if (path->verb_count)
        path_close(path);
    path_move_to(path, point_of(to));
    return path->status != BATTEN_OK;
}

static int on_line(const FT_Vector *to, void *user)
{
    batten_path *path = user;
    if (!point_equal(path_end(path), point_of(to)))
        path_line_to(path, point_of(to));
    return path->status != BATTEN_OK;
}

static int on_quadratic(const FT_Vector *control, const FT_Vector *to, void *user)
{
    batten_path *path = user;
    path_cubic_to(path, point_lerp(point_of(control), path_end(path), 1.0 / 3),
                  point_lerp(point_of(control), point_of(to), 1.0 / 3), point_of(to));
    return path->status != BATTEN_OK;
}

static int on_cubic(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to,
                    void *user)
{
    batten_path *path = user;
    path_cubic_to(path, point_of(first), point_of(second), point_of(to));
    return path->status != BATTEN_OK;
}

static void add_reversed(batten_path *path, subpath contour)
{
    path_move_to(path, subpath_last_point(contour));
    contour.closed = false;
    for (segment seg = {0}; subpath_next_reversed(contour, &seg);)
        path_add_segment(path, &seg);
    path_close(path);
}

/* A variable font builds its letters of contours that overlap, whose hidden parts a pen or a knife
 * would follow. They show as an edge that is shorter than the contours. */
static void unite_contours(batten_path *glyph)
{
    static const double ACCURACY = 1e-4; /* in ems */
    batten_path edge = {0}, united = {0};
    double hidden = 0;
    area_of_fill(glyph, FILL_NONZERO, 0, EDGE_POLYGON_SHARE * ACCURACY, &edge);
    for (subpath sub = {0}; path_next_subpath(glyph, &sub);)
        hidden += subpath_length(sub);
    const double slack = ACCURACY * (1 + hidden) * 10;
    for (subpath sub = {0}; path_next_subpath(&edge, &sub);)
        hidden -= subpath_length(sub);
    if (edge.status == BATTEN_OK && hidden > slack) {
        smoother fitter = {0};
        edge_fit(&fitter, &edge, ACCURACY, &united);
        smoother_fini(&fitter);
        path_fini(glyph);
        *glyph = united;
    }
    path_fail(glyph, edge.status == BATTEN_ERROR_MEMORY ? edge.status : BATTEN_OK);
    path_fini(&edge);
}

/* The path's status is BATTEN_ERROR_INPUT if the glyph is damaged. */
static batten_path load_glyph(const font_face *face, uint32_t glyph)
{
    static const FT_Outline_Funcs EVENTS = {on_move, on_line, on_quadratic, on_cubic, 0, 0};
    batten_path all = {0}, kept = {0};
    FT_Outline *outline = &face->outlines->glyph->outline;
    FT_Error error = FT_Load_Glyph(face->outlines, glyph, LOAD_FLAGS);
    if (!error && face->is_emboldened)
        FT_Outline_Embolden(outline, lrint(BOLDNESS / face->unit));
    if (!error)
        error = FT_Outline_Decompose(outline, &EVENTS, &all);
    if (!error && all.verb_count)
        path_close(&all);
    path_fail(&kept, all.status);
    if (error)
        path_fail(&kept, error == FT_Err_Out_Of_Memory ? BATTEN_ERROR_MEMORY : BATTEN_ERROR_INPUT);
    /* All run TrueType's way round, so that glyphs of two fonts do not cancel where they overlap.
     * FT_Outline_Reverse() would spoil contours that end in a cubic. */
    const bool reversed =
        !error && FT_Outline_Get_Orientation(outline) == FT_ORIENTATION_POSTSCRIPT;
    for (subpath sub = {0}; kept.status == BATTEN_OK && path_next_subpath(&all, &sub);) {
        /* Fonts have lone points to hang accents on, which a pen would draw as dots. */
        if (subpath_has_length(sub) && reversed)
            add_reversed(&kept, sub);
        else if (subpath_has_length(sub))
            path_add_subpath(&kept, sub);
    }
    path_fini(&all);
    const double unit = face->unit, slant = face->source.slanted ? OBLIQUE_SLANT : 0;
    path_transform(&kept, (matrix){unit, 0, slant * unit, -unit, 0, 0});
    if (face->source.unites_contours && kept.status == BATTEN_OK)
        unite_contours(&kept);
    return kept;
}

bool face_add_glyph(font_face *face, uint32_t glyph, matrix place, batten_path *out)
{
    if (glyph >= face->outlines->num_glyphs)
        return false;
    if (!face->glyph_numbers[glyph]) {
        if (!ARRAY_PUSH(&face->glyphs, load_glyph(face, glyph))) {
            path_fail(out, BATTEN_ERROR_MEMORY);
            return true;
        }
        face->glyph_numbers[glyph] = (uint32_t)face->glyphs.count;
    }
    const batten_path *contours = &face->glyphs.items[face->glyph_numbers[glyph] - 1];
    if (contours->status == BATTEN_ERROR_INPUT)
        return false;
    path_add_mapped(out, contours, place);
    return true;
}
