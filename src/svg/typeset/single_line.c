/* Fits a single-line font's letters to a text's clusters. */
#include "svg/typeset/single_line.h"

#include "curve/smooth/smoother.h"
#include "ops/ink/filled_ink.h"
#include "text/characters.h"

/* A narrow letter that stands alone in a wide cell is widened by no more, and centred. */
static const double MOST_WIDENING = 1.5;
/* Of the width of its stems: how closely a traced letter is fitted. */
static const double TRACE_SHARE = 0.1;
/* In ems: a black font's stems are about 0.22. */
static const double WIDEST_STEM = 0.25;

/* The characters of one cluster. */
typedef struct {
    const uint32_t *at, *end;
    bool mirrored;
} code_cursor;

static code_cursor codes_of(const text_layout *layout, size_t cluster)
{
    const glyph_cluster *shaped = &layout->shaped.clusters.items[cluster];
    const uint32_t *first = layout->block->codes.items + shaped->first_character;
    return (code_cursor){first, first + shaped->character_count, shaped->right_to_left};
}

/* The next character that needs a glyph, composed with its accents; or 0 at the end. */
static uint32_t next_letter(code_cursor *codes)
{
    while (codes->at < codes->end &&
           (character_is_invisible(*codes->at) || character_is_space(*codes->at)))
        codes->at++;
    uint32_t code = codes->at < codes->end ? *codes->at++ : 0;
    while (codes->at < codes->end && character_composed(code, *codes->at))
        code = character_composed(code, *codes->at++);
    return codes->mirrored ? character_mirrored(code) : code;
}

static double capital_height(const text_layout *layout, size_t cluster)
{
    const text_span *span = layout->clusters[cluster].span;
    return span->metrics->cap_height * span->shaping.size;
}

bool single_line_has(const text_layout *layout, size_t cluster)
{
    code_cursor codes = codes_of(layout, cluster);
    for (uint32_t code = 0; (code = next_letter(&codes));)
        if (!stroke_font_find(layout->stroke_letters, code))
            return false;
    return true;
}

/* What no stroke resembles, such as a disc, is drawn round its edge. */
void single_line_trace(const batten_path *glyphs, batten_path *out)
{
    filled_ink ink = {0};
    smoother fitter = {0};
    batten_path lines = {0};
    path_fail(out, glyphs->status);
    if (out->status == BATTEN_OK && glyphs->verb_count)
        path_fail(out, filled_ink_find(glyphs, FILL_NONZERO, WIDEST_STEM, &ink));
    if (out->status == BATTEN_OK && ink.spines.lines.count) {
        batten_smooth_options fit = batten_smooth_defaults();
        fit.continuity = BATTEN_G1;
        fit.tolerance = TRACE_SHARE * spines_width(&ink.spines);
        for (size_t i = 0; i < ink.spines.lines.count; i++)
            path_add_spine(&lines, &ink.spines, i);
        path_add_path(&lines, &ink.filled_parts);
        path_add_path(&lines, &ink.blots);
        path_fail(out, lines.status);
        smoother_run(&fitter, &lines, &fit, out);
    } else {
        path_add_path(out, glyphs);
    }
    path_fini(&lines);
    smoother_fini(&fitter);
    filled_ink_fini(&ink);
}

/* 0 for a space, and where the font lacks a letter. */
static double natural_width(const text_layout *layout, size_t cluster)
{
    double width = 0;
    code_cursor codes = codes_of(layout, cluster);
    for (uint32_t code = 0; (code = next_letter(&codes));) {
        const stroke_glyph *glyph = stroke_font_find(layout->stroke_letters, code);
        if (!glyph)
            return 0;
        width += glyph->advance;
    }
    return width * capital_height(layout, cluster);
}

void single_line_fit(text_layout *layout)
{
    for (size_t k = 0; k < layout->chunks.count; k++) {
        const text_chunk *chunk = &layout->chunks.items[k];
        for (size_t first = chunk->first, end = 0; first < chunk->end; first = end + 1) {
            double room = 0, natural = 0;
            for (end = first; end < chunk->end && natural_width(layout, end) > 0; end++) {
                room += layout->clusters[end].width;
                natural += natural_width(layout, end);
            }
            for (size_t i = first; i < end; i++)
                layout->clusters[i].width = room * (natural_width(layout, i) / natural);
        }
    }
}

void single_line_draw(const text_layout *layout, size_t cluster, batten_path *out)
{
    typesetter *setter = layout->block->setter;
    const placed_cluster *placed = &layout->clusters[cluster];
    const double height = capital_height(layout, cluster), natural = natural_width(layout, cluster);
    const double widening = natural > 0 ? clamp(placed->width / natural, 0, MOST_WIDENING) : 1;
    const double slant = placed->span->text.slope == SLOPE_UPRIGHT ? 0 : OBLIQUE_SLANT;
    matrix fit = {
        widening * height, 0, -slant * height, height, (placed->width - widening * natural) / 2, 0};
    code_cursor codes = codes_of(layout, cluster);
    for (uint32_t code = 0; (code = next_letter(&codes));) {
        const stroke_glyph *glyph = stroke_font_find(layout->stroke_letters, code);
        if (!glyph) {
            typesetter_add_fault(setter, code,
                                 "characters that the font '%.100s' lacks are left out",
                                 setter->stroke_font_name);
            continue;
        }
        path_add_mapped(out, &glyph->path, matrix_multiply(placed->place, fit));
        fit.e += glyph->advance * fit.a;
    }
}
