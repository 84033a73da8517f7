/* What a column's name says about it. */
#ifndef BATTEN_COLUMN_NAMES_H
#define BATTEN_COLUMN_NAMES_H

#include "formats/table/csv.h"

typedef enum { AXIS_X, AXIS_Y, AXIS_Z, AXIS_DX, AXIS_DY, AXIS_DZ, AXIS_NONE } column_axis;

extern const char *const COLUMN_AXIS_NAMES[AXIS_NONE];

/* Where several columns name one axis, those of the earliest rank are meant. */
typedef enum {
    RANK_PLAIN,     /* x, X (mm), X-Wert, x2 */
    RANK_POSITION,  /* pos_x, clientX */
    RANK_COMPASS,   /* East */
    RANK_DEGREES,   /* lon */
    RANK_QUALIFIED, /* gaze_x, y upper */
    RANK_INITIAL,   /* E */
    RANK_NONE
} column_rank;

/* What a column other than a coordinate may be for, as bits. */
enum {
    MARKS_INDEX = 1,     /* counts the rows */
    MARKS_CURVE = 2,     /* says which curve a row belongs to */
    MARKS_LABEL = 4,     /* names either the curve or the point; its values tell which */
    MARKS_EVENT = 8,     /* holds words such as down, up and move */
    MARKS_DOWN = 16,     /* is true while the pen draws */
    MARKS_UP = 32,       /* is true where it does not */
    MARKS_STARTS = 64,   /* is true at a stroke's first point */
    MARKS_FINISHES = 128 /* is true at its last */
};

typedef struct {
    column_axis axis;
    column_rank rank;
    int number;       /* as in x2, or -1 */
    const char *unit; /* one other than mm, or NULL */
    unsigned roles;
} column_meaning;

column_meaning column_meaning_of(csv_cell name);
/* Whether a row of units could hold this cell. Sets *unit if it is one other than mm. */
bool column_is_unit(csv_cell cell, const char **unit);
/* Whether the line opens like "Stroke 2". */
bool column_titles_curve(const char *line);

#endif
