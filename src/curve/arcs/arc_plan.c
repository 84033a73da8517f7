/* Finds few tangent arcs along a stretch of curve, by a beam search. Arcs meet at knots on the
 * curve, but with a heading that may lean off the curve's, so that they weave from side to side and
 * use the whole tolerance. Between two knots, the arcs that pass near enough to some samples have a
 * range of sweeps, and each mirrors its start heading in the chord. So k arcs reach a knot with a
 * few ranges of leans, and the farthest knots that they reach are the starts for one arc more.
 * Angles are held as slopes, which need no trigonometry. The plan rests on samples, and each of its
 * arcs is certified afterwards. */
#include "curve/arcs/arc_run.h"
#include "geom/lanes.h"

/* A span is what one arc could span if it had no neighbours. Every second sample is a knot. On clip
 * art, 16 samples a span cost 3% more arcs and 28 save none; twice the beam saves 1% in twice the
 * time. */
enum {
    SPAN = 24,
    KNOT_STEP = 2,
    SHORTEST_ARC = 2 * KNOT_STEP,
    LONGEST_ARC = 2 * SPAN,
    BEAM_KNOTS = 5,
    BEAM_ARRIVALS = 6 * BEAM_KNOTS,
    MOST_ARCS = 64,
    MOST_SAMPLES = MOST_ARCS / 2 * SPAN
};

/* The curve can stray farther between samples. Both 0.95 and 0.985 give a few more arcs. */
static const double SAMPLED_SHARE = 0.96;
/* Of half the sweep. Nearer to a half turn, a slope says little about the distance. */
static const double LEAST_COSINE = 0.2;
/* Stands for a right angle. */
static const double STEEPEST = 1e6;

typedef struct {
    double low, high;
} range;

static const range ANY = {-INFINITY, INFINITY}, NONE = {INFINITY, -INFINITY};
static const range TANGENT = {-ARC_TANGENT_SLACK, ARC_TANGENT_SLACK};

typedef struct {
    size_t knot;
    range lean; /* against direction_at() */
} arrival;

/* The arcs that fit between two knots. */
typedef struct {
    range leans;    /* with which they start */
    point mirror;   /* direction_at() their start, mirrored in the chord; of any length */
    point arriving; /* direction_at() their end */
} arc_passage;

/* Where some number of arcs can get to, farthest first. */
typedef struct {
    arrival arrivals[BEAM_ARRIVALS];
    size_t count;
} arc_front;

typedef struct {
    const arc_run *run;
    double places[MOST_SAMPLES + 1];
    point samples[MOST_SAMPLES + 1];
    size_t last;
    arc_front fronts[MOST_ARCS + 1];
} arc_plan;

static range overlap(range a, range b)
{
    return (range){greater(a.low, b.low), lesser(a.high, b.high)};
}

static bool is_empty(range r)
{
    return !(r.low <= r.high);
}

static range mirrored(range r)
{
    return (range){-r.high, -r.low};
}

/* Slopes against one direction, as slopes against another, without those that point backwards. */
static inline range turned(range slopes, point from, point to)
{
    const double cosine = point_dot(to, from), sine = point_cross(to, from);
    const double low = cosine - sine * slopes.low, high = cosine - sine * slopes.high;
    if (is_empty(slopes) || !(low > 0 || high > 0))
        return NONE;
    return (range){low > 0 ? (sine + cosine * slopes.low) / low : -STEEPEST,
                   high > 0 ? (sine + cosine * slopes.high) / high : STEEPEST};
}

/* The arcs from the first point to the last that pass near those between, as tan h, where h is half
 * the sweep. With D = (P - A) . (B - P) and X = (P - A) x (B - P), a point P near the arc from A to
 * B is about |D sin h - X cos h| / |AB| away from it. */
