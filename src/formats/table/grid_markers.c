/* Parts rows into curves by the columns that name a curve or give the state of the pen. */
#include <stdio.h>

#include "base/hash_map.h"
#include "formats/table/point_grid.h"

static csv_cell mark_at(const point_grid *grid, size_t row, size_t marker)
{
    return grid->marks.items[row * grid->choice.marker_count + marker];
}

static csv_excerpt name_of(const marker_column *marker)
{
    csv_excerpt name = csv_quote(marker->name);
    if (marker->name.length == 0)
        snprintf(name.text, sizeof name.text, "%zu", marker->column + 1);
    return name;
}

/* ---- The pen ---- */

typedef enum {
    PEN_DOWN,
    PEN_UP,
    PEN_MOVES, /* as it was, among the events of a pointer; or else up, as in SVG's moveto */
    PEN_UNKNOWN
} pen_mark;

static pen_mark state_in(csv_cell cell, unsigned roles)
{
    double number = -1;
    if (csv_is_among(cell, "true yes on"))
        number = 1;
    else if (csv_is_among(cell, "false no off") || (cell.length == 0 && roles >= MARKS_UP))
        number = 0;
    else if (csv_number(cell, ';', &number) < CSV_WHOLE)
        number = -1;
    if (roles >= MARKS_DOWN && (number == 0 || number == 1))
        return (number == 1) == (roles < MARKS_UP) ? PEN_DOWN : PEN_UP;
    /* gnuplot marks a point as inside, outside or undefined. */
    if (csv_is_among(cell, "down d pd pendown pen_down mousedown pointerdown touchstart draw line "
                           "lineto l i o"))
        return PEN_DOWN;
    if (csv_is_among(cell, "up u pu penup pen_up mouseup pointerup touchend"))
        return PEN_UP;
    return csv_is_among(cell, "move moveto m mousemove pointermove touchmove") ? PEN_MOVES
                                                                               : PEN_UNKNOWN;
}

/* A row with the pen up is the place where a stroke starts, to a plotter; its last point, to many
 * a recorder of handwriting; and no part of it, to a tablet that follows the pen in the air. */
typedef enum { LIFT_STARTS, LIFT_FINISHES, LIFT_HOVERS } lift_meaning;

static lift_meaning meaning_of_lifts(const point_grid *grid, size_t marker, const size_t *counts,
                                     bool has_runs)
{
    const unsigned roles = grid->choice.markers[marker].roles;
    if (roles & MARKS_STARTS || counts[PEN_UP] == 0)
        return LIFT_STARTS;
    if (roles & MARKS_FINISHES || counts[PEN_MOVES] > 0)
        return LIFT_FINISHES;
    if (has_runs || roles == MARKS_EVENT)
        return LIFT_HOVERS;
    if (state_in(mark_at(grid, 0, marker), roles) == PEN_UP)
        return LIFT_STARTS;
    return state_in(mark_at(grid, grid->rows.count - 1, marker), roles) == PEN_UP ? LIFT_FINISHES
                                                                                  : LIFT_HOVERS;
}

static void lift_pen(point_grid *grid, size_t marker, lift_meaning lifts)
{
    const marker_column *column = &grid->choice.markers[marker];
    tally left_out = {0};
    bool was_down = false;
    for (size_t i = 0; i < grid->rows.count; i++) {
        grid_row *row = &grid->rows.items[i];
        const pen_mark state = state_in(mark_at(grid, i, marker), column->roles);
        const bool is_down =
            state == PEN_DOWN || (state == PEN_MOVES && lifts == LIFT_FINISHES && was_down);
        row->starts |= lifts == LIFT_STARTS ? !is_down : !was_down;
        row->is_left_out |= !is_down && column->roles < MARKS_STARTS &&
                            (lifts == LIFT_STARTS ? i + 1 == grid->rows.count ||
                                                        state_in(mark_at(grid, i + 1, marker),
                                                                 column->roles) != PEN_DOWN
                                                  : lifts == LIFT_HOVERS || !was_down);
        if (row->is_left_out)
            tally_add(&left_out, row->line);
        was_down = is_down;
    }
    if (left_out.count)
        context_warn(grid->reader->context, left_out.first_line,
                     "%zu row%s left out because column %s has the pen up; --single keeps all",
                     left_out.count, plural(left_out.count), name_of(column).text);
}

/* Returns whether the column holds states of the pen. */
static bool follow_pen(point_grid *grid, size_t marker)
{
    const marker_column *column = &grid->choice.markers[marker];
    size_t counts[PEN_UNKNOWN] = {0};
    bool has_runs = false;
    pen_mark before = PEN_UNKNOWN;
    for (size_t i = 0; i < grid->rows.count; i++) {
        const csv_cell cell = mark_at(grid, i, marker);
        const pen_mark state = state_in(cell, column->roles);
        if (state == PEN_UNKNOWN) {
            if (!(column->roles & MARKS_LABEL) && column->name.length > 3 &&
                csv_same_letters(column->name.text, "pen", 3))
                context_warn(grid->reader->context, grid->rows.items[i].line,
                             "column %s was ignored, since %s is no state of a pen",
                             name_of(column).text, csv_quote(cell).text);
            return false;
        }
        counts[state]++;
        has_runs |= state == PEN_UP && before == PEN_UP;
        before = state;
    }
    if (counts[PEN_DOWN] == 0 || counts[PEN_DOWN] == grid->rows.count)
        return false;
    lift_pen(grid, marker, meaning_of_lifts(grid, marker, counts, has_runs));
    return true;
}

