/* Smoothing tells shake from design, and corners from round turns. */
#include "../support/known_shapes.h"
#include "../support/strokes.h"

#include "base/number.h"
#include "curve/smooth/shake_survey.h"

static batten_path *smoothed(const batten_path *path)
{
    batten_context *context = batten_context_create();
    batten_path *result = NULL;
    require(batten_path_smooth(context, path, NULL, &result) == BATTEN_OK);
    batten_context_destroy(context);
    return result;
}

/* Of a path's first subpath. */
static shake_measure measure_of(const batten_path *path)
{
    wobble_scratch work = {0};
    shake_measure measure;
    subpath sub = {0};
    double *features = calloc(path->verb_count + 2, sizeof *features);
    require(features && path_next_subpath(path, &sub));
    require(shake_measure_of(&work, sub, (shake_view){0}, &measure, features));
    wobble_scratch_fini(&work);
    free(features);
    return measure;
}

/* With no others to borrow from. */
static shake_verdict verdict_of(const batten_path *path)
{
    shake_survey survey = {0};
    require(shake_survey_add(&survey, measure_of(path), 0));
    require(shake_survey_finish(&survey));
    shake_verdict verdict = shake_survey_verdict(&survey, 0, 1);
    verdict.tolerance = number_rounded(greater(verdict.tolerance, 1e-6), 2);
    shake_survey_fini(&survey);
    return verdict;
}

static bool has_node(const batten_path *path, point at)
{
    for (size_t i = 0; i < path->point_count; i++)
        if (point_equal(path->points[i], at))
            return true;
    return false;
}

static size_t lines_of(const batten_path *path)
{
    size_t lines = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        for (segment seg = {0}; subpath_next_segment(sub, &seg);)
            lines += !verb_is_cubic(seg.verb);
    return lines;
}

TEST(corners_are_kept_and_round_turns_get_none)
{
    batten_smooth_options options = batten_smooth_defaults();
    options.tolerance = 2;
    const shape_family cornered[] = {FAMILY_POLYGONS, FAMILY_SHALLOW_CORNERS, FAMILY_SCALLOPS};
    for (size_t i = 0; i < COUNT_OF(cornered); i++) {
        const recovery found = measure_recovery(cornered[i], 25, 7, &options);
        assert_in_range(100 * found.corners_kept, 95 * found.corners, 100 * found.corners);
        assert_in_range(found.corners_invented, 0, 1);
        assert_at_most(found.error_after, 0.9 * found.error_before);
    }
    assert_in_range(measure_recovery(FAMILY_LOW_WAVES, 50, 7, &options).corners_invented, 0, 5);
    assert_int_equal(measure_recovery(FAMILY_SPIRALS, 10, 7, &options).corners_invented, 0);
}

TEST(a_blunt_tip_between_long_sides_is_a_corner)
{
    const point points[] = {{0, 0}, {123.5, 0}, {124.6, 0.1}, {125.4, 0.7}, {200, 100}};
    batten_smooth_options options = batten_smooth_defaults();
    options.tolerance = 1;
    batten_path path = {0}, *result = NULL;
    path_add_polyline(&path, points, COUNT_OF(points), false);
    batten_context *context = batten_context_create();
    require(batten_path_smooth(context, &path, &options, &result) == BATTEN_OK);
    assert_int_equal(path_segment_count(result), 2);
    assert_int_equal(measure_joins(result, BATTEN_G2, 30).corners, 1);
    batten_context_destroy(context);
    batten_path_destroy(result);
    path_fini(&path);
}

TEST(spirals_stay_round_in_the_fewest_segments)
{
    batten_smooth_options options = batten_smooth_defaults();
    options.tolerance = 2;
    options.continuity = BATTEN_G1;
    const recovery found = measure_recovery(FAMILY_SPIRALS, 15, 8, &options);
    assert_at_most(found.error_after, 0.75 * found.error_before);
    assert_in_range(found.segments, 15, 15 * 8);
}

TEST(the_noise_that_is_measured_is_the_noise_that_was_added)
{
    uint64_t seed = 1;
    for (int i = 0; i < 4; i++) {
        const double jitter = 0.02 * pow(3, i);
        batten_path path = rough_arc(&seed, 100, 0.9, 3, jitter);
        assert_near(measure_of(&path).noise / (jitter / sqrt(3)), 1.1, 0.3);
        assert_true(verdict_of(&path).shaky);
        path_fini(&path);
    }
}

/* The corners of a Hilbert curve on a grid of 16 by 16, by its index. */
static point hilbert_point(unsigned index)
{
    point at = {0, 0};
    for (unsigned side = 1; side < 16; side *= 2, index /= 4) {
        const unsigned right = index / 2 % 2, up = (index ^ right) % 2;
        if (!up)
            at = right ? (point){side - 1 - at.y, side - 1 - at.x} : (point){at.y, at.x};
        at = point_add(at, (point){side * right, side * up});
    }
    return at;
}