static range sweeps_through(const point *points, size_t last, double tolerance)
{
    const point a = points[0], b = points[last];
    const point in = point_sub(points[last / 2], a), out = point_sub(b, points[last / 2]);
    const double dot = point_dot(in, out), slope = point_cross(in, out) / dot;
    const double secant_squared = 1 + slope * slope, squared = point_distance_squared(a, b);
    const double allowed = SAMPLED_SHARE * SAMPLED_SHARE * tolerance * tolerance;
    const bool is_tight = 4 * slope * slope * tolerance * tolerance > squared * secant_squared;
    if (!(dot > 0 && secant_squared * LEAST_COSINE * LEAST_COSINE < 1) || is_tight)
        return NONE;
    /* An eighth of the chord keeps a short arc from leaning far off the curve. */
    const double room = sqrt(lesser(allowed, squared / (8 * 8)) * squared * secant_squared);
    lanes low = LANES_OF(-INFINITY), high = LANES_OF(INFINITY);
    for (size_t i = 1; i < last; i += LANES) {
        /* The last four may overlap those before them, and three are filled up by a repeat. */
        const point *p = points + (last > LANES ? size_min(i, last - LANES) : 1);
        const point_lanes at = lanes_gather(p[0], p[1], p[2], p[last > LANES ? 3 : 2]);
        const point_lanes before = {at.x - a.x, at.y - a.y}, after = {b.x - at.x, b.y - at.y};
        const lanes inverse = 1 / LANES_DOT(before, after),
                    cross = before.x * after.y - before.y * after.x;
        const lanes least = (cross - room) * inverse, most = (cross + room) * inverse;
        low = LANES_GREATER(low, least);
        high = LANES_LESSER(high, most);
    }
    return (range){greater(greater(low[0], low[1]), greater(low[2], low[3])),
                   lesser(lesser(high[0], high[1]), lesser(high[2], high[3]))};
}

static range sweeps_between(const arc_plan *plan, size_t from, size_t to)
{
    return to < from + SHORTEST_ARC
               ? NONE
               : sweeps_through(plan->samples + from, to - from, plan->run->tolerance);
}

static point chord_between(const arc_plan *plan, size_t from, size_t to)
{
    return point_sub(plan->samples[to], plan->samples[from]);
}

static point direction_at(const arc_plan *plan, size_t knot)
{
    return knot ? chord_between(plan, knot - 1, knot) : plan->run->heading;
}

/* The leans that follow the curve. */
static range tangent_at(const arc_plan *plan, size_t knot)
{
    return turned(TANGENT, run_direction(plan->run, plan->places[knot]), direction_at(plan, knot));
}

static arc_passage passage_between(const arc_plan *plan, size_t from, size_t to)
{
    const point chord = chord_between(plan, from, to), given = direction_at(plan, from);
    const point leaving = point_is_zero(given) ? chord : given;
    return (arc_passage){
        turned(mirrored(sweeps_between(plan, from, to)), chord, leaving),
        point_rotate(chord, point_dot(chord, leaving), -point_cross(chord, leaving)),
        direction_at(plan, to)};
}

/* The leans with which a passage ends, if it starts with these. */
static range carry(arc_passage way, range lean)
{
    return turned(mirrored(overlap(lean, way.leans)), way.mirror, way.arriving);
}

static void add_arrival(arc_front *front, arrival next)
{
    for (size_t i = front->count; i-- > 0 && front->arrivals[i].knot == next.knot;) {
        const range old = front->arrivals[i].lean;
        if (!is_empty(overlap(old, next.lean))) {
            next.lean = (range){lesser(old.low, next.lean.low), greater(old.high, next.lean.high)};
            front->arrivals[i] = front->arrivals[--front->count];
        }
    }
    if (front->count < BEAM_ARRIVALS)
        front->arrivals[front->count++] = next;
}

/* Adds the ways to reach a knot with a wanted lean, and returns whether there are any. */
static bool reach(const arc_plan *plan, const arc_front *from, arrival wanted, arc_front *next)
{
    const size_t before = next->count, to = wanted.knot;
    arc_passage way = {.leans = NONE};
    for (size_t i = 0; i < from->count; i++) {
        const arrival start = from->arrivals[i];
        if (i == 0 || start.knot != from->arrivals[i - 1].knot)
            way = passage_between(plan, start.knot, to);
        if (is_empty(way.leans) && to > start.knot + SPAN / 2)
            break; /* it is too far, and the other starts are farther */
        const range lean = overlap(carry(way, start.lean), wanted.lean);
        if (!is_empty(lean))
            add_arrival(next, (arrival){to, lean});
    }
    return next->count > before;
}

/* Makes the front of one arc more. The last knot, once reached, is alone in it. */
WIDE_VECTORS static void advance(const arc_plan *plan, const arc_front *from, range last_lean,
                                 arc_front *next)
{
    const size_t lead = from->arrivals[0].knot;
    const size_t limit = size_min(lead + LONGEST_ARC, plan->last);
    size_t to = size_min(lead + SPAN, limit);
    while (to < limit && !is_empty(sweeps_between(plan, lead, to)))
        to += KNOT_STEP;
    next->count = 0;
    for (size_t knots = 0; to > lead && knots < BEAM_KNOTS; to -= KNOT_STEP) {
        knots += reach(plan, from, (arrival){to, to == plan->last ? last_lean : ANY}, next);
        if (knots && to == plan->last)
            return;
    }
}

