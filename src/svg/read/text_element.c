/* Takes a text element through the stages of typesetting, and adds the result to the drawing. */
#include "svg/read/text_element.h"

#include "svg/read/element_paint.h"
#include "svg/read/element_transform.h"
#include "svg/read/mask.h"
#include "svg/read/text_source.h"
#include "svg/resolve/drawing_builder.h"
#include "svg/resolve/shape_geometry.h"
#include "svg/resolve/shape_paint.h"
#include "svg/typeset/text_ink.h"

/* The width of a single line in a picture, in ems: about that of a light font's stems. */
static const double PEN_WIDTH = 0.05;

typedef struct {
    text_block block;
    text_layout layout;
    text_ink ink;
    size_t first_fault;
} set_text;

static void measure_path(svg_reader *reader, text_span *span, const batten_path *path, matrix map)
{
    enum { STEPS_PER_POINT = 16 };
    batten_path mapped = {0};
    if (guard_spend(reader->guard, STEPS_PER_POINT * (size_t)path->point_count) &&
        guard_check_size(reader->guard, tree_line(reader->tree, span->node),
                         box_reach(matrix_apply_box(map, path_hull(path))))) {
        path_add_mapped(&mapped, path, map);
        guard_check_memory(reader->guard,
                           mapped.status == BATTEN_OK && ruler_init(&span->ruler, &mapped));
    }
    subpath only = {0};
    span->loops =
        path_subpath_count(&mapped) == 1 && path_next_subpath(&mapped, &only) && only.closed;
    path_fini(&mapped);
}

/* A shape's own transform moves the path, but those of the groups around it do not. */
static void measure_guide(svg_reader *reader, text_span *span, svg_place place)
{
    if (span->guide == NO_INDEX) {
        figure own = {.accuracy = outline_store_accuracy(matrix_stretch(place.transform))};
        figure_add_path_data(&own, tree_value(reader->tree, span->node, NAME_PATH));
        measure_path(reader, span, &own.path, matrix_identity());
        path_fini(&own.path);
        return;
    }
    place.style = cascade_style_in_place(reader->cascade, span->guide);
    place.not_editable = true;
    cascade_charge(reader->cascade, span->guide);
    if (!guard_ok(reader->guard))
        return;
    const matrix own = element_transform(reader, span->guide, &place);
    const uint32_t outline = geometry_outline(reader->geometry, span->guide, &place);
    if (outline != NO_INDEX && matrix_is_finite(own))
        measure_path(reader, span, &reader->drawing->outlines.items[outline].path, own);
}

static void set(svg_reader *reader, const svg_place *place, bool single_line, set_text *text)
{
    typesetter *setter = reader->typesetter;
    *text = (set_text){.block = {.setter = setter, .viewport = place->viewport},
                       .layout = {.block = &text->block,
                                  .stroke_letters = single_line ? &setter->stroke_letters : NULL},
                       .first_fault = reader->drawing->text_faults.count};
    if (guard_ok(reader->guard))
        block_gather(&text->block, place->style);
    for (size_t i = 0; i < text->block.span_count && guard_ok(reader->guard); i++)
        if (text->block.spans[i].on_path == i)
            measure_guide(reader, &text->block.spans[i], *place);
    layout_run(&text->layout);
    if (guard_ok(reader->guard) && !place->measured)
        text_ink_draw(&text->layout, &text->ink);
}

/* Gives the text's faults their outline, or drops them if there is none. */
static void settle_faults(batten_drawing *drawing, const set_text *text, uint32_t outline)
{
    if (outline == NO_INDEX)
        drawing->text_faults.count = text->first_fault;
    for (size_t i = text->first_fault; i < drawing->text_faults.count; i++)
        drawing->text_faults.items[i].outline = outline;
}

static void set_text_fini(set_text *text)
{
    text_ink_fini(&text->ink);
    layout_fini(&text->layout);
    block_fini(&text->block);
}

static bool paths_are_equal(const batten_path *a, const batten_path *b)
{
    if (a->verb_count != b->verb_count || memcmp(a->verbs, b->verbs, a->verb_count) != 0)
        return false;
    for (size_t i = 0; i < a->point_count; i++)
        if (!point_equal(a->points[i], b->points[i]))
            return false;
    return true;
}

/* Whether the outlines from `first` on are this ink, as they are for most uses of one element. */
static bool is_kept(const batten_drawing *drawing, uint32_t first, const text_ink *ink,
                    omitted_kind stands_for)
{
    if (first == NO_INDEX || first + ink->count > drawing->outlines.count)
        return false;
    const drawing_outline *kept = &drawing->outlines.items[first];
    for (size_t i = 0; i < ink->count; i++)
        if (!kept[i].lettering || (kept[i].next_part == 0) != (i + 1 == ink->count) ||
            kept[i].stands_for != stands_for ||
            !paths_are_equal(&kept[i].path, &ink->items[i].path))
            return false;
    return true;
}

/* Returns the first of as many outlines as there are stretches. Without ink, it is the empty one
 * that stands for the element. */
