/* Writes an edit back by splicing new tags into the source text, which is otherwise copied. */
#include "svg/svg.h"
#include "svg/svg_document.h"
#include "svg/values/scan.h"
#include "svg/write/marker_carrier.h"
#include "svg/write/plain_svg.h"
#include "svg/write/short_path_data.h"
#include "svg/write/style_change.h"

/* A start or end tag that is replaced. */
typedef struct {
    uint32_t start, end, outline;
} splice;

typedef struct {
    const batten_drawing *drawing;
    const svg_document *document;
    ARRAY(splice) splices;
    size_t first_byte;
    tally path_effects;   /* on the elements that are replaced */
    const char *priority; /* for a declaration that must win */
} edit_writer;

/* One attribute of a start tag, which is known to be well formed. */
typedef struct {
    const char *space, *name, *value, *end; /* `end` is the closing quote */
    size_t name_length;
} raw_attribute;

static size_t tag_name_length(const char *name)
{
    return strcspn(name, " \t\r\n/>=");
}

static bool next_attribute(const char **at, raw_attribute *attribute)
{
    const char *name = skip_space(*at);
    if (*name == '/' || *name == '>')
        return false;
    const char *quote = name + strcspn(name, "\"'"),
               *end = *quote ? strchr(quote + 1, *quote) : NULL;
    if (!end)
        return false;
    *attribute = (raw_attribute){*at, name, quote + 1, end, tag_name_length(name)};
    *at = end + 1;
    return true;
}

static bool is_named(const raw_attribute *attribute, const char *prefix, const char *name)
{
    const size_t skipped = prefix ? strlen(prefix) + 1 : 0;
    return attribute->name_length == skipped + strlen(name) &&
           memcmp(attribute->name + skipped, name, attribute->name_length - skipped) == 0 &&
           (!prefix || (memcmp(attribute->name, prefix, skipped - 1) == 0 &&
                        attribute->name[skipped - 1] == ':'));
}

static bool gives_geometry(const raw_attribute *attribute)
{
    for (uint32_t name = NAME_X; name <= NAME_Y2; name++)
        if (name_is_geometry(name) && is_named(attribute, NULL, SVG_NAMES[name]))
            return true;
    return false;
}

static bool places_letters(const raw_attribute *attribute)
{
    static const uint32_t NAMES[] = {NAME_DX, NAME_DY, NAME_ROTATE, NAME_TEXT_LENGTH,
                                     NAME_LENGTH_ADJUST};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (is_named(attribute, NULL, SVG_NAMES[NAMES[i]]))
            return true;
    return false;
}

/* From these Inkscape would rebuild the old geometry, or misjudge the new nodes. */
static bool is_stale(const svg_document *document, const raw_attribute *attribute)
{
    static const struct {
        editor_namespace space;
        const char *name;
    } STALE[] = {{EDITOR_SODIPODI, "type"},       {EDITOR_SODIPODI, "nodetypes"},
                 {EDITOR_INKSCAPE, "original-d"}, {EDITOR_INKSCAPE, "path-effect"},
                 {EDITOR_INKSCAPE, "original"},   {EDITOR_INKSCAPE, "connector-type"}};
    if (!memchr(attribute->name, ':', attribute->name_length))
        return false;
    for (size_t i = 0; i < COUNT_OF(STALE); i++)
        if (is_named(attribute, document->texts.data + document->prefixes[STALE[i].space],
                     STALE[i].name))
            return true;
    return false;
}

static void add_range(buffer *out, const char *from, const char *to)
{
    buffer_add(out, from, (size_t)(to - from));
}

/* An element on its way out. */
typedef struct {
    const edit_writer *writer;
    const drawing_outline *outline;
    const source_element *source;
    const source_markers *markers; /* or NULL */
    bool off[MARKER_KINDS];
    name_prefix prefix;
    bool was_path, was_text;
    bool is_group;     /* it has become several outlines, or was a text */
    bool is_bent_line; /* a line ignores its fill, which a path would show */
    const char *after_name;
} edited_element;

