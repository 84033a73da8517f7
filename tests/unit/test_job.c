/* The public interface to jobs and devices. */
#include "../support/unit.h"

typedef struct {
    batten_context *context;
    batten_drawing *drawing;
} fixture;

static fixture triangle(void)
{
    const point corners[] = {{0, 0}, {30, 0}, {30, 40}};
    batten_path path = {0};
    fixture made = {batten_context_create(), NULL};
    path_add_polyline(&path, corners, COUNT_OF(corners), true);
    require(made.context &&
            batten_drawing_from_path(made.context, &path, &made.drawing) == BATTEN_OK);
    path_fini(&path);
    return made;
}

static void fixture_fini(fixture used)
{
    batten_drawing_destroy(used.drawing);
    batten_context_destroy(used.context);
}

TEST(a_default_override_changes_only_what_is_set)
{
    fixture given = triangle();
    batten_shape fill = batten_shape_defaults();
    batten_path square = {0};
    path_add_box(&square, (box){{1, 1}, {9, 9}});
    fill.path = &square;
    fill.fill.alpha = 1;
    require(batten_drawing_add_shape(given.context, given.drawing, &fill) == BATTEN_OK);
    batten_pen_override twice = batten_pen_override_defaults();
    batten_pen_setting same = batten_pen_setting_defaults();
    twice.pen = same.pen = "1";
    twice.passes = 2;
    batten_plot_options options = batten_plot_defaults();
    options.hatch = 1;
    options.overrides = &twice;
    options.settings = &same;
    double drawn[2];
    for (size_t count = 0; count < 2; count++) {
        batten_job *job = NULL;
        options.override_count = options.setting_count = count;
        require(batten_job_create(given.context, given.drawing, &options, &job) == BATTEN_OK);
        drawn[count] = batten_job_measure(job, 0).drawn;
        batten_job_destroy(job);
    }
    assert_true(drawn[0] > 120 + 32 + 50);
    assert_near(drawn[1], 2 * drawn[0], 1e-6);
    path_fini(&square);
    fixture_fini(given);
}

TEST(a_job_outlives_its_drawing_and_its_device)
{
    fixture given = triangle();
    batten_device *device = NULL;
    batten_job *job = NULL;
    batten_bytes bytes = {0};
    batten_plot_options options = batten_plot_defaults();
    require(batten_device_load(given.context, "hpgl", &device) == BATTEN_OK);
    options.device = device;
    require(batten_job_create(given.context, given.drawing, &options, &job) == BATTEN_OK);
    batten_device_destroy(device);
    batten_drawing_destroy(given.drawing);
    given.drawing = NULL;
    assert_int_equal(batten_job_pen_count(job), 1);
    assert_string_equal(batten_job_pen_name(job, 1), "#000000");
    assert_near(batten_job_measure(job, 1).drawn, 120, 0.05);
    require(batten_job_write(given.context, job, 0, BATTEN_FORMAT_HPGL, NULL, &bytes) == BATTEN_OK);
    assert_non_null(strstr(bytes.data, "SP1;"));
    batten_bytes_fini(&bytes);
    batten_job_destroy(job);
    fixture_fini(given);
}

TEST(asking_for_what_a_job_lacks_is_an_error)
{
    const fixture given = triangle();
    batten_job *job = NULL;
    batten_bytes bytes = {0};
    require(batten_job_create(given.context, given.drawing, NULL, &job) == BATTEN_OK);
    assert_null(batten_job_pen_name(job, 0));
    assert_null(batten_job_pen_name(job, 2));
    assert_int_equal(batten_job_measure(job, 2).strokes, 0);
    assert_int_equal(batten_job_write(given.context, job, 0, BATTEN_FORMAT_GCODE, NULL, &bytes),
                     BATTEN_ERROR_ARGUMENT);
    assert_int_equal(batten_job_write(given.context, job, 2, BATTEN_FORMAT_SVG, NULL, &bytes),
                     BATTEN_ERROR_ARGUMENT);
    assert_null(bytes.data);
    require(batten_job_write(given.context, job, 1, BATTEN_FORMAT_SVG, NULL, &bytes) == BATTEN_OK);
    assert_non_null(strstr(bytes.data, "<path"));
    batten_bytes_fini(&bytes);
    batten_job_destroy(job);
    fixture_fini(given);
}

TEST(no_number_may_be_nan_or_infinite)
{
    const fixture given = triangle();
    batten_plot_options options;
    batten_pen_setting setting;
    double *const numbers[] = {&options.tolerance,  &options.hatch,   &options.hatch_angle,
                               &options.min_length, &options.paper.x, &options.paper.y,
                               &options.margin,     &options.scale,   &options.rotate,
                               &options.join,       &setting.feed,    &setting.power};
    for (size_t i = 0; i < 2 * COUNT_OF(numbers); i++) {
        batten_job *job = NULL;
        options = batten_plot_defaults();
        setting = (batten_pen_setting){NULL, -1, -1};
        options.settings = &setting;
        options.setting_count = 1;
        *numbers[i / 2] = i % 2 ? NAN : INFINITY;
        assert_int_equal(batten_job_create(given.context, given.drawing, &options, &job),
                         BATTEN_ERROR_ARGUMENT);
        assert_null(job);
    }
    fixture_fini(given);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_default_override_changes_only_what_is_set),
        cmocka_unit_test(a_job_outlives_its_drawing_and_its_device),
        cmocka_unit_test(asking_for_what_a_job_lacks_is_an_error),
        cmocka_unit_test(no_number_may_be_nan_or_infinite)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
