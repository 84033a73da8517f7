/* Records a shape's markers in the document, so that an edit can keep them in place. */
#include "svg/read/marker_record.h"

#include "svg/css/css_cascade.h"
#include "svg/read/element_transform.h"
#include "svg/resolve/shape_paint.h"

/* Whether a rule could show, hide, move or fade a new path that has no id or class. */
static bool reaches_carriers(const css_sheet *sheet, const css_selector *selector)
{
    const css_test *tests = sheet->tests.items;
    for (uint32_t i = selector->test; i != NO_INDEX && tests[i].kind != TEST_COMBINATOR;
         i = tests[i].next)
        if (tests[i].kind == TEST_NEVER ||
            (tests[i].kind == TEST_TYPE && tests[i].name != NAME_PATH) ||
            (tests[i].kind == TEST_ATTRIBUTE &&
             (tests[i].name == NAME_ID || tests[i].name == NAME_CLASS)))
            return false;
    for (uint32_t i = 0; i < selector->declarations.count; i++) {
        const css_declaration *sets = &sheet->declarations.items[selector->declarations.first + i];
        if (sets->name < PROPERTIES &&
            (sets->rank & RANK_IMPORTANT || sets->name == NAME_VISIBILITY ||
             !property_is_inherited(sets->name)))
            return true;
    }
    return false;
}

void marker_record_init(marker_record *record, svg_document *document, const css_sheet *sheet)
{
    *record = (marker_record){.document = document, .sheet_reaches_carriers = sheet->positional};
    for (size_t i = 0; i < sheet->selectors.count; i++)
        record->sheet_reaches_carriers |= reaches_carriers(sheet, &sheet->selectors.items[i]);
}

void marker_record_fini(marker_record *record)
{
    node_set_fini(&record->drawn);
}

/* Whether paths placed right after the element would show its markers as it does. */
static bool can_have_carriers(const svg_reader *reader, uint32_t node, const svg_place *place,
                              const svg_style *parent)
{
    const own_style *own = &place->style->own;
    const inherited_style *inherited = &place->style->inherited;
    return !place->uses && !reader->marker_record->sheet_reaches_carriers &&
           tree_node(reader->tree, tree_node(reader->tree, node)->parent)->name != NAME_SWITCH &&
           own->opacity == 1 && !own->clip_path.text && !own->mask.text && !own->filter.text &&
           !own->blend && !own->unscaled_stroke &&
           inherited->order[PAINTED_PARTS - 1] == PART_MARKERS &&
           inherited->invisible == parent->inherited.invisible;
}

/* Markers may take their colours from their carrier, so it has the shape's. */
static void add_carrier_paint(svg_reader *reader, const char *name, const svg_paint *paint,
                              const svg_place *place)
{
    buffer *out = &reader->marker_record->document->texts;
    const batten_color color = paint_resolve(reader->paints, paint, place).color;
    if (color.alpha > 0)
        buffer_add_format(out, "%s:#%06lx;", name, (unsigned long)color_code(color));
    else
        buffer_add_format(out, "%s:none;", name);
}

static uint32_t add_carrier_text(svg_reader *reader, uint32_t node, const svg_place *place)
{
    enum { DIGITS = 15 };
    const matrix m = element_transform(reader, node, place);
    const double entries[] = {m.a, m.b, m.c, m.d, m.e, m.f}, width = paint_stroke_width(place);
    buffer *out = &reader->marker_record->document->texts;
    const size_t start = out->size;
    if (!guard_check_size(reader->guard, tree_line(reader->tree, node),
                          matrix_is_finite(m) ? width : INFINITY))
        return NO_INDEX;
    for (size_t i = 0; i < COUNT_OF(entries) && !matrix_equal(m, matrix_identity()); i++) {
        buffer_add_text(out, i == 0 ? " transform=\"matrix(" : " ");
        buffer_add_digits(out, entries[i], DIGITS);
        buffer_add_text(out, i + 1 == COUNT_OF(entries) ? ")\"" : "");
    }
    buffer_add_text(out, " style=\"");
    add_carrier_paint(reader, "fill", &place->style->inherited.fill, place);
    add_carrier_paint(reader, "stroke", &place->style->inherited.stroke, place);
    buffer_add_text(out, "stroke-width:");
    buffer_add_digits(out, width, DIGITS);
    return document_end_text(reader->marker_record->document, reader->guard, start);
}

static uint32_t add_markers(svg_reader *reader, uint32_t node, uint32_t outline, marker_set markers,
                            const svg_place *place)
{
    svg_document *document = reader->marker_record->document;
    source_markers kept = {.first_vertex = (uint32_t)document->vertices.count};
    if (!markers_find_vertices(reader, node, outline, &document->vertices))
        return NO_INDEX;
    kept.vertex_count = (uint32_t)document->vertices.count - kept.first_vertex;
    const declaration_list *declared = cascade_gather(reader->cascade, node, false);
    for (size_t i = 0; i < declared->count; i++)
        kept.important |= (declared->items[i].rank & RANK_IMPORTANT) != 0;
    for (size_t kind = 0; kind < MARKER_KINDS; kind++) {
        kept.addresses[kind] = document_add_address(reader->marker_record->document, reader->guard,
                                                    place->style->inherited.markers[kind]);
        kept.reach[kind] =
            kind == MARKER_MID ? 0 : marker_reach(reader, markers.nodes[kind], place);
    }
    kept.carrier = add_carrier_text(reader, node, place);
    return guard_check_memory(reader->guard, ARRAY_PUSH(&document->markers, kept))
               ? (uint32_t)document->markers.count - 1
               : NO_INDEX;
}

void marker_record_add(svg_reader *reader, uint32_t node, uint32_t outline, marker_set markers,
                       const svg_place *place, const svg_style *parent)
{
    marker_record *record = reader->marker_record;
    svg_document *document = record->document;
    const bool again = node_set_has(&record->drawn, node);
    if (!guard_check_memory(reader->guard, node_set_add(&record->drawn, reader->tree, node)))
        return;
    const uint32_t source = reader->drawing->outlines.items[outline].source;
    const uint32_t name = tree_node(reader->tree, node)->name;
    if (source == NO_INDEX || reader->drawing->outlines.items[outline].pinned)
        return;
    if (markers.any && name > NAME_LINE) {
        /* SVG 2 draws these markers and browsers do not, but on a path they would. */
        reader->drawing->outlines.items[outline].pinned =
            "browsers would show markers on them as paths";
        return;
    }
    uint32_t number = document->elements.items[source].markers;
    if (markers.any && number == NO_INDEX) {
        number = add_markers(reader, node, outline, markers, place);
        document->elements.items[source].markers = number;
    }
    if (number == NO_INDEX)
        return;
    source_markers *kept = &document->markers.items[number];
    kept->has_mid |= markers.nodes[MARKER_MID] != NO_INDEX;
    if (again || !can_have_carriers(reader, node, place, parent))
        kept->carrier = NO_INDEX;
    reader->drawing->outlines.items[outline].sheds_markers = kept->carrier != NO_INDEX;
    if (kept->has_mid && kept->vertex_count > 2 && kept->carrier == NO_INDEX)
        reader->drawing->outlines.items[outline].pinned =
            "the markers on their nodes could not be kept in place";
}
