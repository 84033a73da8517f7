/* Reads a table by rows or by columns. */
#include "formats/table/json_grid.h"

#include "base/hash_map.h"

static void add_cell(const json_place *place, csv_row *row, csv_cell cell)
{
    row->too_wide = row->count == CSV_MOST_COLUMNS;
    if (row->too_wide)
        json_keep(place, csv_check_row(place->context, row));
    else
        row->cells[row->count++] = cell;
}

void json_clear_row(csv_row *row, size_t line)
{
    *row = (csv_row){.cells = row->cells, .line = line, .delimiter = CSV_OF_JSON};
}

static void set_cell(csv_row *row, size_t column, csv_cell cell)
{
    while (row->count <= column)
        row->cells[row->count++] = (csv_cell){"", 0};
    row->cells[column] = cell;
}

void json_read_cells(json_place *place, csv_row *row)
{
    json_clear_row(row, place->line);
    for (size_t i = 0; json_next_item(place, i); i++)
        add_cell(place, row, json_cell(place));
}

static void feed(const json_walk *walk, const json_place *place, bool is_first, list_kind kind)
{
    point_grid *grid = walk->grid;
    if (is_first && !json_failed(place))
        json_keep(place, point_grid_begin(grid));
    grid->starts |= kind == LIST_DOTS;
    grid->closed = kind == LIST_CLOSED;
    if (!json_failed(place))
        json_keep(place, point_grid_add(grid));
}

/* ---- By rows ---- */

/* A point may be written in the other way than the first, with or without names. */
static void read_odd_point(const json_walk *walk, json_place *place)
{
    point_grid *grid = walk->grid;
    const column_choice *choice = &grid->choice;
    const json_place start = *place;
    json_place values[AXIS_NONE] = {0};
    size_t count = 0;
    if (*place->at == '{') {
        json_members(place, COLUMN_AXIS_NAMES, AXIS_NONE, values);
        count = values[AXIS_Z].at ? 3 : 2;
    } else {
        for (; json_next_item(place, count); count++) {
            values[size_min(count, AXIS_Z)] = *place;
            json_skip(place);
        }
    }
    if (count != choice->dimensions || count != choice->picks.count || grid->reader->wanted_count)
        json_expected(&start, "a point like the first");
    json_clear_row(&grid->row, start.line);
    for (size_t k = 0; k < count && !json_failed(place); k++)
        set_cell(&grid->row, choice->picks.items[k],
                 values[k].at ? json_cell(&values[k]) : (csv_cell){"?", 1});
    if (!json_failed(place))
        json_keep(place, point_grid_add(grid));
}

/* Reads an item that does not open as the first did; a null parts two curves. */
static bool read_odd_item(const json_walk *walk, json_place *place, char opening, bool has_begun)
{
    if (*place->at == opening)
        return false;
    const json_place start = *place;
    if (has_begun && json_is_nested(start))
        read_odd_point(walk, place);
    else if (csv_is_missing(json_cell(place)))
        walk->grid->starts = true;
    else
        json_expected(&start, "a point like the first");
    return true;
}

void json_feed_list(json_walk *walk, const json_place *start, bool is_first, list_kind kind)
{
    const point_grid *grid = walk->grid;
    walk->width = walk->width ? walk->width : grid->row.count;
    if (grid->row.count != (grid->names.count ? grid->names.count : walk->width) &&
        !grid->reader->wanted_count)
        json_expected(start, "a point with as many numbers as the first, or --columns,");
    feed(walk, start, is_first, kind);
}

static bool is_all_words(const csv_row *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (csv_is_numeric(row, i) || csv_is_missing(row->cells[i]))
            return false;
    return row->count > 0;
}

void json_read_lists(json_walk *walk, json_place place, list_kind kind)
{
    point_grid *grid = walk->grid;
    for (size_t i = 0, fed = 0; json_next_item(&place, i); i++) {
        const json_place start = place;
        if (read_odd_item(walk, &place, '[', fed > 0))
            continue;
        json_read_cells(&place, &grid->row);
        if (i == 0 && is_all_words(&grid->row))
            json_read_cells((json_place[]){start}, &grid->names);
        else
            json_feed_list(walk, &start, fed++ == 0, kind);
    }
}

