/* Least squares on the moments of two arms, which grow a probe at a time. */
#include "curve/smooth/corner_contest.h"

/* Akaike's price for a term, of which only the part across the stroke meets noise. */
static const double TERM_PRICE = 2;
/* Any flexible curve would cost about this much, and this much more a sample, so a corner must beat
 * that too. Tuned: more finds corners on waves, where both rivals fit badly, and less loses noisy
 * ones. Arms stop growing at GIVING_UP times that cost. */
static const double FLEXIBLE_PRICE = 10, FLEXIBLE_PRICE_A_SAMPLE = 2, GIVING_UP = 1.5;
/* The round turn takes up to this share of the arms. Tuned: less loses shallow corners, whose noise
 * it can follow, and more invents corners on waves. */
static const double ROUNDED_SHARE = 0.37;
/* A turn as tight as TIGHT_PROBES is hard to tell from a corner, so its lead counts this many
 * times. Tuned: less puts corners on the tips of loops, and more rounds those of a quick hand. */
static const double TIGHT_WEIGHT = 2.5;
/* A corner stands out when arm times turn reaches this many tolerances, which the steps of a pixel
 * staircase and a pen that dwells do not. */
static const double CLEAR_TURN = 3.5;
/* Probes are this far apart, or this share of their distance from the vertex if that is more. */
static const double PROBE_SPACING = 0.61, PROBE_GROWTH = 0.2;
/* Samples that are closer than DENSEST share their noise, and an edge that is longer than SPARSEST
 * is evidence of its own. Tuned: less of either invents corners on small or quick loops. */
static const double DENSEST = 1, SPARSEST = 3;
/* Sparse samples of a round turn are bowed by up to this much, as the curve through them would be.
 */
static const double MOST_SAG = 0.5;
/* Arms grow to this length over the least turn, and at least as for 30 degrees; twice as far while
 * the corner leads, since long straight sides speak for it even if its tip is a little blunt. */
static const double LONGEST_ARM_TURN = 14.6, LEAST_LONGEST_ARM = 28;
/* A stroke's noise comes and goes. Where the corner leaves less than USUAL_MISFIT a sample, the
 * leads grow in proportion, up to MOST_QUIET. The usual misfit counts for USUAL_SAMPLES in that.
 * Tuned: without it small shapes lose corners, and with more low waves get some. */
static const double USUAL_MISFIT = 0.6, USUAL_SAMPLES = 4, MOST_QUIET = 2.5;
/* The arms give the turn only roughly, so this share of the least will do. The fit then decides. */
static const double TURN_SHARE = 0.7;
/* With this much evidence they need not grow any further. */
static const double CERTAIN = 40;

enum {
    TERMS = 5,
    LINE_TERMS = 3,
    TIP = 2,
    MOST_POWER = 2,
    TIGHT_PROBES = 4,
    EVERY_PROBE_AFTER = 14,
    MOST_PROBES = 28
};

/* |s|^power, with the sign of s if it is odd. */
typedef struct {
    size_t power;
    bool odd;
} arm_term;

static const arm_term CORNER_TERMS[TERMS] = {
    {0, false}, {1, true}, [TIP] = {1, false}, {2, false}, {2, true}};
/* Two lines that need not meet at the vertex. */
static const arm_term SLIDING_TERMS[TERMS] = {{0, false}, {1, true}, {1, false}, {0, true}};

/* Weighted sums over the probes of each term, of each term times P, and of |P|^2. */
typedef struct {
    double terms[2][2 * MOST_POWER + 1];
    point products[2][MOST_POWER + 1];
    double squares;
    double reach; /* of the probes so far */
} arm_moments;

/* The normal equations. Only the lower half of the matrix is read. */
typedef struct {
    double matrix[TERMS][TERMS];
    point vector[TERMS];
    double squares;
} arm_equations;

typedef struct {
    double cost, misfit; /* with and without the price of the terms */
    point coefficients[TERMS];
} arm_model;

