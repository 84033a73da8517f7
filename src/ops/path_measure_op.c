/* Measures of a bare path: length, bounds, places on it, and its distance from another. */
#include "base/limit.h"
#include "base/number.h"
#include "geom/search/path_distance.h"
#include "geom/search/path_ruler.h"

double batten_path_length(const batten_path *path)
{
    double length = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        length += subpath_length(sub);
    return length;
}

bool batten_path_bounds(const batten_path *path, batten_point *low, batten_point *high)
{
    const box bounds = path_bounds(path, matrix_identity());
    if (box_is_empty(bounds))
        return false;
    *low = bounds.min;
    *high = bounds.max;
    return true;
}

static batten_status check_drawn(batten_context *context, const batten_path *path)
{
    if (path->status != BATTEN_OK)
        return path_error(context, path->status, 0);
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        if (subpath_is_drawn(sub))
            return BATTEN_OK;
    return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, 0,
                        "the path is empty, so there is no point on it");
}

/* Call ruler_fini() either way. */
static batten_status measure(batten_context *context, path_ruler *ruler, const batten_path *path)
{
    const batten_status status = check_drawn(context, path);
    return status != BATTEN_OK || ruler_init(ruler, path) ? status : context_no_memory(context);
}

batten_status batten_path_at_lengths(batten_context *context, const batten_path *path,
                                     const double *lengths, size_t count, batten_path_place *places)
{
    for (size_t i = 0; i < count; i++)
        if (isnan(lengths[i]))
            return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0, "a length must be a number");
    path_ruler ruler = {0};
    const batten_status status = measure(context, &ruler, path);
    for (size_t i = 0; i < count && status == BATTEN_OK; i++)
        places[i] = ruler_place_along(&ruler, lengths[i]);
    ruler_fini(&ruler);
    return status;
}

batten_status batten_path_nearest(batten_context *context, const batten_path *path,
                                  const batten_point *points, size_t count,
                                  batten_path_place *places)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(points[i].x) <= LIMIT_COORDINATE && fabs(points[i].y) <= LIMIT_COORDINATE))
            return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                                "a point must be finite and within the limit of %s",
                                number_text(LIMIT_COORDINATE).text);
    path_ruler ruler = {0};
    const batten_status status = measure(context, &ruler, path);
    for (size_t i = 0; i < count && status == BATTEN_OK; i++) {
        const path_foot foot = path_index_nearest(&ruler.index, points[i], 0);
        places[i] = ruler_place_at(&ruler, foot.segment, foot.t);
    }
    ruler_fini(&ruler);
    return status;
}

batten_status batten_path_distance(batten_context *context, const batten_path *a,
                                   const batten_path *b, double accuracy, double *distance)
{
    batten_status status = check_drawn(context, a);
    if (status == BATTEN_OK)
        status = check_drawn(context, b);
    if (status != BATTEN_OK)
        return status;
    const double least =
        LIMIT_RELATIVE_TOLERANCE * box_reach(box_union(path_hull(a), path_hull(b)));
    if (!(accuracy > least && isfinite(accuracy)))
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "for paths of this size the accuracy must be finite and above %s",
                            number_text(least).text);
    return path_distance(a, b, 0, accuracy, distance) ? BATTEN_OK : context_no_memory(context);
}
