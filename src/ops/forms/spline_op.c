/* Builds splines on the points of a table or the nodes of a drawing, and words what goes wrong. */
#include "ops/forms/spline.h"

#include <stdio.h>

#include "base/limit.h"
#include "base/number.h"
#include "curve/forms/basis.h"
#include "ops/edit.h"

static const double USUAL_TOLERANCE = 0.05;

batten_spline_options batten_spline_defaults(void)
{
    return (batten_spline_options){.kind = BATTEN_SPLINE_NATURAL, .tension = 0.5};
}

static const char *fault_in_options(const batten_spline_options *options)
{
    const double *at = options->at;
    const bool repeats = spline_interpolates(options) || spline_is(options, BATTEN_FORM_BSPLINE);
    if ((unsigned)options->kind > BATTEN_SPLINE_EXACT || !batten_form_name(options->form))
        return "there is no such kind of spline";
    if (!(options->tension >= 0 && options->tension <= MOST_TENSION))
        return "the tension must be from 0 to 1000";
    if (!(options->alpha >= 0 && options->alpha <= 1))
        return "alpha must be from 0 to 1";
    if (!(options->period >= 0 && options->period <= LIMIT_COORDINATE))
        return "the period must be 0 or a distance within the limit on coordinates";
    if (!(at[0] == 0 && at[1] == 0) && !(at[0] > 0 && at[0] < at[1] && at[1] < 1))
        return "the two values of t must lie between 0 and 1, the lesser first";
    if (options->function && options->closed)
        return "a function cannot be closed, but it can repeat with a period";
    if (options->period > 0 && !repeats)
        return "only natural, catmull-rom, hermite and bspline functions can repeat";
    if (options->degree > MOST_DEGREE)
        return "the degree must be from 1 to 100";
    if (options->degree != 3 && !spline_is(options, BATTEN_FORM_BEZIER))
        return "only a bezier spline can have a degree other than 3";
    return NULL;
}

static batten_status choose_options(batten_context *context, const batten_spline_options *options,
                                    batten_spline_options *chosen)
{
    *chosen = options ? *options : batten_spline_defaults();
    chosen->function |= chosen->period > 0;
    chosen->degree = chosen->degree ? chosen->degree : 3;
    chosen->tolerance = chosen->tolerance != 0 ? chosen->tolerance : USUAL_TOLERANCE;
    const char *fault = fault_in_options(chosen);
    if (chosen->function ||
        !(chosen->kind == BATTEN_SPLINE_NATURAL || spline_is(chosen, BATTEN_FORM_CATMULL_ROM)))
        chosen->alpha = 0;
    if (fault)
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0, "%s", fault);
    if (chosen->degree > 3)
        return edit_check_tolerance(context, chosen->tolerance);
    chosen->tolerance = 0;
    return BATTEN_OK;
}

static const char *name_of(const batten_spline_options *options)
{
    static const char *const KINDS[] = {NULL, "natural", "exact"};
    return options->kind == BATTEN_SPLINE_FORM ? batten_form_name(options->form)
                                               : KINDS[options->kind];
}

typedef struct {
    char text[80];
} point_rule;

/* NULL for the forms whose segments share their ends. */
static const char *least_points(const batten_spline_options *options, bool closed)
{
    if (spline_is(options, BATTEN_FORM_POWER))
        return "four rows for each segment";
    if (spline_is(options, BATTEN_FORM_BSPLINE))
        return closed           ? "at least 3 points"
               : options->clamp ? "at least 2 points"
                                : "at least 4 points, or 2 if it is clamped";
    if (spline_interpolates(options))
        return closed || options->alpha > 0 ? "at least 2 different points" : "at least 2 points";
    return options->degree == 1 ? "at least 2 points" : NULL;
}

static point_rule points_needed(const batten_spline_options *options, bool closed)
{
    const char *least = least_points(options, closed);
    const size_t n = options->degree;
    point_rule rule;
    if (least)
        snprintf(rule.text, sizeof rule.text, "%s", least);
    else if (closed)
        snprintf(rule.text, sizeof rule.text, "%zu points for each segment", n);
    else
        snprintf(rule.text, sizeof rule.text, "%zu, %zu, %zu... points (%zu a segment and 1 more)",
                 n + 1, 2 * n + 1, 3 * n + 1, n);
    return rule;
}

