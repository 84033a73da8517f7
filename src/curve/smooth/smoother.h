/* Smooths one subpath. shake_survey.h says which are shaky, and chooses their tolerances.
 * docs/smoothing.md has the method, a glossary and the references.
 *
 * A constant here or in curve/fit/ that is marked "Tuned" was found by trial, and its comment says
 * what goes wrong on either side. `make quality` shows what a change to it does. */
#ifndef BATTEN_SMOOTHER_H
#define BATTEN_SMOOTHER_H

#include "curve/smooth/exact_runs.h"

/* Working memory for one thread. Starts as {0}; no result depends on what it was used for. */
typedef struct {
    refitter refit;
    exact_runs exact;
} smoother;

void smoother_fini(smoother *work);
/* The settings that the options ask for, for a path without mitres whose unit is `scale` of theirs.
 */
smooth_settings smooth_settings_of(const batten_smooth_options *options, double scale);
/* These append one subpath within the tolerance of `sub`, all of which may be spent, and return
 * whether it differs. Errors are left in out->status.
 *
 * A shaky subpath is fitted anew, and stays only if it has the continuity and would not get
 * shorter. An exact one changes only as exact_runs.h says. */
bool smooth_shaky(smoother *work, subpath sub, fit_tolerance allowed,
                  const smooth_settings *settings, batten_path *out);
bool smooth_exact(smoother *work, subpath sub, double tolerance, const smooth_settings *settings,
                  batten_path *out);
/* The same for each subpath of a path, all taken as shaky. The options' lengths are in the path's
 * units, and the tolerance is above 0. */
bool smoother_run(smoother *work, const batten_path *path, const batten_smooth_options *options,
                  batten_path *out);

#endif
