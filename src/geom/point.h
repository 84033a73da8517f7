/* Points, which serve as vectors too, and boxes. */
#ifndef BATTEN_POINT_H
#define BATTEN_POINT_H

#include <math.h>

#include "batten.h"

#define PI 3.14159265358979323846
#define RADIANS_PER_DEGREE (PI / 180)

/* As a share of a number: more than rounding leaves after thousands of operations on doubles. */
#define RELATIVE_ROUNDING 1e-12

typedef batten_point point;

/* Unlike fmin() and fmax(), these are one instruction each. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* NaN becomes `low`. */
static inline double clamp(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

static inline point point_add(point a, point b)
{
    return (point){a.x + b.x, a.y + b.y};
}

static inline point point_sub(point a, point b)
{
    return (point){a.x - b.x, a.y - b.y};
}

static inline point point_scale(point a, double factor)
{
    return (point){a.x * factor, a.y * factor};
}

/* from + factor * step */
static inline point point_step(point from, point step, double factor)
{
    return (point){from.x + factor * step.x, from.y + factor * step.y};
}

static inline point point_lerp(point a, point b, double t)
{
    return point_step(a, point_sub(b, a), t);
}

/* A quarter turn from x towards y. */
static inline point point_perpendicular(point a)
{
    return (point){-a.y, a.x};
}

/* From x towards y. A cosine and a sine that share a factor also scale by it. */
static inline point point_rotate(point a, double cosine, double sine)
{
    return point_step(point_scale(a, cosine), point_perpendicular(a), sine);
}

static inline double point_dot(point a, point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double point_cross(point a, point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double point_length(point a)
{
    return sqrt(point_dot(a, a));
}

static inline double point_distance(point a, point b)
{
    return point_length(point_sub(a, b));
}

static inline double point_distance_squared(point a, point b)
{
    return point_dot(point_sub(a, b), point_sub(a, b));
}

static inline bool point_equal(point a, point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline bool point_is_zero(point a)
{
    return a.x == 0 && a.y == 0;
}

/* The zero vector stays zero. */
static inline point point_unit(point a)
{
    const double length = point_length(a);
    return length > 0 ? point_scale(a, 1 / length) : (point){0, 0};
}

/* The signed turn from one direction to the other, in radians. */
static inline double point_turn(point from, point to)
{
    return atan2(point_cross(from, to), point_dot(from, to));
}

/* The same to within 0.0004, and several times as fast. Halving the angle leaves a tangent
 * of at most 1, whose arc tangent a Padé approximant gives. */
static inline double point_rough_turn(point from, point to)
{
    const double cross = point_cross(from, to), dot = point_dot(from, to);
    const double half = fabs(dot) + sqrt(dot * dot + cross * cross);
    const double t = half > 0 ? cross / half : 0, s = t * t;
    const double turn = 2 * t * (945 + s * (735 + s * 64)) / (945 + s * (1050 + s * 225));
    return dot < 0 ? copysign(PI, cross) - turn : turn;
}

static inline double point_segment_distance_squared(point p, point from, point to)
{
    const point along = point_sub(to, from), offset = point_sub(p, from);
    const double squared = point_dot(along, along);
    const double t = squared > 0 ? clamp(point_dot(offset, along) / squared, 0, 1) : 0;
    return point_distance_squared(offset, point_scale(along, t));
}

typedef struct {
    point min, max;
} box;

static inline box box_empty(void)
{
    return (box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline bool box_is_empty(box b)
{
    return !(b.min.x <= b.max.x && b.min.y <= b.max.y);
}

static inline box box_union(box a, box b)
{
    return (box){{lesser(a.min.x, b.min.x), lesser(a.min.y, b.min.y)},
                 {greater(a.max.x, b.max.x), greater(a.max.y, b.max.y)}};
}

static inline box box_intersection(box a, box b)
{
    return (box){{greater(a.min.x, b.min.x), greater(a.min.y, b.min.y)},
                 {lesser(a.max.x, b.max.x), lesser(a.max.y, b.max.y)}};
}

/* Touching counts. */
static inline bool box_overlaps(box a, box b)
{
    return !box_is_empty(box_intersection(a, b));
}

static inline box box_include(box b, point p)
{
    return box_union(b, (box){p, p});
}

static inline box box_grow(box b, double margin)
{
    return (box){{b.min.x - margin, b.min.y - margin}, {b.max.x + margin, b.max.y + margin}};
}

static inline bool box_contains(box outer, box inner)
{
    return outer.min.x <= inner.min.x && outer.min.y <= inner.min.y && inner.max.x <= outer.max.x &&
           inner.max.y <= outer.max.y;
}

static inline point box_size(box b)
{
    return box_is_empty(b) ? (point){0, 0} : point_sub(b.max, b.min);
}

/* The largest absolute coordinate. */
static inline double box_reach(box b)
{
    return box_is_empty(b) ? 0 : greater(greater(-b.min.x, -b.min.y), greater(b.max.x, b.max.y));
}

#endif
