/* The vertices of a simplified target are the candidates. Each moves to where its arms meet, and
 * becomes a corner if it wins its contest by more than a corner's price. */
#include "curve/smooth/corners.h"

#include "curve/smooth/corner_contest.h"

/* Candidates come from a polygon that is about a tolerance from the target. It may split a corner
 * between two vertices, so half the least turn is enough there. */
static const double CANDIDATE_SLACK = 0.97, CANDIDATE_SHARE = 0.5;
/* More noise than this would often pass the tolerance. An exact curve is judged as if it had the
 * second. Tuned: less rounds tips that are far smaller than the tolerance, and more rounds
 * chamfers.
 */
static const double MOST_NOISE = 0.3, EXACT_NOISE = 0.1;
/* A corner costs the first price, and the second times the squared cosine of half its turn, since a
 * stroke that doubles back can hardly be round. Tuned: less puts corners on low waves and quick
 * loops, and more loses shallow ones. */
static const double CORNER_PRICE = 3, SHALLOW_PRICE = 12;
/* A pen slows at a corner. Samples that are twice as dense within NEAR as within FAR are worth this
 * much evidence, which is also the most. Tuned: more leans too much on it, as not every pen tells.
 */
static const double SLOWING_EVIDENCE = 11, NEAR = 3, FAR = 12;
/* A lower density counts as this one, since a pen also slows a little in the tips of quick loops.
 */
static const double LEAST_DENSITY = 0.55;
/* A candidate that is this far behind is given up, since neither moving nor slowing would make it
 * win. */
static const double FAR_BEHIND = -5;
/* Corners that turn the same way are one if the distance between them, times the lesser turn, is
 * below this: a corner in place of both is then about a tolerance from the target. */
static const double RIVAL_REACH = 5;
/* Turns to opposite sides are a step, and two corners. Past this angle noise decides the side. */
static const double DOUBLING_BACK = 2;
/* The fit holds a corner at its apex at first, so that must be well within the tolerance. */
static const double FARTHEST_APEX = 0.7;

/* A shorter move is not worth another contest. */
static const double LEAST_MOVE = 0.3;
/* On an exact curve, no contest is held unless a vertex within the reach turns by this share of the
 * least turn, or in proportion if its two edges are shorter than the length. */
static const double KINK_REACH = 6, KINK_SHARE = 0.5, KINK_LENGTH = 5;

enum { MOST_MOVES = 2 };

typedef struct {
    size_t vertex;
    double shift; /* along the target, in the tolerance there */
    corner_contest contest;
} corner_candidate;

static double tolerance_at(const target_polyline *target, size_t vertex)
{
    return target->vertices.items[vertex].tolerance;
}

/* The candidate where this one's arms seem to meet. That may be between two samples. */
static corner_candidate moved(const target_polyline *target, corner_candidate from)
{
    const double most = from.contest.arm / 3, unit = tolerance_at(target, from.vertex);
    const double distance = from.shift + clamp(from.contest.offset, -most, most);
    const target_place place = target_find_from(target, from.vertex, unit * distance, from.vertex);
    const size_t vertex = place.edge + (place.share > 0.503); /* see STRIDE */
    const double shift = target_along(target, place) - target_vertex_at(target, vertex).along;
    return (corner_candidate){.vertex = vertex % target->edges,
                              .shift = clamp(shift / unit, -FARTHEST_APEX, FARTHEST_APEX)};
}

static double samples_before(const target_polyline *target, target_place place)
{
    const target_vertex *from = &target->vertices.items[place.edge % target->edges];
    const size_t laps = place.edge / target->edges;
    return (double)(laps * target->vertices.items[target->edges].sample + from->sample) +
           place.share * (from[1].sample - from->sample);
}

/* The places `reach` before and after the vertex, or a third of the target if that is less. */
static void find_around(const target_polyline *target, size_t vertex, double reach,
                        target_place *from, target_place *to)
{
    reach = lesser(reach * tolerance_at(target, vertex), target_length(target) / 3);
    *from = target_find_from(target, vertex, -reach, vertex);
    *to = target_find_from(target, vertex, reach, vertex);
    if (place_precedes(*to, *from))
        to->edge += target->edges;
}

/* Samples to a unit of length, within `reach` of the vertex. */
static double density_near(const target_polyline *target, size_t vertex, double reach)
{
    target_place from, to;
    find_around(target, vertex, reach, &from, &to);
    return greater(LEAST_DENSITY, tolerance_at(target, vertex) *
                                      (samples_before(target, to) - samples_before(target, from)) /
                                      (target_along(target, to) - target_along(target, from)));
}

static double slowing_at(const target_polyline *target, size_t vertex)
{
    return clamp(log2(density_near(target, vertex, NEAR) / density_near(target, vertex, FAR)), -1,
                 1);
}

