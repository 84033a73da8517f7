/* A chord of length L, at whose ends a curve turns by a, is L a / 8 from that curve. Where that
 * would be more than the polygons' accuracy, the edge is a line or the vertex a corner. The
 * smoother fits the runs between those. */
#include "area/edge_fit.h"

/* In accuracies. Flattening and offsetting each bow a chord by under a half. */
static const double LINE_BOW = 1.5;
/* No polygon round an arc turns by more than 45 degrees at once. */
static const double CORNER_TURN = 50 * RADIANS_PER_DEGREE;
/* In accuracies: the mean width of a sliver. */
static const double SLIVER_WIDTH = 0.05;
/* In accuracies: a shorter edge is a step of the grid, whose direction would make a corner. */
static const double LEAST_EDGE = 0.02;

static point edge_at(subpath ring, size_t index)
{
    return point_sub(ring.points[(index + 1) % ring.point_count],
                     ring.points[index % ring.point_count]);
}

static double turn_at(subpath ring, size_t index)
{
    return fabs(point_turn(edge_at(ring, index + ring.point_count - 1), edge_at(ring, index)));
}

static bool is_corner(subpath ring, size_t index, double accuracy)
{
    const double turn = turn_at(ring, index);
    return turn > CORNER_TURN ||
           turn * lesser(point_length(edge_at(ring, index + ring.point_count - 1)),
                         point_length(edge_at(ring, index))) >
               8 * LINE_BOW * accuracy;
}

/* A corner says nothing of how the edge beside it bends. */
static bool is_line(subpath ring, size_t index, double accuracy)
{
    double turn = INFINITY;
    for (size_t end = index; end <= index + 1; end++)
        turn = is_corner(ring, end, accuracy) ? turn : lesser(turn, turn_at(ring, end));
    return turn * point_length(edge_at(ring, index)) > 8 * LINE_BOW * accuracy;
}

static bool is_break(subpath ring, size_t index, double accuracy)
{
    return is_corner(ring, index, accuracy) || is_line(ring, index, accuracy) ||
           is_line(ring, index + ring.point_count - 1, accuracy);
}

typedef struct {
    smoother *smoother;
    batten_smooth_options options;
    batten_path ring, run, fitted;
} edge_fitting;

static void add_run(edge_fitting *work, batten_path *out)
{
    path_clear(&work->fitted);
    if (work->run.point_count > 2)
        smoother_run(work->smoother, &work->run, &work->options, &work->fitted);
    const batten_path *best =
        work->fitted.verb_count && work->fitted.verb_count < work->run.verb_count ? &work->fitted
                                                                                  : &work->run;
    path_fail(out, work->run.status);
    path_fail(out, work->fitted.status);
    for (subpath sub = {0}; out->status == BATTEN_OK && path_next_subpath(best, &sub);) {
        if (sub.closed)
            path_add_subpath(out, sub);
        for (segment seg = {0}; !sub.closed && subpath_next_segment(sub, &seg);)
            path_add_segment(out, &seg);
    }
    path_clear(&work->run);
}

static void fit_ring(edge_fitting *work, subpath ring, double accuracy, batten_path *out)
{
    const size_t count = ring.point_count;
    size_t first = 0;
    while (first < count && !is_break(ring, first, accuracy))
        first++;
    if (first == count) {
        path_add_subpath(&work->run, ring);
        add_run(work, out);
        return;
    }
    path_move_to(out, ring.points[first]);
    for (size_t i = first + 1; i <= first + count; i++) {
        if (work->run.point_count == 0)
            path_move_to(&work->run, ring.points[(i - 1) % count]);
        path_line_to(&work->run, ring.points[i % count]);
        if (i == first + count && work->run.point_count == 2)
            path_clear(&work->run); /* closing draws it */
        else if (is_break(ring, i, accuracy))
            add_run(work, out);
    }
    path_close(out);
}

static void copy_without_jogs(subpath ring, double least, batten_path *out)
{
    path_clear(out);
    path_move_to(out, ring.points[0]);
    for (size_t i = 1; i < ring.point_count && out->status == BATTEN_OK; i++)
        if (point_distance(ring.points[i], path_end(out)) > least &&
            (i + 1 < ring.point_count || point_distance(ring.points[i], ring.points[0]) > least))
            path_line_to(out, ring.points[i]);
    path_close(out);
}

void edge_fit(smoother *work, const batten_path *edge, double tolerance, batten_path *out)
{
    const double accuracy = EDGE_POLYGON_SHARE * tolerance;
    edge_fitting fitting = {work, .options = {.tolerance = EDGE_FIT_SHARE * tolerance,
                                              .continuity = BATTEN_G1,
                                              .corner_angle = 30}};
    path_fail(out, edge->status);
    for (subpath given = {0}; out->status == BATTEN_OK && path_next_subpath(edge, &given);) {
        subpath ring = {0};
        copy_without_jogs(given, LEAST_EDGE * accuracy, &fitting.ring);
        path_fail(out, fitting.ring.status);
        if (out->status == BATTEN_OK && path_next_subpath(&fitting.ring, &ring) &&
            2 * fabs(subpath_polygon_area(ring)) > SLIVER_WIDTH * accuracy * subpath_length(ring))
            fit_ring(&fitting, ring, accuracy, out);
    }
    path_fini(&fitting.ring);
    path_fini(&fitting.run);
    path_fini(&fitting.fitted);
}
