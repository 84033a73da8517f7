/* Reads the little of PDF that pdfseparate writes: one page, one cross-reference table, no comments
 * and no compressed objects. A value is the rest of the file from its first byte, and a missing
 * value is empty. */
#include "formats/postscript/pdf_page.h"

#include <stdio.h>

#include "base/limit.h"
#include "formats/postscript/byte_search.h"
#include "svg/values/scan.h"

enum { FLAG_HIDDEN = 2, FLAG_PRINT = 4, FLAG_NO_VIEW = 32 };
/* An entry of the table starts with an offset of this many digits. */
enum { OFFSET_DIGITS = 10 };

static const char PRINTED[] = "/F 4";

typedef struct {
    size_t number, offset;
    char *entry;
    bool visited; /* as an annotation, which a file may list any number of times */
} pdf_object;

typedef struct {
    batten_bytes file;
    size_t table;
    size_t lost_annotations;   /* pdfseparate drops those that omit the optional /Type */
    ARRAY(pdf_object) objects; /* by rising number */
    ARRAY(size_t) insertions;  /* the offsets at which PRINTED goes */
} pdf_file;

bool pdf_page_may_need_mending(batten_bytes pdf)
{
    return bytes_contain(pdf, "/ObjStm") || bytes_contain(pdf, "/Annots") ||
           bytes_contain(pdf, "/UserUnit");
}

static size_t string_length(batten_bytes at)
{
    size_t length = 1;
    for (size_t depth = 1; depth && length < at.size; length++) {
        depth += at.data[length] == '(';
        depth -= at.data[length] == ')';
        length += at.data[length] == '\\';
    }
    return length;
}

static size_t token_length(batten_bytes at)
{
    if (at.size == 0)
        return 0;
    if (bytes_start_with(at, "<<") || bytes_start_with(at, ">>"))
        return 2;
    if (*at.data == '(')
        return string_length(at);
    if (*at.data == '<')
        return bytes_find(at, ">") + 1;
    return *at.data == '[' || *at.data == ']' ? 1 : 1 + strcspn(at.data + 1, " \r\n/[]<>(");
}

static batten_bytes next_token(batten_bytes at)
{
    at = bytes_from(at, token_length(at));
    return bytes_from(at, strspn(at.data, " \r\n"));
}

static bool is_token(batten_bytes at, const char *word)
{
    return bytes_start_with(at, word) && token_length(at) == strlen(word);
}

static bool is_whole_number(batten_bytes at)
{
    return at.size && is_digit(*at.data);
}

static size_t whole_number(batten_bytes at)
{
    return is_whole_number(at) ? strtoul(at.data, NULL, 10) : 0;
}

static bool is_reference(batten_bytes at)
{
    return is_whole_number(at) && is_whole_number(next_token(at)) &&
           is_token(next_token(next_token(at)), "R");
}

static bool is_end(batten_bytes at)
{
    return at.size == 0 || is_token(at, "]") || is_token(at, ">>");
}

static batten_bytes next_value(batten_bytes at)
{
    if (is_reference(at))
        return next_token(next_token(next_token(at)));
    ptrdiff_t depth = 0;
    do {
        depth += is_token(at, "[") + is_token(at, "<<") - is_end(at);
        at = next_token(at);
    } while (depth > 0 && at.size);
    return at;
}

static batten_bytes missing(batten_bytes at)
{
    return bytes_from(at, at.size);
}

static int compare_sizes(const void *first, const void *second)
{
    const size_t a = *(const size_t *)first, b = *(const size_t *)second;
    return (a > b) - (a < b);
}

/* NULL if the value is no reference, or leads nowhere. */
static pdf_object *find_object(const pdf_file *pdf, batten_bytes value)
{
    const size_t number = whole_number(value);
    return is_reference(value) ? bsearch(&number, pdf->objects.items, pdf->objects.count,
                                         sizeof(pdf_object), compare_sizes)
                               : NULL;
}

static batten_bytes resolve(const pdf_file *pdf, batten_bytes value)
{
    if (!is_reference(value))
        return value;
    const pdf_object *object = find_object(pdf, value);
    /* An object starts with "NUMBER GENERATION obj". */
    return object ? next_token(next_token(next_token(bytes_from(pdf->file, object->offset))))
                  : missing(value);
}

static batten_bytes find_key(batten_bytes dictionary, const char *key)
{
    if (is_token(dictionary, "<<"))
        for (batten_bytes at = next_token(dictionary); !is_end(at); at = next_value(next_token(at)))
            if (is_token(at, key))
                return at;
    return missing(dictionary);
}

static batten_bytes look_up(const pdf_file *pdf, batten_bytes dictionary, const char *key)
{
    return resolve(pdf, next_token(find_key(dictionary, key)));
}

static batten_bytes first_item(batten_bytes array)
{
    return is_token(array, "[") ? next_token(array) : missing(array);
}

/* Leaves `at` on the trailer's dictionary. Returns false when memory runs out. */
static bool read_table(pdf_file *pdf, batten_bytes *at)
{
    const batten_bytes file = pdf->file;
    pdf->table = whole_number(next_token(bytes_from(file, bytes_find_last(file, "startxref"))));
    for (*at = next_token(bytes_from(file, pdf->table)); is_whole_number(*at);) {
        size_t number = whole_number(*at), count = whole_number(next_token(*at));
        for (*at = next_token(next_token(*at)); count && token_length(*at) == OFFSET_DIGITS;
             count--, number++) {
            const batten_bytes kind = next_token(next_token(*at));
            if (is_token(kind, "n") &&
                !ARRAY_PUSH(&pdf->objects,
                            (pdf_object){number, whole_number(*at), at->data, false}))
                return false;
            *at = next_token(kind);
        }
    }
    *at = next_token(*at);
    return true;
}

