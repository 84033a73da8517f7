/* Weighs the two kinds of shake against the signs of a drafted shape. */
#include "curve/smooth/shake.h"

#include "curve/fit/target_polyline.h"
#include "curve/smooth/jitter.h"
#include "curve/smooth/median.h"

/* Of the length: a hand's jitter makes 0.2 to 0.5 of a polyline rough, and a steady stylus's 0.1.
 */
static const double JITTER_ROUGHNESS = 0.04;
/* A shape is drafted if this share of its length is in square notches, tabs or boxes. A mouse that
 * dwells makes some, of one pixel. */
static const double SQUARE_SHARE = 0.2;
/* No hand draws a straight side of this share of a line's size. */
static const double SIDE_SHARE = 0.2;
/* No feature is smaller than so many standard deviations of the jitter, nor than this share of a
 * polyline's step, below which only its facets show. */
static const double FEATURE_DEVIATIONS = 8, FACET_SHARE = 0.7;

/* The last three straight sides, the latest first. */
typedef struct {
    point sides[3];
    size_t uncounted; /* of them */
    double square_length;
} side_history;

static bool is_parallel(point a, point b)
{
    return fabs(point_cross(a, b)) <= SAME_DIRECTION * fabs(point_dot(a, b));
}

/* Three sides that turn twice the same way by right angles make a U, as no hand does. */
static void end_side(side_history *history)
{
    const point *sides = history->sides;
    history->uncounted = size_min(history->uncounted + 1, COUNT_OF(history->sides));
    if (point_dot(sides[0], sides[2]) < 0 && is_parallel(sides[0], sides[2]) &&
        is_parallel(point_perpendicular(sides[0]), sides[1]))
        while (history->uncounted > 0)
            history->square_length += point_length(sides[--history->uncounted]);
}

/* Curves between the sides are passed over, since a cutter's corners are often small arcs. */
static void add_side(side_history *history, point side)
{
    point *sides = history->sides;
    if (point_dot(side, sides[0]) > 0 && is_parallel(side, sides[0])) {
        sides[0] = point_add(sides[0], side);
        return;
    }
    end_side(history);
    sides[2] = sides[1];
    sides[1] = sides[0];
    sides[0] = side;
}

static bool is_straight(const segment *seg, point chord)
{
    const point *p = seg->curve.p;
    return !verb_is_cubic(seg->verb) ||
           (is_parallel(point_sub(p[1], p[0]), chord) && is_parallel(point_sub(p[3], p[2]), chord));
}

static bool is_level_or_plumb(point direction)
{
    return !point_is_zero(direction) &&
           (is_parallel(direction, (point){1, 0}) || is_parallel(direction, (point){0, 1}));
}

static bool are_equal(double a, double b)
{
    return fabs(a - b) <= SAME_DIRECTION * a;
}

/* A long side, a step like the last one, an arc of a circle, or a curve that ends level or plumb,
 * as designers place their nodes. */
static bool looks_drafted(const segment *seg, point last_chord, double size)
{
    const point *p = seg->curve.p, chord = point_sub(p[3], p[0]);
    const point first = point_sub(p[1], p[0]), last = point_sub(p[3], p[2]);
    if (is_straight(seg, chord))
        return point_length(chord) > SIDE_SHARE * size ||
               (are_equal(point_length(chord), point_length(last_chord)) &&
                !is_level_or_plumb(chord));
    return is_level_or_plumb(first) || is_level_or_plumb(last) ||
           (are_equal(point_length(first), point_length(last)) &&
            are_equal(point_dot(first, chord), point_dot(last, chord)));
}

static double drafting_of(subpath sub)
{
    const double size = points_extent(sub.points, sub.point_count);
    double length = 0, drafted = 0;
    point last_chord = {0, 0};
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        const point chord = point_sub(seg.curve.p[3], seg.curve.p[0]);
        length += point_length(chord);
        drafted += looks_drafted(&seg, last_chord, size) ? point_length(chord) : 0;
        last_chord = chord;
    }
    return length > 0 ? drafted / length : 1;
}

/* Returns the mean chord, and whether most are straight in *is_polyline. */
static double measure_chords(subpath sub, shake_measure *measure, bool *is_polyline)
{
    value_selection chords = {0};
    side_history history = {0};
    size_t straight = 0;
    double length = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        const point chord = point_sub(seg.curve.p[3], seg.curve.p[0]);
        if (!(point_length(chord) > RELATIVE_ROUNDING * measure->size))
            continue;
        selection_add(&chords, point_length(chord));
        length += point_length(chord);
        if (is_straight(&seg, chord)) {
            add_side(&history, chord);
            straight++;
        }
    }
    end_side(&history);
    measure->segments = chords.seen;
    measure->step = selection_quantile(&chords, 50);
    measure->short_step = selection_quantile(&chords, 25);
    measure->is_drafted = history.square_length > SQUARE_SHARE * length;
    *is_polyline = 2 * straight > chords.seen;
    return length / (double)size_max(chords.seen, 1);
}

bool shake_measure_of(wobble_scratch *work, subpath sub, shake_view view, shake_measure *measure,
                      double *features)
{
    *measure =
        (shake_measure){.size = points_extent(sub.points, sub.point_count), .width = view.width};
    if (view.outline || !view.is_spine)
        measure->drafting = drafting_of(view.outline ? *view.outline : sub);
    bool is_polyline = false;
    const double step = measure_chords(sub, measure, &is_polyline);
    for (size_t i = 0, last = subpath_segment_count(sub); i <= last; i++)
        features[i] = INFINITY;
    if (measure->segments < 4)
        return true;
    /* The nodes of curves are not seen, so only the wobble tells of them. */
    const jitter_measure jitter =
        is_polyline && !view.is_spine ? jitter_of(sub) : (jitter_measure){0};
    measure->is_drafted |= jitter.repeats;
    const double evidence = jitter.roughness / JITTER_ROUGHNESS;
    const double finest = greater(greater(view.radius, is_polyline ? FACET_SHARE * step : 0),
                                  evidence >= 1 ? FEATURE_DEVIATIONS * jitter.noise : 0);
    wobble_measure wobble;
    if (!wobble_of(work, sub, (wobble_scales){measure->size, step, finest, jitter.is_on_grid},
                   &wobble, features))
        return false;
    measure->drafting = wobble.repeats ? 1 : measure->drafting;
    measure->noise = jitter.noise;
    measure->wobble = wobble.amplitude;
    measure->evidence = greater(evidence, wobble.evidence);
    measure->readings =
        evidence >= wobble.evidence && jitter.readings ? jitter.readings : wobble.readings;
    return true;
}
