/* Lets a corner and a round turn compete for one vertex of a target.
 *
 * Near the vertex, the target is a point P(s) for each distance s along it. Both rivals are fitted
 * to it by least squares. The corner is
 *
 *     P(s) = a + b s + c |s|  (+ d s^2 + e s |s|, if its arms are bent),
 *
 * and the turn is the same with the tip of |s| replaced by a parabola. Each costs its squared error
 * over the variance of the noise, plus a price for each term. This is done for ever longer arms:
 * close up, noise hides the difference, and far out, neither fits. The evidence for a corner is its
 * best lead, less any lead that a turn has closer in. */
#ifndef BATTEN_CORNER_CONTEST_H
#define BATTEN_CORNER_CONTEST_H

#include "curve/fit/target_polyline.h"

/* In tolerances: a pen's wobble that is far below the tolerance tells nothing of what was meant. */
#define LEAST_PEN_NOISE 0.15

typedef struct {
    double evidence; /* about twice the logarithm of the odds; -INFINITY if no corner fits */
    double turn;     /* signed, in radians */
    double arm;      /* the length at which the corner did best */
    double offset;   /* how much farther along the target the two arms seem to meet */
    point apex;      /* the corner without its noise */
} corner_contest;

/* All lengths but the apex are in the tolerance at the vertex. The arms start `shift` farther along
 * than the vertex. `noise` is the standard deviation of a sample, and corners turn by `least_turn`
 * or more. */
corner_contest corner_contest_at(const target_polyline *target, size_t vertex, double shift,
                                 double noise, double least_turn);

#endif
