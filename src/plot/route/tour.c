/* Starts a tour by always going to the nearest port, and then improves it in rounds. */
#include "base/parallel.h"
#include "geom/search/point_tree.h"
#include "plot/route/tour_state.h"

enum { KICKING_ROUNDS = 4, ENDS_A_TASK = 256 };

/* As a share of the usual leg: a smaller gain is not worth a change. */
static const double LEAST_GAIN_SHARE = 1e-4;

typedef struct {
    tour *t;
    point_tree ports;     /* tagged with ends in the problem's numbering */
    uint32_t *original;   /* the problem's number for each stop of the tour */
    uint32_t *renumbered; /* the other way round */
    uint8_t *came_from;   /* for each port, the best one of the stop before */
} solver;

static bool index_ports(solver *work)
{
    const tour_problem *problem = work->t->problem;
    for (uint32_t s = 0; s < problem->count; s++) {
        const tour_stop stop = problem->stops[s];
        for (uint32_t i = 0; i < stop.port_count; i++)
            point_tree_add(&work->ports, problem->ports[stop.first_port + i],
                           stop.through ? 2 * s + i : 2 * s | TOUR_BOTH_ENDS);
    }
    return point_tree_build(&work->ports);
}

static void start_greedily(solver *work)
{
    tour *t = work->t;
    const tour_problem *problem = t->problem;
    for (size_t s = 0; s < problem->count && !problem->reversible; s++)
        if (problem->stops[s].through)
            point_tree_remove(&work->ports, problem->stops[s].first_port + 1);
    point here = {0, 0};
    double length = 0;
    for (uint32_t k = 0; k < problem->count; k++) {
        tree_hit hit = {0};
        point_tree_nearest(&work->ports, here, INFINITY, &hit, 1);
        const uint32_t s = (hit.tag & ~TOUR_BOTH_ENDS) / 2;
        const tour_stop stop = t->stops[k] = problem->stops[s];
        const uint32_t port = hit.index - stop.first_port, turned = stop.through ? port : 0;
        for (size_t i = 0; i < stop.port_count; i++)
            point_tree_remove(&work->ports, stop.first_port + i);
        work->original[k] = s;
        work->renumbered[s] = k;
        t->port[k] = (uint8_t)port;
        for (uint32_t side = 0; side < 2; side++) {
            t->at[2 * k + side] = tour_ports(t, k)[stop.through ? side : port];
            t->order[2 * k + 1 + side] = 2 * k + (side ^ turned);
        }
        here = t->at[t->order[2 * k + 2]];
        length += k ? sqrt(hit.squared) : 0;
    }
    point_tree_restore(&work->ports);
    t->order[0] = t->start;
    t->order[t->start + 1] = t->start + 1;
    for (uint32_t i = 0; i < t->start + 2; i++)
        t->place[t->order[i]] = i;
    t->usual_leg = length / (double)problem->count;
    /* Rounding in a sum of legs must never pass for a gain, or the search would not end. */
    t->least_gain =
        LEAST_GAIN_SHARE * t->usual_leg + RELATIVE_ROUNDING * box_reach(work->ports.boxes[1]);
}

static void find_neighbours(void *state, size_t task, size_t worker)
{
    (void)worker;
    const solver *work = state;
    const tour *t = work->t;
    const size_t breadth = t->problem->breadth;
    for (size_t end = task * ENDS_A_TASK; end < size_min((task + 1) * ENDS_A_TASK, t->start);
         end++) {
        uint32_t *list = t->neighbours + end * breadth;
        const bool through = t->stops[end / 2].through;
        if (end % 2 && !through) {
            memcpy(list, list - breadth, breadth * sizeof *list);
            continue;
        }
        tree_hit hits[TOUR_MOST_PORTS + 2];
        const size_t found =
            point_tree_nearest(&work->ports, t->at[end], INFINITY, hits, breadth + 1 + through);
        size_t count = 0;
        for (size_t i = 0; i < found && count < breadth; i++) {
            const uint32_t stop = work->renumbered[(hits[i].tag & ~TOUR_BOTH_ENDS) / 2];
            if (stop != end / 2)
                list[count++] = 2 * stop | (hits[i].tag & (TOUR_BOTH_ENDS | 1));
        }
        while (count < breadth)
            list[count++] = TOUR_NO_END;
    }
}

/* The ways into a stop, with the least travel that gets to each. */
typedef struct {
    point exits[TOUR_MOST_PORTS];
    double costs[TOUR_MOST_PORTS];
    size_t count;
    bool is_free;
} front;

