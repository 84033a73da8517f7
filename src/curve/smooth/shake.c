/* Reads the points of a subpath five at a time. */
#include "curve/smooth/shake.h"

#include "curve/fit/target_polyline.h"

/* What counts as shake, for each way of storing a stroke. Tuned: wider bounds take rounded
 * coordinates, notches and clip art for shake; narrower ones miss steady pens and small letters. */
static const struct {
    double least_wobble;  /* in radians */
    double widest_wobble; /* a step times its turn, as a share of the stroke's size */
    double least_roughness;
} BOUNDS[] = {[STORED_AS_LINES] = {0.02, 0.12, 0.03},
              [STORED_AS_CURVES] = {0.02, 0.035, 0.07},
              [STORED_AS_POLYGON] = {0.04, 0.06, 0.12},
              [STORED_AS_CURVED_LOOP] = {0.04, 0.025, 0.25}};
/* Steps that are longer than this share of the stroke's size are part of its shape. */
static const double LONGEST_STEP = 0.25;
/* So are those of a closed shape that differ by more than this factor, as traced outlines do. */
static const double MOST_STEP_RATIO = 4;
/* Uneven timing shows as lengths that go up and down by this share, where a stroke turns gently. */
static const double UNEVEN_SHARE = 0.02, GENTLE_TURN = 0.2;
/* Rough steps are a pattern, such as teeth, if this share of them is like those of one period
 * before, to within PATTERN_SLACK in length and turn. Noise on a pixel grid reaches about half. */
static const double PATTERN_SHARE = 0.75, PATTERN_SLACK = 0.03;
/* In radians: what the rounding of an exact drawing does to a direction. */
static const double SAME_DIRECTION = 0.005;
/* Noise below this share of a step is a row of pixels, which hides its noise. */
static const double NO_NOISE = 1e-4;
/* The median of the absolute value of a standard normal variable. */
static const double MEDIAN_DEVIATION = 0.6745;
/* Every second or fourth point shows noise too, and not shape, if the turn changes sides this often
 * and the noise is below this share of the step. White noise changes sides 0.73 of the time. */
static const double NOISY_CHANGES = 0.35, MOST_COARSE_NOISE = 0.12;
/* Samples whose turn changes sides less often than this lie on a smoother line than a pen's. */
static const double FEW_CHANGES = 0.2;
/* Otherwise the noise may rise by this factor only. Tuned: more takes low waves for tremor. */
static const double MOST_TREMOR = 1.2;

enum {
    HISTORY = 16,
    LONGEST_PERIOD = HISTORY - 4,
    LEAST_PERIODS = 3,
    MAZE_STEPS = 10,
    LONGEST_STRIDE = 8,
    MOST_KEPT = 127,
    LEAST_COARSE_READINGS = 12
};

/* An even selection of a long series of values. */
typedef struct {
    double values[MOST_KEPT];
    size_t count, seen, every;
} value_sample;

static void sample_init(value_sample *sample, size_t most_seen)
{
    sample->count = sample->seen = 0;
    sample->every = (most_seen / MOST_KEPT + 1) | 1; /* odd, so as not to beat with a zigzag */
}

/* The values are kept in order. */
static void sample_add(value_sample *sample, double value)
{
    if (sample->seen++ % sample->every != 0 || sample->count == MOST_KEPT)
        return;
    size_t place = sample->count++;
    for (; place > 0 && sample->values[place - 1] > value; place--)
        sample->values[place] = sample->values[place - 1];
    sample->values[place] = value;
}

static double sample_quantile(const value_sample *sample, size_t percent)
{
    return sample->count > 0 ? sample->values[sample->count * percent / 100] : 0;
}

typedef struct {
    point heading;
    double length;
    double turn; /* from the step before, as the chord of the angle, with its sign */
} pen_step;

/* Takes the points of a stroke one by one. */
typedef struct {
    const shake_measure *stroke;
    pen_step history[HISTORY];
    size_t steps, readings, side_changes, rough_steps;
    size_t repeats[LONGEST_PERIOD + 1]; /* of the rough steps, by period */
    double length, rough_length;
    bool wobbled, was_uneven; /* at the last reading */
    value_sample noise, curvatures;
} shake_reader;

static const pen_step *step_back(const shake_reader *reader, size_t back)
{
    return &reader->history[(reader->steps - 1 - back) % HISTORY];
}

/* By how much `b` is above both its neighbours or below both, or 0. */
static double peak_height(double a, double b, double c)
{
    return (b - a) * (b - c) > 0 ? lesser(fabs(b - a), fabs(b - c)) : 0;
}

/* The fourth divided difference of five points, over what noise of deviation 1 would make it. The
 * steps are `l` long, and `bends` are the second divided differences. */
