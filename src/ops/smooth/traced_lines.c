/* Follows each line before and after its fit by polylines with matching vertices. */
#include "ops/smooth/traced_lines.h"

#include "base/limit.h"

/* A gap can be seen from the larger of these shares of the tolerance and of the ink's width, and
 * always from the last share of the drawing's size. */
static const double SEEN_SHARE = 0.2, SEEN_WIDTH_SHARE = 0.1, SEEN_SIZE_SHARE = 1.0 / 2000;
/* An edge is no longer than so many tolerances, nor than the second share of the drawing's size, so
 * that an island has a vertex. A line that stays only needs edges with small boxes. */
static const double EDGE_TOLERANCES = 4, EDGE_SIZE_SHARE = 1.0 / 800,
                    FIXED_EDGE_SIZE_SHARE = 1.0 / 100;

double least_seen_gap(const gap_check *check, const pen_line *line, double tolerance)
{
    const double width = greater(2 * line->radius, line->site->fill_width);
    return lesser(greater(SEEN_SHARE * tolerance, SEEN_WIDTH_SHARE * width),
                  SEEN_SIZE_SHARE * check->size);
}

static double radius_at(const pen_line *line, size_t node)
{
    return line->radii ? line->radii[node] : line->radius;
}

/* Chords that miss the curve by under half of what can be seen, and are not too long. */
static size_t steps_for(const gap_check *check, const pen_line *line, cubic curve, double tolerance)
{
    const double longest = tolerance > 0
                               ? lesser(EDGE_TOLERANCES * tolerance, EDGE_SIZE_SHARE * check->size)
                               : FIXED_EDGE_SIZE_SHARE * check->size;
    const double bend = greater(point_length(cubic_acceleration(curve, 0)),
                                point_length(cubic_acceleration(curve, 1)));
    const double seen = least_seen_gap(check, line, tolerance > 0 ? tolerance : INFINITY);
    return 1 + (size_t)lesser(
                   greater(point_distance(curve.p[0], curve.p[3]) / longest, sqrt(bend / 4 / seen)),
                   LIMIT_SEGMENTS);
}

static bool trace_line(gap_check *check, uint32_t index)
{
    const pen_line *line = &check->set->lines.items[index];
    traced_line *traced = &check->lines[index];
    const point start = matrix_apply(line->site->to_page, line->given.points[0]);
    const size_t last_node = line_node_count(line) - 1;
    traced_vertex last = {{start, start},
                          0,
                          radius_at(line, 0),
                          traced->moves ? line_tolerance_at(line, 0) : 0,
                          index,
                          0,
                          0};
    traced->first = (uint32_t)check->vertices.count;
    bool sound = ARRAY_PUSH(&check->vertices, last);
    uint32_t node = 0;
    for (segment seg = {0}; sound && subpath_next_segment(line->given, &seg); node++) {
        const cubic curve = cubic_transform(seg.curve, line->site->to_page);
        const double tolerance =
            traced->moves ? lesser(line_tolerance_at(line, node), line_tolerance_at(line, node + 1))
                          : 0;
        const size_t steps = steps_for(check, line, curve, tolerance);
        for (size_t i = 1; sound && i <= steps; i++) {
            const point at = cubic_point(curve, (double)i / (double)steps);
            const double length = point_distance(at, last.at[BEFORE]);
            if (length <= least_seen_gap(check, line, traced->moves ? tolerance : INFINITY) &&
                (i < steps || node + 1 < last_node))
                continue;
            last = (traced_vertex){
                {at, at}, last.along + length, radius_at(line, node + 1), tolerance, index, node,
                0};
            sound = check->vertices.count < LIMIT_SEGMENTS && ARRAY_PUSH(&check->vertices, last);
        }
    }
    traced->count = (uint32_t)check->vertices.count - traced->first;
    return sound;
}

static bool is_neighbour(const pen_line *line)
{
    return line->role == LINE_FREE || line->role == LINE_FIXED;
}

static box line_bounds(const pen_line *line)
{
    box bounds = box_empty();
    for (size_t i = 0; i < line->given.point_count; i++)
        bounds = box_include(bounds, matrix_apply(line->site->to_page, line->given.points[i]));
    return box_grow(bounds, line->radius);
}

bool gaps_trace_lines(gap_check *check)
{
    const line_set *set = check->set;
    box all = box_empty(), moving = box_empty();
    for (size_t i = 0; i < set->lines.count; i++) {
        const pen_line *line = &set->lines.items[i];
        const box bounds = is_neighbour(line) ? line_bounds(line) : box_empty();
        all = box_union(all, bounds);
        if (check->lines[i].moves)
            moving = box_union(moving, box_grow(bounds, GAP_REACH * line->tolerance));
    }
    check->size = greater(box_size(all).x, box_size(all).y);
    for (uint32_t i = 0; i < set->lines.count; i++) {
        const pen_line *line = &set->lines.items[i];
        if (is_neighbour(line) && box_overlaps(moving, line_bounds(line)) && !trace_line(check, i))
            return false;
    }
    return true;
}

bool gaps_index_edges(gap_check *check)
{
    box_tree_fini(&check->edges);
    for (size_t i = 0; i < check->vertices.count; i++) {
        const traced_vertex *own = &check->vertices.items[i];
        const bool has_edge = i + 1 < check->vertices.count && own[1].line == own->line;
        box_tree_add(&check->edges,
                     has_edge ? traced_edge_bounds(own, own[1].radius) : box_empty());
    }
    return box_tree_build(&check->edges);
}

void gaps_follow_fit(void *state, size_t index, size_t worker_number)
{
    const gap_check *check = state;
    const pen_line *line = &check->set->lines.items[index];
    traced_line *traced = &check->lines[index];
    line_worker *worker = &check->set->workers[worker_number];
    if (!traced->is_refitted)
        return;
    traced_vertex *vertices = check->vertices.items + traced->first;
    spine_match *match = &worker->match;
    path_clear(&worker->path);
    path_clear(&match->smooth);
    match->feet.count = 0;
    path_move_to(&worker->path, vertices[0].at[BEFORE]);
    for (size_t i = 1; i < traced->count; i++)
        path_line_to(&worker->path, vertices[i].at[BEFORE]);
    path_add_mapped(&match->smooth, &line->fitted, line->site->to_page);
    if (worker->path.status == BATTEN_OK)
        spine_match_points(match, worker->path.points, worker->path.point_count, line->tolerance);
    traced->failed |= worker->path.status != BATTEN_OK || match->smooth.status != BATTEN_OK;
    for (size_t i = 0; i < traced->count; i++)
        vertices[i].at[AFTER] =
            match->feet.count ? match->feet.items[i].at : vertices[i].at[BEFORE];
}
