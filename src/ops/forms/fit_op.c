/* Fits the curves of a table in any number of dimensions. */
#include "base/limit.h"
#include "base/number.h"
#include "curve/forms/bezier.h"
#include "curve/smooth/shake_survey.h"
#include "ops/edit.h"
#include "ops/forms/spline_fit.h"
#include "ops/smooth_options.h"

/* The finest tolerance, as a share of the largest coordinate. */
static const double FINEST_IN_SPACE = 1e-7;
/* The spline in space passes through some of the samples, so their noise adds to that of the rest.
 */
static const double KNOT_NOISE = 2;

static double reach_of(const batten_table *table, const table_curve *curve)
{
    const double *points = table_points(table, curve);
    double reach = 0;
    for (size_t i = 0; i < curve->count * table->dimensions; i++)
        reach = greater(reach, fabs(points[i]));
    return reach;
}

static batten_status fit_curve(batten_context *context, const batten_table *table,
                               table_curve curve, double tolerance, double close_gap,
                               const batten_join_options *options, batten_table *out)
{
    const size_t dimensions = table->dimensions;
    const double *points = table_points(table, &curve);
    if (curve.cubics)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, curve.line,
                            "this curve is cubics already; sample it to fit it again");
    if (!(tolerance > FINEST_IN_SPACE * reach_of(table, &curve)))
        return limit_refuse_tolerance(context, curve.line, "a curve in space", FINEST_IN_SPACE);
    curve.closed |=
        close_gap > 0 && curve.count > 2 &&
        distance_between(points, points + (curve.count - 1) * dimensions, dimensions) <= close_gap;
    spline_fit(table, &curve, tolerance, options, out);
    if (out->status == BATTEN_ERROR_LIMIT)
        return CONTEXT_FAIL(
            context, BATTEN_ERROR_LIMIT, curve.line,
            "the fit in space is past the limit of %d segments; raise the tolerance",
            LIMIT_FIT_SEGMENTS);
    return path_error(context, out->status, curve.line);
}

/* Each curve is surveyed as it looks in the plane of each coordinate and the next. */
static bool survey_table(const batten_table *table, shake_survey *survey)
{
    const size_t dimensions = table->dimensions;
    batten_path view = {0};
    wobble_scratch scratch = {0};
    ARRAY(double) features = {0};
    bool whole = true;
    for (size_t i = 0; whole && i < table->curves.count * dimensions; i++) {
        const table_curve *curve = &table->curves.items[i / dimensions];
        const size_t x = i % dimensions, y = (x + 1) % dimensions;
        const double *points = table_points(table, curve);
        path_clear(&view);
        path_move_to(&view, curve->count > 0 ? (point){points[x], points[y]} : (point){0, 0});
        for (size_t k = 1; k < curve->count; k++)
            path_line_to(&view, (point){points[k * dimensions + x], points[k * dimensions + y]});
        if (curve->closed)
            path_close(&view);
        path_transform(&view, matrix_scaling(table->unit, table->unit));
        subpath sub = {0};
        shake_measure measure;
        whole = view.status == BATTEN_OK && path_next_subpath(&view, &sub) &&
                ARRAY_RESERVE(&features, curve->count + 2) &&
                shake_measure_of(&scratch, sub, (shake_view){0}, &measure, features.items) &&
                shake_survey_add(survey, measure, (uint32_t)x);
    }
    path_fini(&view);
    wobble_scratch_fini(&scratch);
    free(features.items);
    return whole && shake_survey_finish(survey);
}

/* The largest tolerance that any of the curve's planes asks for. */
static shake_verdict verdict_of(const batten_table *table, const shake_survey *survey, size_t curve,
                                const batten_smooth_options *options)
{
    if (options->tolerance != 0)
        return (shake_verdict){true, .tolerance = options->tolerance};
    const double finest = SMOOTH_CLEAR_OF_LIMIT * FINEST_IN_SPACE * table->unit *
                          reach_of(table, &table->curves.items[curve]);
    shake_verdict all = {smooth_refits_exact(options),
                         .tolerance = greater(finest, LIMIT_TOLERANCE)};
    for (size_t i = curve * table->dimensions; i < (curve + 1) * table->dimensions; i++) {
        const shake_verdict own = shake_survey_verdict(survey, i, options->strength);
        all.shaky |= own.shaky;
        all.tolerance = greater(all.tolerance, greater(own.tolerance, KNOT_NOISE * own.jitter));
    }
    all.tolerance = number_rounded(lesser(all.tolerance, LIMIT_COORDINATE), 2);
    return all;
}

/* Puts the curve's own lines in the place of the last chain, unless that is shorter or closes it.
 */
static bool keep_lines_if_fewer(const batten_table *table, table_curve curve, batten_table *made)
{
    const size_t lines = table_segment_count(table, &curve), dimensions = table->dimensions;
    const table_curve fitted = *table_last(made);
    if (table_segment_count(made, &fitted) < lines || fitted.closed != curve.closed)
        return false;
    made->segments -= table_segment_count(made, &fitted);
    made->values.count = fitted.first * dimensions;
    made->curves.count--;
    double *points = table_add_chain(made, lines, curve.closed, curve.line);
    for (size_t i = 0; points && i < lines; i++)
        table_segment(table, &curve, i, points + 3 * i * dimensions);
    return true;
}

batten_status batten_table_fit(batten_context *context, batten_table *table,
                               const batten_smooth_options *options, batten_report *report)
{
    const batten_smooth_options asked = options ? *options : batten_smooth_defaults();
    shake_survey survey = {0};
    batten_status status = smooth_check_options(context, &asked);
    if (status == BATTEN_OK && asked.tolerance != 0)
        status = edit_check_tolerance(context, asked.tolerance);
    else if (status == BATTEN_OK && !survey_table(table, &survey))
        status = context_no_memory(context);
    /* The fitter builds G1 as G2. */
    const batten_join_options joins = {
        .continuity = asked.continuity == BATTEN_G2 ? BATTEN_G1 : asked.continuity,
        .corner_angle = asked.corner_angle};
    batten_table made = table_like(table);
    double largest = asked.tolerance;
    size_t left_alone = 0;
    for (size_t i = 0; i < table->curves.count && status == BATTEN_OK; i++) {
        const shake_verdict verdict = verdict_of(table, &survey, i, &asked);
        const table_curve *curve = &table->curves.items[i];
        status = fit_curve(context, table, *curve,
                           verdict.tolerance * (1 - CURVE_ROUNDING_SHARE) / table->unit,
                           asked.close_gap / table->unit, &joins, &made);
        if (status == BATTEN_OK && !verdict.shaky && keep_lines_if_fewer(table, *curve, &made))
            left_alone++;
        else
            largest = greater(largest, verdict.tolerance);
    }
    shake_survey_fini(&survey);
    batten_report done = table_report(table, &made);
    done.tolerance = largest;
    done.usual_tolerance = largest;
    done.left_alone = left_alone;
    status = table_replace(context, &made, status, table);
    if (status == BATTEN_OK && left_alone > 0 && left_alone == done.strokes)
        smooth_note_no_change(context, done.strokes, largest);
    if (status == BATTEN_OK && report)
        *report = done;
    return status;
}
