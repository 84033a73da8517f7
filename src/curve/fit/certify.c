/* The check behind the promise of the tolerance. */
#include "curve/fit/certify.h"

/* Each halving brings the control points four times nearer to their arc. */
enum { MOST_HALVINGS = 6 };

static bool is_near_edge(point at, point from, point to, double tolerance)
{
    return point_segment_distance_squared(at, from, to) <= tolerance * tolerance;
}

/* The points near an edge form a convex set, so an arc is in it if its control points are. The
 * ends of the arc are known to be. */
static bool arc_is_near_edge(cubic arc, point from, point to, double tolerance, size_t halvings)
{
    if (is_near_edge(arc.p[1], from, to, tolerance) && is_near_edge(arc.p[2], from, to, tolerance))
        return true;
    cubic first, second;
    cubic_split(arc, 0.5, &first, &second);
    return halvings < MOST_HALVINGS && is_near_edge(first.p[3], from, to, tolerance) &&
           arc_is_near_edge(first, from, to, tolerance, halvings + 1) &&
           arc_is_near_edge(second, from, to, tolerance, halvings + 1);
}

certificate certificate_begin(cubic curve, point first, double tolerance)
{
    const double bend = greater(point_length(cubic_acceleration(curve, 0)),
                                point_length(cubic_acceleration(curve, 1)));
    const double distance = point_distance(curve.p[0], first);
    return (certificate){curve, bend / 8, first, 0, distance, tolerance, distance <= tolerance};
}

void certificate_add(certificate *proof, point vertex, double time, double tolerance)
{
    const double distance = point_distance(cubic_point(proof->curve, time), vertex);
    const double duration = time - proof->time, between = greater(tolerance, proof->tolerance);
    proof->holds =
        proof->holds && distance <= tolerance &&
        (greater(distance, proof->distance) + proof->bow * duration * duration <= between ||
         arc_is_near_edge(cubic_part(proof->curve, proof->time, time), proof->vertex, vertex,
                          between, 0));
    proof->vertex = vertex;
    proof->time = time;
    proof->distance = distance;
    proof->tolerance = tolerance;
}

bool certificate_end(certificate *proof, point last, double tolerance)
{
    certificate_add(proof, last, 1, tolerance);
    return proof->holds;
}
