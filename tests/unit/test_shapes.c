/* Building, listing and editing shapes, and cancelling, through batten.h alone. */
#include "../support/unit.h"

static batten_context *context;
static size_t warnings;

static const char DOCUMENT[] =
    "<svg xmlns='http://www.w3.org/2000/svg' width='90mm' height='90mm' viewBox='0 0 45 45'>"
    "<marker id='m'><path d='M0 0h1v1z'/></marker>"
    "<path id='a' d='M1 1C9 0 9 9 20 2L20.1 3L20 4L20.1 5L20 6' fill='none' stroke='red' "
    "stroke-dasharray='1 2 3'/><use href='#a' y='9'/>"
    "<path d='M20.2 6L30 9' fill='none' stroke='blue' marker-end='url(#m)'/>"
    "<path d='M1 30L9 31' fill='none' stroke='blue'/><path d='M9.1 31L20 30' fill='none' "
    "stroke='blue'/><path d='M5 40H40V41H5z'/></svg>";

static void count_warning(void *user, size_t line, const char *message)
{
    (void)user, (void)line, (void)message;
    warnings++;
}

static batten_drawing *read_document(void)
{
    batten_drawing *drawing = NULL;
    require(batten_drawing_read(context, DOCUMENT, sizeof DOCUMENT - 1, NULL, &drawing) ==
            BATTEN_OK);
    return drawing;
}

static batten_bytes written(const batten_drawing *drawing, bool plain)
{
    batten_write_options options = batten_write_defaults();
    batten_bytes text = {0};
    options.plain = plain;
    require(batten_drawing_write(context, drawing, BATTEN_FORMAT_SVG, &options, &text) ==
            BATTEN_OK);
    return text;
}

static void assert_same_text(batten_bytes a, batten_bytes b)
{
    assert_string_equal(a.data, b.data);
    batten_bytes_fini(&a);
    batten_bytes_fini(&b);
}

TEST(shapes_come_in_millimetres_and_rebuild_the_drawing)
{
    batten_drawing *source = read_document(), *rebuilt = NULL;
    require(batten_drawing_create(context, batten_drawing_page(source), &rebuilt) == BATTEN_OK);
    for (size_t i = 0; i < batten_drawing_shape_count(source); i++) {
        batten_shape shape;
        require(batten_drawing_get_shape(context, source, i, &shape) == BATTEN_OK);
        if (i == 0) {
            assert_string_equal(shape.id, "a");
            assert_near(shape.stroke_width, 2, 1e-12);
            assert_true(shape.stroke.red == 1 && shape.fill.alpha == 0);
            require(shape.dash_count == 6);
            assert_near(shape.dashes[2], 6, 1e-12);
            assert_near(point_distance(shape.path->points[0], (point){2, 2}), 0, 1e-12);
        }
        shape.id = i == 1 ? NULL : shape.id; /* a clone has its original's */
        assert_int_equal(batten_drawing_add_shape(context, source, &shape), BATTEN_ERROR_ARGUMENT);
        assert_int_equal(batten_drawing_add_shape(context, rebuilt, &shape), BATTEN_OK);
        batten_shape_fini(&shape);
    }
    assert_same_text(written(source, true), written(rebuilt, true));
    batten_drawing_destroy(source);
    batten_drawing_destroy(rebuilt);
}

TEST(a_bad_shape_is_refused_and_leaves_nothing)
{
    batten_drawing *drawing = NULL;
    assert_int_equal(batten_drawing_create(context, (point){0, 9}, &drawing),
                     BATTEN_ERROR_ARGUMENT);
    require(batten_drawing_create(context, (point){9, 9}, &drawing) == BATTEN_OK);
    const batten_bytes before = written(drawing, true);
    batten_shape good = batten_shape_defaults(), bad[7];
    require(batten_path_read(context, "M0 0h1", 0, &good.path) == BATTEN_OK);
    good.layer = "A";
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        bad[i] = good;
    bad[0].path = NULL;
    bad[1].fill.red = NAN;
    bad[2].stroke_width = -1;
    bad[3].cap = (batten_line_cap)3;
    bad[4].dash_count = bad[5].dash_count = 1;
    bad[5].dashes = (double[]){0};
    bad[6].id = "caf\xE9";
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(batten_drawing_add_shape(context, drawing, &bad[i]),
                         BATTEN_ERROR_ARGUMENT);
    assert_int_equal(batten_drawing_get_shape(context, drawing, 0, bad), BATTEN_ERROR_ARGUMENT);
    assert_same_text(before, written(drawing, true));
    batten_path_destroy(good.path);
    batten_drawing_destroy(drawing);
}

TEST(a_shape_can_be_added_again_with_its_borrowed_names)
{
    batten_drawing *drawing = NULL;
    batten_shape shape = batten_shape_defaults();
    shape.id = "an id";
    shape.layer = "Layer";
    require(batten_drawing_create(context, (point){9, 9}, &drawing) == BATTEN_OK);
    require(batten_path_read(context, "M0 0h1", 0, &shape.path) == BATTEN_OK);
    for (size_t i = 0; i < 100; i++) {
        require(batten_drawing_add_shape(context, drawing, &shape) == BATTEN_OK);
        batten_shape_fini(&shape);
        require(batten_drawing_get_shape(context, drawing, i, &shape) == BATTEN_OK);
    }
    assert_string_equal(shape.id, "an id");
    assert_int_equal(batten_drawing_select_layer(context, drawing, "Layer"), BATTEN_OK);
    batten_shape_fini(&shape);
    batten_drawing_destroy(drawing);
}