static uint32_t keep_ink(svg_reader *reader, uint32_t node, text_ink *ink, omitted_kind stands_for)
{
    batten_drawing *drawing = reader->drawing;
    node_map *latest = &reader->typesetter->latest_outlines;
    const uint32_t last = node_map_get(latest, node), first = (uint32_t)drawing->outlines.count;
    if (!guard_ok(reader->guard))
        return NO_INDEX;
    if (ink->count == 0)
        return outline_store_stand_in(reader->outlines, node, OMITTED_TEXT);
    if (is_kept(drawing, last, ink, stands_for))
        return last;
    for (size_t i = 0; i < ink->count; i++) {
        figure built = {.path = ink->items[i].path};
        ink->items[i].path = (batten_path){0};
        outline_store_count_segments(reader->outlines, tree_line(reader->tree, node),
                                     built.path.point_count);
        const uint32_t outline = outline_store_put(reader->outlines, node, &built, NO_INDEX);
        if (outline == NO_INDEX)
            return NO_INDEX;
        drawing_outline *added = &drawing->outlines.items[outline];
        added->lettering = true;
        added->stands_for = stands_for;
        added->next_part = i + 1 < ink->count ? outline + 1 : 0;
        added->is_later_part = i > 0;
    }
    if (last != NO_INDEX) {
        static const char VARIES[] = "their clones have other letters; convert --plain first";
        text_source_pin(reader->drawing, last, VARIES);
        text_source_pin(reader->drawing, first, VARIES);
    }
    return guard_check_memory(reader->guard, node_map_set(latest, reader->tree, node, first))
               ? first
               : NO_INDEX;
}

/* A single line has the colour of the letters' fill, or of their stroke if they are hollow or
 * white. */
static drawing_style as_single_line(drawing_style style, const text_span *span)
{
    const bool filled =
        (style_has_fill(&style) && color_code(style.fill) != 0xFFFFFF) || !style_has_stroke(&style);
    drawing_style pen =
        style_of_pen(filled ? style.fill : style.stroke, PEN_WIDTH * span->shaping.size);
    pen.stroke_server = filled ? style.fill_server : style.stroke_server;
    return pen;
}

static void add_shapes(svg_reader *reader, uint32_t node, svg_place place, const set_text *text,
                       uint32_t first_outline)
{
    drawing_group group = element_group(reader, node, &place);
    builder_open_group(reader->builder, &place, group);
    drawing_shape shape = shape_of(first_outline, NO_INDEX, place.transform);
    shape.group = place.group;
    shape.layer = place.layer;
    shape.id = place.not_editable ? place.host_id : builder_id_name(reader->builder, node);
    shape.hidden = place.hidden;
    if (!place.not_editable && !text->layout.stroke_letters)
        text_source_add(reader, &text->block, text->ink, first_outline);
    bool by_box = group.effect != NO_INDEX && reader->drawing->effects.items[group.effect].by_box;
    const box cells = text_cell_bounds(&text->layout, matrix_identity());
    for (size_t i = 0; i < text->ink.count && guard_ok(reader->guard); i++, shape.outline++) {
        const text_span *span = text->ink.items[i].paint;
        place.style = &span->style;
        drawing_style style = element_style(reader, node, shape.outline, &place, &cells);
        style.rule = FILL_NONZERO;
        style.stroke_first =
            paint_order_rank(place.style, PART_STROKE) < paint_order_rank(place.style, PART_FILL);
        style.fill.alpha *= span->opacity;
        style.stroke.alpha *= span->opacity;
        if (text->layout.stroke_letters)
            style = as_single_line(style, span);
        builder_add_shape(reader->builder, shape, &style);
        by_box |= style.by_box;
    }
    /* The box of a text is that of its glyphs' cells, which paths do not have. */
    if (by_box)
        text_source_pin(reader->drawing, first_outline,
                        "a paint, clip, mask, filter or transform on their text's bounding box "
                        "would shift; convert --plain first");
}

void text_element_draw(svg_reader *reader, uint32_t node, svg_place place)
{
    batten_drawing *drawing = reader->drawing;
    /* Skipped text still counts in a bounding box, so that the other shapes stay where they are. */
    if (drawing->text == BATTEN_TEXT_SKIP && !place.measured)
        return;
    set_text text;
    set(reader, &place, drawing->text == BATTEN_TEXT_STROKE && !place.measured, &text);
    if (place.measured && guard_ok(reader->guard))
        *place.measured =
            box_union(*place.measured, text_cell_bounds(&text.layout, place.transform));
    const uint32_t first =
        place.measured ? NO_INDEX : keep_ink(reader, node, &text.ink, OMITTED_NOTHING);
    settle_faults(drawing, &text, first);
    if (first != NO_INDEX && text.ink.count)
        add_shapes(reader, node, place, &text, first);
    set_text_fini(&text);
}

uint32_t text_element_outline(svg_reader *reader, uint32_t node, const svg_place *place)
{
    if (reader->drawing->text == BATTEN_TEXT_SKIP)
        return outline_store_stand_in(reader->outlines, node, OMITTED_TEXT);
    set_text text;
    set(reader, place, false, &text);
    text_ink *ink = &text.ink;
    for (size_t i = 1; i < ink->count; i++) {
        path_add_path(&ink->items[0].path, &ink->items[i].path);
        path_fini(&ink->items[i].path);
    }
    ink->count = size_min(ink->count, 1);
    const uint32_t outline = keep_ink(reader, node, ink, OMITTED_TEXT);
    settle_faults(reader->drawing, &text, outline);
    set_text_fini(&text);
    return outline;
}
