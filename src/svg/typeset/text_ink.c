/* Draws each row of clusters of one span: underline, overline, glyphs and line-through in turn. */
#include "svg/typeset/text_ink.h"

#include "svg/resolve/outline_store.h"
#include "svg/typeset/single_line.h"
#include "svg/typeset/text_spacing.h"

/* The work of tracing a glyph, for each of its points. */
enum { TRACING_STEPS = 256 };

typedef struct {
    const text_layout *layout;
    typesetter *setter;
    text_ink *ink;
    batten_path scratch;
    size_t points;
    size_t first, end; /* the row's clusters */
    const text_span *span;
} ink_work;

void text_ink_fini(text_ink *ink)
{
    for (size_t i = 0; i < ink->count; i++)
        path_fini(&ink->items[i].path);
    ARRAY_FINI(ink);
}

box text_cell_bounds(const text_layout *layout, matrix transform)
{
    box bounds = box_empty();
    for (size_t i = 0; i < layout->shaped.clusters.count; i++) {
        const placed_cluster *cluster = &layout->clusters[i];
        const font_metrics *font = cluster->span->metrics;
        const double size = cluster->span->shaping.size;
        const box cell = {{0, -font->ascent * size}, {cluster->width, -font->descent * size}};
        if (!cluster->hidden)
            bounds = box_union(bounds,
                               matrix_apply_box(matrix_multiply(transform, cluster->place), cell));
    }
    return bounds;
}

static void finish_stretch(ink_work *work, const text_span *paint)
{
    svg_guard *guard = work->setter->guard;
    const size_t line = block_line(work->layout->block);
    text_stretch made = {outline_store_keep_path(&work->scratch), paint};
    path_clear(&work->scratch);
    work->points += made.path.point_count;
    if (guard_ok(guard))
        guard->status = path_error(guard->context, made.path.status, line);
    if (!guard_check_limit(guard, line, work->points, LIMIT_SEGMENTS, "segments") ||
        !guard_spend(guard, made.path.point_count) || made.path.verb_count == 0 ||
        !guard_check_memory(guard, ARRAY_PUSH(work->ink, made)))
        path_fini(&made.path);
}

/* `along` is in the frame of the cluster that `place` is of. */
static void add_rule(ink_work *work, decoration_line line, matrix place, double along)
{
    const font_metrics *font = work->span->metrics;
    const double heights[] = {[LINE_UNDER] = font->underline,
                              [LINE_OVER] = font->ascent,
                              [LINE_THROUGH] = font->strikeout};
    const double y = -heights[line] * work->span->shaping.size;
    const double half = fabs(font->line_thickness) * work->span->shaping.size / 2;
    const bool single = work->layout->stroke_letters != NULL;
    /* The same way round as a glyph's outer contour, so that the two add up in a clip. */
    point corners[] = {{0, single ? y : y - half},
                       {along, single ? y : y - half},
                       {along, y + half},
                       {0, y + half}};
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        corners[i] = matrix_apply(place, corners[i]);
    if (along > 0)
        path_add_polyline(&work->scratch, corners, single ? 2 : COUNT_OF(corners), !single);
}

static void draw_decoration(ink_work *work, decoration_line line)
{
    const placed_cluster *clusters = work->layout->clusters;
    if (work->span->decorators[line] == NO_INDEX)
        return;
    for (size_t first = work->first, end = 0; first < work->end; first = end) {
        for (end = first + 1; end < work->end && clusters[end].flush;)
            end++;
        /* It reaches a cluster of the next span that carries straight on. */
        const placed_cluster *last = &clusters[end - 1];
        const bool goes_on = end < work->layout->shaped.clusters.count && clusters[end].flush;
        const double stop = goes_on ? clusters[end].at.x : last->at.x + cluster_advance(last);
        if (!clusters[first].hidden && clusters[first].stretch > 0)
            add_rule(work, line, clusters[first].place,
                     (stop - clusters[first].at.x) / clusters[first].stretch);
    }
    finish_stretch(work, &work->layout->block->spans[work->span->decorators[line]]);
}

/* From ems to the cluster's frame. An upright character turns back about its cell's centre. */
static matrix glyph_frame(const ink_work *work, size_t index)
{
    const double size = work->span->shaping.size;
    if (!spacing_is_upright(work->layout, index))
        return matrix_scaling(size, size);
    const font_metrics *font = work->span->metrics;
    const double middle = -(font->ascent + font->descent) / 2;
    const double half = work->layout->shaped.clusters.items[index].advance / 2;
    return (matrix){0, -size, size, 0, (0.5 - middle) * size, (middle + half) * size};
}

