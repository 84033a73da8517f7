/* Gathers rows of numbers, finds those that are no points, and hands the rest over as curves. */
#include "formats/table/point_grid.h"

#include "base/limit.h"

/* In fewer rows, a column may count or switch by chance. */
enum { TELLING_ROWS = 4 };

/* An airfoil's chord is 1, and some reach a little past it. */
static const double AIRFOIL_REACH = 1.1;

batten_status point_grid_init(point_grid *grid, table_reader *reader)
{
    csv_cell *cells = memory_array(CSV_MOST_COLUMNS, 3 * sizeof *cells);
    *grid = (point_grid){.reader = reader, .row = {.cells = cells}};
    if (!cells)
        return context_no_memory(reader->context);
    grid->names.cells = cells + CSV_MOST_COLUMNS;
    grid->header.cells = grid->names.cells + CSV_MOST_COLUMNS;
    return BATTEN_OK;
}

void point_grid_fini(point_grid *grid)
{
    free(grid->row.cells);
    free(grid->choice.picks.items);
    free(grid->rows.items);
    free(grid->values.items);
    free(grid->marks.items);
}

batten_status point_grid_begin(point_grid *grid)
{
    grid->starts = true;
    bool is_same = grid->choice.series > 0 && grid->names.count == grid->header.count;
    for (size_t i = 0; is_same && i < grid->names.count; i++)
        is_same = csv_equal(grid->names.cells[i], grid->header.cells[i]);
    if (is_same)
        return BATTEN_OK;
    const batten_status status = point_grid_flush(grid);
    grid->header.count = grid->names.count;
    memcpy(grid->header.cells, grid->names.cells, grid->names.count * sizeof(csv_cell));
    return status == BATTEN_OK
               ? column_choice_make(grid->reader, &grid->names, &grid->row, &grid->choice)
               : status;
}

/* Only a point that is missing altogether is a gap; half a point is a fault. */
static bool is_gap(const point_grid *grid, const size_t *columns)
{
    return csv_is_missing(csv_cell_at(&grid->row, columns[AXIS_Y])) &&
           (grid->choice.shares_x || csv_is_missing(csv_cell_at(&grid->row, columns[AXIS_X])));
}

batten_status point_grid_add(point_grid *grid)
{
    table_reader *reader = grid->reader;
    const column_choice *choice = &grid->choice;
    const size_t width = choice->picks.count, size = width / choice->series;
    const grid_row row = {(uint32_t)grid->row.line, grid->starts, grid->closed, false};
    if ((grid->rows.count + 1) * choice->series > LIMIT_SEGMENTS)
        return path_error(reader->context, BATTEN_ERROR_LIMIT, row.line);
    bool stored =
        ARRAY_RESERVE(&grid->values, grid->values.count + width) && ARRAY_PUSH(&grid->rows, row);
    for (size_t i = 0; stored && i < choice->marker_count; i++)
        stored = ARRAY_PUSH(&grid->marks, csv_cell_at(&grid->row, choice->markers[i].column));
    if (!stored)
        return context_no_memory(reader->context);
    grid->starts = false;
    batten_status status = BATTEN_OK;
    for (size_t first = 0; first < width; first += size) {
        const size_t *columns = choice->picks.items + first;
        double *numbers = grid->values.items + grid->values.count + first;
        const bool is_absent = is_gap(grid, columns);
        for (size_t k = 0; k < size && status == BATTEN_OK; k++) {
            const size_t axis = k < choice->dimensions ? k : AXIS_DX + k - choice->dimensions;
            numbers[k] = NAN;
            if (!is_absent)
                status = csv_read_number(reader->context, &reader->numbers, &grid->row, columns[k],
                                         COLUMN_AXIS_NAMES[axis], &numbers[k]);
        }
    }
    grid->values.count += width;
    return status;
}

static double value_at(const point_grid *grid, size_t row, size_t pick)
{
    return grid->values.items[row * grid->choice.picks.count + pick];
}

