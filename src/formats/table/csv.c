/* Splits rows into cells, and compares cells with words. */
#include "formats/table/csv.h"

#include <stdio.h>

static const char NO_BREAK_SPACE[] = "\xC2\xA0";

static size_t starts_with(const char *at, const char *prefix)
{
    size_t length = 0;
    while (prefix[length] && at[length] == prefix[length])
        length++;
    return prefix[length] ? 0 : length;
}

/* The length of the white space character at `at`, unless it is the delimiter. */
static size_t blank_at(const char *at, char delimiter)
{
    if (*at == ' ' || *at == '\f' || (*at == '\t' && delimiter != '\t'))
        return 1;
    return starts_with(at, NO_BREAK_SPACE);
}

static const char *skip_blanks(const char *at, char delimiter)
{
    for (size_t length = 0; (length = blank_at(at, delimiter)) > 0;)
        at += length;
    return at;
}

csv_place csv_next_line(csv_place place)
{
    const char *end = place.at + strcspn(place.at, "\n");
    return (csv_place){end + (*end == '\n'), place.line + 1};
}

const char *csv_comment(const char *line)
{
    static const char *const SPREADSHEET_ERRORS[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                                     "#NUM!", "#NAME?",  "#NULL!"};
    const char *at = skip_blanks(line, ' ');
    at += at[0] == '"' && at[1] == '#'; /* a spreadsheet quotes a comment that has a comma */
    for (size_t i = 0; *at == '#' && i < COUNT_OF(SPREADSHEET_ERRORS); i++)
        if (starts_with(at, SPREADSHEET_ERRORS[i]))
            return NULL;
    return *at == '#' || *at == '%' || starts_with(at, "```") ? at + 1
           : starts_with(at, "//")                            ? at + 2
                                                              : NULL;
}

static bool starts_remark(const char *at)
{
    return at[0] == ' ' && at[1] == '#' && at[2] == ' ';
}

static const char *cell_end(const char *at, char delimiter)
{
    while (*at && *at != '\n' && *at != delimiter && !(delimiter == ' ' && *at == '\t') &&
           !starts_remark(at))
        at++;
    return at;
}

csv_cell csv_trimmed(const char *from, const char *end)
{
    while (from < end && blank_at(from, ' '))
        from += blank_at(from, ' ');
    while (end > from &&
           (blank_at(end - 1, ' ') == 1 || (end - from > 1 && blank_at(end - 2, ' ') == 2)))
        end -= blank_at(end - 1, ' ') == 1 ? 1 : 2;
    return (csv_cell){from, (size_t)(end - from)};
}

/* The closing quote, or the end of the text or line if there is none. */
static const char *quote_end(const char *at, bool multiline, size_t *line)
{
    for (; *at && (multiline || *at != '\n'); at++) {
        if (*at == '"' && *++at != '"')
            return at - 1;
        *line += *at == '\n';
    }
    return at;
}

static csv_cell read_cell(csv_place *place, bool multiline, csv_row *row)
{
    const char *from = place->at;
    if (*from != '"') {
        place->at = cell_end(from, row->delimiter);
        const csv_cell cell = csv_trimmed(from, place->at);
        return cell.length > 1 && *from == '\'' && from[cell.length - 1] == '\''
                   ? csv_trimmed(from + 1, from + cell.length - 1)
                   : cell;
    }
    const char *close = quote_end(from + 1, multiline, &place->line);
    row->unclosed |= *close != '"';
    const char *rest = close + (*close == '"');
    place->at = cell_end(rest, row->delimiter);
    return csv_trimmed(rest, place->at).length ? csv_trimmed(from, place->at)
                                               : csv_trimmed(from + 1, close);
}

csv_place csv_split(csv_place place, char delimiter, bool multiline, csv_row *row)
{
    *row = (csv_row){.cells = row->cells, .line = place.line, .delimiter = delimiter};
    for (size_t column = 0;; column++) {
        const char *from = place.at;
        place.at = skip_blanks(from, delimiter);
        if (place.at > from && place.at[0] == '#' && place.at[1] == ' ')
            break;
        const csv_cell cell = read_cell(&place, multiline, row);
        if (column == CSV_MOST_COLUMNS) {
            row->too_wide = true;
            break;
        }
        row->cells[column] = cell;
        row->count = cell.length ? column + 1 : row->count;
        if (*place.at == '\0' || *place.at == '\n' || starts_remark(place.at))
            break;
        place.at += delimiter != ' ';
    }
    return csv_next_line(place);
}

batten_status csv_check_row(batten_context *context, const csv_row *row)
{
    if (row->unclosed)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, row->line,
                            "a quotation mark is never closed");
    if (row->too_wide)
        return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, row->line,
                            "the row is past the limit of %d columns", CSV_MOST_COLUMNS);
    return BATTEN_OK;
}

bool csv_is_blank(csv_place place)
{
    const char end = place.at[strspn(place.at, " \t,;|\"")];
    return end == '\n' || end == '\0';
}

bool csv_same_letters(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (ascii_lower(a[i]) != ascii_lower(b[i]))
            return false;
    return true;
}

bool csv_is_among(csv_cell cell, const char *words)
{
    for (size_t length = 0; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (length == cell.length && csv_same_letters(cell.text, words, length))
            return true;
    }
    return false;
}

csv_excerpt csv_quote(csv_cell cell)
{
    csv_excerpt excerpt;
    size_t length = size_min(cell.length, sizeof excerpt.text - sizeof "'...'");
    while (length > 0 && length < cell.length && (cell.text[length] & 0xC0) == 0x80)
        length--; /* not in the middle of a character */
    snprintf(excerpt.text, sizeof excerpt.text, "'%.*s%s'", (int)length, cell.text,
             length < cell.length ? "..." : "");
    return excerpt;
}