static bool is_stronger(corner_candidate a, corner_candidate b)
{
    return a.contest.evidence > b.contest.evidence + CLEARLY;
}

/* The evidence of the result is what is left after the price. */
static corner_candidate judge(const target_polyline *target, size_t vertex, double shake,
                              double least_turn)
{
    const double noise =
        shake > 0 ? clamp(shake / tolerance_at(target, vertex), LEAST_PEN_NOISE, MOST_NOISE)
                  : EXACT_NOISE;
    corner_candidate best = {vertex, 0, corner_contest_at(target, vertex, 0, noise, least_turn)};
    for (size_t move = 0; move < MOST_MOVES && best.contest.evidence > FAR_BEHIND; move++) {
        corner_candidate next = moved(target, best);
        if ((next.vertex == best.vertex && fabs(next.shift - best.shift) < LEAST_MOVE) ||
            (next.vertex == 0 && !target->closed))
            break;
        next.contest = corner_contest_at(target, next.vertex, next.shift, noise, least_turn);
        if (!is_stronger(next, best))
            break;
        best = next;
    }
    if (shake > 0 && best.contest.evidence > FAR_BEHIND)
        best.contest.evidence += SLOWING_EVIDENCE * slowing_at(target, best.vertex);
    best.contest.evidence -= CORNER_PRICE + SHALLOW_PRICE * (1 + cos(best.contest.turn)) / 2;
    return best;
}

/* Without noise, a corner shows as a vertex that turns sharply for the length of its edges. */
static bool has_kink_near(const target_polyline *target, size_t vertex, double least_turn)
{
    target_place from, to;
    find_around(target, vertex, KINK_REACH, &from, &to);
    for (size_t i = from.edge; i < to.edge; i++) {
        const target_vertex a = target_vertex_at(target, i), b = target_vertex_at(target, i + 1);
        const target_vertex c = target_vertex_at(target, i + 2);
        const double turn = point_rough_turn(point_sub(b.at, a.at), point_sub(c.at, b.at));
        if (fabs(turn) >
            KINK_SHARE * least_turn * lesser((c.along - a.along) / (KINK_LENGTH * b.tolerance), 1))
            return true;
    }
    return false;
}

static bool are_rivals(const target_polyline *target, corner_candidate a, corner_candidate b)
{
    const target_vertex *vertices = target->vertices.items;
    double apart = fabs(vertices[a.vertex].along - vertices[b.vertex].along);
    if (target->closed)
        apart = lesser(apart, target_length(target) - apart);
    apart /= tolerance_at(target, a.vertex);
    const double first = fabs(a.contest.turn), second = fabs(b.contest.turn);
    if (a.contest.turn * b.contest.turn < 0 && greater(first, second) < DOUBLING_BACK)
        return apart < CANDIDATE_SLACK;
    return apart * lesser(lesser(first, second), DOUBLING_BACK) < RIVAL_REACH;
}

static void mark(target_vertex *vertex, point apex)
{
    const point shift = point_sub(apex, vertex->at);
    vertex->corner = true;
    vertex->apex = point_step(vertex->at, shift,
                              lesser(FARTHEST_APEX * vertex->tolerance / point_length(shift), 1));
}

void corners_mark(target_polyline *target, double least_turn, double noise)
{
    if (least_turn >= PI)
        return;
    target_simplify(target, CANDIDATE_SLACK);
    target_vertex *vertices = target->vertices.items;
    corner_candidate first = {0}, last = {0};
    size_t count = 0;
    for (size_t before = target->first, i = before, after; i < target->edges;
         before = i, i = after) {
        after = target_next_kept(target, i);
        const double turn = point_rough_turn(point_sub(vertices[i].at, vertices[before].at),
                                             point_sub(vertices[after].at, vertices[i].at));
        if (i == target->first ? !target->closed : fabs(turn) < CANDIDATE_SHARE * least_turn)
            continue;
        if (vertices[i].is_round || (noise == 0 && !has_kink_near(target, i, least_turn)))
            continue;
        const corner_candidate next = judge(target, i, noise, least_turn);
        if (!(next.contest.evidence > 0))
            continue;
        if (count > 0 && are_rivals(target, last, next)) {
            if (!is_stronger(next, last))
                continue;
            vertices[last.vertex].corner = false;
            count--;
        }
        mark(&vertices[next.vertex], next.contest.apex);
        last = next;
        if (count++ == 0)
            first = next;
    }
    if (target->closed && first.vertex != last.vertex && are_rivals(target, first, last))
        vertices[is_stronger(last, first) ? first.vertex : last.vertex].corner = false;
    vertices[target->edges].corner = vertices[0].corner;
}