/* Lednicer's airfoil files open with the number of points on each of the two surfaces. */
static void drop_count_row(point_grid *grid)
{
    grid_row *rows = grid->rows.items;
    const double upper = value_at(grid, 0, AXIS_X), lower = value_at(grid, 0, AXIS_Y);
    if (grid->rows.count < TELLING_ROWS || !(upper >= 2 && lower >= 2) || upper != rint(upper) ||
        lower != rint(lower))
        return;
    const bool adds_up = upper + lower == (double)(grid->rows.count - 1);
    bool is_small = true;
    for (size_t i = 2; is_small && i < grid->values.count; i++)
        is_small = fabs(grid->values.items[i]) <= AIRFOIL_REACH;
    if (!(adds_up ? is_small || (rows[1].starts && rows[1 + (size_t)upper].starts)
                  : is_small && rows[1].starts))
        return;
    rows[0].is_left_out = true;
    if (adds_up)
        rows[1 + (size_t)upper].starts = true;
    context_warn(grid->reader->context, rows[0].line,
                 "this row was skipped as an airfoil's counts of points, %s %zu points follow; if "
                 "it is a point, put x,y above it",
                 adds_up ? "since" : "though", grid->rows.count - 1);
}

/* Three bare columns are x, y and z, but may have been meant otherwise. */
static void doubt_third_column(const point_grid *grid)
{
    const size_t last = grid->rows.count - 1;
    const double start = value_at(grid, 0, AXIS_X);
    bool counts = (start == 0 || start == 1) && value_at(grid, last, AXIS_X) > start;
    bool switches = true, varies = false;
    for (size_t i = 0; i <= last && (counts || switches); i++) {
        const double x = value_at(grid, i, AXIS_X), z = value_at(grid, i, AXIS_Z);
        const double step = i > 0 ? x - value_at(grid, i - 1, AXIS_X) : 0;
        counts &= step == 0 || step == 1 || (grid->rows.items[i].starts && x == start);
        switches &= z == 0 || z == 1;
        varies |= z != value_at(grid, 0, AXIS_Z);
    }
    if (grid->rows.count >= TELLING_ROWS && (counts || (switches && varies)))
        context_warn(grid->reader->context, grid->rows.items[0].line,
                     "the columns were read as x, y and z, but the %s; add a header, or choose "
                     "them with --columns",
                     counts ? "first may number the points or the curves"
                            : "last may be the state of the pen");
}

static batten_status hand_over_series(const point_grid *grid, const uint32_t *order, size_t series)
{
    table_reader *reader = grid->reader;
    const size_t width = grid->choice.picks.count, first = series * width / grid->choice.series;
    batten_status status = BATTEN_OK;
    bool starts = true, is_first = series > 0;
    for (size_t i = 0; i < grid->rows.count && status == BATTEN_OK; i++) {
        const size_t index = order ? order[i] : i;
        const grid_row *row = &grid->rows.items[index];
        const double *numbers = grid->values.items + index * width + first;
        if (row->is_left_out || isnan(numbers[0])) {
            starts = true;
            continue;
        }
        status = table_read_point(
            reader, numbers, is_first || ((starts || row->starts) && !reader->single), row->line);
        if (status == BATTEN_OK)
            table_last(&reader->table)->closed = row->closed;
        starts = is_first = false;
    }
    return status;
}

batten_status point_grid_flush(point_grid *grid)
{
    batten_table *table = &grid->reader->table;
    const column_choice *choice = &grid->choice;
    if (grid->rows.count == 0)
        return BATTEN_OK;
    if (table->curves.count > 0 && table->dimensions != choice->dimensions)
        return CONTEXT_FAIL(grid->reader->context, BATTEN_ERROR_INPUT, grid->rows.items[0].line,
                            "only some of the curves have z; --columns X,Y leaves it out");
    table->dimensions = choice->dimensions;
    if (choice->by_position && choice->picks.count == 2)
        drop_count_row(grid);
    if (choice->by_position && choice->picks.count == 3)
        doubt_third_column(grid);
    uint32_t *order = NULL;
    batten_status status = grid_markers_apply(grid, &order);
    for (size_t i = 0; i < choice->series && status == BATTEN_OK; i++)
        status = hand_over_series(grid, order, i);
    free(order);
    grid->rows.count = grid->values.count = grid->marks.count = 0;
    return status;
}