TEST(a_clone_follows_a_new_path_and_a_marker_takes_none)
{
    batten_drawing *drawing = read_document();
    batten_path *path = NULL;
    require(batten_path_read(context, "M10 20h4", 0, &path) == BATTEN_OK);
    assert_int_equal(batten_drawing_set_path(context, drawing, 3, path), BATTEN_ERROR_INPUT);
    assert_int_equal(batten_drawing_set_path(context, drawing, 2, path), BATTEN_ERROR_INPUT);
    warnings = 0;
    assert_int_equal(batten_drawing_set_path(context, drawing, 1, path), BATTEN_OK);
    assert_int_equal(warnings, 1);
    batten_bytes text = written(drawing, false);
    assert_non_null(strstr(text.data, "<path id='a' d='M5 1 L7 1' fill='none'"));
    batten_bytes_fini(&text);
    batten_path_destroy(path);
    batten_drawing_destroy(drawing);
}

TEST(opacity_is_in_the_alphas_and_a_paint_on_the_box_is_a_warning)
{
    static const char FADED[] =
        "<svg viewBox='0 0 9 9'><linearGradient id='g'><stop/><stop offset='1' "
        "stop-color='red'/></linearGradient>"
        "<g opacity='.5'><path d='M1 1H5V5Z' fill='url(#g)' stroke='red' opacity='.5'/></g></svg>";
    batten_drawing *drawing = NULL;
    batten_shape shape = batten_shape_defaults();
    require(batten_drawing_read(context, FADED, sizeof FADED - 1, NULL, &drawing) == BATTEN_OK);
    require(batten_drawing_get_shape(context, drawing, 0, &shape) == BATTEN_OK);
    assert_true(shape.fill.alpha == 0.25 && shape.stroke.alpha == 0.25);
    warnings = 0;
    assert_int_equal(batten_drawing_set_path(context, drawing, 0, shape.path), BATTEN_OK);
    assert_int_equal(warnings, 1);
    batten_shape_fini(&shape);
    batten_drawing_destroy(drawing);
}

enum { FLATTEN, SMOOTH, JOIN, SPLINE, SPLIT, CENTERLINE, OUTLINE, PLOT, PAINT, CALLS };

static batten_status make_call(int call, batten_drawing *drawing)
{
    batten_join_options joining = batten_join_defaults();
    joining.link = true;
    joining.gap = 1;
    batten_write_options small = batten_write_defaults();
    small.width = 200;
    batten_job *job = NULL;
    batten_bytes picture = {0};
    const batten_status status =
        call == FLATTEN      ? batten_drawing_flatten(context, drawing, NULL, NULL)
        : call == SMOOTH     ? batten_drawing_smooth(context, drawing, NULL, NULL)
        : call == JOIN       ? batten_drawing_join(context, drawing, &joining, NULL)
        : call == SPLINE     ? batten_drawing_spline(context, drawing, NULL, NULL)
        : call == SPLIT      ? batten_drawing_split(context, drawing, 0.5, NULL)
        : call == CENTERLINE ? batten_drawing_centerline(context, drawing, NULL, NULL)
        : call == OUTLINE    ? batten_drawing_outline(context, drawing, NULL, NULL)
        : call == PLOT
            ? batten_job_create(context, drawing, NULL, &job)
            : batten_drawing_write(context, drawing, BATTEN_FORMAT_PNG, &small, &picture);
    assert_true(status == BATTEN_OK || (!job && !picture.data));
    batten_job_destroy(job);
    batten_bytes_fini(&picture);
    return status;
}

/* Says yes once only, so a call that drops the answer is caught. */
static bool is_due(void *user)
{
    return (*(int *)user)-- == 0;
}

TEST(a_call_cancelled_at_any_moment_changes_nothing)
{
    for (int call = 0; call < 2 * CALLS; call++) {
        batten_context_set_jobs(context, call < CALLS ? 1 : 3);
        int moment = 0;
        for (bool finished = false; !finished; moment++) {
            batten_drawing *drawing = read_document(), *untouched = read_document();
            int left = moment;
            batten_context_on_cancel(context, is_due, &left);
            const batten_status status = make_call(call % CALLS, drawing);
            batten_context_on_cancel(context, NULL, NULL);
            finished = left >= 0;
            assert_int_equal(status, finished ? BATTEN_OK : BATTEN_ERROR_CANCELLED);
            for (int plain = 0; plain < 2 && !finished; plain++)
                assert_same_text(written(drawing, plain), written(untouched, plain));
            batten_drawing_destroy(drawing);
            batten_drawing_destroy(untouched);
        }
        assert_true(moment > (call < CALLS ? 2 : 1));
    }
}

int main(void)
{
    context = batten_context_create();
    batten_context_on_warning(context, count_warning, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_come_in_millimetres_and_rebuild_the_drawing),
        cmocka_unit_test(a_bad_shape_is_refused_and_leaves_nothing),
        cmocka_unit_test(a_shape_can_be_added_again_with_its_borrowed_names),
        cmocka_unit_test(a_clone_follows_a_new_path_and_a_marker_takes_none),
        cmocka_unit_test(opacity_is_in_the_alphas_and_a_paint_on_the_box_is_a_warning),
        cmocka_unit_test(a_call_cancelled_at_any_moment_changes_nothing)};
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    batten_context_destroy(context);
    return failed;
}
