/* Measures the gaps along each side of a line, and finds where they break the law in gap_check.h.
 */
#include "ops/smooth/traced_lines.h"

/* Two places on one line face each other across a gap if the way between them is this many times
 * their distance, as it is across a circle; and longer by so many tolerances, so that the tip of a
 * corner is no gap. */
static const double DETOUR = 1.4, TIP_LENGTH = 8;
/* Most places have a neighbour within this share of the reach, which is quicker to search. */
static const double NEAR_SHARE = 0.125;

/* ---- Gaps ---- */

/* One edge, and the edges of its ink. */
typedef struct {
    const gap_check *check;
    traced_line *traced;
    const traced_vertex *from;
    size_t sides;
    point ends[2][TIMES][2];
    side_gap *found[2]; /* of its first vertex, and then of itself */
} edge_query;

static bool do_cross(const point a[2], const point b[2])
{
    const point u = point_sub(a[1], a[0]), v = point_sub(b[1], b[0]);
    return point_cross(u, point_sub(b[0], a[0])) * point_cross(u, point_sub(b[1], a[0])) < 0 &&
           point_cross(v, point_sub(a[0], b[0])) * point_cross(v, point_sub(a[1], b[0])) < 0;
}

/* By their boxes, which is quick. */
static bool are_beyond(const point a[2], const point b[2], double distance)
{
    const double x = greater(lesser(a[0].x, a[1].x) - greater(b[0].x, b[1].x),
                             lesser(b[0].x, b[1].x) - greater(a[0].x, a[1].x));
    const double y = greater(lesser(a[0].y, a[1].y) - greater(b[0].y, b[1].y),
                             lesser(b[0].y, b[1].y) - greater(a[0].y, a[1].y));
    return point_length((point){greater(x, 0), greater(y, 0)}) >= distance;
}

static bool faces(const edge_query *query, const traced_vertex *other)
{
    const traced_vertex *own = query->from;
    const pen_line *lines = query->check->set->lines.items;
    if (other->line != own->line) {
        const line_site *site = lines[own->line].site, *others = lines[other->line].site;
        return site->is_hidden == others->is_hidden && site->is_faint == others->is_faint;
    }
    const traced_vertex *early = own < other ? own : other, *late = own < other ? other : own;
    double way = late->along - early[1].along,
           distance = point_distance(late->at[BEFORE], early[1].at[BEFORE]);
    const double length =
        query->check->vertices.items[query->traced->first + query->traced->count - 1].along;
    if (lines[own->line].given.closed && length - late[1].along + early->along < way) {
        way = length - late[1].along + early->along;
        distance = point_distance(late[1].at[BEFORE], early->at[BEFORE]);
    }
    return way > DETOUR * distance + 2 * own[1].radius + TIP_LENGTH * own[1].tolerance;
}

static void note_gap(side_gap *found, gap_time time, double gap, uint32_t edge)
{
    if (gap < found->gaps[time]) {
        found->gaps[time] = gap;
        found->nearest[time] = edge;
    }
}

static bool measure_gaps(void *state, uint32_t edge)
{
    edge_query *query = state;
    const traced_vertex *other = &query->check->vertices.items[edge];
    if (!faces(query, other))
        return true;
    bool is_covered = true;
    for (size_t side = 0; side < query->sides; side++) {
        for (gap_time time = BEFORE; time < TIMES; time++) {
            const point *a = query->ends[side][time], b[2] = {other->at[time], other[1].at[time]};
            const double beaten = query->found[side][0].gaps[time] + other[1].radius;
            is_covered &= query->found[side][0].gaps[time] <= 0;
            if (are_beyond(a, b, beaten))
                continue;
            const double first = point_segment_distance_squared(a[0], b[0], b[1]);
            const double least =
                do_cross(a, b)
                    ? 0
                    : lesser(lesser(first, point_segment_distance_squared(a[1], b[0], b[1])),
                             lesser(point_segment_distance_squared(b[0], a[0], a[1]),
                                    point_segment_distance_squared(b[1], a[0], a[1])));
            note_gap(&query->found[side][0], time, sqrt(first) - other[1].radius, edge);
            note_gap(&query->found[side][1], time, sqrt(least) - other[1].radius, edge);
        }
    }
    traced_line *traced = query->traced;
    if (query->check->lines[other->line].moves && other->line != query->from->line &&
        !(traced->neighbours.count &&
          traced->neighbours.items[traced->neighbours.count - 1] == other->line))
        traced->failed |= !ARRAY_PUSH(&traced->neighbours, other->line);
    return !is_covered;
}