static batten_status refuse(batten_context *context, const batten_spline_options *options,
                            spline_outcome outcome)
{
    static const char *const CAUSES[] = {
        [SPLINE_NO_VELOCITIES] = "a hermite spline needs a table with a velocity for each point: "
                                 "rows of x y dx dy",
        [SPLINE_X_FALLS] = "x must increase for a function, and here it does not",
        [SPLINE_DX_FALLS] = "dx must be above 0 for a function, and here it is not",
        [SPLINE_PAST_PERIOD] = "this point's x is more than one period past the first point's",
        [SPLINE_SEAM_DIFFERS] = "this point is one period past the first but has another value; "
                                "make them equal or leave it out",
        [SPLINE_TURNS_BACK] = "x does not keep increasing along the segment that starts here, so "
                              "it is not a function"};
    if (outcome.fault != SPLINE_BAD_COUNT)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, outcome.line, "%s", CAUSES[outcome.fault]);
    return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, outcome.line,
                        "the curve that starts here has %zu point%s, but %s %s spline needs %s",
                        outcome.count, plural(outcome.count), outcome.closed ? "the closed" : "the",
                        name_of(options), points_needed(options, outcome.closed).text);
}

static bool is_dot(const batten_table *table, const table_curve *curve)
{
    const double *values = table_points(table, curve);
    for (size_t i = table->dimensions; i < curve->count * table->dimensions; i++)
        if (values[i] != values[i - table->dimensions])
            return false;
    return true;
}

static void add_dot(const batten_table *table, const table_curve *curve, batten_table *out)
{
    double *to = table_add_chain(out, 1, false, curve->line);
    for (size_t i = 0; to && i < 4; i++)
        memcpy(to + i * table->dimensions, table_points(table, curve),
               table->dimensions * sizeof *to);
}

/* Leaves the tolerance in the table's unit. */
static batten_status scale_tolerance(batten_context *context, const batten_table *table,
                                     batten_spline_options *options)
{
    options->tolerance *= (1 - CURVE_ROUNDING_SHARE) / table->unit;
    for (size_t i = 0; options->degree > 3 && i < table->values.count; i++)
        if (!(options->tolerance > LIMIT_RELATIVE_TOLERANCE * fabs(table->values.items[i])))
            return limit_refuse_tolerance(context, 0, "a curve", LIMIT_RELATIVE_TOLERANCE);
    return BATTEN_OK;
}

batten_status batten_table_spline(batten_context *context, batten_table *table,
                                  const batten_spline_options *options, batten_report *report)
{
    batten_spline_options chosen;
    batten_status status = choose_options(context, options, &chosen);
    const double tolerance = chosen.tolerance;
    if (status == BATTEN_OK)
        status = scale_tolerance(context, table, &chosen);
    batten_table made = table_like(table);
    /* A dot among strokes stays a dot. Dots alone are a mistake, and a row of coefficients no dot.
     */
    bool keeps_dots = false;
    for (size_t i = 0; i < table->curves.count && !spline_is(&chosen, BATTEN_FORM_POWER); i++)
        keeps_dots |= !is_dot(table, &table->curves.items[i]);
    for (size_t i = 0; i < table->curves.count && status == BATTEN_OK; i++) {
        const table_curve *curve = &table->curves.items[i];
        spline_outcome outcome = spline_build(table, curve, &chosen, &made);
        if (outcome.fault == SPLINE_BAD_COUNT && keeps_dots && is_dot(table, curve)) {
            add_dot(table, curve, &made);
            outcome.fault = SPLINE_BUILT;
        }
        status = outcome.fault == SPLINE_BUILT ? path_error(context, made.status, outcome.line)
                                               : refuse(context, &chosen, outcome);
    }
    batten_report done = table_report(table, &made);
    done.tolerance = tolerance;
    status = table_replace(context, &made, status, table);
    if (status == BATTEN_OK && report)
        *report = done;
    return status;
}

typedef struct {
    spline_outcome failure, first_skipped;
    size_t skipped, built;
} outline_outcome;

