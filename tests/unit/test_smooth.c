/* Smoothing keeps its promises on every kind of stroke, and finds the shape under the noise. */
#include "../support/strokes.h"

static batten_status try_smooth(const batten_path *path, batten_smooth_options options,
                                batten_path **result)
{
    batten_context *context = batten_context_create();
    const batten_status status = batten_path_smooth(context, path, &options, result);
    batten_context_destroy(context);
    return status;
}

static batten_path *smoothed(const batten_path *path, batten_smooth_options options)
{
    batten_path *result = NULL;
    require(try_smooth(path, options, &result) == BATTEN_OK);
    return result;
}

static bool is_closed(const batten_path *path)
{
    return path->verbs[path->verb_count - 1] == VERB_CLOSE;
}

/* The same, with every promise checked. */
static batten_path *checked(const batten_path *path, batten_smooth_options options)
{
    batten_path *result = smoothed(path, options);
    const double tolerance = options.tolerance;
    assert_at_most(sampled_distance(path, result, tolerance / 500), 1.004 * tolerance);
    assert_at_most(measure_joins(result, options.continuity, options.corner_angle).defect,
                   tolerance / 20);
    assert_int_equal(is_closed(result), is_closed(path));
    assert_true(is_closed(path) || (point_equal(result->points[0], path->points[0]) &&
                                    point_equal(path_end(result), path_end(path))));
    return result;
}

static size_t corners_of(const batten_path *path)
{
    return measure_joins(path, BATTEN_G1, 10).corners;
}

static double farthest_from_circle(const batten_path *path, double radius)
{
    double farthest = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        for (segment seg = {0}; subpath_next_segment(sub, &seg);)
            for (int i = 0; i < 20; i++)
                farthest = greater(farthest,
                                   fabs(point_length(cubic_point(seg.curve, i / 20.0)) - radius));
    return farthest;
}

TEST(the_promises_hold_on_awkward_strokes)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < STROKE_KINDS * 4 * 40; round++) {
        const size_t count = 1 + (size_t)pow(70, random_between(&seed, 0, 1));
        const bool closed = random_between(&seed, 0, 1) < 0.4;
        batten_path path = awkward_stroke(&seed, round % STROKE_KINDS, count, closed);
        batten_smooth_options options =
            within(pow(10, random_between(&seed, -2.5, 1)), CONTINUITIES[round % 4]);
        const double angles[] = {30, 30, 180, 90, 5};
        options.corner_angle = angles[round % COUNT_OF(angles)];
        batten_path_destroy(checked(&path, options));
        path_fini(&path);
    }
}

TEST(the_promises_hold_on_curves)
{
    uint64_t seed = 2;
    for (size_t round = 0; round < 60; round++) {
        batten_path path = {0};
        path_move_to(&path, random_point(&seed, 0, 10));
        for (size_t i = 0; i <= round % 3; i++) {
            const point first = random_point(&seed, 0, 10), second = random_point(&seed, 0, 10);
            path_cubic_to(&path, first, second, random_point(&seed, 0, 10));
        }
        if (round % 5 == 0)
            path_close(&path);
        batten_smooth_options options =
            within(pow(10, random_between(&seed, -2, 0)), CONTINUITIES[round % 4]);
        options.corner_angle = round % 7 < 3 ? 180 : 30;
        batten_path_destroy(checked(&path, options));
        path_fini(&path);
    }
}

TEST(a_long_loop_is_joined_all_the_way_round)
{
    for (size_t i = 0; i < COUNT_OF(CONTINUITIES); i++) {
        batten_path path = {0};
        path_move_to(&path, (point){100, 0});
        for (int k = 1; k < 1500; k++) {
            const double angle = 2 * PI * k / 1500, radius = 100 + 3 * sin(40 * angle);
            path_line_to(&path, (point){radius * cos(angle), radius * sin(angle)});
        }
        path_close(&path);
        batten_path *result = checked(&path, within(0.05, CONTINUITIES[i]));
        assert_int_equal(corners_of(result), 0);
        assert_in_range(path_segment_count(result), 40, 8 * 40);
        batten_path_destroy(result);
        path_fini(&path);
    }
}