/* A glyph is traced in ems and once, since that is slow. */
static bool add_traced_glyph(typesetter *setter, font_face *face, uint32_t glyph, matrix place,
                             batten_path *out)
{
    size_t index = 0;
    while (index < setter->traced.count &&
           (setter->traced.items[index].face != face || setter->traced.items[index].glyph != glyph))
        index++;
    if (index == setter->traced.count) {
        batten_path contours = {0};
        traced_glyph made = {face, glyph, {0}};
        if (!face_add_glyph(face, glyph, matrix_identity(), &contours))
            return false;
        if (guard_spend(setter->guard, TRACING_STEPS * (size_t)contours.point_count))
            single_line_trace(&contours, &made.lines);
        path_fini(&contours);
        if (!ARRAY_PUSH(&setter->traced, made)) {
            path_fini(&made.lines);
            path_fail(out, BATTEN_ERROR_MEMORY);
            return true;
        }
    }
    path_add_mapped(out, &setter->traced.items[index].lines, place);
    return true;
}

static void draw_glyphs(ink_work *work, size_t index)
{
    const shaped_text *shaped = &work->layout->shaped;
    const glyph_cluster *cluster = &shaped->clusters.items[index];
    const matrix frame =
        matrix_multiply(work->layout->clusters[index].place, glyph_frame(work, index));
    for (size_t i = 0; i < cluster->glyph_count; i++) {
        const shaped_glyph *glyph = &shaped->glyphs.items[cluster->first_glyph + i];
        const matrix offset = matrix_translation(glyph->offset.x, glyph->offset.y);
        const matrix place = matrix_multiply(frame, offset);
        if (!(work->layout->stroke_letters
                  ? add_traced_glyph(work->setter, cluster->face, glyph->id, place, &work->scratch)
                  : face_add_glyph(cluster->face, glyph->id, place, &work->scratch)))
            typesetter_add_fault(work->setter,
                                 work->layout->block->codes.items[cluster->first_character],
                                 "characters that are damaged in the font '%.100s' are left out",
                                 cluster->face->source.family);
    }
    if (cluster->missing)
        typesetter_add_fault(work->setter, cluster->missing, "%s are left out",
                             choice_has_in_color(work->span->shaping.font, cluster->missing)
                                 ? "colour emoji, which have no one outline,"
                                 : "characters that no installed font has");
}

static void check_font(ink_work *work)
{
    typesetter *setter = work->setter;
    const text_layout *layout = work->layout;
    font_choice *choice = work->span->shaping.font;
    const font_face *first = fonts_first_face(setter->fonts, choice);
    const char *wanted = first ? choice_replaced_family(choice, first) : NULL;
    if (!first)
        typesetter_add_fault(setter, 0, "no font is installed, so %s",
                             layout->stroke_letters ? "the widths of words are guessed"
                                                    : "text is left out");
    else if (wanted)
        typesetter_add_fault(setter, 0, "the font '%.100s' is not installed; '%.100s' %s", wanted,
                             first->source.family,
                             layout->stroke_letters ? "gives the words their widths"
                                                    : "replaces it");
    if (work->span->text.small_caps &&
        (layout->stroke_letters || (first && !first->has_small_caps)))
        typesetter_add_fault(
            setter, 0, "the font '%.100s' has no small capitals; lower case replaces them",
            layout->stroke_letters ? setter->stroke_font_name : first->source.family);
    for (size_t i = work->first; first && !layout->stroke_letters && i < work->end; i++) {
        const glyph_cluster *cluster = &layout->shaped.clusters.items[i];
        if (cluster->face != first && cluster->glyph_count &&
            choice_replaced_family(choice, cluster->face))
            typesetter_add_fault(setter, layout->block->codes.items[cluster->first_character],
                                 "the font '%.100s' lacks characters; '%.100s' replaces it for",
                                 first->source.family, cluster->face->source.family);
    }
}

static void draw_row(ink_work *work)
{
    const text_layout *layout = work->layout;
    const size_t stretches = work->ink->count;
    draw_decoration(work, LINE_UNDER);
    draw_decoration(work, LINE_OVER);
    for (size_t i = work->first; i < work->end && work->scratch.status == BATTEN_OK; i++) {
        if (layout->clusters[i].hidden || layout->clusters[i].stretch == 0)
            continue;
        if (layout->stroke_letters &&
            (single_line_has(layout, i) || !layout->shaped.clusters.items[i].face))
            single_line_draw(layout, i, &work->scratch);
        else
            draw_glyphs(work, i);
    }
    finish_stretch(work, work->span);
    draw_decoration(work, LINE_THROUGH);
    /* The white space between two spans often has a font that nothing is written in. */
    if (work->ink->count > stretches || !layout->shaped.clusters.items[work->first].face)
        check_font(work);
}

void text_ink_draw(const text_layout *layout, text_ink *ink)
{
    ink_work work = {.layout = layout, .setter = layout->block->setter, .ink = ink};
    const size_t count = layout->shaped.clusters.count;
    for (; work.first < count && guard_ok(work.setter->guard); work.first = work.end) {
        work.span = layout->clusters[work.first].span;
        while (work.end < count && layout->clusters[work.end].span == work.span)
            work.end++;
        if (!work.span->style.inherited.invisible && work.span->shaping.size > 0)
            draw_row(&work);
    }
    path_fini(&work.scratch);
}