static double noise_reading(const double l[4], const double bends[3])
{
    const double x[5] = {0, l[0], l[0] + l[1], l[0] + l[1] + l[2], l[0] + l[1] + l[2] + l[3]};
    double variance = 0;
#pragma GCC unroll 5
    for (size_t i = 0; i < 5; i++) {
        double product = 1;
#pragma GCC unroll 5
        for (size_t j = 0; j < 5; j++)
            product *= j == i ? 1 : (x[i] - x[j]) / x[4];
        variance += 1 / (product * product);
    }
    const double change = (bends[2] - bends[1]) / (x[4] - x[1]) - (bends[1] - bends[0]) / x[3];
    return fabs(change) * x[4] * x[4] * x[4] / sqrt(variance);
}

/* Whether the last steps run along the rows and diagonals of a grid, and never back. */
static bool is_pixel_staircase(const shake_reader *reader)
{
    box headings = box_empty();
    for (size_t back = 0; back < 5; back++) {
        const point h = step_back(reader, back)->heading;
        if (fabs(h.x * h.y * (fabs(h.x) - fabs(h.y))) > SAME_DIRECTION)
            return false;
        headings = box_include(headings, h);
    }
    return headings.min.x * headings.max.x >= 0 && headings.min.y * headings.max.y >= 0;
}

/* Whether the last steps meet at right angles only, and double back somewhere. */
static bool is_maze(const shake_reader *reader)
{
    bool doubles_back = false;
    double last_turn = 0;
    for (size_t back = 0; back < size_min(reader->steps, MAZE_STEPS); back++) {
        const double turn = step_back(reader, back)->turn;
        if (fabs(turn) < SAME_DIRECTION)
            continue;
        if (fabs(fabs(turn) - sqrt(2)) > SAME_DIRECTION)
            return false;
        doubles_back = doubles_back || turn * last_turn > 0;
        last_turn = turn;
    }
    return doubles_back;
}

static bool is_like(const pen_step *a, const pen_step *b)
{
    return fabs(a->length - b->length) <= PATTERN_SLACK * a->length &&
           fabs(a->turn - b->turn) <= PATTERN_SLACK * fabs(a->turn) + SAME_DIRECTION;
}

/* The step three back is the middle of those that made the last two readings rough. */
static void count_repeats(shake_reader *reader)
{
    if (is_pixel_staircase(reader))
        return;
    for (size_t period = 2; period + 3 < size_min(reader->steps, HISTORY); period++)
        reader->repeats[period] += is_like(step_back(reader, 2), step_back(reader, 2 + period)) &&
                                   is_like(step_back(reader, 1), step_back(reader, 1 + period));
}

static void take_reading(shake_reader *reader)
{
    const shake_measure *stroke = reader->stroke;
    double l[4], bends[3], longest = 0, shortest = INFINITY, sharpest = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const pen_step *step = step_back(reader, 3 - i);
        l[i] = step->length;
        longest = greater(longest, l[i]);
        shortest = lesser(shortest, l[i]);
        if (i > 0) {
            bends[i - 1] = step->turn / (l[i - 1] + l[i]);
            sharpest = greater(sharpest, fabs(step->turn));
        }
    }
    const bool small = longest < LONGEST_STEP * stroke->size &&
                       longest * sharpest < BOUNDS[stroke->storage].widest_wobble * stroke->size &&
                       !is_maze(reader);
    const bool even = stroke->storage < STORED_AS_POLYGON || longest < MOST_STEP_RATIO * shortest;
    const double wobble = 2 * peak_height(bends[0], bends[1], bends[2]) * lesser(l[1], l[2]);
    const bool wobbles = small && even && wobble > BOUNDS[stroke->storage].least_wobble;
    const bool uneven = small && stroke->storage == STORED_AS_LINES && sharpest < GENTLE_TURN &&
                        peak_height(l[0], l[1], l[2]) > UNEVEN_SHARE * longest;
    reader->readings++;
    sample_add(&reader->curvatures, 2 * fabs(bends[1]));
    reader->length += l[1];
    reader->side_changes += bends[0] * bends[1] < 0;
    if ((wobbles && reader->wobbled) || (uneven && reader->was_uneven)) {
        reader->rough_steps++;
        reader->rough_length += l[1];
        count_repeats(reader);
    }
    reader->wobbled = wobbles;
    reader->was_uneven = uneven;
    const double noise = small ? noise_reading(l, bends) : 0;
    if (noise > NO_NOISE * longest)
        sample_add(&reader->noise, noise);
}

static void add_step(shake_reader *reader, point step, double length)
{
    const point heading = point_scale(step, 1 / length);
    const point before = reader->steps > 0 ? step_back(reader, 0)->heading : heading;
    reader->history[reader->steps++ % HISTORY] = (pen_step){
        heading, length, copysign(point_distance(before, heading), point_cross(before, heading))};
    if (reader->steps >= 4)
        take_reading(reader);
}

