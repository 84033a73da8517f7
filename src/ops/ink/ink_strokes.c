/* Strokes of about one width share a path. */
#include "ops/ink/ink_strokes.h"

#include "area/edge_fit.h"
#include "area/offset.h"
#include "area/path_cutter.h"
#include "base/limit.h"
#include "base/number.h"

/* In widths: the tolerance of the fit, unless one is given. The axis is itself no truer. */
static const double FIT_SHARE = 0.1;
/* The most by which the widths of the strokes in one path differ, which is not seen. */
static const double ALIKE_WIDTHS = 1.35;

static bool fills_alike(const batten_path *path, fill_rule rule, const batten_path *polygons,
                        double slack, batten_path *errors)
{
    batten_path edge = {0};
    double length = 0;
    area_of_fill(path, rule, 0, slack / 4, &edge);
    for (subpath ring = {0}; path_next_subpath(polygons, &ring);)
        length += subpath_length(ring);
    const bool alike = fabs(path_area(&edge) - path_area(polygons)) <= slack * length / 2;
    path_fail(errors, edge.status);
    path_fini(&edge);
    return alike;
}

/* Fills `out` with the subpaths that start on the edge of these parts, or within them. Returns
 * whether they are those parts, which they are not if one bounds a line too. */
static bool keep_own_subpaths(const batten_path *path, fill_rule rule, const batten_path *parts,
                              double slack, batten_path *out)
{
    region wide = {.slack = slack};
    region_search search = {.most_steps = SIZE_MAX};
    region_add_part(&wide, parts, (region_part){FILL_NONZERO, NULL});
    if (!region_build(&wide))
        path_fail(out, BATTEN_ERROR_MEMORY);
    for (subpath sub = {0}; out->status == BATTEN_OK && path_next_subpath(path, &sub);)
        if (region_contains(&wide, sub.points[0], &search))
            path_add_subpath(out, sub);
    region_fini(&wide);
    return fills_alike(out, rule, parts, slack, out) || out->status != BATTEN_OK;
}

static batten_smooth_options fit_for(ink_shape shape, double tolerance)
{
    batten_smooth_options fit = batten_smooth_defaults();
    fit.continuity = BATTEN_G1;
    fit.tolerance = greater((1 - CURVE_ROUNDING_SHARE) * tolerance / shape.stretch,
                            LIMIT_RELATIVE_TOLERANCE * box_reach(path_hull(shape.path)));
    return fit;
}

static void add_fill(smoother *work, ink_shape shape, const filled_ink *ink, double tolerance,
                     outline_replacement *result)
{
    const batten_smooth_options fit = fit_for(shape, tolerance);
    batten_path kept = {0};
    if (ink->filled_parts.verb_count &&
        !keep_own_subpaths(shape.path, shape.style->rule, &ink->filled_parts,
                           FIT_SHARE * spines_width(&ink->spines), &kept)) {
        path_clear(&kept);
        edge_fit(work, &ink->filled_parts, fit.tolerance, &kept);
    }
    smoother_run(work, &ink->blots, &fit, &kept);
    if (kept.verb_count || kept.status != BATTEN_OK)
        replacement_add(result, &kept, shape.style);
    path_fini(&kept);
}

/* Copies the spines from `least` to below `beyond` in width to `alike`, in their order. Returns the
 * least width of those that are wider. */
static double gather_alike(const spine_set *spines, double least, double beyond, spine_set *alike)
{
    double next = INFINITY;
    alike->discs.count = alike->lines.count = 0;
    for (size_t i = 0; i < spines->lines.count; i++) {
        const double width = row_width(spine_row(spines, i));
        if (width >= beyond)
            next = lesser(next, width);
        else if (width >= least)
            spines_copy(alike, spines, i);
    }
    return next;
}

void ink_make_strokes(smoother *work, ink_shape shape, const filled_ink *ink, double tolerance,
                      outline_replacement *result)
{
    const double usual = spines_width(&ink->spines);
    result->tolerance = tolerance > 0 ? tolerance : FIT_SHARE * usual * shape.stretch;
    add_fill(work, shape, ink, result->tolerance, result);
    spine_set alike = {0};
    /* The classes are laid out so that the usual width is in the middle of one. */
    for (double least = gather_alike(&ink->spines, 0, 0, &alike);
         isfinite(least) && !alike.failed;) {
        const double rank = floor(log(greater(least / usual, 1e-3)) / log(ALIKE_WIDTHS) + 0.5);
        const double beyond = shape.has_one_width
                                  ? INFINITY
                                  : greater(usual * pow(ALIKE_WIDTHS, rank + 0.5), 1.01 * least);
        least = gather_alike(&ink->spines, least, beyond, &alike);
        if (alike.failed)
            break;
        const double width = spines_width(&alike);
        const double own =
            tolerance > 0 ? tolerance : FIT_SHARE * lesser(width, usual) * shape.stretch;
        const batten_smooth_options fit = fit_for(shape, own);
        batten_path lines = {0}, fitted = {0};
        for (size_t i = 0; i < alike.lines.count; i++)
            path_add_spine(&lines, &alike, i);
        path_fail(&fitted, lines.status);
        smoother_run(work, &lines, &fit, &fitted);
        drawing_style pen = style_of_pen((batten_color){0}, number_rounded(width + shape.rim, 3));
        style_take_paint(&pen, ROLE_STROKE, shape.style, ROLE_FILL);
        replacement_add(result, &fitted, &pen);
        path_fini(&lines);
    }
    result->status = alike.failed ? BATTEN_ERROR_MEMORY : result->status;
    spines_fini(&alike);
}