typedef struct {
    batten_spline_options options;
    outline_outcome *outcomes;
} drawing_spline;

static void spline_subpath(const batten_spline_options *options, subpath sub, size_t line,
                           outline_outcome *outcome, batten_path *result)
{
    batten_table nodes = table_like(NULL), made = table_like(NULL);
    table_add_subpath(&nodes, sub, matrix_identity(), line);
    spline_outcome one = {0};
    if (nodes.status == BATTEN_OK)
        one = spline_build(&nodes, table_last(&nodes), options, &made);
    path_fail(result, nodes.status);
    path_fail(result, made.status);
    for (size_t i = 0; i < made.values.count && made.status == BATTEN_OK; i++)
        if (!(fabs(made.values.items[i]) <= LIMIT_COORDINATE))
            path_fail(result, BATTEN_ERROR_INPUT);
    if (one.fault == SPLINE_BAD_COUNT) {
        if (outcome->skipped++ == 0)
            outcome->first_skipped = one;
        path_add_subpath(result, sub);
    } else if (one.fault != SPLINE_BUILT) {
        outcome->failure = one;
        path_fail(result, BATTEN_ERROR_INPUT);
    } else {
        outcome->built++;
        for (size_t i = 0; i < made.curves.count && result->status == BATTEN_OK; i++)
            table_curve_to_path(&made, &made.curves.items[i], matrix_identity(), result);
    }
    table_release(&nodes);
    table_release(&made);
}

static bool spline_outline(void *state, const edit_task *task, batten_path *result)
{
    const drawing_spline *spline = state;
    outline_outcome *outcome = &spline->outcomes[task->index];
    const batten_path *path = &task->outline->path;
    batten_spline_options options = spline->options;
    options.tolerance = task->tolerance;
    for (subpath sub = {0}; result->status == BATTEN_OK && path_next_subpath(path, &sub);) {
        if (sub.verb_count == 0)
            path_add_subpath(result, sub);
        else
            spline_subpath(&options, sub, task->outline->line, outcome, result);
    }
    return outcome->built > 0;
}

/* `status` is the edit's, whose message for a fault of ours is too general. */
static batten_status sum_up(batten_context *context, const drawing_spline *spline, size_t count,
                            batten_status status)
{
    outline_outcome all = {0};
    for (size_t i = 0; i < count; i++) {
        const outline_outcome *outcome = &spline->outcomes[i];
        if (status == BATTEN_ERROR_INPUT && outcome->failure.fault != SPLINE_BUILT)
            return refuse(context, &spline->options, outcome->failure);
        if (all.skipped == 0)
            all.first_skipped = outcome->first_skipped;
        all.skipped += outcome->skipped;
        all.built += outcome->built;
    }
    if (status != BATTEN_OK || all.skipped == 0)
        return status;
    if (all.built == 0)
        return refuse(context, &spline->options, all.first_skipped);
    context_warn(context, all.first_skipped.line,
                 "%zu subpath%s left unchanged because the %s spline needs %s", all.skipped,
                 plural(all.skipped), name_of(&spline->options),
                 points_needed(&spline->options, all.first_skipped.closed).text);
    return status;
}

batten_status batten_drawing_spline(batten_context *context, batten_drawing *drawing,
                                    const batten_spline_options *options, batten_report *report)
{
    drawing_spline spline = {0};
    batten_status status = choose_options(context, options, &spline.options);
    if (status != BATTEN_OK)
        return status;
    spline.outcomes = memory_zeroed(drawing->outlines.count, sizeof *spline.outcomes);
    if (!spline.outcomes)
        return context_no_memory(context);
    const edit_plan plan = {.stage = "building splines",
                            .tolerance = spline.options.tolerance,
                            .rounding_share = CURVE_ROUNDING_SHARE,
                            .apply = spline_outline,
                            .state = &spline};
    batten_report done = {0};
    status = edit_drawing(context, drawing, &plan, &done);
    status = sum_up(context, &spline, drawing->outlines.count, status);
    if (status == BATTEN_OK && report)
        *report = done;
    free(spline.outcomes);
    return status;
}
