/* The cuts of a job, and which must come before which.
 *
 * A wall lies on the shallower of its two faces, and is a gate of the deeper one. All that lies on
 * a face comes before the face's gates. So whatever is being cut, an uncut gate leads from its face
 * to a shallower one, and so on to the outside: nothing under the tool has come loose. */
#ifndef BATTEN_CUT_LIST_H
#define BATTEN_CUT_LIST_H

#include "plot/route/digraph.h"
#include "plot/route/stroke.h"

typedef enum {
    STROKE_CUT,  /* it may free a part */
    STROKE_MARK, /* hatching, which lies on parts and frees none */
    STROKE_SPECK /* it is left out, but may be a piece of an outline */
} stroke_role;

typedef struct {
    stroke line;
    uint32_t pen;
    stroke_role role;
} pen_stroke;

/* Pen by pen. */
typedef ARRAY(pen_stroke) pen_stroke_list;

/* It starts as {0}, and must stay where it is, since strokes point into it. */
typedef struct {
    pen_stroke_list cuts;
    /* An arrow leads from what comes first. The nodes are the cuts, and then the faces, which pass
     * arrows on. Those from `needed_nodes` on stand for a wish that is not worth a change of pen:
     * holes before the edge that two parts share. */
    digraph order;
    size_t needed_nodes, node_count;
    size_t split_count; /* of strokes that both lay on a part and bounded it */
    polyarc parts, joined;
} cut_list;

/* Splits strokes only where no order of whole ones would do, and joins the pieces that are equally
 * deep by `rejoining`. Call cut_list_fini() whatever the result. */
batten_status cut_list_make(batten_context *context, pen_stroke_list strokes, double tolerance,
                            match_rule rejoining, cut_list *list);
void cut_list_fini(cut_list *list);

#endif
