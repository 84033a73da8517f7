/* Pays for the device's step and the printed decimals first, and gives flattening the rest. */
#include "plot/plot_budget.h"

#include "ops/edit.h"
#include "plot/plot_options.h"

/* Rounding moves a point by at most this many steps. An arc moves by up to the square root of 2
 * times what its ends do, and by twice what its centre does. */
static const double HALF_DIAGONAL = 0.7072, ARC_ROUNDINGS = 3.5;

/* Shares of the tolerance: the most for decimals that are ours to choose, an edge's width, and the
 * least that flattening can work with. */
static const double DECIMALS_SHARE = 0.1, EDGE_SHARE = 0.1, LEAST_CHORD_SHARE = 0.1;
/* A stroke that counts as on an edge may end this many of its widths outside. */
static const double EDGE_OVERHANG = 1.5;
/* A dropped line is within 3.3 coincidences of one that is kept. */
static const double COINCIDENCE_SHARE = 1.0 / 6, CHORD_SHARE_WITH_DEDUPE = 0.45;

/* Of what is left at that stage. A painted edge that is moved by a kerf, or one in a batch with
 * hatching that has spent half, must leave flattening a tenth. */
static const double CENTERLINE_SHARE = 0.5, SWING_SHARE = 0.15;
static const double PAINTED_EDGE_SHARE = 0.2, OFFSET_SHARE = 0.4;

static const double HPGL_STEP = 0.025;

enum { LEAST_DECIMALS = 3 };

/* Returns how far the device and its language move a point. */
static double choose_grid(const batten_plot_options *options, plot_budget *budget)
{
    const batten_device *device = options->device;
    if (!device)
        return 0;
    if (device->format == BATTEN_FORMAT_HPGL) {
        budget->grid = device->step > 0 ? device->step : HPGL_STEP;
        return HALF_DIAGONAL * budget->grid;
    }
    const double roundings = options->arcs ? ARC_ROUNDINGS : 1;
    const int needed = number_decimals_for(DECIMALS_SHARE * budget->tolerance / roundings);
    budget->decimals =
        (int)(device->decimals > 0 ? device->decimals
                                   : clamp(needed, LEAST_DECIMALS, DEVICE_MOST_DECIMALS));
    budget->grid = pow(10, -budget->decimals);
    return HALF_DIAGONAL * (roundings * budget->grid + device->step);
}

batten_status budget_share(batten_context *context, const batten_plot_options *options,
                           plot_budget *budget)
{
    const batten_device *device = options->device;
    const double tolerance = options->tolerance;
    const batten_status status = edit_check_tolerance(context, tolerance);
    if (status != BATTEN_OK)
        return status;
    *budget = (plot_budget){.tolerance = tolerance,
                            .rounding = LINE_ROUNDING_SHARE * tolerance,
                            .edge = EDGE_SHARE * tolerance};
    const double machine = choose_grid(options, budget);
    budget->overreach = device && device->reach.x > 0 ? EDGE_OVERHANG * budget->edge : 0;
    if (options->arcs && device &&
        (device->format != BATTEN_FORMAT_GCODE || !device->arcs ||
         budget->decimals < LEAST_DECIMALS))
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "the device takes no arcs: they need G-code, with arcs = yes and at "
                            "least %d decimals",
                            LEAST_DECIMALS);
    /* A line that is dropped for lying on an occluder's polygon has that occluder's edge drawn for
     * it. */
    const double hiding = options->hide ? (1 + OCCLUDER_POLYGON_EDGES) * budget->edge : 0;
    const double share = 1 - (budget->rounding + budget->overreach + hiding) / tolerance;
    double left = share * tolerance - machine;
    if (left < LEAST_CHORD_SHARE * tolerance)
        return CONTEXT_FAIL(
            context, BATTEN_ERROR_ARGUMENT, 0,
            "the device's step is too coarse for a tolerance of %s mm; use at least %s mm",
            number_text(tolerance).text,
            number_text(ceil(1000 * machine / (share - LEAST_CHORD_SHARE)) / 1000).text);
    budget->centerline = options->centerline ? CENTERLINE_SHARE * left : 0;
    budget->swing = plot_knife(options) > 0 ? SWING_SHARE * left : 0;
    left -= budget->centerline + 2 * budget->swing;
    budget->coincidence = options->dedupe ? COINCIDENCE_SHARE * left : 0;
    budget->chord = options->dedupe ? CHORD_SHARE_WITH_DEDUPE * left : left;
    budget->painted_edge = PAINTED_EDGE_SHARE * budget->chord;
    budget->offset = OFFSET_SHARE * budget->chord;
    /* No point of a link is more than half its length from an end. */
    budget->join = options->join >= 0 ? options->join : lesser(tolerance, 2 * left);
    const double kerf = plot_widest_kerf(options);
    if (options->arcs || options->method == BATTEN_FLATTEN_FEWEST || options->centerline ||
        kerf > 0)
        budget->clearance = tolerance;
    budget->clearance += plot_tool_reach(options);
    /* Rounding its ends may take a third off the radius of an arc that is kept, and rounding its
     * centre a step more. */
    if (device && device->min_radius > 0)
        budget->least_radius = 2 * device->min_radius + 3 * budget->grid;
    return BATTEN_OK;
}