static point ink_edge_at(const traced_vertex *vertices, size_t count, size_t index, gap_time time,
                         size_t side)
{
    const point along = point_sub(vertices[size_min(index + 1, count - 1)].at[time],
                                  vertices[index - (index > 0)].at[time]);
    return point_step(vertices[index].at[time], point_perpendicular(point_unit(along)),
                      side ? -vertices[index].radius : vertices[index].radius);
}

static bool finds_gaps_within(edge_query *query, double reach)
{
    box_tree_visit(&query->check->edges,
                   traced_edge_bounds(query->from, query->from[1].radius + reach), measure_gaps,
                   query);
    bool found = true;
    for (size_t side = 0; side < query->sides; side++)
        found &=
            greater(query->found[side][0].gaps[BEFORE], query->found[side][0].gaps[AFTER]) <= reach;
    return found;
}

static void measure_edge(edge_query *query, size_t index, gap_list *lists)
{
    const traced_vertex *vertices = query->check->vertices.items + query->traced->first;
    const double tolerance = vertices[index + 1].tolerance;
    query->from = &vertices[index];
    for (size_t side = 0; side < query->sides; side++) {
        query->found[side] = lists[side].items + 2 * index;
        query->found[side][0] = query->found[side][1] =
            (side_gap){{GAP_REACH * tolerance, GAP_REACH * tolerance}, {NO_INDEX, NO_INDEX}};
        for (gap_time time = BEFORE; time < TIMES; time++)
            for (size_t end = 0; end < 2; end++)
                query->ends[side][time][end] =
                    ink_edge_at(vertices, query->traced->count, index + end, time, side);
    }
    const double reach = GAP_REACH * tolerance;
    if (!finds_gaps_within(query, NEAR_SHARE * reach))
        finds_gaps_within(query, reach);
}

/* ---- The law ---- */

/* The gaps along one side, two for each edge. */
typedef struct {
    const gap_check *check;
    traced_line *traced;
    const traced_vertex *vertices;
    const side_gap *gaps;
    size_t count;
} line_side;

static double tolerance_at(const line_side *side, size_t index)
{
    return side->vertices[index / 2 + 1].tolerance;
}

static double seen_at(const line_side *side, size_t index)
{
    return least_seen_gap(side->check, &side->check->set->lines.items[side->vertices->line],
                          tolerance_at(side, index));
}

/* As far from a place as a crossing may slide. */
static size_t slid(const line_side *side, size_t from, bool forwards)
{
    const double along = side->vertices[from / 2].along,
                 reach = GAP_REACH * tolerance_at(side, from);
    size_t index = from;
    while ((forwards ? index + 1 < side->count : index > 0) &&
           fabs(side->vertices[index / 2].along - along) <= reach)
        index = forwards ? index + 1 : index - 1;
    return index;
}

static double move_of(const gap_check *check, uint32_t edge)
{
    const traced_vertex *from = &check->vertices.items[edge];
    return point_distance(from->at[BEFORE], from->at[AFTER]) +
           point_distance(from[1].at[BEFORE], from[1].at[AFTER]);
}