/* What someone drew or wrote on the page, unlike a link, a button or the icon of a note. */
static bool is_mark(batten_bytes subtype)
{
    static const char *const MARKS[] = {
        "/Ink",   "/Line",  "/Square",    "/Circle",    "/Polygon",  "/PolyLine", "/FreeText",
        "/Stamp", "/Caret", "/Highlight", "/Underline", "/Squiggly", "/StrikeOut"};
    for (size_t i = 0; i < COUNT_OF(MARKS); i++)
        if (is_token(subtype, MARKS[i]))
            return true;
    return false;
}

static bool names_a_mark(batten_bytes source)
{
    for (; source.size; source = bytes_from(source, 1))
        if (*source.data == '/' && is_mark(source))
            return true;
    return false;
}

/* Returns false when memory runs out. */
static bool plan_to_print(pdf_file *pdf, batten_bytes listed)
{
    pdf_object *object = find_object(pdf, listed);
    if (object && object->visited)
        return true;
    if (object)
        object->visited = true;
    const batten_bytes annotation = resolve(pdf, listed);
    pdf->lost_annotations += annotation.size == 0;
    const size_t flags = whole_number(look_up(pdf, annotation, "/F"));
    if (!is_mark(look_up(pdf, annotation, "/Subtype")) ||
        (flags & (FLAG_HIDDEN | FLAG_PRINT | FLAG_NO_VIEW)))
        return true;
    const batten_bytes old_flags = find_key(annotation, "/F");
    if (old_flags.size)
        old_flags.data[1] = 'f'; /* a key that means nothing */
    return ARRAY_PUSH(&pdf->insertions, (size_t)(annotation.data - pdf->file.data) + strlen("<<"));
}

static size_t moved(const pdf_file *pdf, size_t offset)
{
    size_t low = 0, high = pdf->insertions.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (pdf->insertions.items[middle] <= offset)
            low = middle + 1;
        else
            high = middle;
    }
    return offset + low * strlen(PRINTED);
}

static void write_with_insertions(pdf_file *pdf, buffer *out)
{
    qsort(pdf->insertions.items, pdf->insertions.count, sizeof(size_t), compare_sizes);
    for (size_t i = 0; i < pdf->objects.count; i++) {
        char digits[NUMBER_SIZE];
        snprintf(digits, sizeof digits, "%0*zu", OFFSET_DIGITS,
                 moved(pdf, pdf->objects.items[i].offset));
        memcpy(pdf->objects.items[i].entry, digits, OFFSET_DIGITS);
    }
    size_t copied = 0;
    for (size_t i = 0; i < pdf->insertions.count; i++) {
        buffer_add(out, pdf->file.data + copied, pdf->insertions.items[i] - copied);
        buffer_add_text(out, PRINTED);
        copied = pdf->insertions.items[i];
    }
    buffer_add(out, pdf->file.data + copied,
               size_max(bytes_find_last(pdf->file, "startxref"), copied) - copied);
    buffer_add_format(out, "startxref\n%zu\n%%%%EOF\n", moved(pdf, pdf->table));
}

static batten_status mend(batten_context *context, pdf_file *pdf, double *unit,
                          batten_bytes *mended)
{
    batten_bytes trailer = {0};
    if (!read_table(pdf, &trailer))
        return context_no_memory(context);
    if (pdf->objects.count == 0)
        return BATTEN_ERROR_INPUT;
    const batten_bytes pages = look_up(pdf, look_up(pdf, trailer, "/Root"), "/Pages");
    const batten_bytes page = resolve(pdf, first_item(look_up(pdf, pages, "/Kids")));
    if (!is_token(page, "<<"))
        return BATTEN_ERROR_INPUT;
    double stated = 0;
    if (read_bounded(look_up(pdf, page, "/UserUnit").data, &stated) &&
        stated > 1 / LIMIT_COORDINATE)
        *unit = stated;
    for (batten_bytes at = first_item(look_up(pdf, page, "/Annots")); !is_end(at);
         at = next_value(at))
        if (!plan_to_print(pdf, at))
            return context_no_memory(context);
    if (pdf->insertions.count == 0)
        return BATTEN_OK;
    buffer out = {0};
    write_with_insertions(pdf, &out);
    return buffer_finish(context, &out, BATTEN_OK, mended);
}

batten_status pdf_page_mend(batten_context *context, batten_bytes source, batten_bytes page,
                            double *unit, batten_bytes *mended)
{
    pdf_file pdf = {.file = page};
    const batten_status status = mend(context, &pdf, unit, mended);
    /* Most are links, which draw nothing. */
    if (status == BATTEN_OK && pdf.lost_annotations && (mended->size || names_a_mark(source)))
        context_warn(context, 0, "%zu annotation%s without a /Type may be left out",
                     pdf.lost_annotations, plural(pdf.lost_annotations));
    free(pdf.objects.items);
    free(pdf.insertions.items);
    return status;
}
