/* Where a drawing goes on the paper, and the paper on the machine. */
#ifndef BATTEN_PLACEMENT_H
#define BATTEN_PLACEMENT_H

#include "drawing/drawing.h"
#include "plot/device/device.h"

/* The machine's space is in millimetres, with y up. */
typedef struct {
    matrix to_machine; /* from the drawing's page */
    matrix to_paper;   /* from the machine to a page that is the paper */
    point paper;
    box window; /* on the machine: nothing is drawn outside it */
    bool crops; /* the window may cut what the page shows */
    box reach;  /* on the machine; infinite if it is not known */
} placement;

/* The turn and scale of the options, which is the space that `artwork` is measured in. */
matrix placement_turn(const batten_plot_options *options);
/* `artwork` is needed only to fit or centre. A fitted drawing stays `clearance` within reach. */
batten_status placement_find(batten_context *context, const batten_plot_options *options,
                             const batten_drawing *drawing, box artwork, double clearance,
                             placement *place);
/* Refuses a job whose bounds are more than `slack` beyond the reach. */
batten_status placement_check_reach(batten_context *context, const placement *place, box bounds,
                                    double slack);
/* Warns if the paper starts at 0, and the tool goes below that. */
void placement_warn_of_overhang(batten_context *context, const placement *place, box bounds,
                                double slack);

#endif
