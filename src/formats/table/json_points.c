/* Walks down through lists and objects to tables, and tells their layouts apart. */
#include "formats/table/json_points.h"

#include "formats/table/json_grid.h"

/* Far more than a collection of GeoJSON needs. Each level reads the text below it again. */
enum { DEEPEST_POINTS = 32 };

static void read_value(json_walk *walk, json_place place, list_kind kind);

static size_t length_of(json_place list)
{
    size_t count = 0;
    for (; json_next_item(&list, count); count++)
        json_skip(&list);
    return count;
}

/* Whether these are lists of x and of y: two or three, each too long for a point. */
static bool is_transposed(const json_walk *walk, json_place list)
{
    const table_reader *reader = walk->grid->reader;
    const json_place first = json_first_value(list);
    if (reader->wanted_count || reader->velocities || !first.at || !json_is_flat(first) ||
        *first.at != '[' || length_of(first) <= TABLE_AXES)
        return false;
    csv_row *row = &walk->grid->row;
    json_read_cells((json_place[]){first}, row);
    for (size_t i = 0; i < row->count; i++)
        if (!csv_is_numeric(row, i))
            return false;
    const size_t count = length_of(list);
    return count == 2 || count == TABLE_AXES;
}

/* The members that hold an object's curves, the likeliest first. */
static const char *const HOLDERS[] = {
    "curves",  "points", "features", "geometry", "geometries", "drawing", "coordinates",
    "strokes", "paths",  "lines",    "coords",   "vertices",   "data"};

typedef struct {
    json_place holder, type, closed, columns;
    size_t holder_rank;
    size_t flat_lists, deep_lists, objects;
    bool has_x, has_x_column, is_feature;
} object_survey;

static object_survey survey_object(json_place place)
{
    object_survey found = {.holder_rank = COUNT_OF(HOLDERS)};
    csv_cell name;
    for (size_t i = 0; json_next_value(&place, i, true, &name); i++) {
        for (size_t k = 0; k < found.holder_rank && json_is_nested(place); k++) {
            if (csv_is_among(name, HOLDERS[k])) {
                found.holder = place;
                found.holder_rank = k;
            }
        }
        found.type = csv_is_among(name, "type") ? place : found.type;
        found.closed = csv_is_among(name, "closed") ? place : found.closed;
        found.columns = csv_is_among(name, "columns") ? place : found.columns;
        found.is_feature |= csv_is_among(name, "geometry") && *place.at == 'n';
        found.has_x |= !json_is_nested(place) && csv_is_among(name, "x");
        found.has_x_column |= json_is_flat(place) && column_meaning_of(name).axis == AXIS_X;
        found.flat_lists += *place.at == '[' && json_is_flat(place);
        found.deep_lists += *place.at == '[' && !json_is_flat(place);
        found.objects += *place.at == '{';
        json_skip(&place);
    }
    return found;
}

static bool is_record(json_place place)
{
    if (!place.at || *place.at != '{')
        return false;
    const object_survey found = survey_object(place);
    /* Beside a list of points, an x says where the curve is. */
    if (found.holder.at && *found.holder.at == '[' && !json_is_flat(found.holder))
        return false;
    return found.has_x || !(found.holder.at || found.is_feature || found.has_x_column ||
                            found.flat_lists > 1 || found.deep_lists);
}

static void read_holder(json_walk *walk, object_survey *found, list_kind kind)
{
    const csv_cell type = found->type.at ? json_cell(&found->type) : (csv_cell){"", 0};
    const char *name = HOLDERS[found->holder_rank];
    if (found->closed.at && json_boolean(&found->closed))
        kind = LIST_CLOSED;
    if (strcmp(name, "drawing") == 0)
        kind = LIST_STROKES;
    if (strcmp(name, "coordinates") == 0 && type.length) {
        walk->grid->reader->is_map = true;
        kind = csv_is_among(type, "polygon multipolygon") ? LIST_CLOSED
               : csv_is_among(type, "point multipoint")   ? LIST_DOTS
                                                          : kind;
    }
    if (found->columns.at && *found->columns.at == '[' && *found->holder.at == '[') {
        json_read_cells(&found->columns, &walk->grid->names);
        json_read_lists(walk, found->holder, kind);
    } else {
        read_value(walk, found->holder, kind);
    }
}