/* Of the edges on the two sides of a gap, those that moved most are at fault. */
static void blame(const line_side *side, size_t first, size_t last)
{
    traced_line *traced = side->traced;
    for (size_t i = first; i <= last; i++) {
        const uint32_t edges[] = {traced->first + (uint32_t)(i / 2), side->gaps[i].nearest[BEFORE],
                                  side->gaps[i].nearest[AFTER]};
        double moves[COUNT_OF(edges)], most = 0;
        for (size_t k = 0; k < COUNT_OF(edges); k++) {
            moves[k] = edges[k] == NO_INDEX ? -1 : move_of(side->check, edges[k]);
            most = greater(most, moves[k]);
        }
        for (size_t k = 0; k < COUNT_OF(edges); k++)
            if (moves[k] >= most / 2)
                traced->failed |= !ARRAY_PUSH(&traced->faults, edges[k]);
    }
}

/* A stretch that is shut, or one that is open; gaps too narrow to see belong to either. */
typedef struct {
    size_t first, last, widest;
    bool is_open;
} gap_run;

static bool next_run(const line_side *side, gap_time time, size_t *next, gap_run *run)
{
    bool has_run = false;
    for (; *next < side->count; ++*next) {
        const double gap = side->gaps[*next].gaps[time];
        if (gap > 0 && gap < seen_at(side, *next))
            continue;
        if (!has_run)
            *run = (gap_run){*next, *next, *next, gap > 0};
        else if (run->is_open != (gap > 0))
            break;
        has_run = true;
        run->last = *next;
        run->widest = gap > side->gaps[run->widest].gaps[time] ? *next : run->widest;
    }
    return has_run;
}

static void blame_run(const line_side *side, gap_run run)
{
    if (run.is_open)
        blame(side, slid(side, run.widest, false), slid(side, run.widest, true));
    else
        blame(side, run.first, run.last);
}

/* Each run at one time must be found at the other, after the one before it. */
static void check_order(const line_side *side, gap_time time, gap_time other)
{
    size_t found = 0, next = 0;
    for (gap_run run, matched = {0}; next_run(side, time, &next, &run);) {
        const double half = side->gaps[run.widest].gaps[time] / 2;
        const size_t last = slid(side, run.last, true);
        size_t index = size_max(found, slid(side, run.first, false));
        while (index <= last &&
               !(run.is_open ? side->gaps[index].gaps[other] >= half
                             : side->gaps[index].gaps[other] <= seen_at(side, index)))
            index++;
        if (index <= last) {
            found = index;
            matched = run;
            continue;
        }
        blame_run(side, run);
        if (found > run.first)
            blame_run(side, matched); /* it was found only in this one's place */
    }
}

static void check_widths(const line_side *side)
{
    for (size_t i = 0; i < side->count; i++) {
        const double wanted = greater(2 * side->gaps[i].gaps[AFTER], seen_at(side, i));
        bool was_wider = side->gaps[i].gaps[BEFORE] > wanted;
        for (size_t k = was_wider ? slid(side, i, false) : 0,
                    last = was_wider ? slid(side, i, true) : 0;
             was_wider && k <= last; k++)
            was_wider = side->gaps[k].gaps[BEFORE] > wanted;
        if (was_wider)
            blame(side, i, i);
    }
}

void gaps_check_line(void *state, size_t index, size_t worker)
{
    const gap_check *check = state;
    const pen_line *line = &check->set->lines.items[index];
    traced_line *traced = &check->lines[index];
    gap_list *lists = &check->scratch[2 * worker];
    if (!traced->is_due || traced->count < 2)
        return;
    const size_t count = 2 * ((size_t)traced->count - 1);
    edge_query query = {check, traced, .sides = line->radii || line->radius > 0 ? 2 : 1};
    traced->failed |= !ARRAY_RESERVE(&lists[0], count) || !ARRAY_RESERVE(&lists[1], count);
    traced->neighbours.count = 0;
    for (size_t i = 0; !traced->failed && i + 1 < traced->count; i++)
        measure_edge(&query, i, lists);
    for (size_t i = 0; !traced->failed && i < query.sides; i++) {
        const line_side side = {check, traced, check->vertices.items + traced->first,
                                lists[i].items, count};
        check_order(&side, BEFORE, AFTER);
        check_order(&side, AFTER, BEFORE);
        check_widths(&side);
    }
}
