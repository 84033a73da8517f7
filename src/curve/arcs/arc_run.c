/* Places on a smooth run, and single arcs between them. */
#include "curve/arcs/arc_run.h"

#include "curve/arcs/arc_check.h"

/* A half turn has the bulge 1; the excess lets a rounded semicircle stay one arc. */
static const double HALF_TURN_BULGE = 1 + 1e-4;
/* A speck is a part so small that its chord needs no check: its size in tolerances. */
static const double SPECK = 0.5;
/* The sine of a turn from an arc to the curve that only a cusp explains. */
static const double CUSP_TURN = 0.7;

enum { REFINEMENTS = 4, MOST_HALVINGS = 50, CROSSING_STEPS = 24, MOST_CUBICS_A_FIT = 512 };

point run_direction(const arc_run *run, double place)
{
    const size_t index = chain_index(run->chain, place);
    const cubic curve = chain_cubic(run->chain, index);
    const double t = place - (double)index;
    if (t == 0)
        return cubic_start_direction(curve);
    return place == run_end(run) ? cubic_end_direction(curve)
                                 : point_unit(cubic_velocity(curve, t));
}

double run_place_across(const arc_run *run, double low, double high, point origin, point direction,
                        double slack)
{
    double middle = high;
    for (size_t i = 0; i < CROSSING_STEPS; i++) {
        middle = (low + high) / 2;
        const double past = point_dot(point_sub(run_point(run, middle), origin), direction);
        if (fabs(past) <= slack)
            break;
        if (past > 0)
            high = middle;
        else
            low = middle;
    }
    return middle;
}

double run_horizon(const arc_run *run)
{
    return lesser(run_end(run), floor(run->place) + MOST_CUBICS_A_FIT);
}

arc run_arc(const arc_run *run, point from, point to, double half_sweep)
{
    const arc made = {from, to, tan(half_sweep / 2)};
    return fabs(arc_curvature(made)) * run->most_radius < 1 ? (arc){from, to, 0} : made;
}

bool run_holds(const arc_run *run, arc a, double from, double to)
{
    bool holds = fabs(a.bulge) <= HALF_TURN_BULGE && from < to;
    for (size_t i = (size_t)from; holds && (double)i < to; i++)
        holds = arc_holds_cubic(a, chain_part(run->chain, i, from, to), run->tolerance);
    return holds;
}

arc_fit run_fit_sweep(const arc_run *run, double end, double half_sweep)
{
    const arc a = run_arc(run, run_point(run, run->place), run_point(run, end), half_sweep);
    return (arc_fit){{a}, run_holds(run, a, run->place, end), end};
}

static bool is_speck(const arc_run *run, double end)
{
    const size_t index = chain_index(run->chain, run->place);
    const cubic part = chain_part(run->chain, index, run->place, end);
    double size = 0;
    for (size_t i = 1; i < 4; i++)
        size = greater(size, point_distance(part.p[i], part.p[0]));
    return end <= (double)index + 1 && size <= SPECK * run->tolerance;
}

/* Doubles or halves the step until one fit holds and the next fails, then bisects. */
arc_fit run_fit_longest(const arc_run *run, arc_fitter make)
{
    const double last = run_horizon(run);
    double bad = lesser(run->place + 1, last);
    arc_fit best = {0}, next = make(run, bad);
    for (; next.count; next = make(run, bad)) {
        best = next;
        if (best.end == last)
            return best;
        bad = lesser(2 * best.end - run->place, last);
    }
    for (size_t i = 0; !best.count; i++) {
        const double end = (run->place + bad) / 2;
        if (i == MOST_HALVINGS || !(end > run->place) || is_speck(run, bad))
            return best;
        best = make(run, end);
        bad = best.count ? bad : end;
    }
    for (size_t i = 0; i < REFINEMENTS; i++) {
        const double end = (best.end + bad) / 2;
        next = make(run, end);
        best = next.count ? next : best;
        bad = next.count ? bad : end;
    }
    return best;
}

arc_fit run_fit_speck(const arc_run *run)
{
    double end = floor(run->place) + 1, half = (run->place + end) / 2;
    while (!is_speck(run, end) && run->place < half && half < end) {
        end = half;
        half = (run->place + end) / 2;
    }
    return (arc_fit){{{run_point(run, run->place), run_point(run, end), 0}}, 1, end};
}

void run_take(arc_run *run, arc_fit fit)
{
    for (size_t i = 0; i < fit.count; i++) {
        polyarc_add(run->out, fit.arcs[i].to, fit.arcs[i].bulge);
        run->heading = arc_end_direction(fit.arcs[i]);
    }
    run->place = fit.end;
    if (!directions_agree(run->heading, run_direction(run, run->place), CUSP_TURN))
        run->heading = (point){0, 0};
}
