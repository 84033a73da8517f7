/* Checks the options of a plot. */
#ifndef BATTEN_PLOT_OPTIONS_H
#define BATTEN_PLOT_OPTIONS_H

#include "batten.h"

/* All but the tolerance, which is checked when it is shared out. */
batten_status plot_check_options(batten_context *context, const batten_plot_options *options);
/* Whether the job is put in cutting order. */
bool plot_is_inner_first(const batten_plot_options *options);
/* Whether hatching has batches of its own, since it is not a cut. */
bool plot_keeps_hatching_apart(const batten_plot_options *options);
/* Of any pen. */
double plot_widest_hatch(const batten_plot_options *options);
double plot_widest_kerf(const batten_plot_options *options);
/* As given, or else the device's. */
double plot_knife(const batten_plot_options *options);
double plot_overcut(const batten_plot_options *options);

/* How far the tool's axis may be from the lines that were drawn. */
static inline double plot_tool_reach(const batten_plot_options *options)
{
    return plot_widest_kerf(options) / 2 + plot_knife(options);
}

#endif