/* ---- Names of curves ---- */

typedef struct {
    uint32_t *numbers; /* of each row's name, in order of first use; an empty cell repeats one */
    size_t distinct, runs;
    bool has_empty, has_fraction;
} name_census;

static bool take_census(const point_grid *grid, size_t marker, name_census *census)
{
    hash_map seen = {0};
    uint32_t number = 0;
    for (size_t i = 0; i < grid->rows.count && number != NO_INDEX; i++) {
        const csv_cell cell = mark_at(grid, i, marker);
        if (i == 0 || (cell.length > 0 && !csv_equal(cell, mark_at(grid, i - 1, marker)))) {
            double value = 0;
            census->has_fraction |=
                csv_number(cell, ';', &value) >= CSV_WHOLE && value != floor(value);
            number =
                hash_map_add(&seen, hash_key_of(0, cell.text, cell.length), (uint32_t)seen.count);
        }
        census->has_empty |= cell.length == 0;
        census->runs += i == 0 || number != census->numbers[i - 1];
        census->numbers[i] = number;
    }
    census->distinct = seen.count;
    hash_map_fini(&seen);
    return number != NO_INDEX;
}

/* A counting sort, which keeps the order within each curve. */
static bool gather_curves(point_grid *grid, const name_census *census, uint32_t **order)
{
    uint32_t *places = memory_zeroed(census->distinct + 1, sizeof *places);
    *order = places ? memory_zeroed(grid->rows.count, sizeof **order) : NULL;
    if (*order) {
        for (size_t i = 0; i < grid->rows.count; i++)
            grid->rows.items[i].starts = places[census->numbers[i] + 1]++ == 0;
        for (size_t i = 0; i < census->distinct; i++)
            places[i + 1] += places[i];
        for (size_t i = 0; i < grid->rows.count; i++)
            (*order)[places[census->numbers[i]]++] = (uint32_t)i;
    }
    free(places);
    return *order != NULL;
}

/* A curve has two points or more on average; a column that changes faster names the points. */
static bool follow_names(point_grid *grid, size_t marker, uint32_t **order)
{
    const marker_column *column = &grid->choice.markers[marker];
    const size_t count = grid->rows.count;
    name_census census = {.numbers = memory_array(count, sizeof *census.numbers)};
    bool is_sound = census.numbers && take_census(grid, marker, &census);
    const bool is_sure = column->roles & MARKS_CURVE && !census.has_fraction;
    const bool could_be = census.distinct > 1 && 2 * census.distinct <= count && !census.has_empty;
    if (is_sound && is_sure && could_be && 2 * census.runs > count && !*order &&
        census.runs >= 2 * census.distinct) {
        is_sound = gather_curves(grid, &census, order);
        context_note(grid->reader->context,
                     "rows that take turns under column %s were gathered into curves; --single "
                     "keeps their order",
                     name_of(column).text);
    } else if (is_sound && (is_sure || (could_be && census.runs == census.distinct))) {
        for (size_t i = 1; i < count; i++)
            grid->rows.items[i].starts |= census.numbers[i] != census.numbers[i - 1];
        /* A stroke's width or a heading can bear such a name too. */
        if (!is_sure || census.runs > census.distinct || 2 * census.runs > count)
            context_note(grid->reader->context,
                         "each value in column %s was taken for a curve; --single joins them",
                         name_of(column).text);
    } else if (is_sound && could_be) {
        context_note(grid->reader->context,
                     "values recur in column %s; head it \"curve\" if they tell curves apart",
                     name_of(column).text);
    }
    free(census.numbers);
    return is_sound;
}

batten_status grid_markers_apply(point_grid *grid, uint32_t **order)
{
    const column_choice *choice = &grid->choice;
    unsigned naming = grid->reader->is_own ? MARKS_CURVE : MARKS_LABEL;
    for (size_t i = 0; i < choice->marker_count; i++)
        if (choice->markers[i].roles & MARKS_CURVE)
            naming = MARKS_CURVE;
    bool has_pen = false;
    for (size_t i = 0; i < choice->marker_count; i++) {
        const unsigned roles = choice->markers[i].roles;
        if (!has_pen && roles >= MARKS_EVENT && follow_pen(grid, i))
            has_pen = true;
        else if (roles & naming && !follow_names(grid, i, order))
            return context_no_memory(grid->reader->context);
    }
    return BATTEN_OK;
}
