/* Gives less tolerance to the places that break the law, and fits their lines again. */
#include "ops/smooth/gap_check.h"

#include "base/limit.h"
#include "base/parallel.h"
#include "ops/smooth/traced_lines.h"

/* A place that fails keeps this share of its tolerance. Away from it, the tolerance grows again by
 * the second share of the distance. */
static const double KEPT_SHARE = 0.4, TOLERANCE_SLOPE = 0.15;

/* After the first number of rounds all of a line that fails gets less, and after the second it
 * stays.
 */
enum { LOCAL_ROUNDS = 6, MOST_ROUNDS = 10 };

/* Two lines that each move by this much can break no law. */
static double harmless_tolerance(const gap_check *check, const traced_vertex *vertex)
{
    const pen_line *line = &check->set->lines.items[vertex->line];
    return greater(least_seen_gap(check, line, vertex->tolerance) / 4, line->site->finest);
}

static void lower_tolerance(gap_check *check, uint32_t index)
{
    traced_vertex *from = &check->vertices.items[index];
    pen_line *line = &check->set->lines.items[from->line];
    if (!line_changes(line) || !check->lines[from->line].moves)
        return;
    line->is_pending = true;
    from->allowed =
        greater(KEPT_SHARE * lesser(line->tolerances[from->node], line->tolerances[from->node + 1]),
                harmless_tolerance(check, from + 1));
}

static void hand_down_tolerances(const gap_check *check, const traced_line *traced, pen_line *line)
{
    const traced_vertex *vertices = check->vertices.items + traced->first;
    for (size_t i = 0; i + 1 < traced->count; i++)
        for (size_t node = vertices[i].node;
             vertices[i].allowed > 0 && node <= vertices[i + 1].node + 1; node++)
            line->tolerances[node] = lesser(line->tolerances[node], vertices[i].allowed);
}

/* Lets the tolerance grow only gently from node to node. */
static void spread_tolerances(pen_line *line)
{
    double *tolerances = line->tolerances;
    const double scale = TOLERANCE_SLOPE * matrix_mean_scale(line->site->to_page);
    size_t node = 0;
    for (segment seg = {0}; subpath_next_segment(line->given, &seg); node++)
        tolerances[node + 1] =
            lesser(tolerances[node + 1],
                   tolerances[node] + scale * point_distance(seg.curve.p[0], seg.curve.p[3]));
    subpath open = line->given;
    open.closed = false;
    node = open.verb_count;
    for (segment seg = {0}; subpath_next_reversed(open, &seg); node--)
        tolerances[node - 1] =
            lesser(tolerances[node - 1],
                   tolerances[node] + scale * point_distance(seg.curve.p[0], seg.curve.p[3]));
}

/* Returns whether any line is to change. */
static bool tighten(gap_check *check, size_t round)
{
    const line_set *set = check->set;
    for (size_t i = 0; i < set->lines.count; i++) {
        traced_line *traced = &check->lines[i];
        for (size_t k = 0; k < traced->faults.count; k++)
            lower_tolerance(check, traced->faults.items[k]);
        traced->faults.count = 0;
        traced->is_due = false;
    }
    bool any = false;
    for (size_t i = 0; i < set->lines.count; i++) {
        pen_line *line = &set->lines.items[i];
        traced_line *traced = &check->lines[i];
        traced->is_refitted = line->is_pending;
        if (!line->is_pending)
            continue;
        any = traced->is_due = true;
        for (size_t k = 0; k < traced->neighbours.count; k++)
            check->lines[traced->neighbours.items[k]].is_due = true;
        hand_down_tolerances(check, traced, line);
        spread_tolerances(line);
        if (round >= LOCAL_ROUNDS)
            line_scale_tolerance(line, KEPT_SHARE);
        if (round >= MOST_ROUNDS || line->tolerance < line->site->finest) {
            line->is_pending = false;
            path_fini(&line->fitted);
        }
    }
    return any;
}

/* A line that has one tolerance gets it at each node, so that it can have less at some. */
static bool find_moving(gap_check *check, bool *any)
{
    for (size_t i = 0; i < check->set->lines.count; i++) {
        pen_line *line = &check->set->lines.items[i];
        traced_line *traced = &check->lines[i];
        traced->moves = traced->is_due = traced->is_refitted =
            line->role == LINE_FREE && line->is_shaky && line_changes(line);
        *any |= traced->moves;
        if (!traced->moves || line->tolerances)
            continue;
        const size_t count = line_node_count(line);
        if (!(line->tolerances = memory_array(count, sizeof *line->tolerances)))
            return false;
        for (size_t k = 0; k < count; k++)
            line->tolerances[k] = line->tolerance;
    }
    return true;
}

static batten_status check_round(gap_check *check, size_t round)
{
    const line_set *set = check->set;
    batten_status status =
        parallel_try(set->context, NULL, set->lines.count, gaps_follow_fit, check);
    if (status == BATTEN_OK && !gaps_index_edges(check))
        status = context_no_memory(set->context);
    if (status == BATTEN_OK)
        status = parallel_try(set->context, round ? NULL : "checking gaps", set->lines.count,
                              gaps_check_line, check);
    for (size_t i = 0; status == BATTEN_OK && i < set->lines.count; i++)
        if (check->lines[i].failed)
            return context_no_memory(set->context);
    return status;
}

batten_status lines_keep_gaps(line_set *set)
{
    gap_check check = {set, .lines = memory_zeroed(set->lines.count, sizeof *check.lines),
                       .scratch = memory_zeroed(2 * set->worker_count, sizeof *check.scratch)};
    bool goes_on = false;
    batten_status status = BATTEN_OK;
    if (!check.lines || !check.scratch || !find_moving(&check, &goes_on) ||
        (goes_on && !gaps_trace_lines(&check)))
        status = path_error(
            set->context,
            check.vertices.count < LIMIT_SEGMENTS ? BATTEN_ERROR_MEMORY : BATTEN_ERROR_LIMIT, 0);
    for (size_t round = 0; status == BATTEN_OK && goes_on; round++) {
        status = check_round(&check, round);
        goes_on = status == BATTEN_OK && tighten(&check, round);
        if (goes_on)
            status = lines_fit(set, NULL);
    }
    for (size_t i = 0; check.lines && i < set->lines.count; i++) {
        free(check.lines[i].faults.items);
        free(check.lines[i].neighbours.items);
    }
    for (size_t i = 0; check.scratch && i < 2 * set->worker_count; i++)
        free(check.scratch[i].items);
    box_tree_fini(&check.edges);
    free(check.vertices.items);
    free(check.lines);
    free(check.scratch);
    return status;
}
