/* An edit that runs out of memory, at whichever allocation, leaves the drawing as it was. */
#include "../support/unit.h"

/* This test is linked with --wrap, to fail one allocation. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *old, size_t size) __asm__("__wrap_realloc");

static size_t allocations, doomed;

void *failing_malloc(size_t size)
{
    return ++allocations == doomed ? NULL : real_malloc(size);
}

void *failing_calloc(size_t count, size_t size)
{
    return ++allocations == doomed ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *old, size_t size)
{
    return ++allocations == doomed ? NULL : real_realloc(old, size);
}

static const char DOCUMENT[] =
    "<svg xmlns='http://www.w3.org/2000/svg' width='99mm' height='99mm' viewBox='0 0 99 99'>"
    "<text x='9' y='20' font-family='Absent'>l</text><path d='M9 30h60v2h-60zM9 40h20v20h-20z'/>"
    "<path d='M9 70Q50 99 90 70L80 60' fill='red' stroke='blue'/></svg>";

static batten_context *context;

typedef batten_status (*edit)(batten_drawing *drawing);

static batten_bytes written(const batten_drawing *drawing)
{
    batten_bytes bytes = {0};
    require(batten_drawing_write(context, drawing, BATTEN_FORMAT_SVG, NULL, &bytes) == BATTEN_OK);
    return bytes;
}

static void check(edit run)
{
    batten_drawing *drawing = NULL;
    require(batten_drawing_read(context, DOCUMENT, strlen(DOCUMENT), NULL, &drawing) == BATTEN_OK);
    const size_t shapes = batten_drawing_shape_count(drawing);
    size_t failures = 0;
    for (batten_status status = BATTEN_ERROR_MEMORY; status != BATTEN_OK; failures++) {
        allocations = 0;
        doomed = failures + 1;
        status = run(drawing);
        doomed = 0;
        batten_bytes now = written(drawing);
        assert_int_equal(strcmp(now.data, DOCUMENT) == 0, status != BATTEN_OK);
        if (status != BATTEN_OK) {
            assert_int_equal(status, BATTEN_ERROR_MEMORY);
            assert_int_equal(batten_drawing_shape_count(drawing), shapes);
        }
        batten_bytes_fini(&now);
    }
    assert_true(failures > 5);
    batten_drawing_destroy(drawing);
}

static batten_status outline(batten_drawing *drawing)
{
    return batten_drawing_outline(context, drawing, NULL, NULL);
}

static batten_status centerline(batten_drawing *drawing)
{
    return batten_drawing_centerline(context, drawing, NULL, NULL);
}

static batten_status flatten(batten_drawing *drawing)
{
    return batten_drawing_flatten(context, drawing, NULL, NULL);
}

static batten_status smooth(batten_drawing *drawing)
{
    batten_smooth_options options = batten_smooth_defaults();
    options.tolerance = 1;
    options.corner_angle = 180;
    return batten_drawing_smooth(context, drawing, &options, NULL);
}

TEST(a_failed_edit_changes_nothing)
{
    check(outline);
    check(centerline);
    check(flatten);
    check(smooth);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_failed_edit_changes_nothing)};
    context = batten_context_create();
    batten_context_set_jobs(context, 1);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    batten_context_destroy(context);
    return failures;
}
