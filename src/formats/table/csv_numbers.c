/* Reads numbers as spreadsheets of any country write them. */
#include "base/number.h"
#include "formats/table/csv.h"

enum { LONGEST_NUMBER = 400 };

/* Copies a cell with typographic minus signs as "-", and every spacer of thousands as "'". */
static bool simplify(csv_cell cell, char delimiter, char plain[LONGEST_NUMBER])
{
    static const struct {
        const char *text;
        char plain;
    } SIGNS[] = {{"\xE2\x88\x92", '-'},  {"\xE2\x80\x93", '-'},  {"\xC2\xA0", '\''},
                 {"\xE2\x80\xAF", '\''}, {"\xE2\x80\x89", '\''}, {"\xE2\x80\x99", '\''}};
    if (cell.length >= LONGEST_NUMBER)
        return false;
    for (size_t i = 0; i < cell.length; plain++) {
        size_t length = 1;
        *plain = cell.text[i];
        if (*plain == ' ' && delimiter != ',')
            *plain = '\'';
        for (size_t k = 0; *plain & 0x80 && k < COUNT_OF(SIGNS); k++) {
            if (strncmp(cell.text + i, SIGNS[k].text, strlen(SIGNS[k].text)) == 0) {
                *plain = SIGNS[k].plain;
                length = strlen(SIGNS[k].text);
            }
        }
        i += length;
    }
    *plain = '\0';
    return true;
}

/* The character that parts the leading digits into thousands, if they may be so parted; or 0. */
static char thousands_mark(const char *digits, const char **end)
{
    const size_t lead = strspn(digits, "0123456789");
    const char mark = digits[lead];
    *end = digits + lead;
    if (lead == 0 || lead > 3 || *digits == '0' || (mark != ',' && mark != '.' && mark != '\''))
        return 0;
    while (**end == mark && strspn(*end + 1, "0123456789") == 3)
        *end += 4;
    if (*end == digits + lead || **end == mark)
        return 0;
    return mark;
}

static csv_number_kind read_localised(char *text, double *value)
{
    char *digits = text + (*text == '-' || *text == '+');
    const char *end = NULL;
    const char mark = thousands_mark(digits, &end);
    const bool one_group = end - digits <= 7 && *end != '.' && *end != ',';
    const bool grouped = mark == '\'' || (mark && !one_group);
    const bool comma = grouped ? mark == '.' || *end == ',' : strchr(digits, ',') != NULL;
    const bool has_point = grouped ? mark == ',' || *end == '.' : strchr(digits, '.') != NULL;
    const bool doubtful = mark == ',' && one_group && *end == '\0';
    char *to = digits;
    for (const char *from = digits; *from; from++) {
        if (grouped && from < end && *from == mark)
            continue;
        *to = *from;
        if (*to == ',')
            *to = '.';
        to++;
    }
    *to = '\0';
    if (!is_digit(*digits) && *digits != '.')
        return CSV_NOT_A_NUMBER;
    if (!batten_number_parse(text, value))
        return !number_read(text, value) && is_digit(*digits) ? CSV_NOT_FINITE : CSV_NOT_A_NUMBER;
    return doubtful    ? CSV_DOUBTFUL_COMMA
           : comma     ? CSV_DECIMAL_COMMA
           : has_point ? CSV_DECIMAL_POINT
                       : CSV_WHOLE;
}

csv_number_kind csv_number(csv_cell cell, char delimiter, double *value)
{
    if (cell.length == 0 || *cell.text == ',' || cell.text[cell.length - 1] == ',')
        return CSV_NOT_A_NUMBER;
    if (number_read(cell.text, value) == cell.text + cell.length)
        return memchr(cell.text, '.', cell.length) ? CSV_DECIMAL_POINT : CSV_WHOLE;
    const size_t sign = *cell.text == '-' || *cell.text == '+';
    if (csv_is_among((csv_cell){cell.text + sign, cell.length - sign}, "nan inf infinity"))
        return CSV_NOT_FINITE;
    char plain[LONGEST_NUMBER] = "";
    return simplify(cell, delimiter, plain) ? read_localised(plain, value) : CSV_NOT_A_NUMBER;
}

/* Nobody writes the pair 1,5 as "1,05". */
static bool could_be_pair(csv_cell cell, csv_number_kind kind)
{
    const char *comma = memchr(cell.text, ',', cell.length);
    return kind >= CSV_DECIMAL_COMMA && comma && !(comma[1] == '0' && is_digit(comma[2]));
}

/* As in 1.200, which is 1200 where the comma is decimal. */
static bool has_doubtful_point(csv_cell cell)
{
    const char *digits = cell.text + strcspn(cell.text, "0123456789."), *end = NULL;
    return thousands_mark(digits, &end) == '.' && end == cell.text + cell.length;
}

static void note_mark(csv_numbers *seen, csv_cell cell, csv_number_kind kind, size_t line)
{
    if (seen->is_settled || kind == CSV_WHOLE)
        return;
    seen->is_settled =
        kind == CSV_DECIMAL_COMMA || (kind == CSV_DECIMAL_POINT && !has_doubtful_point(cell));
    if (!seen->doubtful.text) {
        seen->doubtful = cell;
        seen->doubtful_line = line;
    }
}

batten_status csv_read_number(batten_context *context, csv_numbers *seen, const csv_row *row,
                              size_t column, const char *name, double *value)
{
    const csv_cell cell = csv_cell_at(row, column);
    const csv_number_kind kind = csv_number(cell, row->delimiter, value);
    if (cell.length == 0)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, row->line, "this row has no value for %s",
                            name);
    if (kind < CSV_WHOLE)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, row->line,
                            row->delimiter == CSV_OF_JSON
                                ? "expected a finite number for %s, not %s"
                            : kind == CSV_NOT_FINITE ? "%s is %s, which is not a finite number"
                                                     : "%s is %s, which is not a number",
                            name, csv_quote(cell).text);
    note_mark(seen, cell, kind, row->line);
    seen->rules_out_pairs = seen->rules_out_pairs || !could_be_pair(cell, kind);
    tally_add(&seen->kinds[kind], row->line);
    if (seen->kinds[CSV_DECIMAL_POINT].count &&
        seen->kinds[CSV_DECIMAL_COMMA].count + seen->kinds[CSV_DOUBTFUL_COMMA].count)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, row->line,
                            "with %s, the table has both decimal points and decimal commas; use "
                            "one, and no marks between thousands",
                            csv_quote(cell).text);
    return BATTEN_OK;
}

/* Semicolons are used where the comma is decimal, and commas where the point is. The mark that the
 * delimiter suggests is doubted only beside whole numbers, as in "950 1.200". */
batten_status csv_check_marks(batten_context *context, const csv_numbers *seen, char delimiter)
{
    if (!seen->doubtful.text || seen->is_settled)
        return BATTEN_OK;
    const bool is_comma = seen->kinds[CSV_DOUBTFUL_COMMA].count > 0;
    if (delimiter == ',' && is_comma)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, seen->doubtful_line,
                            "the comma in %s could be decimal or mark thousands; save the table "
                            "without such marks, or with semicolons between values",
                            csv_quote(seen->doubtful).text);
    const bool is_expected = is_comma == (delimiter == ';');
    const char *mark = is_comma ? "comma" : "point";
    if (delimiter != ',' && delimiter != CSV_OF_JSON &&
        (!is_expected || seen->kinds[CSV_WHOLE].count))
        context_warn(context, seen->doubtful_line,
                     "the %s in %s was read as a decimal %s, not as a mark of thousands", mark,
                     csv_quote(seen->doubtful).text, mark);
    return BATTEN_OK;
}
