/* Replaces curves by chords that are certified to lie within a tolerance. */
#ifndef BATTEN_FLATTEN_H
#define BATTEN_FLATTEN_H

#include "geom/path.h"

/* Appends a subpath of lines for each subpath, with the same ends, direction and closure. The whole
 * of options->tolerance is spent, in the path's own units. Errors are left in out->status.
 * Returns the distance that is held: the tolerance, or with options->flatness the measured one. */
double flatten_subpath(subpath sub, const batten_flatten_options *options, batten_path *out);
double flatten_path(const batten_path *path, const batten_flatten_options *options,
                    batten_path *out);

/* Roughly how many segments flatten_path() would give: cheap, to refuse a job before doing it. */
double flatten_estimate_subpath(subpath sub, const batten_flatten_options *options);
double flatten_estimate(const batten_path *path, const batten_flatten_options *options);

#endif
