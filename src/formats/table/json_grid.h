/* Feeds one JSON table, whose layout is known, to the grid. */
#ifndef BATTEN_JSON_GRID_H
#define BATTEN_JSON_GRID_H

#include "formats/table/json_points.h"

typedef struct {
    point_grid *grid;
    size_t width; /* of the first row that has no names */
    size_t depth;
} json_walk;

/* What the objects round a list have said of it. */
typedef enum {
    LIST_OPEN,
    LIST_CLOSED,
    LIST_DOTS,
    LIST_STROKES, /* of Quick, Draw!: a list of x, one of y and perhaps one of times */
    LIST_COLUMNS
} list_kind;

void json_clear_row(csv_row *row, size_t line);
/* The items of a flat list. */
void json_read_cells(json_place *place, csv_row *row);
/* Feeds the grid's row, which was read from the list at `start`. */
void json_feed_list(json_walk *walk, const json_place *start, bool is_first, list_kind kind);

/* Rows that are lists: under grid->names, or under a first row of words. */
void json_read_lists(json_walk *walk, json_place place, list_kind kind);
/* Rows that are objects. */
void json_read_records(json_walk *walk, json_place place, list_kind kind);
/* The columns are the flat lists in a list or an object. pandas makes each an object instead. */
void json_read_columns(json_walk *walk, json_place place, list_kind kind);

#endif
