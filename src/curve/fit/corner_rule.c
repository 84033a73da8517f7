/* A mitre's tip lies half the width over the cosine of half the turn from its join. */
#include "curve/fit/corner_rule.h"

/* The mitres of the target count within this many tolerances and vertices of the corner. */
static const double NEAR_CORNER = 2;
enum { MOST_NEAR_VERTICES = 8 };

/* Rounding may tip a join that is this near the limit from a bevel into a mitre. */
static const double LIMIT_DOUBT = 1.05;

point corner_rule_mitre(const corner_rule *rule, point arriving, point leaving)
{
    const point in = point_unit(arriving), out = point_unit(leaving);
    const double cosine = point_length(point_add(in, out)) / 2;
    return cosine * rule->mitre_limit >= 1 ? point_scale(point_unit(point_sub(in, out)), 1 / cosine)
                                           : (point){0, 0};
}

/* Whether the tip of a mitre at this vertex lies within the tolerance of one of the target's own.
 */
static bool has_mitre_near(const target_polyline *target, size_t vertex, point tip,
                           double half_width)
{
    const target_vertex *vertices = target->vertices.items;
    const double tolerance = vertices[vertex].tolerance;
    const size_t edges = target->edges, middle = vertex + MOST_NEAR_VERTICES * edges;
    for (size_t i = middle - MOST_NEAR_VERTICES; i <= middle + MOST_NEAR_VERTICES; i++) {
        const target_vertex *own = &vertices[i % edges];
        const point mitre = {own->mitre[0], own->mitre[1]};
        if (point_distance(own->at, vertices[vertex].at) <= NEAR_CORNER * tolerance &&
            half_width * sqrt(point_segment_distance_squared(tip, (point){0, 0}, mitre)) <=
                tolerance)
            return true;
    }
    return false;
}

bool corner_rule_allows(const corner_rule *rule, const target_polyline *target, size_t vertex,
                        point arriving, point leaving)
{
    if (!(fabs(point_turn(arriving, leaving)) >= rule->least_turn))
        return false;
    vertex %= target->edges;
    const double half_width = rule->mitre_width / 2 / target->unit;
    const corner_rule doubtful = {.mitre_limit = LIMIT_DOUBT * rule->mitre_limit};
    const point tip = corner_rule_mitre(&doubtful, arriving, leaving);
    return half_width * (point_length(tip) - 1) <= target->vertices.items[vertex].tolerance ||
           has_mitre_near(target, vertex, tip, half_width);
}
