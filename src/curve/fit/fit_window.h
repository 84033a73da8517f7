/* A few consecutive segments of a spline, fitted to their part of a target while the rest stands.
 */
#ifndef BATTEN_FIT_WINDOW_H
#define BATTEN_FIT_WINDOW_H

#include "curve/fit/banded.h"
#include "curve/fit/target_polyline.h"
#include "geom/lanes.h"

enum { WINDOW_MOST = 32, WINDOW_CONTROLS = 3 * WINDOW_MOST + 1 };

/* One cubic of the spline. It is fitted to the target from `start` to the next segment's start. */
typedef struct {
    cubic curve;
    target_place start;
    double span;          /* the distance between its knots */
    double error;         /* of the worst sample */
    double squared_error; /* the integral of the squared error */
    double turning;       /* in radians, if it is certified */
    bool corner;          /* at its start, which the start of an open target is too */
    bool straight;        /* it is to be a line; both its ends are corners */
    uint8_t needed; /* bit n: trimming was far from making do with one fewer than n from here */
    bool certified;
    bool settled; /* nothing has changed since other spacings were tried here */
    bool stale;   /* it is yet to be fitted, or joined to its neighbours */
} spline_segment;

/* Consecutive samples: points of the target, and their foot points on the spline. */
typedef struct {
    point_lanes at, normal;
    lanes time;
    lanes along;          /* see target_vertex */
    lanes share;          /* of its segment's length that lies before it */
    point_lanes haste;    /* that segment's speeds at its ends are about 1 + x and 1 + y */
    lanes tolerance;      /* see target_vertex; `weight` and `error` are measured in it */
    lanes strictness;     /* 1 over its square */
    lanes weight;         /* the length that it stands for */
    lanes boost;          /* raised while it is too far away */
    lanes tangent_weight; /* how much a miss along the tangent counts, from 0 to 1 */
    lanes error;          /* squared */
    lane_mask pinned;     /* to its time */
    target_place place[LANES];
    uint32_t segment[LANES];
} sample_batch;

/* A field of the sample with this index. */
#define SAMPLE(fit, index, field) ((fit)->batches.items[(index) / LANES].field[(index) % LANES])

/* What a fit keeps for each segment. */
typedef struct {
    double basis[4][4]; /* from its four control points to the coefficients of 1, t, t^2 and t^3 */
    point power[4];     /* those coefficients */
    size_t control;     /* the first of the four */
    double from, length;
    double tolerance; /* at its start */
} window_part;

/* Starts as {0}. The caller sets all that comes before `batches`. */
typedef struct {
    const target_polyline *target;
    batten_continuity continuity;
    spline_segment segments[WINDOW_MOST];
    size_t count;
    target_place end;
    /* The segments to join smoothly. Without one, that end only stays where its curve is. */
    const spline_segment *before, *after;
    bool periodic; /* the last segment joins the first */

    ARRAY(sample_batch) batches;
    size_t sample_count;  /* the last batch is filled up with copies that have no weight */
    double squared_error; /* of all the samples, after the last step */
    window_part parts[WINDOW_MOST];
    point origin; /* of the samples and control points, to keep digits */
    point controls[WINDOW_CONTROLS];
    size_t control_count, first_free, free_count;
    band_row rows[WINDOW_CONTROLS];
    bool out_of_memory;
} fit_window;

typedef struct {
    size_t least_steps, most_steps;
    double give_up_error;      /* stop early if the second step leaves more */
    bool keep_failure;         /* the segments are wanted even if some are not certified */
    double most_squared_error; /* above 0, a fit with more is of no use */
} fit_limits;

/* Fits the segments, starting from their places and corners alone, and returns whether all of them
 * are certified. Their places slide along the target. */
bool window_fit(fit_window *fit, fit_limits limits);
/* The same for segments whose curves and spans are given. */
bool window_check(fit_window *fit);
/* Puts `count` segments in the place of `old` of them. There must be room. */
void window_splice(fit_window *fit, size_t first, size_t old, const spline_segment *segments,
                   size_t count);

static inline bool continuity_is_second_order(batten_continuity continuity)
{
    return continuity == BATTEN_G2 || continuity == BATTEN_C2;
}

/* The distance between the knots of a segment that covers this length. */
static inline double continuity_span(batten_continuity continuity, double length)
{
    return continuity == BATTEN_C1 || continuity == BATTEN_C2 ? 1 : sqrt(length);
}

/* The next or previous segment, going round at the ends. */
static inline size_t window_neighbour(const fit_window *fit, size_t index, bool forwards)
{
    if (forwards)
        return index + 1 < fit->count ? index + 1 : 0;
    return (index > 0 ? index : fit->count) - 1;
}

static inline target_place window_segment_end(const fit_window *fit, size_t index)
{
    return index + 1 < fit->count ? fit->segments[index + 1].start : fit->end;
}

static inline double window_length(const fit_window *fit, size_t first, size_t count)
{
    return target_along(fit->target, window_segment_end(fit, first + count - 1)) -
           target_along(fit->target, fit->segments[first].start);
}

/* In tolerances, as they are at the two ends. */
static inline double window_relative_length(const fit_window *fit, size_t first, size_t count)
{
    return 2 * window_length(fit, first, count) /
           (target_tolerance(fit->target, fit->segments[first].start) +
            target_tolerance(fit->target, window_segment_end(fit, first + count - 1)));
}

#endif
