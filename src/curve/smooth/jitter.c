/* Reads the points of a subpath five at a time. */
#include "curve/smooth/jitter.h"

#include "curve/fit/target_polyline.h"
#include "curve/smooth/median.h"

/* A step is part of the shape, and no jitter, if its length times its turn is over this share of
 * the line's size. Tuned: more takes coarse polygons for shake, and less misses small letters. */
static const double WIDEST_JITTER = 0.06;
/* Rough steps are a pattern if this share of them is like those of one period before, to within
 * PATTERN_SLACK in length and turn. Noise on a pixel grid reaches about half. */
static const double PATTERN_SHARE = 0.75, PATTERN_SLACK = 0.03;
/* Noise below this share of a step is a row of pixels, which hides its noise. */
static const double NO_NOISE = 1e-4;
/* The median of the absolute value of a standard normal variable. */
static const double MEDIAN_DEVIATION = 0.6745;

/* In radians: the least turn at the corners of a tooth. */
static const double TOOTH_TURN = 0.8;

/* A gear's tooth has up to 60 points, and a zigzag without corners up to 12: a longer one is the
 * rounding of a smooth curve. A pattern shows in the first thousand steps. */
enum { HISTORY = 64, LONGEST_PERIOD = HISTORY - 4, LONGEST_ZIGZAG = 12 };
enum { LEAST_PERIODS = 3, PATTERN_STEPS = 1000 };

typedef struct {
    point heading;
    double length;
    double turn; /* from the step before, as the chord of the angle, with its sign */
} pen_step;

/* Takes the points of a line one by one. */
typedef struct {
    double size;
    pen_step history[HISTORY];
    size_t steps, readings, rough_steps, staircase_steps;
    size_t repeats[LONGEST_PERIOD + 1]; /* of the rough steps, by period */
    size_t compared;                    /* the rough steps among the first PATTERN_STEPS */
    double length, rough_length;
    bool peaked; /* at the last reading */
    value_selection noise;
} jitter_reader;

static const pen_step *step_back(const jitter_reader *reader, size_t back)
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
static bool is_pixel_staircase(const jitter_reader *reader)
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

static bool is_like(const pen_step *a, const pen_step *b)
{
    return fabs(a->length - b->length) <= PATTERN_SLACK * a->length &&
           fabs(a->turn - b->turn) <= PATTERN_SLACK * fabs(a->turn) + SAME_DIRECTION;
}

/* The step three back is the middle of those that made the last two readings rough. */
static void count_repeats(jitter_reader *reader)
{
    const bool is_staircase = is_pixel_staircase(reader);
    reader->staircase_steps += is_staircase;
    reader->compared += reader->steps <= PATTERN_STEPS;
    if (is_staircase || reader->steps > PATTERN_STEPS)
        return;
    size_t longest = LONGEST_ZIGZAG;
    for (size_t back = 0; back < 4; back++)
        longest = fabs(step_back(reader, back)->turn) > TOOTH_TURN ? LONGEST_PERIOD : longest;
    for (size_t period = 2; period <= longest && period + 3 < reader->steps; period++)
        reader->repeats[period] += is_like(step_back(reader, 2), step_back(reader, 2 + period)) &&
                                   is_like(step_back(reader, 1), step_back(reader, 1 + period));
}

static void take_reading(jitter_reader *reader)
{
    double l[4], bends[3], longest = 0, sharpest = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
        const pen_step *step = step_back(reader, 3 - i);
        l[i] = step->length;
        longest = greater(longest, l[i]);
        if (i > 0) {
            bends[i - 1] = step->turn / (l[i - 1] + l[i]);
            sharpest = greater(sharpest, fabs(step->turn));
        }
    }
    const bool small = longest * sharpest < WIDEST_JITTER * reader->size;
    const bool peaks =
        small && 2 * peak_height(bends[0], bends[1], bends[2]) * lesser(l[1], l[2]) > LEAST_ZIGZAG;
    reader->readings++;
    reader->length += l[1];
    if (peaks && reader->peaked) {
        reader->rough_steps++;
        reader->rough_length += l[1];
        count_repeats(reader);
    }
    reader->peaked = peaks;
    const double noise = small ? noise_reading(l, bends) : 0;
    if (noise > NO_NOISE * longest)
        selection_add(&reader->noise, noise);
}

static void add_step(jitter_reader *reader, point step, double length)
{
    const point heading = point_scale(step, 1 / length);
    const point before = reader->steps > 0 ? step_back(reader, 0)->heading : heading;
    reader->history[reader->steps++ % HISTORY] = (pen_step){
        heading, length, copysign(point_distance(before, heading), point_cross(before, heading))};
    if (reader->steps >= 4)
        take_reading(reader);
}

static bool is_pattern(const jitter_reader *reader)
{
    /* The steps of the first period have none before them. */
    const double rough = (double)reader->compared,
                 steps = (double)size_min(reader->steps, PATTERN_STEPS);
    for (size_t period = 2; period <= LONGEST_PERIOD && LEAST_PERIODS * period <= reader->steps;
         period++)
        if ((double)reader->repeats[period] > PATTERN_SHARE * rough * (1 - (double)period / steps))
            return true;
    return false;
}

jitter_measure jitter_of(subpath sub)
{
    jitter_reader reader = {.size = points_extent(sub.points, sub.point_count)};
    point last = sub.points[0];
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        const double length = point_distance(seg.curve.p[3], last);
        if (length > RELATIVE_ROUNDING * reader.size) {
            add_step(&reader, point_sub(seg.curve.p[3], last), length);
            last = seg.curve.p[3];
        }
    }
    return (jitter_measure){.readings = reader.readings,
                            .roughness = reader.readings ? reader.rough_length / reader.length : 0,
                            .noise = selection_quantile(&reader.noise, 50) / MEDIAN_DEVIATION,
                            .repeats = is_pattern(&reader),
                            .is_on_grid = 2 * reader.staircase_steps > reader.rough_steps};
}
