/* Smoothing while the pen moves keeps the promises of smoothing, in bounded memory and lag. */
#include "../support/strokes.h"

/* This test is linked with --wrap, to watch allocations and to fail one. */
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *watched_realloc(void *old, size_t size) __asm__("__wrap_realloc");
void *watched_calloc(size_t count, size_t size) __asm__("__wrap_calloc");

static size_t allocations, doomed, bytes_asked;

void *watched_realloc(void *old, size_t size)
{
    bytes_asked += size;
    return ++allocations == doomed ? NULL : real_realloc(old, size);
}

void *watched_calloc(size_t count, size_t size)
{
    bytes_asked += count * size;
    return ++allocations == doomed ? NULL : real_calloc(count, size);
}

static batten_context *context;

static batten_stroke_smoother *created(batten_smooth_options options)
{
    batten_stroke_smoother *stream = NULL;
    require(batten_stroke_smoother_create(context, &options, &stream) == BATTEN_OK);
    return stream;
}

static void push_and_take(batten_stroke_smoother *stream, point sample, batten_path *ink)
{
    require(batten_stroke_smoother_push(context, stream, sample) == BATTEN_OK);
    require(batten_stroke_smoother_take(context, stream, ink) == BATTEN_OK);
    assert_in_range(path_segment_count(batten_stroke_smoother_tail(stream)), 0,
                    BATTEN_MOST_TAIL_SEGMENTS);
}

static void finish_and_take(batten_stroke_smoother *stream, batten_path *ink)
{
    require(batten_stroke_smoother_finish(context, stream) == BATTEN_OK);
    require(batten_stroke_smoother_take(context, stream, ink) == BATTEN_OK);
    assert_int_equal(batten_stroke_smoother_tail(stream)->verb_count, 0);
}

static batten_path streamed(const batten_path *rough, batten_smooth_options options)
{
    batten_stroke_smoother *stream = created(options);
    batten_path ink = {0};
    for (size_t i = 0; i < rough->point_count; i++)
        push_and_take(stream, rough->points[i], &ink);
    finish_and_take(stream, &ink);
    batten_stroke_smoother_destroy(stream);
    return ink;
}

static void check_promises(const batten_path *rough, const batten_path *ink,
                           batten_smooth_options options)
{
    assert_int_equal(path_subpath_count(ink), 1);
    assert_at_most(sampled_distance(rough, ink, options.tolerance / 200), 1.01 * options.tolerance);
    assert_at_most(measure_joins(ink, options.continuity, options.corner_angle).defect,
                   options.tolerance / 20);
    assert_true(point_equal(ink->points[0], rough->points[0]));
    assert_true(point_equal(path_end(ink), path_end(rough)));
}

static void assert_same(const batten_path *a, const batten_path *b)
{
    require(a->verb_count == b->verb_count && a->point_count == b->point_count);
    assert_memory_equal(a->verbs, b->verbs, a->verb_count);
    assert_memory_equal(a->points, b->points, a->point_count * sizeof *a->points);
}

TEST(the_promises_hold_on_awkward_strokes)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < STROKE_KINDS * 4 * 5; round++) {
        const size_t count = 2 + (size_t)pow(200, random_between(&seed, 0.3, 1));
        batten_path rough = awkward_stroke(&seed, round % STROKE_KINDS, count, false);
        batten_smooth_options options =
            within(pow(10, random_between(&seed, -2, 0.5)), CONTINUITIES[round % 4]);
        const double angles[] = {30, 30, 180, 90, 5};
        options.corner_angle = angles[round % COUNT_OF(angles)];
        batten_path ink = streamed(&rough, options);
        check_promises(&rough, &ink, options);
        path_fini(&ink);
        path_fini(&rough);
    }
}

TEST(the_tail_leads_from_the_final_segments_to_the_pen)
{
    uint64_t seed = 2;
    batten_path rough = awkward_stroke(&seed, 0, 300, false), ink = {0};
    batten_stroke_smoother *stream = created(within(0.2, BATTEN_G2));
    for (uint32_t i = 0; i < rough.point_count; i++) {
        push_and_take(stream, rough.points[i], &ink);
        const batten_path *tail = batten_stroke_smoother_tail(stream);
        assert_true(
            point_equal(tail->points[0], ink.verb_count ? path_end(&ink) : rough.points[0]));
        assert_true(point_equal(path_end(tail), rough.points[i]));
        if (i % 37 != 36)
            continue;
        batten_path so_far = {0}, shown = {0};
        path_add_polyline(&so_far, rough.points, i + 1, false);
        path_add_path(&shown, &ink);
        path_add_path(&shown, tail);
        assert_at_most(sampled_distance(&so_far, &shown, 0.001), 0.202);
        path_fini(&so_far);
        path_fini(&shown);
    }
    assert_in_range(path_segment_count(&ink), 20, 150);
    batten_stroke_smoother_destroy(stream);
    path_fini(&ink);
    path_fini(&rough);
}