static void add_probe(arm_moments *sums, double s, point at, double weight)
{
    const double sign = s < 0 ? -1 : 1, distance = fabs(s);
    sums->squares += weight * point_dot(at, at);
#pragma GCC unroll 5
    for (size_t k = 0; k <= 2 * MOST_POWER; k++) {
        sums->terms[0][k] += weight;
        sums->terms[1][k] += sign * weight;
        if (k <= MOST_POWER) {
            sums->products[0][k] = point_step(sums->products[0][k], at, weight);
            sums->products[1][k] = point_step(sums->products[1][k], at, sign * weight);
        }
        weight *= distance;
    }
}

static arm_equations equations_of(const arm_moments *sums, const arm_term terms[TERMS])
{
    arm_equations made = {.squares = sums->squares};
#pragma GCC unroll 5
    for (size_t i = 0; i < TERMS; i++) {
        made.vector[i] = sums->products[terms[i].odd][terms[i].power];
#pragma GCC unroll 5
        for (size_t j = 0; j <= i; j++)
            made.matrix[i][j] =
                sums->terms[terms[i].odd != terms[j].odd][terms[i].power + terms[j].power];
    }
    return made;
}

/* Adds (h - |s|)^2 / 2h to the term |s| over the inner probes, whose reach is h. That replaces its
 * tip by a parabola. */
static void round_tip(arm_equations *corner, const arm_moments *inner)
{
    const double h = inner->reach, bump[MOST_POWER + 1] = {h / 2, -1, 1 / (2 * h)};
#pragma GCC unroll 5
    for (size_t k = 0; k <= MOST_POWER; k++) {
        corner->vector[TIP] = point_step(corner->vector[TIP], inner->products[0][k], bump[k]);
#pragma GCC unroll 5
        for (size_t i = 0; i < TERMS; i++) {
            const arm_term term = CORNER_TERMS[i];
            corner->matrix[size_max(i, TIP)][size_min(i, TIP)] +=
                (i == TIP ? 2 : 1) * bump[k] * inner->terms[term.odd][term.power + k];
        }
#pragma GCC unroll 5
        for (size_t j = 0; j <= MOST_POWER; j++)
            corner->matrix[TIP][TIP] += bump[k] * bump[j] * inner->terms[0][k + j];
    }
}

/* The cheapest model of the first `least` to `most` terms. One L D L^T factorisation gives the
 * errors of them all. */
static arm_model best_model(const arm_equations *given, size_t least, size_t most, double noise)
{
    double lower[TERMS][TERMS], inverse[TERMS], error = given->squares;
    point projected[TERMS];
    arm_model best = {.cost = INFINITY};
    size_t count = 0;
#pragma GCC unroll 5
    for (size_t i = 0; i < TERMS; i++) {
        if (i == most)
            break;
        double row[TERMS];
        projected[i] = given->vector[i];
#pragma GCC unroll 5
        for (size_t j = 0; j <= i; j++) {
            row[j] = given->matrix[i][j];
#pragma GCC unroll 5
            for (size_t k = 0; k < j; k++)
                row[j] -= row[k] * lower[j][k];
            if (j < i) {
                lower[i][j] = row[j] * inverse[j];
                projected[i] = point_step(projected[i], projected[j], -lower[i][j]);
            }
        }
        inverse[i] = 1 / row[i];
        error -= point_dot(projected[i], projected[i]) * inverse[i];
        const double cost = error / (noise * noise) + TERM_PRICE * (double)(i + 1);
        if (i + 1 >= least && cost < best.cost) {
            best.cost = cost;
            best.misfit = error / (noise * noise);
            count = i + 1;
        }
    }
    for (size_t i = count; i-- > 0;) {
        best.coefficients[i] = point_scale(projected[i], inverse[i]);
        for (size_t k = i + 1; k < count; k++)
            best.coefficients[i] =
                point_step(best.coefficients[i], best.coefficients[k], -lower[k][i]);
    }
    return best;
}

