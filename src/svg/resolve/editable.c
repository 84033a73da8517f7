/* Decides which shapes an edit may touch, and keeps what the writer needs to know of them. */
#include "svg/resolve/editable.h"

#include "svg/css/css_restyle.h"

typedef ARRAY(uint32_t) node_list;

/* Marks an element and its descendants, and adds what they show to `pending`. */
static void mark_in_resource(editable_shapes *editable, uint32_t top, node_list *pending)
{
    for (uint32_t node = top; node < tree_end(editable->tree, top);) {
        if (node_set_has(&editable->in_resource, node)) {
            node = tree_end(editable->tree, node);
            continue;
        }
        if (!guard_check_memory(editable->guard,
                                node_set_add(&editable->in_resource, editable->tree, node)))
            return;
        const uint32_t name = tree_node(editable->tree, node)->name;
        const bool shows = name == NAME_USE || (name >= NAME_TEXT_PATH && name <= NAME_FE_IMAGE);
        const uint32_t target = shows ? ids_follow_href(editable->ids, node) : NO_INDEX;
        if (target != NO_INDEX)
            guard_check_memory(editable->guard, ARRAY_PUSH(pending, target));
        node++;
    }
}

static bool is_resource(uint32_t name)
{
    return name == NAME_MASK || (name >= NAME_MARKER && name <= NAME_PATTERN) ||
           (name >= NAME_TEXT_PATH && name <= NAME_FE_IMAGE);
}

/* Whether the rule would fade, move or hide a shape, or else a text, otherwise once that is a group
 * of paths. */
static bool minds_grouping(const css_sheet *sheet, const css_selector *selector, bool of_text)
{
    const css_test *tests = sheet->tests.items;
    bool by_name = false, by_type = false;
    for (uint32_t i = selector->test; i != NO_INDEX && tests[i].kind != TEST_COMBINATOR;
         i = tests[i].next) {
        by_name |= tests[i].kind == TEST_ATTRIBUTE &&
                   (tests[i].name == NAME_ID || tests[i].name == NAME_CLASS);
        by_type |= tests[i].kind == TEST_TYPE;
        if (tests[i].kind == TEST_TYPE && tests[i].name != NAME_G &&
            !name_is_shape(tests[i].name) && !(of_text && tests[i].name == NAME_TEXT))
            return false;
    }
    for (uint32_t i = 0; i < selector->declarations.count && (by_type || !by_name); i++) {
        const uint32_t name = sheet->declarations.items[selector->declarations.first + i].name;
        if (name < PROPERTIES && (!property_is_inherited(name) || name == NAME_VISIBILITY) &&
            !(of_text && name == NAME_VECTOR_EFFECT))
            return true;
    }
    return false;
}

void editable_prepare(editable_shapes *editable)
{
    svg_document *document = editable->document;
    node_list pending = {0};
    for (uint32_t node = 0; node < editable->tree->nodes.count; node++) {
        if (is_resource(tree_node(editable->tree, node)->name))
            mark_in_resource(editable, node, &pending);
        while (pending.count)
            mark_in_resource(editable, pending.items[--pending.count], &pending);
    }
    free(pending.items);
    const css_sheet *sheet = &editable->cascade->sheet;
    for (size_t i = 0; i < sheet->declarations.count; i++)
        document->has_important |= (sheet->declarations.items[i].rank & RANK_IMPORTANT) != 0;
    for (size_t i = 0; i < sheet->selectors.count; i++) {
        const css_selector *selector = &sheet->selectors.items[i];
        editable->drawing->keeps_elements |= minds_grouping(sheet, selector, false);
        editable->keeps_text |= sheet->entangled || minds_grouping(sheet, selector, true);
    }
    editable->last_added_style = NO_INDEX;
    for (size_t i = 0; i < EDITOR_NAMESPACES; i++) {
        const size_t start = document->texts.size;
        buffer_add_text(&document->texts,
                        editable->tree->prefixes[i] ? editable->tree->prefixes[i] : "");
        document->prefixes[i] = document_end_text(editable->document, editable->guard, start);
    }
}

void editable_fini(editable_shapes *editable)
{
    node_set_fini(&editable->in_resource);
}

static bool has_animated_geometry(const editable_shapes *editable, uint32_t node)
{
    const svg_tree *tree = editable->tree;
    for (uint32_t child = node + 1; child < tree_end(tree, node); child = tree_end(tree, child)) {
        const uint32_t name = tree_node(editable->tree, child)->name;
        const char *what = name == NAME_ANIMATE || name == NAME_SET
                               ? tree_value(editable->tree, child, NAME_ATTRIBUTE_NAME)
                               : NULL;
        if (what && name_is_geometry(tree_find_name(tree, what)))
            return true;
    }
    return false;
}

static bool is_animated(const svg_tree *tree, uint32_t node)
{
    for (uint32_t child = node + 1; child < tree_end(tree, node); child = tree_end(tree, child))
        if (tree_node(tree, child)->name >= NAME_ANIMATE &&
            tree_node(tree, child)->name <= NAME_ANIMATE_MOTION)
            return true;
    return false;
}