static size_t best_way_to(const front *from, point to, double *cost)
{
    size_t best = 0;
    *cost = INFINITY;
    for (size_t i = 0; i < from->count; i++) {
        const double sum =
            from->costs[i] + (from->is_free ? 0 : point_distance(from->exits[i], to));
        best = sum < *cost ? i : best;
        *cost = lesser(sum, *cost);
    }
    return best;
}

/* The best ports for the present order, by dynamic programming. Unlike changing one at a time, it
 * can slide two loops that touch along each other. */
static void choose_ports(solver *work)
{
    tour *t = work->t;
    front fronts[2] = {{.count = 1, .is_free = !t->problem->from_home}};
    const size_t count = t->problem->count;
    for (size_t k = 0; k < count; k++) {
        const uint32_t end = t->order[2 * k + 1];
        const tour_stop stop = t->stops[end / 2];
        const point *ports = stop.through ? &t->at[end] : tour_ports(t, end / 2);
        front *next = &fronts[(k + 1) % 2];
        next->count = stop.through ? 1 : stop.port_count;
        next->is_free = false;
        for (size_t i = 0; i < next->count; i++) {
            work->came_from[stop.first_port + i] =
                (uint8_t)best_way_to(&fronts[k % 2], ports[i], &next->costs[i]);
            next->exits[i] = stop.through ? t->at[end ^ 1] : ports[i];
        }
    }
    fronts[count % 2].is_free = !t->problem->to_home;
    size_t port = best_way_to(&fronts[count % 2], (point){0, 0}, &(double){0});
    for (size_t k = count; k-- > 0;) {
        const uint32_t stop = t->order[2 * k + 1] / 2;
        if (!t->stops[stop].through)
            tour_set_port(t, stop, port);
        port = work->came_from[t->stops[stop].first_port + port];
    }
}

static void improve_in_rounds(batten_context *context, solver *work)
{
    tour *t = work->t;
    const size_t kicks = t->problem->kicks;
    const size_t rounds = kicks >= t->problem->count ? KICKING_ROUNDS : 1;
    for (size_t round = 0; round < rounds; round++) {
        choose_ports(work);
        parallel_for(context, NULL, (t->start - 1) / ENDS_A_TASK + 1, find_neighbours, work);
        tour_descend(t);
        for (size_t i = 0; i < kicks / rounds && !t->failed; i++)
            tour_kick(t);
    }
    choose_ports(work);
}

bool tour_solve(batten_context *context, const tour_problem *problem, tour_visit *visits)
{
    const size_t count = problem->count, ends = 2 * count + 2;
    const tour_stop last = problem->stops[count - 1];
    const uint32_t start = (uint32_t)(2 * count);
    tour t = {.problem = problem,
              .stops = memory_array(count, sizeof *t.stops),
              .port = memory_array(count, sizeof *t.port),
              .start = start,
              .free_from = start + problem->from_home + (problem->from_home && problem->to_home),
              .at = memory_zeroed(ends, sizeof *t.at),
              .order = memory_array(ends, sizeof *t.order),
              .place = memory_array(ends, sizeof *t.place),
              .neighbours = memory_array(ends, problem->breadth * sizeof *t.neighbours),
              .queue = memory_array(ends, sizeof *t.queue),
              .queued = memory_zeroed(ends, sizeof *t.queued)};
    solver work = {.t = &t,
                   .original = memory_array(count, sizeof *work.original),
                   .renumbered = memory_array(count, sizeof *work.renumbered),
                   .came_from = memory_array(last.first_port + last.port_count, 1)};
    void *const blocks[] = {t.stops,       t.port,          t.at,          t.order,
                            t.place,       t.neighbours,    t.queue,       t.queued,
                            work.original, work.renumbered, work.came_from};
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        t.failed |= !blocks[i];
    t.failed = t.failed || !index_ports(&work);
    if (!t.failed) {
        start_greedily(&work);
        improve_in_rounds(context, &work);
        for (size_t k = 0; k < count; k++) {
            const uint32_t end = t.order[2 * k + 1], stop = end / 2;
            visits[k] =
                (tour_visit){work.original[stop], t.stops[stop].through ? end % 2 : t.port[stop]};
        }
    }
    for (size_t i = 0; i < COUNT_OF(blocks); i++)
        free(blocks[i]);
    point_tree_fini(&work.ports);
    ARRAY_FINI(&t.journal);
    return !t.failed;
}
