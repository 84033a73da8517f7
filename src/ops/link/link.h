/* What the stages of linking share: pieces are gathered, their ends matched, the links that would
 * change the picture cut again, and strokes written. */
#ifndef BATTEN_LINK_H
#define BATTEN_LINK_H

#include "drawing/drawing.h"
#include "geom/search/end_match.h"

/* Why a gap is left open. */
typedef enum {
    BAR_NONE,
    BAR_MARKED,
    BAR_DASHED,
    BAR_FILLED,
    BAR_PAINT_MOVES,
    BAR_ORDER,
    BAR_SPIKE,
    BAR_BOX,
    BAR_KINDS
} link_bar;

/* Where in the drawing a piece comes from. */
typedef struct {
    subpath sub;
    uint32_t shape; /* the one that draws it largest */
    uint32_t place; /* pieces can share a shape only if they have one place */
    uint32_t host;  /* the piece in whose place its stroke is written, or NO_INDEX for the first */
    link_bar bar;   /* to any link */
} link_source;

typedef ARRAY(link_source) source_list;

/* Each allows what those before it do. */
typedef enum {
    GATHER_ALIKE,
    GATHER_BY_PRESSURE, /* pieces that touch may differ as pen pressure makes them */
    GATHER_TO_BEND      /* they stay elements, so they may have a fill that shows nowhere */
} gather_rule;

/* Lists the open subpaths that may be linked, in painting order and on the page, with a source for
 * each. A piece's size is the length of its control polygon. Those of one place that look alike are
 * one group. A piece follows the one before if nothing is painted between them, and they are of one
 * group. Returns false when memory runs out. */
bool link_gather(const batten_drawing *drawing, double gap, gather_rule rule, piece_list *pieces,
                 source_list *sources);

/* Matched pieces. */
typedef struct {
    const batten_drawing *drawing;
    piece_list pieces;
    source_list sources;
    tally left_open[BAR_KINDS];
} link_plan;

static inline const drawing_shape *link_shape_at(const link_plan *plan, uint32_t end)
{
    return &plan->drawing->shapes.items[plan->sources.items[end / 2].shape];
}

/* Takes back the link at this end, if there is one. */
void link_cut(link_plan *plan, uint32_t end, link_bar why);
/* Gives each stroke a host such that no piece passes over or under other paint that it may touch,
 * and cuts the stroke where there is none. Returns false when memory runs out. */
bool link_keep_order(link_plan *plan);

/* A node of a written stroke at which two caps have become a join. */
typedef struct {
    uint32_t node; /* among the path's points */
    uint32_t end;  /* one of the two that are linked */
    bool misfit;   /* the join plainly differs from the caps, as a mitre's spike does */
} link_joint;

typedef struct {
    batten_path path;
    ARRAY(link_joint) joints;
    double error;
    uint32_t uses; /* by shapes */
    line_join join;
    bool touched;
} linked_outline;

typedef struct {
    linked_outline *outlines; /* one for each of the drawing's */
    size_t count, links;
    tally repainted;
} linked_drawing;

/* With `welds` both ends move to their midpoint; else a line bridges the gap. Free `made` either
 * way. */
batten_status link_write(batten_context *context, const link_plan *plan, bool welds,
                         linked_drawing *made);
void linked_drawing_fini(linked_drawing *made);

typedef struct {
    line_join join;      /* the one that the joints need */
    bool alters_corners; /* it would show at the other nodes */
} join_choice;

/* Sets `misfit` on the joints, which are in the order of their nodes. `slack` is a difference that
 * is too small to matter, in the path's units. */
join_choice link_choose_join(const batten_path *path, const drawing_style *style, double slack,
                             link_joint *joints, size_t count);

batten_status link_check_gap(batten_context *context, double gap);
match_rule link_rule(double gap, batten_link_scope scope);
double link_widest_gap(piece_list pieces);

/* The stroke's width on the page. */
static inline double link_width(const batten_drawing *drawing, const drawing_shape *shape)
{
    return shape_style(drawing, shape)->stroke_width * matrix_mean_scale(shape->transform);
}

#endif