static bool is_point(const shake_measure *stroke, double length)
{
    return !(length > 1e-9 * stroke->size);
}

/* Reads the point at `time` of every `stride`th segment. */
static void read_points(shake_reader *reader, const shake_measure *stroke, subpath sub, double time,
                        size_t stride)
{
    *reader = (shake_reader){.stroke = stroke};
    sample_init(&reader->noise, stroke->segments / stride);
    sample_init(&reader->curvatures, stroke->segments / stride);
    point last = sub.points[0];
    size_t seen = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        if (is_point(stroke, point_distance(seg.curve.p[0], seg.curve.p[3])))
            continue;
        const point at = time < 1 ? cubic_point(seg.curve, time) : seg.curve.p[3];
        const double length = point_distance(at, last);
        if (!is_point(stroke, length) && ++seen % stride == 0) {
            add_step(reader, point_sub(at, last), length);
            last = at;
        }
    }
}

static double roughness_of(const shake_reader *reader)
{
    /* The steps of the first period have none before them. */
    const double rough = (double)reader->rough_steps, steps = (double)reader->steps;
    for (size_t period = 2; period <= LONGEST_PERIOD && LEAST_PERIODS * period <= reader->steps;
         period++)
        if ((double)reader->repeats[period] >= PATTERN_SHARE * rough * (1 - (double)period / steps))
            return 0;
    return reader->rough_steps > 0 ? reader->rough_length / reader->length : 0;
}

static double noise_of(const shake_reader *reader)
{
    return sample_quantile(&reader->noise, 50) / MEDIAN_DEVIATION;
}

static void measure_chords(shake_measure *stroke, subpath sub)
{
    value_sample chords;
    sample_init(&chords, sub.verb_count + 1);
    size_t curves = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        const double length = point_distance(seg.curve.p[0], seg.curve.p[3]);
        if (!is_point(stroke, length)) {
            sample_add(&chords, length);
            stroke->segments++;
            curves += verb_is_cubic(seg.verb);
        }
    }
    stroke->step = sample_quantile(&chords, 50);
    stroke->short_step = sample_quantile(&chords, 25);
    const bool curved = 2 * curves > stroke->segments;
    if (sub.closed || is_point(stroke, point_distance(sub.points[0], subpath_last_point(sub))))
        stroke->storage = curved ? STORED_AS_CURVED_LOOP : STORED_AS_POLYGON;
    else
        stroke->storage = curved ? STORED_AS_CURVES : STORED_AS_LINES;
}

static double side_changes_of(const shake_reader *reader)
{
    return (double)reader->side_changes / (double)reader->readings;
}

/* A tremor, or noise that an application has filtered, shows better in every second point, and in
 * still fewer if shaky curves were flattened. `reader` has read all the points. */
static double slow_noise(shake_reader *reader, const shake_measure *stroke, subpath sub,
                         bool curved)
{
    const bool flattened = !curved && side_changes_of(reader) < FEW_CHANGES;
    const double most = curved || flattened ? INFINITY : MOST_TREMOR * stroke->noise;
    double noise = stroke->noise;
    for (size_t stride = 2; stride <= LONGEST_STRIDE; stride *= 2) {
        if (stroke->readings < stride * LEAST_COARSE_READINGS)
            break;
        read_points(reader, stroke, sub, 1, stride);
        const double step = reader->length / (double)reader->readings;
        if (side_changes_of(reader) > NOISY_CHANGES && noise_of(reader) < MOST_COARSE_NOISE * step)
            noise = clamp(noise_of(reader), noise, most);
        if (!flattened || side_changes_of(reader) < FEW_CHANGES)
            break;
    }
    return noise;
}

shake_measure shake_measure_of(subpath sub)
{
    shake_measure stroke = {.size = points_extent(sub.points, sub.point_count)};
    measure_chords(&stroke, sub);
    if (stroke.segments < 4)
        return stroke;
    /* A curve may pass through its samples or only bend towards them, so both its nodes and the
     * middles of its segments are read. */
    shake_reader reader;
    for (int halves = subpath_has_curves(sub) ? 1 : 2; halves <= 2; halves++) {
        read_points(&reader, &stroke, sub, halves / 2.0, 1);
        stroke.readings = reader.readings;
        stroke.curvature = sample_quantile(&reader.curvatures, 90);
        stroke.roughness = greater(stroke.roughness, roughness_of(&reader));
        stroke.noise = greater(stroke.noise, noise_of(&reader));
    }
    if (shake_shows(stroke.storage, stroke.roughness))
        stroke.noise = slow_noise(&reader, &stroke, sub, subpath_has_curves(sub));
    return stroke;
}

bool shake_shows(stroke_storage storage, double roughness)
{
    return roughness >= BOUNDS[storage].least_roughness;
}
