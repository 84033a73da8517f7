/* Shares a job's tolerance out among the steps that move a point. */
#ifndef BATTEN_PLOT_BUDGET_H
#define BATTEN_PLOT_BUDGET_H

#include "plot/device/device.h"

/* In millimetres on the machine. */
typedef struct {
    double tolerance;
    double grid;        /* that points are rounded to; 0 without a device */
    int decimals;       /* of G-code */
    double rounding;    /* how far a drawing of the job may move a point */
    double edge;        /* a stroke this far outside its clip or the page is on the edge */
    double overreach;   /* a point this far beyond the reach is brought back */
    double coincidence; /* lines this near each other are one, if they are deduplicated */
    double centerline;  /* for fitting a stroke to the middle of ink */
    double swing;       /* for each of the two ways in which a knife's path is simplified */
    double chord;       /* what is left for flattening */
    /* Parts of that, which only the lines concerned pay: for the edge of a white stroke or a mask,
     * and for a contour or a cut that is moved by its kerf. */
    double painted_edge, offset;
    double join;
    double clearance;    /* how far the moves may stray outside the bounds of the curves */
    double least_radius; /* of an arc that the device takes whatever the rounding, or 0 */
} plot_budget;

/* In edges: how far the polygon of an occluder of paint is from the true shape. */
#define OCCLUDER_POLYGON_EDGES 0.5

/* Refuses a tolerance that the device cannot hold. */
batten_status budget_share(batten_context *context, const batten_plot_options *options,
                           plot_budget *budget);

#endif
