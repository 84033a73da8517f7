/* A spine is the path of the pen's centre through some ink, with the pen's radius along it. */
#ifndef BATTEN_SPINE_H
#define BATTEN_SPINE_H

#include "area/medial_axis.h"

/* A spine that is this many widths long is surely a line, and not a blot or a patch. */
#define LINE_LENGTH 8

typedef ARRAY(disc) disc_list;

/* A dot has one disc. */
typedef struct {
    uint32_t first, count;
    bool closed;
} spine;

/* Starts as {0}. */
typedef struct {
    disc_list discs;
    ARRAY(spine) lines;
    bool failed;
} spine_set;

void spines_fini(spine_set *spines);
void spines_begin(spine_set *spines);
/* Lengthens the last spine, unless the disc is where that ends already. */
void spines_add(spine_set *spines, disc next);
/* Appends one spine of another set. */
void spines_copy(spine_set *spines, const spine_set *from, size_t index);
/* The mean over the lines' length. A dot counts as long as it is wide. */
double spines_width(const spine_set *spines);

/* Some discs in a row, taken either way. */
typedef struct {
    disc *first;
    ptrdiff_t step; /* 1 or -1 */
    size_t count;
} disc_row;

static inline disc *row_at(disc_row row, size_t index)
{
    return row.first + (ptrdiff_t)index * row.step;
}

static inline disc_row row_reversed(disc_row row)
{
    return (disc_row){row_at(row, row.count - 1), -row.step, row.count};
}

static inline disc_row spine_row(const spine_set *spines, size_t index)
{
    const spine line = spines->lines.items[index];
    return (disc_row){spines->discs.items + line.first, 1, line.count};
}

/* As a new spine. */
void spines_add_row(spine_set *spines, disc_row row);
/* Reverses the discs where they are stored. */
void row_flip(disc_row row);
double row_length(disc_row row);
/* Twice the mean radius along it. */
double row_width(disc_row row);
/* The first index after `from` whose centre is at least `distance` from `origin`, or else the last.
 */
size_t row_leave(disc_row row, size_t from, point origin, double distance);
/* The unit direction at a disc, over about a radius to either side; zero for a dot. */
point row_direction(disc_row row, size_t index);
/* Appends the centres as a subpath; a dot is a line of no length. */
void path_add_spine(batten_path *path, const spine_set *spines, size_t index);

#endif
