/* Reads down through the titles to a header that names x and y, or to a row of numbers. */
#include "formats/table/csv_layout.h"

/* The first that makes a row all numbers is taken, so "1,5 2,5" has decimal commas. */
static const char DELIMITERS[] = "\t;| ,";

enum { MOST_TITLE_LINES = 1000 };

/* A step this many times the next is no part of an evenly sampled curve. */
static const double LEAP = 4;

static size_t numeric_cells(const csv_row *row)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += csv_is_numeric(row, i);
    return count;
}

/* Splits the line by the delimiter that makes it two or more numbers and nothing else, if any. */
static bool split_as_numbers(csv_place place, csv_row *row)
{
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        csv_split(place, *delimiter, false, row);
        const size_t count = row->count - csv_first_filled(row);
        if (count < 2 || numeric_cells(row) != count)
            continue;
        /* A tab among spaces only lines the columns up. */
        const char *after = row->cells[0].text + row->cells[0].length;
        if (*delimiter == '\t' && (*place.at == ' ' || *after == ' '))
            csv_split(place, ' ', false, row);
        return true;
    }
    return false;
}

static csv_place next_filled(csv_place place)
{
    while (*place.at && (csv_is_blank(place) || csv_comment(place.at)))
        place = csv_next_line(place);
    return place;
}

static csv_place row_after(csv_place place)
{
    return next_filled(csv_next_line(place));
}

/* The same for numbers with labels beside them, if the next row is alike. */
static bool split_as_labelled(point_grid *grid, csv_place place)
{
    csv_row *row = &grid->row, *next = &grid->names;
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        csv_split(place, *delimiter, false, row);
        csv_split(row_after(place), *delimiter, false, next);
        size_t numbers = 0;
        bool is_alike = true;
        for (size_t i = 0; i < row->count; i++) {
            const bool is_number = csv_is_numeric(row, i);
            /* After the numbers, "3mm" is a bad number and no label. */
            is_alike &= is_number == csv_is_numeric(next, i) &&
                        (is_number || numbers == 0 || grid->reader->wanted_count ||
                         !csv_starts_as_number(row->cells[i]));
            numbers += is_number;
        }
        if (is_alike && numbers >= 2)
            return true;
    }
    return false;
}

/* ---- Headers that name x and y ---- */

typedef struct {
    column_rank rank;
    size_t x, y;
    bool has_forms;
    bool is_set_in; /* or quoted, as it is over a column of row names */
} header_reading;

static void split_names(csv_place place, char delimiter, csv_row *names)
{
    csv_split(place, delimiter, false, names);
    size_t kept = 0;
    for (size_t i = 0; i < names->count; i++) {
        const csv_cell cell = names->cells[i];
        /* Between spaces, "columns:" and "(mm)" head no column. */
        if (delimiter != ' ' || cell.length == 0 ||
            !(strchr("([", *cell.text) || (i == 0 && cell.text[cell.length - 1] == ':')))
            names->cells[kept++] = cell;
    }
    names->count = kept;
}

static bool split_as_header(point_grid *grid, csv_place place, header_reading *header)
{
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        split_names(place, *delimiter, &grid->names);
        header->rank = column_choice_find(grid->reader, &grid->names, &header->x, &header->y);
        header->is_set_in = *place.at == '"' || *place.at == ' ' || *place.at == '\t';
        header->has_forms = csv_forms_is_header(&grid->names);
        if (header->rank != RANK_NONE || header->has_forms)
            return true;
    }
    return false;
}

/* R and pandas print a name or a number before each row, and give that column no heading. */
static bool has_row_names(csv_place place, char delimiter, point_grid *grid)
{
    csv_row *row = &grid->row;
    double first = 0, second = 0;
    csv_split(row_after(place), delimiter, false, row);
    const bool has_second = csv_number(csv_cell_at(row, 0), delimiter, &second) == CSV_WHOLE;
    csv_split(place, delimiter, false, row);
    if (row->count != grid->names.count + 1 || row->cells[0].length == 0)
        return false;
    return *place.at == '"' || !csv_is_numeric(row, 0) ||
           (delimiter != ',' && csv_number(row->cells[0], delimiter, &first) == CSV_WHOLE &&
            has_second && second == first + 1);
}

static void head_row_names(csv_row *names)
{
    memmove(names->cells + 1, names->cells, names->count++ * sizeof *names->cells);
    names->cells[0] = (csv_cell){"", 0};
}

static bool holds_point(const csv_row *row, size_t x, size_t y)
{
    return csv_is_numeric(row, x) && csv_is_numeric(row, y);
}