TEST(neither_taking_nor_earlier_strokes_change_a_stroke)
{
    uint64_t seed = 3;
    batten_stroke_smoother *stream = created(within(0.3, BATTEN_C2));
    batten_path apart = {0}, together = {0};
    for (size_t kind = 0; kind < STROKE_KINDS; kind++) {
        batten_path rough = awkward_stroke(&seed, kind, 150, false);
        batten_path ink = streamed(&rough, within(0.3, BATTEN_C2));
        path_add_path(&apart, &ink);
        for (size_t i = 0; i < rough.point_count; i++)
            require(batten_stroke_smoother_push(context, stream, rough.points[i]) == BATTEN_OK);
        require(batten_stroke_smoother_finish(context, stream) == BATTEN_OK);
        path_fini(&ink);
        path_fini(&rough);
    }
    finish_and_take(stream, &together);
    assert_same(&apart, &together);
    batten_stroke_smoother_destroy(stream);
    path_fini(&apart);
    path_fini(&together);
}

TEST(a_rough_zigzag_keeps_its_corners_and_gets_few_segments)
{
    enum { SIDES = 30 };
    uint64_t seed = 4;
    point corners[SIDES + 1];
    for (size_t i = 0; i <= SIDES; i++)
        corners[i] = (point){40 * (double)i, i % 2 ? random_between(&seed, 20, 60) : 0};
    for (size_t i = 0; i < COUNT_OF(CONTINUITIES); i++) {
        batten_path rough = rough_polygon(&seed, corners, SIDES + 1, false, 1.5, 0.4);
        batten_path ink = streamed(&rough, within(1, CONTINUITIES[i]));
        check_promises(&rough, &ink, within(1, CONTINUITIES[i]));
        assert_int_equal(measure_joins(&ink, BATTEN_G1, 10).corners, SIDES - 1);
        assert_in_range(path_segment_count(&ink), SIDES, SIDES * 6 / 5);
        path_fini(&ink);
        path_fini(&rough);
    }
}

TEST(there_are_hardly_more_segments_than_in_the_whole)
{
    uint64_t seed = 5;
    for (size_t i = 0; i < COUNT_OF(CONTINUITIES); i++) {
        const batten_smooth_options options = within(1, CONTINUITIES[i]);
        batten_path rough = rough_arc(&seed, 30, 20, 2, 0.4), *whole = NULL;
        batten_path ink = streamed(&rough, options);
        require(batten_path_smooth(context, &rough, &options, &whole) == BATTEN_OK);
        assert_in_range(path_segment_count(&ink), 20, path_segment_count(whole) * 6 / 5);
        batten_path_destroy(whole);
        path_fini(&ink);
        path_fini(&rough);
    }
}

/* A pen that rests, that trembles in one place, and that runs along a line. */
TEST(memory_does_not_grow_with_an_endless_stroke)
{
    enum { SAMPLES = 30000 };
    for (size_t kind = 0; kind < 3; kind++) {
        uint64_t seed = 6;
        batten_stroke_smoother *stream = created(within(1, CONTINUITIES[kind + 1]));
        batten_path ink = {0};
        size_t segments = 0;
        for (size_t i = 0; i < SAMPLES; i++) {
            const point samples[] = {{5, 5}, random_point(&seed, -0.3, 0.3), {(double)i, 0}};
            bytes_asked = i == SAMPLES / 2 ? 0 : bytes_asked;
            push_and_take(stream, samples[kind], &ink);
            segments += path_segment_count(&ink);
            path_clear(&ink);
        }
        assert_in_range(bytes_asked, 0, 4096);
        assert_in_range(segments, 0, SAMPLES / 100);
        batten_stroke_smoother_destroy(stream);
        path_fini(&ink);
    }
}

TEST(a_dot_is_a_line_of_no_length)
{
    batten_stroke_smoother *stream = created(within(1, BATTEN_G2));
    batten_path ink = {0};
    finish_and_take(stream, &ink);
    assert_int_equal(ink.verb_count, 0);
    for (size_t dots = 1; dots <= 2; dots++) {
        push_and_take(stream, (point){3, 4}, &ink);
        finish_and_take(stream, &ink);
        assert_int_equal(path_subpath_count(&ink), dots);
        assert_int_equal(ink.point_count, 2 * dots);
        assert_true(point_equal(path_end(&ink), (point){3, 4}));
    }
    batten_stroke_smoother_destroy(stream);
    path_fini(&ink);
}