static point designed_point(size_t kind, unsigned i)
{
    const point points[] = {
        hilbert_point(i),
        polar(i % 4 < 2 ? 50 : 51, 2 * PI * i / 256), /* a gear */
        {i, i % 3 == 0 ? 0.4 : 0},                    /* a saw */
        {i, 30 * exp(-0.02 * i) * sin(0.4 * i)},      /* a graph */
        polar(5 + 0.2 * i, 0.1 * i),                  /* a spiral */
    };
    return points[kind];
}

TEST(fine_designs_are_not_taken_for_shake)
{
    for (size_t kind = 0; kind < 5; kind++) {
        batten_path path = {0};
        path_move_to(&path, designed_point(kind, 0));
        for (unsigned i = 1; i < 256; i++)
            path_line_to(&path, designed_point(kind, i));
        assert_false(verdict_of(&path).shaky);
        path_transform(&path, matrix_rotation(20));
        assert_false(verdict_of(&path).shaky);
        path_fini(&path);
    }
}

/* A polygon of `sides` whose even corners are rounded by `facets` chords each. */
static batten_path rounded_polygon(size_t sides, size_t facets, double radius, double spin)
{
    batten_path path = {0};
    const double turn = 2 * PI / (double)sides;
    for (size_t i = 0; i < sides; i++) {
        const double angle = spin + turn * (double)i;
        const point centre = polar(100 - radius / cos(turn / 2), angle);
        for (size_t k = 0; k <= (i % 2 ? 0 : facets); k++) {
            const double towards = angle + turn * ((double)k / (double)facets - 0.5);
            const point at = i % 2 ? polar(100, angle) : point_add(centre, polar(radius, towards));
            if (path.verb_count == 0)
                path_move_to(&path, at);
            else
                path_line_to(&path, at);
        }
    }
    path_close(&path);
    return path;
}

TEST(tessellated_arcs_become_curves_between_sides_that_stay)
{
    uint64_t seed = 2;
    for (size_t round = 0; round < 40; round++) {
        const size_t sides = 4 + 2 * (round % 3), facets = 8 + round;
        const double radius = random_between(&seed, 2, 30), spin = random_between(&seed, 0, 7);
        batten_path path = rounded_polygon(sides, facets, radius, spin), *result = smoothed(&path);
        assert_int_equal(lines_of(result), sides);
        assert_in_range(path_segment_count(result), sides + sides / 2, sides + 3 * sides / 2);
        for (size_t i = 1; i < sides; i += 2)
            assert_true(has_node(result, polar(100, spin + 2 * PI / (double)sides * (double)i)));
        const join_measures joins = measure_joins(result, BATTEN_G1, 30);
        assert_int_equal(joins.corners, sides / 2);
        assert_at_most(joins.defect, 1e-4 * radius);
        assert_at_most(sampled_distance(&path, result, 1e-4), 0.012 * radius);
        batten_path_destroy(result);
        path_fini(&path);
    }
}

TEST(a_fine_polygon_is_a_circle_and_a_coarse_one_is_meant)
{
    const size_t counts[] = {5, 8, 12, 16, 48, 500};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        batten_path path = {0};
        path_move_to(&path, polar(50, 0));
        for (size_t k = 1; k < counts[i]; k++)
            path_line_to(&path, polar(50, 2 * PI * (double)k / (double)counts[i]));
        path_close(&path);
        batten_path *result = smoothed(&path);
        assert_int_equal(lines_of(result), counts[i] <= 16 ? counts[i] : 0);
        assert_in_range(path_segment_count(result), 4, 16);
        batten_path_destroy(result);
        path_fini(&path);
    }
}

TEST(the_chosen_tolerance_holds_and_nothing_exact_grows)
{
    uint64_t seed = 3;
    size_t exact = 0;
    for (size_t round = 0; round < STROKE_KINDS * 60; round++) {
        const size_t count = 2 + (size_t)pow(random_between(&seed, 0, 11), 2);
        batten_path path = awkward_stroke(&seed, round % STROKE_KINDS, count, round % 3 == 0);
        const shake_verdict verdict = verdict_of(&path);
        batten_path *result = smoothed(&path);
        assert_at_most(sampled_distance(&path, result, verdict.tolerance / 500),
                       1.004 * verdict.tolerance);
        assert_true(verdict.shaky || path_segment_count(result) <= path_segment_count(&path));
        exact += !verdict.shaky;
        batten_path_destroy(result);
        path_fini(&path);
    }
    assert_in_range(exact, STROKE_KINDS * 6, STROKE_KINDS * 54);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(corners_are_kept_and_round_turns_get_none),
        cmocka_unit_test(a_blunt_tip_between_long_sides_is_a_corner),
        cmocka_unit_test(spirals_stay_round_in_the_fewest_segments),
        cmocka_unit_test(the_noise_that_is_measured_is_the_noise_that_was_added),
        cmocka_unit_test(fine_designs_are_not_taken_for_shake),
        cmocka_unit_test(tessellated_arcs_become_curves_between_sides_that_stay),
        cmocka_unit_test(a_fine_polygon_is_a_circle_and_a_coarse_one_is_meant),
        cmocka_unit_test(the_chosen_tolerance_holds_and_nothing_exact_grows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