/* 0 at the ends of an open target. */
static double curvature_at(const target_polyline *target, size_t vertex)
{
    const target_vertex *vertices = target->vertices.items;
    vertex %= target->edges;
    if (vertex == 0 && !target->closed)
        return 0;
    const point a = vertices[(vertex > 0 ? vertex : target->edges) - 1].at, b = vertices[vertex].at;
    const point c = vertices[vertex + 1].at;
    return 2 * point_rough_turn(point_sub(b, a), point_sub(c, b)) /
           (point_distance(a, b) + point_distance(b, c));
}

/* From the middle of an edge to the curve through its ends. The harmonic mean of their curvatures
 * follows the lesser, so an edge between a corner and a straight arm stays straight. */
static point sag_of(const target_polyline *target, size_t edge, double unit)
{
    const point chord =
        point_sub(target_vertex_at(target, edge + 1).at, target_vertex_at(target, edge).at);
    const double length = point_length(chord);
    const double a = length > DENSEST * unit ? curvature_at(target, edge) : 0;
    const double b = a != 0 ? curvature_at(target, edge + 1) : 0;
    if (!(a * b > 0))
        return (point){0, 0};
    const double sag =
        clamp(2 * a * b / (a + b) * length * length / 8, -MOST_SAG * unit, MOST_SAG * unit);
    return point_scale(point_perpendicular(chord), -sag / length);
}

/* One arm, which is walked outwards from the vertex. */
typedef struct {
    double shift; /* of its start from the vertex */
    double direction, room, length;
    size_t edge;
    point sag; /* of that edge */
} arm_walk;

/* Adds a probe at the reach of the sums, which stands for the samples on `stretch` of the arm. */
static void extend_arm(const target_polyline *target, size_t vertex, double stretch, arm_walk *arm,
                       arm_moments *sums)
{
    if (sums->reach > arm->room)
        return;
    const double s = arm->direction * sums->reach, unit = target->vertices.items[vertex].tolerance;
    const target_place place = target_find_from(target, vertex, unit * (arm->shift + s), arm->edge);
    if (arm->length == 0 || place.edge != arm->edge)
        arm->sag = sag_of(target, place.edge, unit);
    const point at =
        point_step(target_point(target, place), arm->sag, 4 * place.share * (1 - place.share));
    const double step =
        target_vertex_at(target, place.edge + 1).along - target_vertex_at(target, place.edge).along;
    add_probe(sums, s, point_scale(point_sub(at, target->vertices.items[vertex].at), 1 / unit),
              stretch / clamp(step / unit, DENSEST, SPARSEST));
    arm->edge = place.edge;
    arm->length = sums->reach;
}

/* A kink c |s - d| is c |s| - c d sign(s) away from d. */
static double offset_of(const arm_moments *sums)
{
    const arm_equations sliding = equations_of(sums, SLIDING_TERMS);
    const arm_model lines = best_model(&sliding, LINE_TERMS + 1, LINE_TERMS + 1, 1);
    const point kink = lines.coefficients[TIP];
    return -point_dot(lines.coefficients[LINE_TERMS], kink) / greater(point_dot(kink, kink), 1e-9);
}

/* Of the turn that is round over the inner probes. */
static double cost_of_turn(arm_equations corner, const arm_moments *inner, double noise)
{
    round_tip(&corner, inner);
    return best_model(&corner, LINE_TERMS, TERMS, noise).cost;
}

/* The variance of the noise, over what it seems to be here. */
static double quiet_of(double misfit, double samples, double noise)
{
    const double quiet =
        USUAL_MISFIT * (samples + USUAL_SAMPLES) / (misfit + USUAL_MISFIT * USUAL_SAMPLES);
    const double most = noise * noise / (LEAST_PEN_NOISE * LEAST_PEN_NOISE);
    return greater(lesser(quiet, lesser(most, MOST_QUIET)), 1);
}

typedef struct {
    arm_moments sums[MOST_PROBES]; /* after each probe */
    double noise, least_turn;
    double deficit; /* the corner's worst lead so far, or 0 */
    corner_contest best;
} contest_state;