/* Lists of points under names of the user's own. */
static void read_members(json_walk *walk, json_place place, size_t count, list_kind kind)
{
    if (count > 1)
        context_warn(place.context, place.line,
                     "%zu members that hold lists were all read as curves", count);
    for (size_t i = 0; json_next_value(&place, i, true, &(csv_cell){0}); i++) {
        if (*place.at == '[' && !json_is_flat(place))
            read_value(walk, place, kind);
        json_skip(&place);
    }
}

static void read_object(json_walk *walk, json_place place, list_kind kind)
{
    object_survey found = survey_object(place);
    const bool has_head = walk->depth == 1 || found.holder_rank == 0;
    if ((has_head && json_forms_read(walk->grid->reader, place)) || found.is_feature)
        return;
    if (found.holder.at && !(found.has_x_column && json_is_flat(found.holder)))
        read_holder(walk, &found, kind);
    else if (found.has_x_column || (found.flat_lists > 1 && !found.deep_lists))
        json_read_columns(walk, place,
                          found.closed.at && json_boolean(&found.closed) ? LIST_CLOSED : kind);
    else if (found.deep_lists)
        read_members(walk, place, found.deep_lists, kind);
    else if (found.objects > 1 && is_record(json_first_value(place)))
        (walk->grid->reader->wanted_count ? json_read_columns : json_read_records)(walk, place,
                                                                                   kind);
    else
        json_expected(&place, "a list of points, or an object with \"points\" or \"curves\",");
}

/* One long stroke shows how its short neighbours, which could be points, are laid out. */
static bool holds_transposed(const json_walk *walk, json_place list)
{
    bool found = is_transposed(walk, list);
    for (size_t i = 0; !found && json_next_item(&list, i); i++) {
        found = *list.at == '[' && is_transposed(walk, list);
        json_skip(&list);
    }
    return found;
}

static void read_list(json_walk *walk, json_place place, list_kind kind)
{
    const json_place first = json_first_value(place);
    if (!first.at)
        return;
    if (kind == LIST_OPEN && holds_transposed(walk, place)) {
        kind = LIST_COLUMNS;
        tally_add(&walk->grid->reader->transposed, place.line);
    }
    json_clear_row(&walk->grid->names, place.line);
    if (is_record(first)) {
        json_read_records(walk, place, kind);
    } else if (*first.at == '[' && json_is_flat(first) && json_first_value(first).at) {
        (kind == LIST_STROKES || kind == LIST_COLUMNS ? json_read_columns
                                                      : json_read_lists)(walk, place, kind);
    } else if (json_is_nested(first)) {
        for (size_t i = 0; json_next_item(&place, i); i++) {
            if (*place.at != 'n')
                read_value(walk, place, kind);
            json_skip(&place);
        }
    } else if (kind == LIST_DOTS) {
        json_read_cells(&place, &walk->grid->row);
        json_feed_list(walk, &first, true, kind);
    } else {
        json_expected(&first, "a point, [x, y] or [x, y, z],");
    }
}

static void read_value(json_walk *walk, json_place place, list_kind kind)
{
    if (++walk->depth > DEEPEST_POINTS || !json_is_nested(place))
        json_expected(&place, "a list of points");
    else
        (*place.at == '{' ? read_object : read_list)(walk, place, kind);
    walk->depth--;
}

void json_points_read(point_grid *grid, json_place place)
{
    read_value(&(json_walk){.grid = grid}, place, LIST_OPEN);
}
