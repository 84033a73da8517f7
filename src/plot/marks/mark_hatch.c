/* The ink on the paper goes with one over the spacing, so a shade divides it by its darkness. */
#include "plot/marks/mark_hatch.h"

#include "area/hatch.h"
#include "area/hatch_contour.h"
#include "curve/flatten/flatten.h"
#include "plot/plot_limits.h"

/* The palest fill is still told from bare paper. */
static const double LEAST_DARKNESS = 1.0 / 16;

/* How far it is from the paper in lightness. */
static double darkness_of(const batten_drawing *drawing, const drawing_shape *shape,
                          batten_color paper)
{
    const batten_color fill = shape_style(drawing, shape)->fill;
    double darkness = fill.alpha * fabs(color_luminance(paper) - color_luminance(fill));
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent)
        darkness *= drawing->groups.items[i].opacity;
    return clamp(darkness, LEAST_DARKNESS, 1);
}

static hatch_pattern pattern_of(const linework_source *source, const placement *place, mark hatched)
{
    const batten_drawing *drawing = source->drawing;
    const double darkness =
        source->options->hatch_shade
            ? darkness_of(drawing, &drawing->shapes.items[hatched.shape], source->marks->paper)
            : 1;
    return (hatch_pattern){source->marks->pens.pens.items[hatched.pen].hatch / darkness,
                           source->options->hatch_angle, place->window};
}

static size_t directions_of(const linework_source *source)
{
    return source->options->hatch_style == BATTEN_HATCH_CROSS ? 2 : 1;
}

double mark_hatch_estimate(const linework_source *source, const placement *place, mark hatched)
{
    const drawing_shape *shape = &source->drawing->shapes.items[hatched.shape];
    const batten_path *path = shape_path(source->drawing, shape);
    const matrix transform = matrix_multiply(place->to_machine, shape->transform);
    hatch_pattern pattern = pattern_of(source, place, hatched);
    if (pattern.spacing == 0)
        return 0;
    if (source->options->hatch_style == BATTEN_HATCH_CONTOUR)
        return hatch_contour_estimate(path_bounds(path, transform), pattern.spacing) *
               path->verb_count;
    double lines = 0;
    for (size_t i = 0; i < directions_of(source); i++) {
        lines += hatch_estimate(path, transform, &pattern);
        pattern.angle += 90;
    }
    return lines;
}

double mark_hatch(const linework_source *source, const placement *place, mark hatched,
                  const batten_path *outline, smoother *fitter, batten_path *out)
{
    const batten_drawing *drawing = source->drawing;
    const fill_rule rule = shape_style(drawing, &drawing->shapes.items[hatched.shape])->rule;
    const batten_flatten_options options = {.tolerance = mark_hatch_polygon_error(source->budget)};
    hatch_pattern pattern = pattern_of(source, place, hatched);
    path_fail(out, outline->status);
    if (!(flatten_estimate(outline, &options) <= LIMIT_STROKES)) {
        path_fail(out, BATTEN_ERROR_LIMIT);
        return 0;
    }
    if (source->options->hatch_style == BATTEN_HATCH_CONTOUR) {
        hatch_contours(outline, rule, pattern.spacing, source->budget->offset,
                       source->options->arcs ? fitter : NULL, out);
        return source->budget->offset;
    }
    batten_path polygons = {0};
    flatten_path(outline, &options, &polygons);
    path_fail(out, polygons.status);
    for (size_t i = 0; i < directions_of(source) && out->status == BATTEN_OK; i++) {
        hatch_path(&polygons, rule, &pattern, out);
        pattern.angle += 90;
    }
    path_fini(&polygons);
    return 0;
}