/* Holds the contest with the probes up to `last`, on arms of which the shorter is `arm` long.
 * Returns whether longer ones are worth trying. */
static bool hold_round(contest_state *state, size_t last, double arm)
{
    const arm_moments *sums = &state->sums[last];
    size_t inner = 1;
    while (state->sums[inner + 1].reach <= lesser(ROUNDED_SHARE * sums->reach, arm))
        inner++;
    const arm_equations equations = equations_of(sums, CORNER_TERMS);
    const arm_model corner = best_model(&equations, LINE_TERMS, TERMS, state->noise);
    const double flexible = FLEXIBLE_PRICE + FLEXIBLE_PRICE_A_SAMPLE * sums->terms[0][0];
    double lead =
        lesser(cost_of_turn(equations, &state->sums[inner], state->noise), flexible) - corner.cost;
    if (lead > 0 && inner > TIGHT_PROBES) {
        const double tight = cost_of_turn(equations, &state->sums[TIGHT_PROBES], state->noise);
        lead += TIGHT_WEIGHT * lesser(tight - corner.cost, 0);
    }
    lead *= quiet_of(corner.misfit, sums->terms[0][0], state->noise);
    if (lead + state->deficit > state->best.evidence) {
        const point *c = corner.coefficients;
        const double turn = point_rough_turn(point_sub(c[1], c[TIP]), point_add(c[1], c[TIP]));
        if (fabs(turn) >= TURN_SHARE * state->least_turn && arm * fabs(turn) >= CLEAR_TURN)
            state->best = (corner_contest){lead + state->deficit, turn, arm, offset_of(sums), c[0]};
    }
    state->deficit = lesser(state->deficit, lead);
    return corner.cost < GIVING_UP * flexible && state->best.evidence < CERTAIN;
}

corner_contest corner_contest_at(const target_polyline *target, size_t vertex, double shift,
                                 double noise, double least_turn)
{
    const target_vertex from = target->vertices.items[vertex];
    const double unit = from.tolerance, length = target_length(target) / unit;
    arm_walk back = {.shift = shift,
                     .direction = -1,
                     .room = target->closed ? length / 3 : from.along / unit + shift,
                     .edge = vertex};
    arm_walk on = {.shift = shift,
                   .direction = 1,
                   .room = target->closed ? length / 3 : length - from.along / unit - shift,
                   .edge = vertex};
    const double room = greater(back.room, on.room);
    const double longest = greater(LONGEST_ARM_TURN / least_turn, LEAST_LONGEST_ARM);
    contest_state state; /* not zeroed, for speed: each sum is copied from the one before */
    state.sums[0] = (arm_moments){0};
    state.noise = noise;
    state.least_turn = least_turn;
    state.deficit = 0;
    state.best = (corner_contest){.evidence = -INFINITY};
    const point tip = target_point(target, target_find_from(target, vertex, unit * shift, vertex));
    add_probe(&state.sums[0], 0, point_scale(point_sub(tip, from.at), 1 / unit),
              PROBE_SPACING / DENSEST);
    bool growing = true;
    for (size_t probe = 1; growing && probe < MOST_PROBES; probe++) {
        arm_moments *sums = &state.sums[probe];
        *sums = state.sums[probe - 1];
        const double stretch = greater(PROBE_SPACING, PROBE_GROWTH * sums->reach);
        sums->reach += stretch;
        extend_arm(target, vertex, stretch, &back, sums);
        extend_arm(target, vertex, stretch, &on, sums);
        growing = sums->reach < lesser(state.best.evidence > 0 ? 2 * longest : longest, room);
        /* A bent arm needs two probes, and every second length is enough while they are short. */
        const double arm = lesser(back.length, on.length);
        if (probe >= TIGHT_PROBES && arm > PROBE_SPACING &&
            (probe % 2 == 0 || probe > EVERY_PROBE_AFTER || !growing))
            growing = hold_round(&state, probe, arm) && growing;
    }
    state.best.apex = point_step(from.at, state.best.apex, unit);
    return state.best;
}