/* Whether the row at `place` has a cell for each name, and numbers for x and y. */
static bool fits(point_grid *grid, csv_place place, char delimiter, const header_reading *header)
{
    const size_t shift = has_row_names(place, delimiter, grid);
    if (grid->row.count != grid->names.count + shift ||
        !holds_point(&grid->row, header->x + shift, header->y + shift))
        return false;
    if (shift && !header->is_set_in && csv_is_numeric(&grid->row, 0))
        context_warn(grid->reader->context, place.line,
                     "the first column has no name, and was skipped as the rows' numbers; if it is "
                     "a coordinate, name each column");
    if (shift)
        head_row_names(&grid->names);
    return true;
}

/* Skips a row of units, or a rule, under the header. */
static csv_place skip_legend(point_grid *grid, csv_place place, size_t x, const char **unit)
{
    csv_split(place, grid->names.delimiter, false, &grid->row);
    const csv_cell cell = csv_cell_at(&grid->row, x);
    const bool is_rule = cell.length > 0 && strspn(cell.text, "-=:") >= cell.length &&
                         numeric_cells(&grid->row) == 0;
    return is_rule || column_is_unit(cell, unit) ? row_after(place) : place;
}

static bool is_sentence(const csv_row *names)
{
    size_t unknown = 0;
    for (size_t i = 0; i < names->count; i++) {
        const column_meaning meaning = column_meaning_of(names->cells[i]);
        unknown += meaning.axis == AXIS_NONE && !meaning.roles;
    }
    return names->delimiter == ' ' && unknown > 1;
}

bool csv_layout_take_header(point_grid *grid, csv_place *place)
{
    header_reading header;
    if (!split_as_header(grid, *place, &header))
        return false;
    const char own = grid->names.delimiter;
    const char *unit = grid->reader->header_unit;
    const csv_place data = skip_legend(grid, row_after(*place), header.x, &unit);
    /* The rows' delimiter is not always the header's own. */
    bool found = header.has_forms || fits(grid, data, own, &header);
    for (const char *delimiter = DELIMITERS; *delimiter && !found; delimiter++)
        found = fits(grid, data, *delimiter, &header);
    if (!found || header.has_forms)
        csv_split(data, own, false, &grid->row);
    /* Unless its names are plain, a line that the rows do not bear out is a title. */
    const bool is_ragged =
        own != ' ' && grid->row.count <= grid->names.count && numeric_cells(&grid->row) >= 2;
    if (!found && (header.rank == RANK_PLAIN ? is_sentence(&grid->names) : !is_ragged))
        return false;
    grid->reader->header_unit = unit;
    *place = data;
    return true;
}

/* ---- Rows without such a header ---- */

/* A line above the first row of numbers, with as many cells, may be a bad row. Passing over it in
 * silence would give a wrong curve. */
static batten_status judge_title(point_grid *grid, csv_place title)
{
    csv_row *row = &grid->names;
    const size_t first = csv_first_filled(&grid->row), count = grid->row.count;
    csv_split(title, grid->row.delimiter, false, row);
    const size_t numbers = numeric_cells(row);
    const bool is_row = numbers > 0 && row->count <= count + 1 && row->count > 1 &&
                        (row->delimiter != ' ' || csv_is_numeric(row, 0));
    size_t bad = first;
    while (csv_is_numeric(row, bad))
        bad++;
    const csv_cell start = csv_cell_at(row, first);
    if (is_row && (row->count == count || start.length == 0 || *start.text == '#' ||
                   csv_starts_as_number(start)))
        return CONTEXT_FAIL(grid->reader->context, BATTEN_ERROR_INPUT, title.line,
                            "%s is not a number; if this row is a title, put # before it",
                            csv_quote(csv_cell_at(row, bad)).text);
    if (numbers > 0 && numbers == row->count)
        context_warn(grid->reader->context, title.line,
                     "this row was skipped as a title, since a point needs more than one number");
    else if (is_row || (numbers > 1 && row->count == count))
        context_warn(grid->reader->context, title.line,
                     "this row was skipped as a title, since %s is not a number",
                     csv_quote(start).text);
    return BATTEN_OK;
}

/* pandas heads columns that have no names 0, 1, 2; but (0, 1) is also a point. */
static bool is_numbered_header(point_grid *grid, csv_place place)
{
    const csv_row *row = &grid->row;
    csv_row *next = &grid->names;
    const size_t first = csv_first_filled(row);
    for (size_t i = first; i < row->count; i++) {
        double value = 0;
        if (csv_number(row->cells[i], row->delimiter, &value) != CSV_WHOLE ||
            value != (double)(i - first))
            return false;
    }
    point points[2] = {0};
    bool has_decimals = true;
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        place = row_after(place);
        csv_split(place, row->delimiter, false, next);
        if (next->count - csv_first_filled(next) == row->count - first + 1)
            return true; /* over an index */
        const csv_number_kind x = csv_number(csv_cell_at(next, first), row->delimiter,
                                             &points[i].x),
                              y = csv_number(csv_cell_at(next, first + 1), row->delimiter,
                                             &points[i].y);
        if (x < CSV_WHOLE || y < CSV_WHOLE)
            return false;
        has_decimals &= x > CSV_WHOLE && y > CSV_WHOLE;
    }
    const bool leaps =
        point_distance((point){0, 1}, points[0]) > LEAP * point_distance(points[0], points[1]);
    const bool is_header = leaps && has_decimals;
    if (leaps || points[0].x == 0 || points[1].x != 2 * points[0].x)
        context_warn(grid->reader->context, row->line,
                     is_header ? "this row was skipped as a header that numbers the columns; if it "
                                 "is a point, put x,y above it"
                               : "this row was read as a point, but may be a header that numbers "
                                 "the columns; put # before it, or x,y above it");
    return is_header;
}