/* Writes the start of the element's start or end tag, up to the end of its new name. */
static edited_element begin_tag(const edit_writer *writer, splice tag, buffer *out)
{
    const svg_document *document = writer->document;
    edited_element element = {.writer = writer,
                              .outline = &writer->drawing->outlines.items[tag.outline]};
    element.source = &document->elements.items[element.outline->source];
    if (element.source->markers != NO_INDEX) {
        element.markers = &document->markers.items[element.source->markers];
        marker_carriers_choose(element.markers, writer->drawing, element.outline, element.off, out);
    }
    const char *start = document->source.text.data + tag.start,
               *name = start + 1 + (start[1] == '/');
    element.after_name = name + tag_name_length(name);
    const char *colon = memchr(name, ':', (size_t)(element.after_name - name));
    const char *local = colon ? colon + 1 : name;
    element.prefix = (name_prefix){name, (size_t)(local - name)};
    element.was_path = skip_prefix(local, "path") != NULL;
    element.was_text = element.source->text_ending != NO_INDEX;
    element.is_group = element.was_text || element.outline->next_part;
    element.is_bent_line =
        skip_prefix(local, "line") && element.outline->path.point_count > 2 &&
        !(element.outline->restyled &&
          style_has_fill(&writer->drawing->styles.items[element.outline->new_style]));
    add_range(out, start, local);
    buffer_add_text(out, element.is_group ? "g" : "path");
    return element;
}

/* `old` is the element's path data, or NULL. */
static void add_data(const edited_element *element, const drawing_outline *outline,
                     const raw_attribute *old, buffer *out)
{
    const double rounding = drawing_rounding(element->writer->drawing, outline) / outline->stretch;
    if (outline->smoothed_rounding == 0) {
        svg_add_path_data(out, &outline->path, matrix_identity(), number_decimals_for(rounding));
        return;
    }
    svg_add_short_path_data(
        out, &outline->path,
        (path_data_source){old ? old->value : NULL, old ? (size_t)(old->end - old->value) : 0,
                           number_decimals_for(outline->smoothed_rounding / outline->stretch),
                           number_decimals_for(rounding)});
}

static bool needs_style(const edited_element *element)
{
    return element->source->added_style != NO_INDEX || element->is_bent_line ||
           (element->outline->restyled && !element->is_group) || element->off[MARKER_START] ||
           element->off[MARKER_MID] || element->off[MARKER_END];
}

static void add_style(const edited_element *element, const char *separator, buffer *out)
{
    const uint32_t added = element->source->added_style;
    style_writer style = {out, separator, element->writer->priority};
    if (added != NO_INDEX) {
        buffer_add_format(out, "%s%s", separator, element->writer->document->texts.data + added);
        style.separator = ";";
    }
    if (element->is_bent_line)
        style_declare(&style, "fill", "none");
    if (element->outline->restyled && !element->is_group)
        style_declare_change(&style, element->writer->drawing, element->outline, false);
    style.priority = element->markers && element->markers->important ? " !important" : "";
    for (size_t kind = 0; kind < MARKER_KINDS; kind++)
        if (element->off[kind])
            style_declare(&style, SVG_NAMES[NAME_MARKER_START + kind], "none");
}

/* Returns where the attributes end. The new data takes the place of the first old geometry. */
static const char *add_attributes(const edited_element *element, buffer *out)
{
    const char *at = element->after_name;
    bool has_data = element->is_group, has_style = !needs_style(element);
    for (raw_attribute old = {0}; next_attribute(&at, &old);) {
        const bool is_data = is_named(&old, NULL, "d");
        if (is_data || (!element->was_path && gives_geometry(&old))) {
            if (has_data)
                continue;
            add_range(out, old.space, old.name);
            buffer_add_char(out, 'd');
            add_range(out, old.name + old.name_length, old.value);
            add_data(element, element->outline, is_data && element->was_path ? &old : NULL, out);
            buffer_add_char(out, *old.end);
            has_data = true;
        } else if (!has_style && is_named(&old, NULL, "style")) {
            add_range(out, old.space, old.end);
            /* A semicolon that ends an entity does not end a declaration. */
            const bool ended =
                old.end == old.value ||
                (old.end[-1] == ';' && !memchr(old.value, '&', (size_t)(old.end - old.value)));
            add_style(element, ended ? "" : ";", out);
            buffer_add_char(out, *old.end);
            has_style = true;
        } else if (!is_stale(element->writer->document, &old) &&
                   !(element->was_text && places_letters(&old))) {
            add_range(out, old.space, at);
        }
    }
    if (!has_data) {
        buffer_add_text(out, " d=\"");
        add_data(element, element->outline, NULL, out);
        buffer_add_char(out, '"');
    }
    if (!has_style) {
        const size_t before = out->size;
        add_style(element, " style=\"", out);
        if (out->size > before) /* a change of what never showed needs no declaration */
            buffer_add_char(out, '"');
    }
    return at;
}

/* A group keeps the element's id, transform and effects. Ends its start tag, and adds a path for
 * each. */
