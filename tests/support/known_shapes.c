/* A shape is a curve over t from 0 to its number of sides, with a corner at each whole t. */
#include "known_shapes.h"

enum { MOST_SIDES = 12, POINTS_A_SIDE = 600, PROBES_A_SEGMENT = 12 };

/* A join that turns this far is a corner, and it is the true one if it is this near. */
static const double CORNER_TURN = 15 * RADIANS_PER_DEGREE, CORNER_REACH = 6;

typedef struct {
    double step, jitter; /* the mean distance between samples, and the most that one is off */
    bool slows;          /* towards corners and ends */
} pen_habit;

static const struct {
    const char *name;
    pen_habit pen;
} FAMILIES[FAMILY_COUNT] = {
    [FAMILY_POLYGONS] = {"polygons", {4, 0.7, true}},
    [FAMILY_STARS] = {"stars", {6, 0.5, false}},
    [FAMILY_SHALLOW_CORNERS] = {"corners of 40 to 60 degrees", {4, 0.7, true}},
    [FAMILY_SCALLOPS] = {"scallops", {3, 0.7, true}},
    [FAMILY_ELLIPSES] = {"ellipses", {4, 0.7, false}},
    [FAMILY_SPIRALS] = {"spirals", {4, 0.7, true}},
    [FAMILY_LOW_WAVES] = {"low waves", {4, 0.7, true}},
    [FAMILY_SMALL_HOOKS] = {"small hooks", {1, 0.3, false}},
    [FAMILY_QUICK_LOOPS] = {"quick loops", {0, 0, false}},
};

typedef struct {
    point points[MOST_SIDES * POINTS_A_SIDE + 1];
    size_t sides;
    bool closed;
} true_shape;

const char *shape_family_name(shape_family family)
{
    return FAMILIES[family].name;
}

/* Appends an arc that starts in the direction *heading and turns by `bend`. */
static void add_side(true_shape *shape, double length, double bend, double *heading)
{
    point *at = &shape->points[shape->sides++ * POINTS_A_SIDE];
    for (size_t i = 0; i < POINTS_A_SIDE; i++)
        at[i + 1] = point_add(at[i], polar(length / POINTS_A_SIDE,
                                           *heading + bend * ((double)i + 0.5) / POINTS_A_SIDE));
    *heading += bend;
}

static void make_cornered(true_shape *shape, shape_family family, uint64_t *seed)
{
    const size_t sides = family == FAMILY_STARS ? 10 : (size_t)random_between(seed, 3, 7);
    const double length = random_between(seed, 45, 130);
    double heading = random_between(seed, 0, 2 * PI);
    shape->points[0] = random_point(seed, 0, 1);
    shape->closed = family == FAMILY_POLYGONS || family == FAMILY_STARS;
    for (size_t i = 0; i < sides; i++) {
        if (family == FAMILY_POLYGONS) {
            add_side(shape, length, 0, &heading);
            heading += 2 * PI / (double)sides;
        } else if (family == FAMILY_STARS) {
            add_side(shape, length, 0, &heading);
            heading += (i % 2 ? -72 : 144) * RADIANS_PER_DEGREE;
        } else if (family == FAMILY_SCALLOPS) {
            add_side(shape, length, 2, &heading);
            heading -= 2;
        } else {
            add_side(shape, length, random_between(seed, -0.35, 0.35), &heading);
            const double turn = random_between(seed, 40, 60) * RADIANS_PER_DEGREE;
            heading += copysign(turn, random_between(seed, -1, 1));
        }
    }
}

/* `a` and `b` are from 0 to 1, and vary the shape. */
static point round_point(shape_family family, double t, double a, double b)
{
    if (family == FAMILY_ELLIPSES)
        return (point){(50 + 80 * a) * cos(2 * PI * t), (30 + 40 * b) * sin(2 * PI * t)};
    if (family == FAMILY_SPIRALS)
        return polar(12 + (60 + 60 * a) * t, (10 + 10 * b) * t);
    if (family == FAMILY_LOW_WAVES)
        return (point){260 * t, (2.5 + 4 * a) * sin((25 + 20 * b) * t)};
    if (family == FAMILY_SMALL_HOOKS)
        return (point){(9 + 12 * a) * cos(4.5 * t), (7 + 10 * b) * sin(4.5 * t)};
    return (point){240 * t + (22 + 14 * a) * sin(16 * t), (35 + 15 * b) * cos(16 * t)};
}

static void make_shape(true_shape *shape, shape_family family, uint64_t *seed)
{
    shape->sides = 0;
    if (family < FAMILY_ELLIPSES) {
        make_cornered(shape, family, seed);
        return;
    }
    const point varied = random_point(seed, 0, 1);
    const matrix spin = matrix_rotation(random_between(seed, 0, 360));
    for (size_t i = 0; i <= POINTS_A_SIDE; i++)
        shape->points[i] =
            matrix_apply(spin, round_point(family, (double)i / POINTS_A_SIDE, varied.x, varied.y));
    shape->sides = 1;
    shape->closed = family == FAMILY_ELLIPSES;
}

