/* Checks and interprets the options of smoothing. */
#include "ops/smooth_options.h"

#include "base/limit.h"

static const double MOST_STRENGTH = 1000;

batten_smooth_options batten_smooth_defaults(void)
{
    return (batten_smooth_options){.strength = 1, .continuity = BATTEN_G2, .corner_angle = 30};
}

batten_status smooth_check_options(batten_context *context, const batten_smooth_options *options)
{
    if ((unsigned)options->continuity > BATTEN_C2)
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0, "there is no such continuity");
    batten_status status =
        limit_check_range(context, "strength", options->strength, 1 / MOST_STRENGTH, MOST_STRENGTH);
    if (status == BATTEN_OK)
        status = limit_check_range(context, "corner angle", options->corner_angle, 0, 180);
    if (status == BATTEN_OK)
        status =
            limit_check_range(context, "gap to close", options->close_gap, 0, LIMIT_COORDINATE);
    return status;
}

bool smooth_refits_exact(const batten_smooth_options *options)
{
    return options->refit_exact || options->continuity != BATTEN_G2;
}

void smooth_note_no_change(batten_context *context, size_t strokes, double tolerance)
{
    if (strokes == 0)
        context_note(context, "there is no path to smooth; rectangles, circles, ellipses and lines "
                              "are left alone, even with -t");
    else if (tolerance == 0)
        context_note(context, "nothing was smoothed, because no stroke shows shake; give a "
                              "tolerance with -t to smooth exact shapes too");
    else
        context_note(context, "nothing was smoothed, because no stroke gets fairer or shorter "
                              "within the tolerance; give a larger one with -t");
}
