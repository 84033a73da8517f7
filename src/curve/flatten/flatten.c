/* Walks a path and hands its curves to a method of flattening. */
#include "curve/flatten/flatten.h"

#include "curve/flatten/flatten_methods.h"

/* Returns the error where the scale-free test is in use, and else 0. */
static double flatten_between_nodes(subpath sub, const batten_flatten_options *options,
                                    batten_path *out)
{
    double error = 0;
    const point *from = sub.points;
    for (size_t i = 0; i < sub.verb_count;) {
        if (sub.verbs[i++] == VERB_LINE) {
            path_line_to(out, *++from);
            continue;
        }
        const cubic curve = cubic_of(from);
        size_t count = 1;
        if (options->method == BATTEN_FLATTEN_ADAPTIVE) {
            for (; i < sub.verb_count && sub.verbs[i] == VERB_CUBIC_CONTINUED; i++)
                count++;
            flatten_adaptively(from, count, options->tolerance, out);
        } else if (options->flatness > 0) {
            error = greater(error, flatten_by_flatness(curve, options->flatness, out));
        } else {
            flatten_by_halving(curve, options->tolerance, out);
        }
        from += 3 * count;
    }
    return error;
}

double flatten_subpath(subpath sub, const batten_flatten_options *options, batten_path *out)
{
    double error = 0;
    path_move_to(out, sub.points[0]);
    if (options->method == BATTEN_FLATTEN_FEWEST)
        flatten_straddling(sub, options->tolerance, out);
    else
        error = flatten_between_nodes(sub, options, out);
    if (sub.closed)
        path_close(out);
    return options->flatness > 0 ? error : options->tolerance;
}

double flatten_path(const batten_path *path, const batten_flatten_options *options,
                    batten_path *out)
{
    double error = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub) && out->status == BATTEN_OK;)
        error = greater(error, flatten_subpath(sub, options, out));
    return error;
}

/* On an arc that turns by a, the control polygon is longer than the chord by a^2 / 12 of it. */
static double halvings_needed(cubic c, double flatness)
{
    const point first = point_sub(c.p[1], c.p[0]), second = point_sub(c.p[2], c.p[1]);
    const point third = point_sub(c.p[3], c.p[2]);
    return (fabs(point_turn(first, second)) + fabs(point_turn(second, third))) /
           sqrt(12 * flatness);
}

/* A curve strays from its chord by about 3/4 of what its handles do, and n chords by 1 / n^2 of
 * that. */
static double chords_needed(const point p[4], double tolerance)
{
    const double squared = greater(point_segment_distance_squared(p[1], p[0], p[3]),
                                   point_segment_distance_squared(p[2], p[0], p[3]));
    return sqrt(0.75 * sqrt(squared) / tolerance);
}

double flatten_estimate_subpath(subpath sub, const batten_flatten_options *options)
{
    double count = (double)(1 + sub.verb_count + sub.closed);
    const point *from = sub.points;
    for (size_t i = 0; i < sub.verb_count; from += sub.verbs[i++] == VERB_LINE ? 1 : 3) {
        if (sub.verbs[i] == VERB_LINE)
            continue;
        count += options->flatness > 0 ? halvings_needed(cubic_of(from), options->flatness)
                                       : chords_needed(from, options->tolerance);
    }
    return options->method == BATTEN_FLATTEN_SUBDIVIDE ? count * sqrt(2) : count;
}

double flatten_estimate(const batten_path *path, const batten_flatten_options *options)
{
    double count = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        count += flatten_estimate_subpath(sub, options);
    return count;
}