WIDE_VECTORS static arc_fit fit_roughly(const arc_run *run, double end)
{
    enum { QUARTERS = 4 };
    point samples[QUARTERS + 1];
    for (size_t i = 0; i <= QUARTERS; i++)
        samples[i] = run_point(run, run->place + (end - run->place) * (double)i / QUARTERS);
    return (arc_fit){.count = !is_empty(sweeps_through(samples, QUARTERS, run->tolerance)),
                     .end = end};
}

/* Even steps of t crowd into the tight turns, where a cubic slows down. */
static void lay_samples(arc_run scout, arc_plan *plan)
{
    plan->last = 0;
    plan->places[0] = scout.place;
    while (plan->last < MOST_SAMPLES && scout.place < run_end(&scout)) {
        const arc_fit span = run_fit_longest(&scout, fit_roughly);
        if (!span.count)
            break;
        for (size_t left = SPAN; left-- > 0;)
            plan->places[++plan->last] = span.end - (span.end - scout.place) * (double)left / SPAN;
        scout.place = span.end;
    }
    for (size_t i = 0; i <= plan->last; i++)
        plan->samples[i] = run_point(&scout, plan->places[i]);
}

/* Finds where the plan ends, and returns after how many arcs. Short of a free end, it stops along
 * the curve, which is easy to go on from. */
static size_t search(arc_plan *plan, arrival *end)
{
    const bool is_free = plan->run->free_end || plan->places[plan->last] < run_end(plan->run);
    const range last_lean = is_free ? ANY : tangent_at(plan, plan->last);
    arc_front *fronts = plan->fronts;
    *end = fronts[0].arrivals[0] = (arrival){0, run_is_at_corner(plan->run) ? ANY : TANGENT};
    fronts[0].count = 1;
    size_t made = 0, arcs = 0;
    for (; made < MOST_ARCS && fronts[made].count; made++) {
        advance(plan, &fronts[made], last_lean, &fronts[made + 1]);
        if (fronts[made + 1].count && fronts[made + 1].arrivals[0].knot == plan->last) {
            *end = fronts[made + 1].arrivals[0];
            return made + 1;
        }
    }
    for (size_t count = 1; count <= made; count++) {
        for (size_t i = 0; i < fronts[count].count; i++) {
            arrival stop = fronts[count].arrivals[i];
            stop.lean = overlap(stop.lean, tangent_at(plan, stop.knot));
            if (!is_empty(stop.lean) && stop.knot > end->knot) {
                *end = stop;
                arcs = count;
            }
        }
    }
    return arcs;
}

/* Steps back over one arc, by the widest range of leans. Returns that arc's sweeps, which are empty
 * if rounding has lost the way. */
WIDE_VECTORS static range step_back(const arc_plan *plan, const arc_front *before, arrival *at)
{
    arrival best = {0, NONE};
    arc_passage way = {.leans = NONE};
    for (size_t i = 0; i < before->count; i++) {
        const arrival from = before->arrivals[i];
        if (i == 0 || from.knot != before->arrivals[i - 1].knot)
            way = passage_between(plan, from.knot, at->knot);
        const range lean = overlap(carry(way, from.lean), at->lean);
        if (lean.high - lean.low > best.lean.high - best.lean.low)
            best = (arrival){from.knot, lean};
    }
    const point chord = chord_between(plan, best.knot, at->knot);
    const range sweeps = turned(best.lean, direction_at(plan, at->knot), chord);
    *at = (arrival){best.knot, turned(mirrored(sweeps), chord, direction_at(plan, best.knot))};
    return sweeps;
}

size_t run_take_planned(arc_run *run)
{
    arc_plan plan;
    plan.run = run;
    lay_samples(*run, &plan);
    arrival at;
    const size_t count = search(&plan, &at);
    size_t ends[MOST_ARCS];
    range sweeps = NONE;
    for (size_t i = count; i-- > 0;) {
        ends[i] = at.knot;
        sweeps = step_back(&plan, &plan.fronts[i], &at);
    }
    size_t taken = 0;
    for (; !is_empty(sweeps) && taken < count; taken++) {
        const point chord = chord_between(&plan, taken ? ends[taken - 1] : 0, ends[taken]);
        double half_sweep = point_turn(run->heading, chord);
        if (taken == 0)
            half_sweep = run_is_at_corner(run)
                             ? atan((sweeps.low + sweeps.high) / 2)
                             : clamp(half_sweep, atan(sweeps.low), atan(sweeps.high));
        const arc_fit fit = run_fit_sweep(run, plan.places[ends[taken]], half_sweep);
        if (!fit.count)
            break;
        run_take(run, fit);
    }
    return taken;
}