typedef struct {
    csv_place titles[8]; /* the last few */
    size_t title_count;
    csv_place comment; /* the last that reads as a header, as NumPy and gnuplot write them */
} preamble;

static csv_place last_title(const preamble *above)
{
    return above->titles[(above->title_count - 1) % COUNT_OF(above->titles)];
}

/* A header whose names are not those of axes has a word over each column. */
static bool take_other_names(point_grid *grid, csv_place title, csv_place place)
{
    const char delimiter = grid->row.delimiter;
    split_names(title, delimiter, &grid->names);
    if (numeric_cells(&grid->names) > 0 || grid->names.count < 2)
        return false;
    /* Two words over three columns are more often a title, unless they are set in or quoted. */
    if (has_row_names(place, delimiter, grid) && strchr(" \"", *title.at))
        head_row_names(&grid->names);
    return grid->names.count == grid->row.count;
}

/* grid->row is the row at *place. */
static batten_status take_bare_rows(point_grid *grid, const preamble *above, csv_place *place)
{
    const char delimiter = grid->row.delimiter;
    batten_status status = BATTEN_OK;
    const size_t kept = size_min(above->title_count, COUNT_OF(above->titles));
    for (size_t i = above->title_count - kept; i < above->title_count && status == BATTEN_OK; i++)
        status = judge_title(grid, above->titles[i % COUNT_OF(above->titles)]);
    header_reading header;
    if (status != BATTEN_OK ||
        (above->comment.at && split_as_header(grid, above->comment, &header) &&
         fits(grid, *place, delimiter, &header)) ||
        (kept > 0 && take_other_names(grid, last_title(above), *place)))
        return status;
    grid->names.count = 0;
    if (is_numbered_header(grid, *place)) {
        csv_split(*place, delimiter, false, &grid->names);
        *place = row_after(*place);
        if (has_row_names(*place, delimiter, grid))
            head_row_names(&grid->names);
        if (grid->names.cells[0].length == 0 && grid->names.count == grid->row.count)
            return BATTEN_OK;
    }
    grid->names.count = 0;
    return BATTEN_OK;
}

static batten_status refuse_text(batten_context *context, const preamble *above, csv_row *row)
{
    if (above->title_count == 0)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, 0, "the table has no rows");
    const csv_place last = last_title(above);
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        csv_split(last, *delimiter, false, row);
        if (row->too_wide && csv_is_numeric(row, 0))
            return csv_check_row(context, row);
        if (*delimiter != ' ' && numeric_cells(row) > 0)
            return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, last.line,
                                row->count == 1
                                    ? "a row has one number, but a point needs x and y"
                                    : "it is unclear which columns are x and y; add a header that "
                                      "names them, or choose them with --columns X,Y");
    }
    return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, 0,
                        "this is not SVG, PostScript, PDF or a table of points: no row has numbers "
                        "for x and y");
}

batten_status csv_layout_find(point_grid *grid, csv_place *place)
{
    /* Rows with labels look like titles, so they count only if there is nothing better. */
    preamble above = {0}, above_labelled = {0};
    csv_place labelled = {0};
    header_reading header;
    for (size_t comments = 0; *place->at && above.title_count < MOST_TITLE_LINES;
         *place = csv_next_line(*place)) {
        const csv_place comment = {csv_comment(place->at), place->line};
        if (comment.at && comments++ < MOST_TITLE_LINES && split_as_header(grid, comment, &header))
            above.comment = comment;
        if (comment.at || csv_is_blank(*place))
            continue;
        if (csv_layout_take_header(grid, place))
            return BATTEN_OK;
        if (split_as_numbers(*place, &grid->row))
            return take_bare_rows(grid, &above, place);
        if (!labelled.at && split_as_labelled(grid, *place)) {
            labelled = *place;
            above_labelled = above;
        }
        above.titles[above.title_count++ % COUNT_OF(above.titles)] = *place;
    }
    if (!labelled.at)
        return refuse_text(grid->reader->context, &above, &grid->row);
    *place = labelled;
    split_as_labelled(grid, labelled);
    return take_bare_rows(grid, &above_labelled, place);
}
