/* Builds the pyramid, finds the features on each level, and then reads the wobble between them. */
#include "curve/smooth/wobble.h"

#include "curve/smooth/jitter.h"
#include "curve/smooth/median.h"

/* A level shows a feature where most steps turn by this many radians. The jitter of whole pixels
 * reaches two thirds of it. */
static const double FEATURE_TURN = 0.35;
/* The median second difference of the turn, in radians, is 0.05 to 0.2 at every scale for real pens
 * and mice. A level with more than the first is a feature all along, and no more than the second is
 * ever taken for wobble. */
static const double FEATURE_ZIGZAG = 0.3, MOST_ZIGZAG = 0.2;
/* So is a level that matches itself this well one period on, and its opposite this well in between.
 * Noise reaches about 0.5. */
static const double REGULAR_MATCH = 0.75, REGULAR_MISMATCH = -0.4;
/* Wobble is read at scales below these shares of the nearest feature and of the whole line. Tuned:
 * more flattens shapes that were meant, and less leaves slow wobble. */
static const double WOBBLE_SHARE = 0.6, SIZE_SHARE = 1.0 / 12;
/* The tolerance that removes a level's wobble is this times its usual zigzag and its step. Tuned on
 * `make quality`, where it comes to about three standard deviations of the wobble that was added.
 */
static const double TOLERANCE_GAIN = 2.7;
/* The turn of noise has a peak or a trough at about half the steps of a level, and that of a
 * designed curve at under a sixth. */
static const double HAND_ROUGHNESS = 0.28;
/* Beside a turn of this many radians, a zigzag is a blurred corner. */
static const double CORNER_TURN = 0.7;
enum {
    WINDOW_REACH = 3, /* steps to either side, so that a lone corner is outvoted */
    LEAST_STEPS = 8,  /* of a level */
    LEAST_READINGS = 8,
    USUAL_PERCENTILE = 40,
    LONGEST_PERIOD = 12,
    MOST_LEVELS = 32,
    CHORDS_A_CURVE = 4
};

/* It has steps + 1 points, of which a closed line's last repeats its first, and a turn at each. */
typedef struct {
    point *points;
    double *turns;
    double *kinks;        /* the sharpest turn near each point, on this level or a finer one */
    size_t steps, stride; /* each is `stride` steps of the finest level */
    double step;
    bool closed;
} pyramid_level;

void wobble_scratch_fini(wobble_scratch *work)
{
    ARRAY_FINI(&work->points);
    ARRAY_FINI(&work->turns);
    ARRAY_FINI(&work->features);
}

/* ---- The pyramid ---- */

static size_t chords_of(const segment *seg)
{
    return verb_is_cubic(seg->verb) ? CHORDS_A_CURVE : 1;
}

static double chord_time(const segment *seg, size_t chord)
{
    return (double)chord / (double)chords_of(seg);
}

static double rough_segment_length(const segment *seg)
{
    double length = 0;
    point from = seg->curve.p[0];
    for (size_t i = 1; i <= chords_of(seg); i++) {
        const point to = cubic_point(seg->curve, chord_time(seg, i));
        length += point_distance(from, to);
        from = to;
    }
    return length;
}

/* The chords only space the samples, which lie on the line itself. */
static void sample_evenly(subpath sub, const pyramid_level *level)
{
    size_t count = 0;
    double passed = 0;
    point from = sub.points[0];
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        for (size_t i = 0; i < chords_of(&seg); i++) {
            const point to = cubic_point(seg.curve, chord_time(&seg, i + 1));
            const double length = point_distance(from, to);
            for (; count < level->steps && (double)count * level->step < passed + length; count++) {
                const double share = ((double)count * level->step - passed) / length;
                level->points[count] =
                    cubic_point(seg.curve, chord_time(&seg, i) + share * chord_time(&seg, 1));
            }
            passed += length;
            from = to;
        }
    }
    while (count <= level->steps)
        level->points[count++] = from;
}

/* Beyond its end, an open line goes on as it came, turned half a turn. */
static point point_at(const pyramid_level *level, ptrdiff_t index)
{
    const ptrdiff_t last = (ptrdiff_t)level->steps;
    if (index >= 0 && index <= last)
        return level->points[index];
    if (level->closed)
        return level->points[index < 0 ? index + last : index - last];
    const ptrdiff_t end = index < 0 ? 0 : last;
    return point_lerp(level->points[2 * end - index], level->points[end], 2);
}

/* By the binomial filter 1 4 6 4 1. */
static pyramid_level blurred(const pyramid_level *fine)
{
    const pyramid_level coarse = {fine->points + fine->steps + 1,
                                  fine->turns + fine->steps + 1,
                                  fine->kinks + fine->steps + 1,
                                  fine->steps / 2,
                                  2 * fine->stride,
                                  2 * fine->step,
                                  fine->closed};
    for (size_t i = 0; i <= coarse.steps; i++) {
        const ptrdiff_t at = 2 * (ptrdiff_t)i;
        const point near = point_add(point_at(fine, at - 1), point_at(fine, at + 1));
        const point far = point_add(point_at(fine, at - 2), point_at(fine, at + 2));
        coarse.points[i] =
            point_scale(point_step(point_step(far, near, 4), fine->points[at], 6), 1.0 / 16);
    }
    for (ptrdiff_t i = 0; i <= (ptrdiff_t)coarse.steps; i++)
        coarse.turns[i] = point_rough_turn(point_sub(coarse.points[i], point_at(&coarse, i - 1)),
                                           point_sub(point_at(&coarse, i + 1), coarse.points[i]));
    return coarse;
}