TEST(a_rough_square_becomes_four_lines)
{
    const point corners[] = {{0, 0}, {80, 10}, {70, 90}, {-10, 80}};
    batten_path square = {0};
    path_add_polyline(&square, corners, 4, true);
    uint64_t seed = 3;
    for (size_t i = 0; i < COUNT_OF(CONTINUITIES); i++) {
        batten_path path = rough_polygon(&seed, corners, 4, true, 1.5, 0.4);
        batten_path *result = checked(&path, within(1, CONTINUITIES[i]));
        assert_int_equal(path_segment_count(result), 4);
        assert_false(path_has_curves(result));
        assert_at_most(sampled_distance(&square, result, 0.001), 0.3);
        batten_path_destroy(result);
        path_fini(&path);
    }
    path_fini(&square);
}

TEST(a_rough_circle_becomes_round)
{
    uint64_t seed = 4;
    for (size_t i = 0; i < 2 * COUNT_OF(CONTINUITIES); i++) {
        batten_path path = rough_arc(&seed, 50, i < 4 ? 1 : -1, 1.5, 0.5);
        path_close(&path);
        batten_path *result = checked(&path, within(1, CONTINUITIES[i % 4]));
        assert_at_most(farthest_from_circle(result, 50), 0.15);
        assert_in_range(path_segment_count(result), 4, 8);
        batten_path_destroy(result);
        path_fini(&path);
    }
}

TEST(a_pixel_staircase_is_one_line)
{
    for (int run = 1; run < 8; run++) {
        batten_path path = {0};
        path_move_to(&path, (point){0, 0});
        for (int i = 0; i < 30; i++) {
            path_line_to(&path, (point){(i + 0.5) * run, i});
            path_line_to(&path, (point){(i + 0.5) * run, i + 1});
        }
        path_line_to(&path, (point){30 * run, 30});
        batten_path *result = checked(&path, within(1, BATTEN_G2));
        assert_int_equal(path_segment_count(result), 1);
        assert_false(path_has_curves(result));
        batten_path_destroy(result);
        path_fini(&path);
    }
}

TEST(a_low_wave_gets_no_corner)
{
    uint64_t seed = 9;
    size_t corners = 0;
    for (size_t round = 0; round < 20; round++) {
        batten_path path = {0};
        path_move_to(&path, (point){0, 0});
        for (int x = 2; x < 170; x += 2) /* eight crests and troughs */
            path_line_to(&path,
                         point_add((point){x, 3 * sin(x * 0.15)}, random_point(&seed, -0.3, 0.3)));
        batten_path *result = checked(&path, within(1, BATTEN_G2));
        corners += corners_of(result);
        batten_path_destroy(result);
        path_fini(&path);
    }
    assert_int_equal(corners, 0);
}

TEST(the_corner_angle_decides_what_stays_sharp)
{
    const point corners[] = {{0, 0}, {50, 0}, {90, 40}, {50, 80}}; /* turns of 45 and 90 degrees */
    const double angles[] = {30, 60, 120, 180};
    const size_t wanted[] = {2, 1, 0, 0};
    uint64_t seed = 5;
    batten_path path = rough_polygon(&seed, corners, 4, false, 1, 0.1);
    for (size_t i = 0; i < COUNT_OF(angles); i++) {
        batten_smooth_options options = within(0.5, BATTEN_G2);
        options.corner_angle = angles[i];
        batten_path *result = checked(&path, options);
        assert_int_equal(corners_of(result), wanted[i]);
        batten_path_destroy(result);
    }
    path_fini(&path);
}

TEST(scaling_and_rotating_the_input_does_the_same_to_the_result)
{
    const matrix move = matrix_multiply(matrix_rotation(37), (matrix){3.7, 0, 0, 3.7, 11, -5});
    uint64_t seed = 6;
    for (size_t round = 0; round < 48; round++) {
        batten_path path = awkward_stroke(&seed, round / 4 % 2, 80, round % 3 == 0);
        batten_path *first = smoothed(&path, within(1, CONTINUITIES[round % 4]));
        path_transform(&path, move);
        path_transform(first, move);
        batten_path *second = smoothed(&path, within(3.7, CONTINUITIES[round % 4]));
        assert_int_equal(first->point_count, second->point_count);
        for (size_t i = 0; i < first->point_count; i++)
            assert_at_most(point_distance(first->points[i], second->points[i]), 0.001);
        batten_path_destroy(first);
        batten_path_destroy(second);
        path_fini(&path);
    }
}