/* One point may have "X" and the next "x". */
static hash_key key_of(csv_cell name)
{
    for (size_t k = 0; name.length == 1 && k < TABLE_AXES; k++)
        if (csv_is_among(name, COLUMN_AXIS_NAMES[k]))
            name.text = COLUMN_AXIS_NAMES[k];
    return hash_key_of(0, name.text, name.length);
}

/* The columns are all the members that any of the objects has. */
static void collect_names(json_place place, hash_map *columns, csv_row *names)
{
    csv_cell name;
    const bool is_object = *place.at == '{';
    for (size_t i = 0; json_next_value(&place, i, is_object, &name); i++) {
        if (*place.at != '{') {
            json_skip(&place);
            continue;
        }
        for (size_t k = 0; json_next_value(&place, k, true, &name); k++) {
            const uint32_t column = hash_map_add(columns, key_of(name), (uint32_t)names->count);
            if (column == NO_INDEX)
                json_keep(&place, context_no_memory(place.context));
            else if (column == names->count)
                add_cell(&place, names, name);
            json_skip(&place);
        }
    }
}

void json_read_records(json_walk *walk, json_place place, list_kind kind)
{
    csv_row *row = &walk->grid->row, *names = &walk->grid->names;
    hash_map columns = {0};
    json_clear_row(names, place.line);
    collect_names(place, &columns, names);
    csv_cell name;
    const bool is_object = *place.at == '{';
    for (size_t i = 0, fed = 0; json_next_value(&place, i, is_object, &name); i++) {
        if (read_odd_item(walk, &place, '{', fed > 0))
            continue;
        const json_place start = place;
        json_clear_row(row, place.line);
        for (size_t k = 0; json_next_value(&place, k, true, &name); k++) {
            const size_t column = hash_map_find(&columns, key_of(name));
            set_cell(row, column, json_cell(&place));
        }
        feed(walk, &place, fed++ == 0, kind);
        /* A gap is written as null; an object of another sort is no gap. */
        const column_choice *choice = &walk->grid->choice;
        if (!json_failed(&place) && choice->series == 1 &&
            csv_cell_at(row, choice->picks.items[AXIS_X]).length == 0)
            json_expected(&start, "a point with x and y");
    }
    hash_map_fini(&columns);
}

/* ---- By columns ---- */

typedef struct {
    json_place place;
    bool is_object, has_ended;
} json_column;

/* Returns whether any column has a value left. */
static bool read_across(json_column *columns, size_t count, size_t index, csv_row *row)
{
    json_clear_row(row, 0);
    for (size_t k = 0; k < count; k++) {
        json_column *column = &columns[k];
        column->has_ended =
            column->has_ended ||
            !json_next_value(&column->place, index, column->is_object, &(csv_cell){0});
        row->line = row->line || column->has_ended ? row->line : column->place.line;
        row->cells[row->count++] =
            column->has_ended ? (csv_cell){"", 0} : json_cell(&column->place);
    }
    return row->line > 0;
}

void json_read_columns(json_walk *walk, json_place place, list_kind kind)
{
    static const csv_cell STROKE_NAMES[] = {{"x", 1}, {"y", 1}, {"t", 1}};
    csv_row *names = &walk->grid->names;
    ARRAY(json_column) columns = {0};
    const bool is_object = *place.at == '{';
    json_clear_row(names, place.line);
    csv_cell name;
    for (size_t i = 0; json_next_value(&place, i, is_object, &name); i++) {
        if (json_is_flat(place)) {
            add_cell(&place, names,
                     !is_object && i < COUNT_OF(STROKE_NAMES) ? STROKE_NAMES[i] : name);
            if (!ARRAY_PUSH(&columns, (json_column){place, *place.at == '{', false}))
                json_keep(&place, context_no_memory(place.context));
        }
        json_skip(&place);
    }
    if (!is_object && kind != LIST_STROKES)
        names->count = 0;
    for (size_t i = 0;
         !json_failed(&place) && read_across(columns.items, columns.count, i, &walk->grid->row);
         i++)
        feed(walk, &place, i == 0, kind);
    free(columns.items);
}