static void find_kinks(const pyramid_level *level, const pyramid_level *finer)
{
    for (size_t i = 0; i <= level->steps; i++) {
        level->kinks[i] = fabs(level->turns[i]);
        for (size_t k = 2 * i - (i > 0); finer && k <= size_min(2 * i + 1, finer->steps); k++)
            level->kinks[i] = greater(level->kinks[i], finer->kinks[k]);
    }
}

/* The second difference of the turn, which is 0 on lines, circles and even spirals. */
static double zigzag_at(const pyramid_level *level, size_t index)
{
    return level->turns[index - 1] - 2 * level->turns[index] + level->turns[index + 1];
}

/* ---- Features ---- */

/* The median turn round a point, if that is at least FEATURE_TURN, and otherwise 0. */
static double sharp_turn_near(const pyramid_level *level, size_t index)
{
    double sharp[2 * WINDOW_REACH + 1];
    size_t count = 0;
    for (size_t i = index + level->steps - WINDOW_REACH; i <= index + level->steps + WINDOW_REACH;
         i++) {
        const bool is_inside = level->closed || (i >= level->steps && i <= 2 * level->steps);
        const double turn = fabs(level->turns[i & (level->steps - 1)]);
        if (!is_inside || turn < FEATURE_TURN)
            continue;
        size_t place = count++;
        for (; place > 0 && sharp[place - 1] < turn; place--)
            sharp[place] = sharp[place - 1];
        sharp[place] = turn;
    }
    return count > WINDOW_REACH ? sharp[WINDOW_REACH] : 0;
}

static void mark_features(const pyramid_level *level, double *features)
{
    const size_t last = level->steps * level->stride;
    for (size_t i = 0; i <= level->steps; i++) {
        const double turn = sharp_turn_near(level, i);
        if (turn == 0)
            continue;
        const double size = level->step * greater(FEATURE_TURN / turn, 0.5);
        for (size_t k = (i > 0 ? i - 1 : 0) * level->stride;
             k <= size_min((i + 1) * level->stride, last); k++)
            features[k] = lesser(features[k], size);
    }
}

/* By the autocorrelation of the zigzag. */
static bool is_regular(const pyramid_level *level)
{
    double lowest = 0;
    for (size_t period = 1; period <= LONGEST_PERIOD && 2 * period + LEAST_READINGS < level->steps;
         period++) {
        double product = 0, squares = 0;
        for (size_t i = 2; i + period + 1 < level->steps; i++) {
            const double a = zigzag_at(level, i), b = zigzag_at(level, i + period);
            product += a * b;
            squares += (a * a + b * b) / 2;
        }
        if (lowest < REGULAR_MISMATCH && product > REGULAR_MATCH * squares)
            return true;
        lowest = squares > 0 ? lesser(lowest, product / squares) : lowest;
    }
    return false;
}

static bool is_feature_all_along(const pyramid_level *level, wobble_scales scales, bool *repeats)
{
    value_selection zigzags = {0};
    for (size_t i = 2; i + 1 < level->steps; i++)
        selection_add(&zigzags, fabs(zigzag_at(level, i)));
    const double zigzag = selection_quantile(&zigzags, 50);
    *repeats = zigzag > LEAST_ZIGZAG && !scales.is_on_grid && is_regular(level);
    /* Jitter can be as steep, but only at the scale of the samples. */
    return *repeats || (zigzag > FEATURE_ZIGZAG && level->step > 2 * scales.step);
}

/* A feature also counts at a distance, as if it were larger by that much. */
static void spread_features(const pyramid_level *finest, double *features)
{
    const size_t last = finest->steps;
    for (int lap = 0; lap <= finest->closed; lap++) {
        if (finest->closed)
            features[0] = features[last] = lesser(features[0], features[last]);
        for (size_t i = 1; i <= last; i++)
            features[i] = lesser(features[i], features[i - 1] + finest->step);
        for (size_t i = last; i > 0; i--)
            features[i - 1] = lesser(features[i - 1], features[i] + finest->step);
    }
}

/* Each node gets the smallest on the two segments beside it. */
static void hand_out_features(subpath sub, const pyramid_level *finest, const double *sampled,
                              double *features)
{
    size_t node = 0;
    double passed = 0;
    features[0] = sampled[0];
    for (segment seg = {0}; subpath_next_segment(sub, &seg); node++) {
        size_t sample = size_min((size_t)(passed / finest->step), finest->steps);
        passed += rough_segment_length(&seg);
        double least = sampled[sample];
        while (sample < finest->steps && (double)sample * finest->step < passed)
            least = lesser(least, sampled[++sample]);
        features[node] = lesser(features[node], least);
        features[node + 1] = least;
    }
    if (sub.closed)
        features[0] = features[node] = lesser(features[0], features[node]);
}