TEST(what_cannot_be_improved_is_left_as_it_is)
{
    batten_path path = {0};
    path_move_to(&path, (point){5, 5}); /* a lone move, a dot, a line, a triangle and an S */
    path_add_polyline(&path, (const point[]){{1, 1}, {1, 1}}, 2, false);
    path_add_polyline(&path, (const point[]){{1, 1}, {9, 2}}, 2, false);
    path_add_polyline(&path, (const point[]){{0, 0}, {20, 0}, {7, 13}}, 3, true);
    path_move_to(&path, (point){0, 0});
    path_cubic_to(&path, (point){0, 20}, (point){10, 20}, (point){10, 0});
    path_cubic_to(&path, (point){10, -30}, (point){40, -30}, (point){40, 0});
    batten_path *result = smoothed(&path, within(0.1, BATTEN_G1));
    require(result->point_count == path.point_count && result->verb_count == path.verb_count);
    assert_memory_equal(result->points, path.points, path.point_count * sizeof *path.points);
    assert_memory_equal(result->verbs, path.verbs, path.verb_count);
    batten_path_destroy(result);
    batten_path_destroy(checked(&path, within(0.1, BATTEN_C2))); /* which the S is not */
    path_fini(&path);
}

TEST(a_gap_or_an_overlap_closes_without_a_kink)
{
    const double turns[] = {0.985, 1.015, 0.9}; /* ends about 5, 5 and 31 apart */
    uint64_t seed = 7;
    for (size_t i = 0; i < COUNT_OF(turns); i++) {
        batten_path path = rough_arc(&seed, 50, turns[i], 1, 0.2);
        batten_smooth_options options = within(0.6, BATTEN_G2);
        options.close_gap = 8;
        batten_path *result = smoothed(&path, options);
        assert_int_equal(is_closed(result), i < 2);
        assert_int_equal(corners_of(result), 0);
        assert_at_most(farthest_from_circle(result, 50), 0.5);
        batten_path_destroy(result);
        path_fini(&path);
    }
}

TEST(the_chosen_tolerance_follows_the_noise)
{
    const double jitters[] = {0.01, 0.1, 0.5};
    uint64_t seed = 8;
    for (size_t i = 0; i < COUNT_OF(jitters); i++) {
        batten_path path = rough_arc(&seed, 100, 0.8, 6 * jitters[i], jitters[i]);
        batten_path *result = smoothed(&path, batten_smooth_defaults());
        assert_at_most(farthest_from_circle(result, 100), 3 * jitters[i]);
        assert_in_range(path_segment_count(result), 2, 30);
        assert_int_equal(corners_of(result), 0);
        batten_path_destroy(result);
        path_fini(&path);
    }
}

TEST(impossible_requests_are_refused)
{
    batten_path path = {0}, *result = NULL;
    path_add_polyline(&path, (const point[]){{0, 0}, {1e6, 0}, {1e6, 1}}, 3, false);
    batten_smooth_options wrong[8];
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        wrong[i] = batten_smooth_defaults();
    wrong[0].tolerance = -1;
    wrong[1].tolerance = NAN;
    wrong[2].strength = 0;
    wrong[3].strength = INFINITY;
    wrong[4].corner_angle = 181;
    wrong[5].corner_angle = NAN;
    wrong[6].close_gap = -1;
    wrong[7].continuity = (batten_continuity)4;
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_int_equal(try_smooth(&path, wrong[i], &result), BATTEN_ERROR_ARGUMENT);
    assert_int_equal(try_smooth(&path, within(1e-9, BATTEN_G2), &result), BATTEN_ERROR_LIMIT);
    for (size_t i = 0; i < 500; i++)
        path_cubic_to(&path, (point){0, 1e6}, (point){-1e6, 0}, (point){1e6, 1});
    assert_int_equal(try_smooth(&path, within(1e-4, BATTEN_G2), &result), BATTEN_ERROR_LIMIT);
    assert_null(result);
    path_fini(&path);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_promises_hold_on_awkward_strokes),
        cmocka_unit_test(the_promises_hold_on_curves),
        cmocka_unit_test(a_long_loop_is_joined_all_the_way_round),
        cmocka_unit_test(a_rough_square_becomes_four_lines),
        cmocka_unit_test(a_rough_circle_becomes_round),
        cmocka_unit_test(a_pixel_staircase_is_one_line),
        cmocka_unit_test(a_low_wave_gets_no_corner),
        cmocka_unit_test(the_corner_angle_decides_what_stays_sharp),
        cmocka_unit_test(scaling_and_rotating_the_input_does_the_same_to_the_result),
        cmocka_unit_test(what_cannot_be_improved_is_left_as_it_is),
        cmocka_unit_test(a_gap_or_an_overlap_closes_without_a_kink),
        cmocka_unit_test(the_chosen_tolerance_follows_the_noise),
        cmocka_unit_test(impossible_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
