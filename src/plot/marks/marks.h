/* Decides what a drawing's shapes leave on the paper, and with which pen. */
#ifndef BATTEN_MARKS_H
#define BATTEN_MARKS_H

#include "ops/shown/paint_order.h"
#include "ops/shown/shape_view.h"
#include "plot/marks/pen_set.h"

typedef enum {
    MARK_STROKE,      /* the centre line */
    MARK_OUTLINE,     /* of a fill that has no stroke */
    MARK_CLOSING,     /* the edges of a fill that its stroke leaves open */
    MARK_CLIP_EDGE,   /* where a clip ends a fill */
    MARK_ERASED_EDGE, /* where paint of the paper's colour does */
    MARK_HATCH
} mark_kind;

typedef struct {
    uint32_t shape, pen;
    uint32_t fill; /* its shape's occluder of OCCLUDER_FILL, or NO_INDEX */
    mark_kind kind;
    bool is_bare_fill; /* its shape has no stroke that is drawn */
} mark;

typedef enum {
    OCCLUDER_FILL,
    OCCLUDER_ERASER, /* a stroke of the paper's colour */
    OCCLUDER_RINGS   /* the closed subpaths of another stroke, which hide only lines along them */
} occluder_kind;

/* One paint of one shape, as it bears on the lines under it. */
typedef struct {
    stacked_paint stacked;
    occluder_kind kind;
    bool is_stroked;    /* its shape has a stroke that is drawn */
    bool is_edge_drawn; /* all of it, by a stroke or as an outline */
} occluder;

typedef struct {
    /* Pen by pen, and then in painting order; but hatching that is kept apart comes first. */
    ARRAY(mark) marks;
    ARRAY(occluder) occluders; /* shape by shape; listed for hiding, and for the note about it */
    pen_set pens;
    batten_color paper;
} mark_list;

/* Whether it is what a hatched fill leaves, which is engraved and not cut. */
static inline bool mark_is_engraved(const mark_list *list, mark own)
{
    return own.kind == MARK_HATCH || (own.kind != MARK_STROKE && own.is_bare_fill &&
                                      list->pens.pens.items[own.pen].hatch > 0);
}

/* Tells of backgrounds, white fills and strokes of no width that it leaves out. If any pen is
 * hatched, all get marks for it. `list` starts as {0}. */
batten_status marks_find(batten_context *context, const batten_drawing *drawing,
                         const batten_plot_options *options, mark_list *list);
void marks_fini(mark_list *list);

/* Whether most of what is drawn is the outline of thin ink, as far as a sample shows. */
bool marks_are_thin_ink(const batten_drawing *drawing, const mark_list *list);

#endif