/* ---- Wobble ---- */

/* Follows the turn, which must come back by LEAST_ZIGZAG before a peak or trough counts. */
typedef struct {
    double extreme, direction;
} reversal_count;

static bool reverses(reversal_count *count, double turn)
{
    const double change = turn - count->extreme;
    if (change * count->direction <= 0 && fabs(change) <= LEAST_ZIGZAG)
        return false;
    const bool reversed = change * count->direction < 0;
    *count = (reversal_count){turn, change};
    return reversed;
}

/* A level that is a little too coarse counts as if its step were the largest allowed, so that the
 * result does not jump with the sampling. */
static wobble_measure read_level(const pyramid_level *level, const double *features, double size)
{
    value_selection amplitudes = {0};
    size_t rough = 0, telling = 0;
    reversal_count reversals = {level->turns[1], 0};
    for (size_t i = 2; i + 1 < level->steps; i++) {
        const bool reversed = reverses(&reversals, level->turns[i]);
        const double feature = features[i * level->stride];
        const double coarsest = lesser(WOBBLE_SHARE * feature, SIZE_SHARE * size);
        const double *kinks = level->kinks + i;
        if (level->step > 2 * coarsest ||
            greater(greater(kinks[-2], kinks[-1]), kinks[0]) > CORNER_TURN)
            continue;
        rough += reversed;
        telling += reversed && level->step <= coarsest;
        selection_add(&amplitudes, lesser(fabs(zigzag_at(level, i)), MOST_ZIGZAG) *
                                       lesser(level->step, coarsest));
    }
    const double readings = (double)amplitudes.seen;
    const bool wobbles = readings >= LEAST_READINGS && (double)rough >= HAND_ROUGHNESS * readings;
    return (wobble_measure){
        .readings = level->steps - 3,
        .evidence = (double)telling / (double)(level->steps - 3) / HAND_ROUGHNESS,
        .amplitude =
            wobbles ? TOLERANCE_GAIN * selection_quantile(&amplitudes, USUAL_PERCENTILE) : 0};
}

/* A few readings may zigzag by chance. */
static double sureness(wobble_measure measure)
{
    return measure.evidence * (double)measure.readings /
           (double)(measure.readings + LEAST_READINGS);
}

/* Wobble grows no faster than its scale, so a level that does not show a hand by itself counts for
 * no more than twice those that do. The rest is the shape. */
static wobble_measure read_levels(const pyramid_level *levels, size_t count, const double *features,
                                  wobble_scales scales)
{
    wobble_measure best = {0};
    double shown = 0, possible = 0;
    for (size_t i = 1; i < count; i++) {
        if (levels[i].step < scales.finest)
            continue;
        find_kinks(&levels[i],
                   i > 1 && levels[i - 1].step >= scales.finest ? &levels[i - 1] : NULL);
        const wobble_measure own = read_level(&levels[i], features, scales.size);
        shown = own.evidence >= 1 ? greater(shown, own.amplitude) : shown;
        possible = greater(possible, own.amplitude);
        if (sureness(own) > sureness(best) || best.readings == 0)
            best = own;
    }
    best.amplitude = lesser(possible, 2 * greater(shown, best.amplitude));
    return best;
}

bool wobble_of(wobble_scratch *work, subpath sub, wobble_scales scales, wobble_measure *measure,
               double *features)
{
    double length = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);)
        length += rough_segment_length(&seg);
    size_t steps = 2 * LEAST_STEPS;
    while ((double)steps * scales.step < 2 * length)
        steps *= 2;
    const size_t room = 2 * steps + MOST_LEVELS;
    if (!ARRAY_RESERVE(&work->points, room) || !ARRAY_RESERVE(&work->turns, 2 * room) ||
        !ARRAY_RESERVE(&work->features, steps + 1))
        return false;
    pyramid_level levels[MOST_LEVELS] = {{work->points.items, work->turns.items,
                                          work->turns.items + room, steps, 1,
                                          length / (double)steps, sub.closed}};
    sample_evenly(sub, &levels[0]);
    size_t count = 1;
    for (; count < MOST_LEVELS && levels[count - 1].steps > LEAST_STEPS; count++)
        levels[count] = blurred(&levels[count - 1]);

    double *sampled = work->features.items, everywhere = INFINITY;
    bool repeats = false;
    for (size_t i = 0; i <= steps; i++)
        sampled[i] = INFINITY;
    for (size_t i = 1; i < count && isinf(everywhere); i++) {
        if (levels[i].step < scales.finest)
            continue;
        mark_features(&levels[i], sampled);
        everywhere =
            is_feature_all_along(&levels[i], scales, &repeats) ? levels[i].step : everywhere;
    }
    for (size_t i = 0; i <= steps; i++)
        sampled[i] = lesser(sampled[i], everywhere);
    spread_features(&levels[0], sampled);
    hand_out_features(sub, &levels[0], sampled, features);

    *measure = read_levels(levels, count, sampled, scales);
    measure->repeats = repeats;
    return true;
}