static void add_sample(batten_path *path, point at, double jitter, uint64_t *seed)
{
    at = point_add(at, random_point(seed, -jitter, jitter));
    const point pixel = {round(at.x), round(at.y)};
    if (path->verb_count == 0)
        path_move_to(path, pixel);
    else
        path_line_to(path, pixel);
}

/* A pen without a step is sampled at equal times, and so sparsely where it is fast. */
static batten_path draw(const true_shape *shape, pen_habit pen, uint64_t *seed)
{
    batten_path path = {0};
    const size_t period = (size_t)random_between(seed, 9, 14);
    double wait = 0;
    for (size_t i = 0; i < shape->sides * POINTS_A_SIDE; i++) {
        const point at = shape->points[i];
        if (pen.step > 0 ? wait <= 0 : i % period == 0) {
            add_sample(&path, at, pen.jitter, seed);
            const point *side = &shape->points[i - i % POINTS_A_SIDE];
            const double clear =
                lesser(point_distance(at, side[0]), point_distance(at, side[POINTS_A_SIDE]));
            const double speed = pen.slows ? lesser(sqrt(0.15 + clear / 15), 1) : 1;
            wait += speed * pen.step * random_between(seed, 0.7, 1.3);
        }
        wait -= point_distance(at, shape->points[i + 1]);
    }
    if (shape->closed)
        path_close(&path);
    return path;
}

static double squared_distance_to(const true_shape *shape, point at)
{
    double least = INFINITY;
    for (size_t i = 0; i < shape->sides * POINTS_A_SIDE; i += 2)
        least = lesser(least,
                       point_segment_distance_squared(at, shape->points[i], shape->points[i + 2]));
    return least;
}

static double mean_squared_error(const true_shape *shape, subpath sub, size_t probes)
{
    double sum = 0, length = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        for (size_t i = 0; i < probes; i++) {
            const double t = ((double)i + 0.5) / (double)probes;
            const double weight = point_length(cubic_velocity(seg.curve, t));
            sum += weight * squared_distance_to(shape, cubic_point(seg.curve, t));
            length += weight;
        }
    }
    return sum / length;
}

/* Marks the true corner that the join stands for, if it is sharp. */
static void count_join(const true_shape *shape, cubic arriving, cubic leaving, bool *found,
                       recovery *all)
{
    if (fabs(point_turn(cubic_end_direction(arriving), cubic_start_direction(leaving))) <
        CORNER_TURN)
        return;
    for (size_t i = shape->closed && shape->sides > 1 ? 0 : 1; i < shape->sides; i++) {
        if (!found[i] &&
            point_distance(shape->points[i * POINTS_A_SIDE], leaving.p[0]) <= CORNER_REACH) {
            found[i] = true;
            all->corners_kept++;
            return;
        }
    }
    all->corners_invented++;
}

static void count_corners(const true_shape *shape, subpath sub, recovery *all)
{
    bool found[MOST_SIDES] = {false};
    cubic first = {0}, last = {0};
    size_t count = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg); last = seg.curve) {
        if (count++ == 0)
            first = seg.curve;
        else
            count_join(shape, last, seg.curve, found, all);
    }
    if (sub.closed)
        count_join(shape, last, first, found, all);
    all->corners += shape->closed && shape->sides > 1 ? shape->sides : shape->sides - 1;
}

recovery measure_recovery(shape_family family, size_t count, uint64_t seed,
                          const batten_smooth_options *options)
{
    static true_shape shape;
    batten_context *context = batten_context_create();
    recovery all = {0};
    double squares_before = 0, squares_after = 0;
    for (size_t i = 0; i < count; i++) {
        make_shape(&shape, family, &seed);
        batten_path drawn = draw(&shape, FAMILIES[family].pen, &seed), *result = NULL;
        subpath before = {0}, after = {0};
        require(batten_path_smooth(context, &drawn, options, &result) == BATTEN_OK);
        require(path_next_subpath(&drawn, &before) && path_next_subpath(result, &after));
        all.samples += before.point_count;
        all.segments += subpath_segment_count(after);
        count_corners(&shape, after, &all);
        squares_before += mean_squared_error(&shape, before, 2);
        squares_after += mean_squared_error(&shape, after, PROBES_A_SEGMENT);
        batten_path_destroy(result);
        path_fini(&drawn);
    }
    batten_context_destroy(context);
    all.error_before = sqrt(squares_before / (double)count);
    all.error_after = sqrt(squares_after / (double)count);
    return all;
}
