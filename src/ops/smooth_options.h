/* What the ways of smoothing and fitting share: the meaning of their options. */
#ifndef BATTEN_SMOOTH_OPTIONS_H
#define BATTEN_SMOOTH_OPTIONS_H

#include "base/context.h"

/* A chosen tolerance stays this many times above the finest that the coordinates allow. */
#define SMOOTH_CLEAR_OF_LIMIT 10

/* Checks all but the tolerance. */
batten_status smooth_check_options(batten_context *context, const batten_smooth_options *options);
/* Whether the options ask for the continuity even where there is no shake. */
bool smooth_refits_exact(const batten_smooth_options *options);
/* Says why a job changed nothing. `tolerance` is that of its report. */
void smooth_note_no_change(batten_context *context, size_t strokes, double tolerance);

#endif