/* Inkscape would apply a group's effect again, to the result. */
static bool has_group_effect(editable_shapes *editable, uint32_t node)
{
    if (!editable->tree->prefixes[EDITOR_INKSCAPE])
        return false;
    for (uint32_t above = tree_node(editable->tree, node)->parent;
         above != NO_INDEX &&
         guard_spend(editable->guard, 1 + tree_node(editable->tree, above)->attribute_count / 8);
         above = tree_node(editable->tree, above)->parent) {
        const char *effect = tree_value(editable->tree, above, NAME_INKSCAPE_PATH_EFFECT);
        if (effect && *effect)
            return true;
    }
    return false;
}

/* Returns false if no style can give the element, as an edited path, the look that it has. */
static bool add_style(editable_shapes *editable, uint32_t node, uint32_t *added_style)
{
    buffer *texts = &editable->document->texts;
    const size_t start = texts->size;
    const bool restored = restyle_as_path(editable->cascade, node, texts);
    if (texts->size == start)
        return restored;
    *added_style = document_end_text(editable->document, editable->guard, start);
    /* Many shapes in a row need the same. */
    if (*added_style != NO_INDEX && editable->last_added_style != NO_INDEX &&
        strcmp(texts->data + editable->last_added_style, texts->data + start) == 0) {
        *added_style = editable->last_added_style;
        texts->size = start;
    }
    editable->last_added_style = *added_style;
    return true;
}

static const char *reason_to_pin(editable_shapes *editable, uint32_t node, source_element *source)
{
    if (source->span.start == NO_INDEX)
        return "an XML entity defines them";
    if (node_set_has(&editable->in_resource, node))
        return "a clip path, mask, marker, pattern, filter, text or animation follows them too";
    if (has_animated_geometry(editable, node))
        return "their geometry is animated";
    if (has_group_effect(editable, node))
        return "their group has a path effect; apply it in Inkscape first (Object to Path)";
    if (source->text_ending != NO_INDEX ? editable->keeps_text
                                        : !add_style(editable, node, &source->added_style))
        return "the style sheet would treat them differently as paths";
    return NULL;
}

static bool is_source_of(const svg_paint *paint, double opacity, const source_paint *kept)
{
    return !paint->server.text && kept->server == NO_INDEX && paint->kind == kept->kind &&
           opacity == kept->opacity &&
           (paint->kind != PAINT_COLOR || color_equal(paint->color, kept->color));
}

/* Many shapes in a row have the same. */
static uint32_t add_paints(editable_shapes *editable, const svg_style *style, double opacity)
{
    svg_document *document = editable->document;
    const svg_paint *paints[] = {&style->inherited.fill, &style->inherited.stroke};
    const double opacities[] = {opacity * style->inherited.fill_opacity,
                                opacity * style->inherited.stroke_opacity};
    const uint32_t count = (uint32_t)document->paints.count;
    const source_paints *last = count ? &document->paints.items[count - 1] : NULL;
    source_paints added = {.unscaled_stroke = style->own.unscaled_stroke != 0,
                           .has_dashes = style->inherited.dashes.text != NULL};
    if (count && last->unscaled_stroke == added.unscaled_stroke &&
        last->has_dashes == added.has_dashes &&
        is_source_of(paints[0], opacities[0], &last->of[0]) &&
        is_source_of(paints[1], opacities[1], &last->of[1]))
        return count - 1;
    for (size_t i = 0; i < COUNT_OF(paints); i++)
        added.of[i] =
            (source_paint){paints[i]->server.text
                               ? document_add_address(document, editable->guard, paints[i]->server)
                               : NO_INDEX,
                           paints[i]->kind, paints[i]->color, opacities[i]};
    guard_check_memory(editable->guard, ARRAY_PUSH(&document->paints, added));
    return count;
}

static void add_source(editable_shapes *editable, uint32_t node, drawing_outline *outline,
                       uint32_t paints, uint32_t text_ending)
{
    svg_document *document = editable->document;
    const char *effect = tree_value(editable->tree, node, NAME_INKSCAPE_PATH_EFFECT);
    source_element source = {tree_node(editable->tree, node)->span,
                             NO_INDEX,
                             NO_INDEX,
                             paints,
                             text_ending,
                             effect && *effect};
    outline->marked = is_animated(editable->tree, node);
    if (!outline->pinned)
        outline->pinned = reason_to_pin(editable, node, &source);
    if (guard_check_memory(editable->guard, ARRAY_PUSH(&document->elements, source)))
        outline->source = (uint32_t)document->elements.count - 1;
}

void editable_add(editable_shapes *editable, uint32_t node, uint32_t outline,
                  const svg_style *style)
{
    drawing_outline *added = &editable->drawing->outlines.items[outline];
    added->kind = name_is_freeform(tree_node(editable->tree, node)->name) ? OUTLINE_FREEFORM
                                                                          : OUTLINE_PRIMITIVE;
    add_source(editable, node, added, add_paints(editable, style, 1), NO_INDEX);
}

void editable_add_lettering(editable_shapes *editable, uint32_t node, uint32_t outline,
                            const svg_style *style, double opacity, uint32_t ending)
{
    add_source(editable, node, &editable->drawing->outlines.items[outline],
               add_paints(editable, style, opacity), ending);
}
