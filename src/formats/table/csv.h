/* Rows of delimited text, their cells and their numbers. */
#ifndef BATTEN_CSV_H
#define BATTEN_CSV_H

#include "base/ascii.h"
#include "base/context.h"
#include "base/memory.h"

/* As many as a spreadsheet has. */
enum { CSV_MOST_COLUMNS = 16384, CSV_ABSENT = CSV_MOST_COLUMNS };

/* The delimiter of a row that came from JSON. */
enum { CSV_OF_JSON = 0 };

/* Without its quotes and the white space around it. */
typedef struct {
    const char *text;
    size_t length;
} csv_cell;

typedef struct {
    const char *at;
    size_t line;
} csv_place;

typedef struct {
    csv_cell *cells; /* room for CSV_MOST_COLUMNS */
    size_t count;    /* up to the last that is not empty */
    size_t line;
    char delimiter; /* a space stands for any run of spaces and tabs */
    bool unclosed, too_wide;
} csv_row;

/* Splits the row at `place`, and returns where the next one starts. Only with `multiline` may a
 * quoted cell run past the end of the line. */
csv_place csv_split(csv_place place, char delimiter, bool multiline, csv_row *row);
csv_place csv_next_line(csv_place place);
/* Refuses a row that is too wide, or has a quotation that is never closed. */
batten_status csv_check_row(batten_context *context, const csv_row *row);
bool csv_is_blank(csv_place place);
/* The text after the mark if the line is a comment, or NULL. */
const char *csv_comment(const char *line);

static inline csv_cell csv_cell_at(const csv_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : (csv_cell){"", 0};
}

static inline size_t csv_first_filled(const csv_row *row)
{
    size_t first = 0;
    while (first < row->count && row->cells[first].length == 0)
        first++;
    return first;
}

static inline bool csv_equal(csv_cell a, csv_cell b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static inline bool csv_starts_as_number(csv_cell cell)
{
    const char c = *cell.text;
    return cell.length > 0 && (is_digit(c) || c == '-' || c == '+' || c == '.' ||
                               strncmp(cell.text, "\xE2\x88\x92", 3) == 0);
}

csv_cell csv_trimmed(const char *from, const char *end);
/* These ignore the case of ASCII letters. `words` has spaces between them. */
bool csv_same_letters(const char *a, const char *b, size_t length);
bool csv_is_among(csv_cell cell, const char *words);

static inline bool csv_is_missing(csv_cell cell)
{
    return cell.length == 0 ||
           (cell.text[cell.length - 1] > '9' && csv_is_among(cell, "nan -nan na null none"));
}

typedef enum {
    CSV_NOT_A_NUMBER,
    CSV_NOT_FINITE,
    CSV_WHOLE,
    CSV_DECIMAL_POINT,
    CSV_DECIMAL_COMMA,
    CSV_DOUBTFUL_COMMA /* as in 1,234: read as a decimal comma, but it might mark thousands */
} csv_number_kind;

csv_number_kind csv_number(csv_cell cell, char delimiter, double *value);

static inline bool csv_is_numeric(const csv_row *row, size_t column)
{
    return csv_number(csv_cell_at(row, column), row->delimiter, &(double){0}) != CSV_NOT_A_NUMBER;
}

/* What the numbers of one file have shown so far. It starts as {0}. */
typedef struct {
    tally kinds[CSV_DOUBTFUL_COMMA + 1];
    /* The first number whose point or comma might mark thousands, and whether some decimal mark is
     * beyond doubt. */
    csv_cell doubtful;
    size_t doubtful_line;
    bool is_settled;
    bool rules_out_pairs; /* some number could not be two, as "10,50" could */
} csv_numbers;

/* Reads a finite number, or fails with the column's name. */
batten_status csv_read_number(batten_context *context, csv_numbers *seen, const csv_row *row,
                              size_t column, const char *name, double *value);
/* Once all are read, judges the points and commas that might mark thousands. */
batten_status csv_check_marks(batten_context *context, const csv_numbers *seen, char delimiter);

/* A cell for a message, cut short if it is long: printf("%s", csv_quote(cell).text). */
typedef struct {
    char text[48];
} csv_excerpt;

csv_excerpt csv_quote(csv_cell cell);

#endif
