/* What a pen draws between one drop and the next lift. */
#ifndef BATTEN_STROKE_H
#define BATTEN_STROKE_H

#include "geom/arc.h"
#include "geom/search/end_match.h"

/* A run of the points of a polyarc. A dot has one point. A place along a stroke is the index of a
 * move plus a share of it. */
typedef struct {
    const polyarc *line;
    uint32_t first, count;
} stroke;

typedef ARRAY(stroke) stroke_list;

static inline const point *stroke_points(stroke s)
{
    return s.line->points.items + s.first;
}

static inline point stroke_end(stroke s, bool last)
{
    return stroke_points(s)[last ? s.count - 1 : 0];
}

/* From point `index` to the next. */
static inline arc stroke_move(stroke s, size_t index)
{
    return polyarc_move(s.line, s.first + index + 1);
}

/* The same for the stroke as it is drawn, which may be from its last point to its first. */
static inline arc stroke_move_along(stroke s, size_t index, bool backwards)
{
    return backwards ? arc_reverse(stroke_move(s, s.count - 2 - index)) : stroke_move(s, index);
}

static inline bool stroke_is_loop(stroke s)
{
    return s.count > 2 && point_equal(stroke_end(s, false), stroke_end(s, true));
}

/* Neither a loop nor a dot. */
static inline bool stroke_is_open(stroke s)
{
    return s.count > 1 && !stroke_is_loop(s);
}

/* So many equal chords stay within the tolerance of the move. Their height falls with the square of
 * their number, but for a half turn, the worst, it starts from pi^2 / 8 times the arc's. */
static inline size_t arc_chord_count(arc move, double tolerance)
{
    return 1 + (size_t)sqrt(PI * PI / 8 * arc_height(move) / tolerance);
}

point stroke_point_at(stroke s, double place);
double stroke_length(stroke s);
box stroke_bounds(stroke s);
/* Appends it as a subpath, with arcs as cubics and a dot as a line of no length. */
void path_add_stroke(batten_path *path, stroke s);

/* Copies the part between two places into `store`. */
stroke stroke_part(stroke s, double from, double to, polyarc *store);

/* In joining distances: a curl that gets no farther than this from its start is not closed. */
#define RING_JOINS 2

/* One of each for every stroke that is to be joined. */
typedef struct {
    const uint32_t *groups; /* a search joins strokes of one group only */
    uint32_t *owners;       /* gets the index of the joined stroke that it is part of */
} join_labels;

/* Joins the open strokes whose ends match, and draws each gap as a line. A gap of 0 joins nothing.
 * `labels` may be NULL. New strokes go into `store`. Returns false if memory runs out. */
bool strokes_join(stroke_list strokes, match_rule rule, const join_labels *labels, polyarc *store,
                  stroke_list *joined);

#endif
