/* A long stroke is fitted in pieces: the seams do not show, and the threads do not matter. */
#include "../support/strokes.h"

enum { SAMPLES = 8400 };

typedef struct {
    size_t reports, cancel_after; /* 0 for never */
    double done;
    const char *stage;
} watcher;

static void on_progress(void *user, const char *stage, double done)
{
    watcher *seen = user;
    assert_at_most(seen->stage == stage ? seen->done : 0, done);
    assert_at_most(done, 1);
    *seen = (watcher){seen->reports + 1, seen->cancel_after, done, stage};
}

static bool on_cancel(void *user)
{
    const watcher *seen = user;
    return seen->cancel_after > 0 && seen->reports >= seen->cancel_after;
}

static batten_context *watched_context(size_t jobs, watcher *seen)
{
    batten_context *context = batten_context_create();
    require(context);
    batten_context_set_jobs(context, jobs);
    batten_context_on_progress(context, on_progress, seen);
    batten_context_on_cancel(context, on_cancel, seen);
    return context;
}

static batten_path *smoothed(const batten_path *path, batten_smooth_options options, size_t jobs)
{
    watcher seen = {0};
    batten_context *context = watched_context(jobs, &seen);
    batten_path *result = NULL;
    require(batten_path_smooth(context, path, &options, &result) == BATTEN_OK);
    batten_context_destroy(context);
    return result;
}

TEST(the_promises_hold_across_seams_on_any_number_of_threads)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < 4; round++) {
        const batten_smooth_options options = within(round < 3 ? 1 : 0.2, CONTINUITIES[round]);
        batten_path rough = awkward_stroke(&seed, round % 2, SAMPLES, round >= 2);
        batten_path *one = smoothed(&rough, options, 1), *three = smoothed(&rough, options, 3);
        require(one->point_count == three->point_count);
        assert_memory_equal(one->points, three->points, one->point_count * sizeof *one->points);
        batten_context *context = batten_context_create();
        double distance = INFINITY;
        require(batten_path_distance(context, &rough, one, options.tolerance / 200, &distance) ==
                BATTEN_OK);
        assert_at_most(distance, 1.005 * options.tolerance);
        assert_at_most(measure_joins(one, options.continuity, 30).defect, options.tolerance / 20);
        batten_context_destroy(context);
        batten_path_destroy(one);
        batten_path_destroy(three);
        path_fini(&rough);
    }
}

/* With as many samples on each side, even pieces of the first square would meet at its corners. */
TEST(seams_leave_no_nodes_on_straight_sides)
{
    uint64_t seed = 2;
    for (size_t round = 0; round < 2; round++) {
        const double width = 2100 + 700 * (double)round;
        const point corners[] = {{0, 0}, {width, 0}, {width, 2100}, {0, 2100}};
        batten_path rough = rough_polygon(&seed, corners, 4, true, 1, 0.3);
        batten_path *result = smoothed(&rough, within(1, BATTEN_G2), 2);
        assert_int_equal(path_segment_count(result), 4);
        assert_false(path_has_curves(result));
        batten_path_destroy(result);
        path_fini(&rough);
    }
}

TEST(one_stroke_reports_progress_and_can_be_cancelled)
{
    uint64_t seed = 3;
    batten_path rough = awkward_stroke(&seed, 0, SAMPLES, false);
    const batten_smooth_options options = within(1, BATTEN_G1);
    for (size_t cancel_after = 0; cancel_after <= 2; cancel_after += 2) {
        const batten_status wanted = cancel_after ? BATTEN_ERROR_CANCELLED : BATTEN_OK;
        watcher seen = {.cancel_after = cancel_after};
        batten_context *context = watched_context(1, &seen);
        batten_path *result = NULL;
        assert_int_equal(batten_path_smooth(context, &rough, &options, &result), wanted);
        assert_int_equal(seen.reports, cancel_after ? 2 : 4);
        assert_near(seen.done, cancel_after ? 0.5 : 1, 1e-9);
        assert_int_equal(result == NULL, cancel_after > 0);

        batten_drawing *drawing = NULL;
        batten_path *after = NULL;
        require(batten_drawing_from_path(context, &rough, &drawing) == BATTEN_OK);
        seen = (watcher){.cancel_after = cancel_after};
        assert_int_equal(batten_drawing_smooth(context, drawing, &options, NULL), wanted);
        assert_in_range(seen.reports, cancel_after ? 2 : 4, cancel_after ? 2 : 20);
        require(batten_drawing_to_path(context, drawing, &after) == BATTEN_OK);
        assert_int_equal(after->point_count == rough.point_count, cancel_after > 0);
        batten_path_destroy(after);
        batten_drawing_destroy(drawing);
        batten_path_destroy(result);
        batten_context_destroy(context);
    }
    path_fini(&rough);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_promises_hold_across_seams_on_any_number_of_threads),
        cmocka_unit_test(seams_leave_no_nodes_on_straight_sides),
        cmocka_unit_test(one_stroke_reports_progress_and_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