TEST(bad_options_and_samples_are_refused)
{
    batten_smooth_options bad[] = {within(0, BATTEN_G2), within(-1, BATTEN_G2),
                                   within(NAN, BATTEN_G2), within(1, BATTEN_G2)};
    bad[3].close_gap = 1;
    batten_stroke_smoother *stream = NULL;
    for (size_t i = 0; i <= COUNT_OF(bad); i++)
        assert_int_equal(
            batten_stroke_smoother_create(context, i < COUNT_OF(bad) ? &bad[i] : NULL, &stream),
            BATTEN_ERROR_ARGUMENT);
    assert_null(stream);
    stream = created(within(1e-3, BATTEN_G2));
    assert_int_equal(batten_stroke_smoother_push(context, stream, (point){0, NAN}),
                     BATTEN_ERROR_ARGUMENT);
    assert_int_equal(batten_stroke_smoother_push(context, stream, (point){1e10, 0}),
                     BATTEN_ERROR_LIMIT);
    assert_int_equal(batten_stroke_smoother_tail(stream)->verb_count, 0);
    batten_stroke_smoother_destroy(stream);
}

#define TWICE_IF_NEEDED(call)                                                                      \
    do {                                                                                           \
        const batten_status first = (call);                                                        \
        failures += first == BATTEN_ERROR_MEMORY;                                                  \
        require(first == BATTEN_OK || (call) == BATTEN_OK);                                        \
    } while (0)

TEST(a_call_that_runs_out_of_memory_can_be_made_again)
{
    uint64_t seed = 7;
    for (size_t kind = 0; kind <= 2; kind += 2) {
        batten_smooth_options options = within(kind ? 0.02 : 0.2, BATTEN_C2);
        options.corner_angle = kind ? 180 : 30;
        batten_path rough = awkward_stroke(&seed, kind, kind ? 30 : 120, false);
        allocations = 0;
        batten_path wanted = streamed(&rough, options);
        const size_t all = allocations;
        assert_in_range(all, 10, 100);
        for (doomed = 1; doomed <= all; doomed++) {
            batten_stroke_smoother *stream = NULL;
            batten_path ink = {0};
            size_t failures = allocations = 0;
            TWICE_IF_NEEDED(batten_stroke_smoother_create(context, &options, &stream));
            for (size_t i = 0; i <= rough.point_count; i++) {
                TWICE_IF_NEEDED(i < rough.point_count
                                    ? batten_stroke_smoother_push(context, stream, rough.points[i])
                                    : batten_stroke_smoother_finish(context, stream));
                TWICE_IF_NEEDED(batten_stroke_smoother_take(context, stream, &ink));
            }
            assert_int_equal(failures, 1);
            assert_same(&ink, &wanted);
            batten_stroke_smoother_destroy(stream);
            path_fini(&ink);
        }
        doomed = 0;
        path_fini(&wanted);
        path_fini(&rough);
    }
}

/* It is here for the wrapped allocator. */
TEST(a_long_stroke_in_pieces_reports_each_failed_allocation)
{
    uint64_t seed = 8;
    const point corners[] = {{0, 0}, {3000, 0}, {3000, 5300}};
    batten_path rough = rough_polygon(&seed, corners, 3, false, 1, 0), *result = NULL;
    const batten_smooth_options options = within(1, BATTEN_G1);
    batten_context_set_jobs(context, 1);
    for (doomed = 1;; doomed++) {
        allocations = 0;
        const batten_status status = batten_path_smooth(context, &rough, &options, &result);
        if (allocations < doomed)
            break;
        assert_int_equal(status, BATTEN_ERROR_MEMORY);
    }
    assert_in_range(doomed, 10, 100);
    doomed = 0;
    require(result);
    assert_int_equal(path_segment_count(result), 2);
    batten_path_destroy(result);
    path_fini(&rough);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_promises_hold_on_awkward_strokes),
        cmocka_unit_test(the_tail_leads_from_the_final_segments_to_the_pen),
        cmocka_unit_test(neither_taking_nor_earlier_strokes_change_a_stroke),
        cmocka_unit_test(a_rough_zigzag_keeps_its_corners_and_gets_few_segments),
        cmocka_unit_test(there_are_hardly_more_segments_than_in_the_whole),
        cmocka_unit_test(memory_does_not_grow_with_an_endless_stroke),
        cmocka_unit_test(a_dot_is_a_line_of_no_length),
        cmocka_unit_test(bad_options_and_samples_are_refused),
        cmocka_unit_test(a_call_that_runs_out_of_memory_can_be_made_again),
        cmocka_unit_test(a_long_stroke_in_pieces_reports_each_failed_allocation),
    };
    context = batten_context_create();
    const int failed = context ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
    batten_context_destroy(context);
    return failed;
}