static void add_parts(const edited_element *element, buffer *out)
{
    const batten_drawing *drawing = element->writer->drawing;
    const int length = (int)element->prefix.length;
    const char *texts = element->writer->document->texts.data;
    buffer_add_text(out, element->was_text ? texts + element->source->text_ending : ">");
    for (const drawing_outline *part = element->outline;;
         part = &drawing->outlines.items[part->next_part]) {
        buffer_add_format(out, "<%.*spath d=\"", length, element->prefix.text);
        add_data(element, part, NULL, out);
        style_declare_change(&(style_writer){out, "\" style=\"", element->writer->priority},
                             drawing, part, true);
        buffer_add_text(out, "\"/>");
        if (!part->next_part)
            break;
    }
    if (element->source->span.end_tag == NO_INDEX)
        buffer_add_format(out, "</%.*sg>", length, element->prefix.text);
}

/* Writes what lies between the last splice and this one, and then this one. */
static void write_splice(const void *state, size_t index, buffer *out)
{
    const edit_writer *writer = state;
    const char *text = writer->document->source.text.data;
    const splice tag = writer->splices.items[index];
    add_range(out, text + (index ? writer->splices.items[index - 1].end : writer->first_byte),
              text + tag.start);
    const edited_element element = begin_tag(writer, tag, out);
    const source_span span = element.source->span;
    const char *rest = tag.start == span.start ? add_attributes(&element, out) : element.after_name;
    if (element.is_group && tag.start == span.start)
        add_parts(&element, out);
    else
        add_range(out, rest, text + tag.end);
    if (element.markers && (span.end_tag == NO_INDEX || tag.start == span.end_tag))
        marker_carriers_add(element.markers, writer->drawing, element.outline, element.off,
                            element.prefix, out);
}

static int by_start(const void *first, const void *second)
{
    const uint32_t a = ((const splice *)first)->start, b = ((const splice *)second)->start;
    return (a > b) - (a < b);
}

static bool find_splices(edit_writer *writer)
{
    bool sorted = true;
    for (uint32_t i = 0; i < writer->drawing->outlines.count; i++) {
        const drawing_outline *outline = &writer->drawing->outlines.items[i];
        if (!outline->changed || outline->pinned || outline->is_later_part ||
            outline->source == NO_INDEX)
            continue;
        const source_element *source = &writer->document->elements.items[outline->source];
        const source_span span = source->span;
        if (source->has_path_effect)
            tally_add(&writer->path_effects, outline->line);
        sorted &= !writer->splices.count ||
                  writer->splices.items[writer->splices.count - 1].start < span.start;
        const bool drops_content = source->text_ending != NO_INDEX && span.end_tag != NO_INDEX;
        if (!ARRAY_PUSH(&writer->splices,
                        (splice){span.start, drops_content ? span.end_tag : span.end, i}))
            return false;
        if (span.end_tag == NO_INDEX)
            continue;
        const uint32_t end = document_element_end(writer->document, span);
        if (!ARRAY_PUSH(&writer->splices, (splice){span.end_tag, end, i}))
            return false;
    }
    if (!sorted)
        qsort(writer->splices.items, writer->splices.count, sizeof(splice), by_start);
    return true;
}

static void write_text(batten_context *context, const batten_drawing *drawing, buffer *out)
{
    const svg_document *document = drawing->document;
    const batten_bytes *text = &document->source.text;
    edit_writer writer = {.drawing = drawing,
                          .document = document,
                          .priority = document->has_important ? " !important" : ""};
    /* Other programs refuse a file with space before its XML declaration, so that is mended. */
    const size_t markup = encoding_markup_start(&document->source);
    if (skip_prefix(text->data + markup, "<?xml ")) {
        buffer_add(out, text->data, encoding_mark_size(&document->source));
        writer.first_byte = markup;
    }
    if (find_splices(&writer)) {
        const size_t count = writer.splices.count;
        buffer_add_items(context, out, count, write_splice, &writer);
        add_range(out,
                  text->data + (count ? writer.splices.items[count - 1].end : writer.first_byte),
                  text->data + text->size);
    } else {
        out->failed = true;
    }
    if (writer.path_effects.count)
        context_warn(context, writer.path_effects.first_line,
                     "%zu Inkscape path effect%s made permanent, and the original path under each "
                     "removed, since Inkscape would undo the edit from it",
                     writer.path_effects.count, plural(writer.path_effects.count));
    free(writer.splices.items);
}

batten_status svg_write_edited(batten_context *context, const batten_drawing *drawing, buffer *out)
{
    const svg_document *document = drawing->document;
    buffer decoded = {0}, *text = *document->source.encoding ? &decoded : out;
    write_text(context, drawing, text);
    batten_status status = text->failed ? context_no_memory(context) : BATTEN_OK;
    if (status == BATTEN_OK && text == &decoded)
        status = encoding_encode(context, &document->source, &decoded, out);
    buffer_fini(&decoded);
    return status;
}
