/* Four numbers or points that are worked on at once. Each lane gives what plain doubles would. */
#ifndef BATTEN_LANES_H
#define BATTEN_LANES_H

#include "base/wide_vectors.h"
#include "geom/point.h"

enum { LANES = 4 };

typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8)));
/* What a comparison gives: all ones where it holds. */
typedef int64_t lane_mask __attribute__((vector_size(LANES * sizeof(double)), aligned(8)));

typedef struct {
    lanes x, y;
} point_lanes;

/* Macros, since how a function passes a bare vector depends on the processor, and compilers warn of
 * that. They evaluate their arguments more than once. */
#define LANES_OF(value) ((lanes){(value), (value), (value), (value)})
#define LANES_CHOOSE(which, yes, no)                                                               \
    ((lanes)(((lane_mask)(which) & (lane_mask)(yes)) | (~(lane_mask)(which) & (lane_mask)(no))))
#define LANES_LESSER(a, b) LANES_CHOOSE((a) < (b), a, b)
#define LANES_GREATER(a, b) LANES_CHOOSE((a) > (b), a, b)
#define LANES_CLAMP(value, low, high)                                                              \
    LANES_LESSER(LANES_GREATER(value, LANES_OF(low)), LANES_OF(high))
#define LANES_STEP(from, step, times)                                                              \
    ((point_lanes){(from).x + (step).x * (times), (from).y + (step).y * (times)})
#define LANES_DOT(a, b) ((a).x * (b).x + (a).y * (b).y)
/* Four of the eight lanes of a and b, by their numbers. */
#ifdef __clang__
#define LANES_PICK(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define LANES_PICK(a, b, ...) __builtin_shuffle(a, b, (lane_mask){__VA_ARGS__})
#endif

static inline point_lanes lanes_gather(point a, point b, point c, point d)
{
    return (point_lanes){{a.x, b.x, c.x, d.x}, {a.y, b.y, c.y, d.y}};
}

#endif
