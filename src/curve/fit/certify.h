/* Proves that a cubic and a polyline lie within a distance of 1 of each other, both ways.
 * A vertex may ask for less, and an edge is then held to the larger of its two ends' tolerances.
 *
 * Each vertex is matched with a time on the cubic: the first with 0, the last with 1, the others in
 * any order. If every matched pair is within 1, and the arc between two matches stays within 1 of
 * their edge, then all of the cubic is near the polyline, since the arcs cover it. And all of an
 * edge is near its arc: the arc either crosses the perpendicular at a point of the edge, or ends
 * short of it, and then that end is nearer to the point than to its own vertex. */
#ifndef BATTEN_CERTIFY_H
#define BATTEN_CERTIFY_H

#include "geom/cubic.h"

/* Takes the polyline a vertex at a time. */
typedef struct {
    cubic curve;
    double bow; /* an arc of duration d is within bow * d^2 of its chord */
    point vertex;
    double time, distance, tolerance;
    bool holds;
} certificate;

certificate certificate_begin(cubic curve, point first, double tolerance);
void certificate_add(certificate *proof, point vertex, double time, double tolerance);
/* True is a proof. False may also mean that the matches were poor. */
bool certificate_end(certificate *proof, point last, double tolerance);

#endif
