/* Replaces one subpath by few fair cubics, certified to lie within a tolerance both ways.
 *
 * With lengths in tolerances, the search for knots looks for the spline C that makes
 *
 *     integral along the target of d(s)^2 ds  +  the prices of its segments
 *
 * least, where d is the distance from the target to C, among the splines that have the corners of
 * corners.h and that certify.h proves to be within 1. The prices are in knots_trim.c and
 * knots_polish.c, and fit_window.c finds the control points for given knots. */
#ifndef BATTEN_REFIT_H
#define BATTEN_REFIT_H

#include "curve/fit/knots.h"

/* Lengths are in the path's units. */
typedef struct {
    batten_continuity continuity;
    corner_rule corners;
    double close_gap; /* see batten_smooth_options */
} smooth_settings;

/* How near a fit must stay, in the path's units. */
typedef struct {
    double most;
    const float *shares; /* of `most`, at each node of the subpath; NULL for 1 everywhere */
    double noise;        /* the standard deviation of its shake, or 0 to measure its jitter */
} fit_tolerance;

/* From this size on, a target is fitted in pieces. */
enum { LONG_STROKE_EDGES = 8192 };

/* With a context, which only the calling thread may give, the pieces of a long stroke use its
 * threads, take `share` of the stage's progress after `done`, and can be cancelled. */
typedef struct {
    batten_context *context;
    const char *stage;
    double done, share;
} refit_watch;

/* Working memory. Starts as {0}; no result depends on what it was used for. */
typedef struct {
    batten_path flat, made;
    target_polyline target;
    knot_search search;
    refit_watch watch;
} refitter;

void refitter_fini(refitter *work);
/* Puts the result, or an error, in work->made, which stays empty for a point. `headings` is NULL,
 * or as in target_polyline. */
void refit_subpath(refitter *work, subpath sub, fit_tolerance allowed,
                   const smooth_settings *settings, const point headings[2]);
/* Gives the search these settings, and clears its error. */
void refit_prepare(refitter *work, const smooth_settings *settings);
/* Runs the stages of knots.h on the target, whose corners are marked. Returns false if the spline
 * would have far more segments than `fallback`, or if memory runs out. */
bool refit_search(refitter *work, const smooth_settings *settings, size_t fallback);
/* Appends it from the path's end, in the path's units. */
void refit_add_segment(const target_polyline *target, const spline_segment *added,
                       batten_path *out);
/* The noise that corners_mark() wants, from the jitter of the nodes, in the path's units. */
double refit_noise(subpath sub, const smooth_settings *settings);
/* Roughly how many samples the subpath's curves would be turned into, to refuse a job beforehand.
 */
double refit_estimate(subpath sub, double tolerance);
/* Closes a subpath that leaves its start and comes back within the gap. If the tail of a polyline
 * runs on past the start, the bridge would double back, so the tail is cut where it passes. */
subpath subpath_closed_within(subpath sub, double gap);

#endif
