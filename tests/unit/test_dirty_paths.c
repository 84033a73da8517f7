/* Every operation on long paths that are dirty as programs leave them. Dirt that does not change
 * the picture must not change a result by more than the tolerance. SEEDS=500 tries more of them. */
#include <stdio.h>

#include "../support/dirty_paths.h"
#include "base/buffer.h"

static const double TOLERANCE = 0.1;
enum { MOST_SEGMENTS = 2000, USUAL_SEEDS = 12 };

static batten_context *context;

/* One path, clean and dirty. The dirty one may also be stored under an uneven transform. */
typedef struct {
    batten_path clean, dirty;
    bool is_skewed;
    uint64_t seed;
} path_pair;

/* Returns what it made of the drawing, and how far that may be from the exact result. */
typedef batten_path *(*operation)(batten_drawing *drawing, uint64_t seed, double *tolerance);

static batten_drawing *read_drawing(const batten_path *path, bool is_skewed, const char *paint)
{
    batten_path stored = {0};
    path_add_path(&stored, path);
    for (size_t i = 0; is_skewed && i < stored.point_count; i++)
        stored.points[i] =
            (point){stored.points[i].x / 4, 2 * stored.points[i].y - stored.points[i].x / 2};
    batten_bytes data = {0};
    require(batten_path_write(context, &stored, 0, &data) == BATTEN_OK);
    buffer text = {0};
    buffer_add_format(&text,
                      "<svg xmlns='http://www.w3.org/2000/svg' width='200mm' height='200mm' "
                      "viewBox='0 0 200 200'><path %s %s d='%s'/></svg>",
                      paint,
                      is_skewed ? "transform='matrix(4 1 0 .5 0 0)' "
                                  "vector-effect='non-scaling-stroke' stroke-width='2.26771654'"
                                : "stroke-width='0.6'",
                      data.data);
    batten_drawing *drawing = NULL;
    require(batten_drawing_read(context, text.data, text.size, NULL, &drawing) == BATTEN_OK);
    buffer_fini(&text);
    batten_bytes_fini(&data);
    path_fini(&stored);
    return drawing;
}

static void succeeds(batten_status status)
{
    if (status != BATTEN_OK)
        fail_msg("%s", batten_context_error(context));
}

static batten_path *geometry_of(const batten_drawing *drawing)
{
    batten_path *path = NULL;
    succeeds(batten_drawing_to_path(context, drawing, &path));
    return path;
}

static path_pair pair_of(uint64_t number, unsigned allowed)
{
    static const double GRIDS[] = {0, 0, 0.01, 25.4 / 96};
    uint64_t seed = number;
    const size_t segments =
        number % 6 == 0 ? MOST_SEGMENTS : (size_t)pow(MOST_SEGMENTS, random_between(&seed, 0, 0.9));
    const bool closed = random_between(&seed, 0, 1) < 0.5;
    const double grid = GRIDS[(size_t)random_between(&seed, 0, 4)];
    path_pair pair = {
        clean_path(&seed, (path_kind)((number + number / 12) % PATH_KINDS), segments, closed, grid),
        .seed = number};
    const unsigned dirt = (unsigned)random_between(&seed, 1, DIRT_ALL + 1) & allowed;
    pair.dirty = dirtied(&seed, &pair.clean, dirt ? dirt : allowed);
    pair.is_skewed = allowed == DIRT_ALL && random_between(&seed, 0, 1) < 0.3;
    return pair;
}

static void check_pair(const path_pair *pair, const char *paint, operation run)
{
    batten_path *results[2];
    double tolerances[2] = {TOLERANCE, TOLERANCE}, distance = 0;
    for (size_t i = 0; i < 2; i++) {
        batten_drawing *drawing =
            read_drawing(i ? &pair->dirty : &pair->clean, i && pair->is_skewed, paint);
        results[i] = run(drawing, pair->seed, &tolerances[i]);
        batten_drawing_destroy(drawing);
    }
    if (path_subpath_count(results[0]) + path_subpath_count(results[1]) > 0)
        succeeds(batten_path_distance(context, results[0], results[1], TOLERANCE / 20, &distance));
    if (!(distance <= tolerances[0] + tolerances[1] + 1e-9))
        fail_msg("seed %u: the results are %g apart, with tolerances of %g and %g",
                 (unsigned)pair->seed, distance, tolerances[0], tolerances[1]);
    batten_path_destroy(results[0]);
    batten_path_destroy(results[1]);
}

static const char STROKED[] =
    "fill='none' stroke='black' stroke-linecap='round' stroke-linejoin='round'";

static void check(operation run, const char *paint, unsigned allowed_dirt)
{
    const char *wanted = getenv("SEEDS");
    const uint64_t seeds = wanted ? strtoul(wanted, NULL, 10) : USUAL_SEEDS;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        path_pair pair = pair_of(seed, allowed_dirt);
        check_pair(&pair, paint, run);
        path_fini(&pair.clean);
        path_fini(&pair.dirty);
    }
}

/* ---- The operations ---- */

static batten_path *smooth_with(batten_drawing *drawing, batten_smooth_options options,
                                double *tolerance)
{
    batten_report report = {0};
    succeeds(batten_drawing_smooth(context, drawing, &options, &report));
    *tolerance = report.tolerance;
    return geometry_of(drawing);
}

static batten_path *smooth_freely(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    (void)seed;
    return smooth_with(drawing, batten_smooth_defaults(), tolerance);
}

static batten_path *smooth_within(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    batten_smooth_options options = batten_smooth_defaults();
    options.tolerance = *tolerance;
    options.continuity = (batten_continuity)(seed / 2 % 4);
    return smooth_with(drawing, options, tolerance);
}

/* NOLINTBEGIN(readability-non-const-parameter): all have one type, and some set the tolerance. */
static batten_path *flatten(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    const batten_flatten_options options = {*tolerance,
                                            .method = (batten_flatten_method)(seed % 3)};
    succeeds(batten_drawing_flatten(context, drawing, &options, NULL));
    return geometry_of(drawing);
}

/* It has no tolerance, but says how far it has moved the shape. */
static batten_path *join(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    batten_join_options options = batten_join_defaults();
    batten_report report = {0};
    options.continuity = (const batten_continuity[]){BATTEN_G1, BATTEN_C1, BATTEN_C2}[seed % 3];
    succeeds(batten_drawing_link(context, drawing, *tolerance, BATTEN_LINK_NEAREST, NULL));
    succeeds(batten_drawing_join(context, drawing, &options, &report));
    *tolerance += report.tolerance;
    return geometry_of(drawing);
}

static batten_path *outline(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    const batten_outline_options options = {*tolerance, .offset = seed % 2 ? 0.5 : 0, .weld = true};
    succeeds(batten_drawing_outline(context, drawing, &options, NULL));
    return geometry_of(drawing);
}

static batten_path *plot_with(const batten_drawing *drawing, batten_plot_options options)
{
    batten_job *job = NULL;
    batten_drawing *plotted = NULL;
    succeeds(batten_job_create(context, drawing, &options, &job));
    succeeds(batten_job_to_drawing(context, job, 0, false, &plotted));
    batten_path *result = geometry_of(plotted);
    batten_drawing_destroy(plotted);
    batten_job_destroy(job);
    return result;
}

static batten_path *plot(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    batten_plot_options options = batten_plot_defaults();
    options.tolerance = *tolerance;
    options.arcs = seed % 2;
    options.hide = seed % 3 == 0;
    options.dedupe = seed % 4 < 2;
    options.inner_first = seed % 5 == 0 ? BATTEN_INNER_FIRST_ON : BATTEN_INNER_FIRST_OFF;
    return plot_with(drawing, options);
}

static batten_path *hatch(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    batten_plot_options options = batten_plot_defaults();
    options.tolerance = *tolerance;
    options.hatch = 1.7;
    options.hatch_angle = 41;
    options.hide = seed % 2;
    return plot_with(drawing, options);
}

static batten_path *cut(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    batten_plot_options options = batten_plot_defaults();
    options.tolerance = *tolerance;
    options.kerf = seed % 2 ? 0.3 : 0;
    options.knife = seed % 2 ? 0 : 0.25;
    return plot_with(drawing, options);
}

/* NOLINTEND(readability-non-const-parameter) */

static batten_path *centerline(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    (void)seed;
    batten_centerline_report report = {0};
    succeeds(batten_drawing_centerline(context, drawing, NULL, &report));
    *tolerance = report.tolerance;
    return geometry_of(drawing);
}

/* These follow the nodes, so dirt changes their results. They must only get through it. */
static batten_path *convert(batten_drawing *drawing, uint64_t seed, double *tolerance)
{
    static const batten_format FORMATS[] = {BATTEN_FORMAT_PNG, BATTEN_FORMAT_PDF, BATTEN_FORMAT_EPS,
                                            BATTEN_FORMAT_DXF, BATTEN_FORMAT_CSV};
    batten_write_options options = batten_write_defaults();
    options.width = 64;
    options.nodes = options.comb = seed % 2;
    batten_bytes bytes = {0};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        succeeds(batten_drawing_write(context, drawing, FORMATS[i], &options, &bytes));
        batten_bytes_fini(&bytes);
    }
    batten_info info = {0};
    succeeds(batten_drawing_info(context, drawing, &info));
    batten_info_fini(&info);
    batten_table *table = NULL;
    succeeds(batten_table_from_drawing(context, drawing, NULL, &table));
    succeeds(batten_table_sample(context, table, NULL, BATTEN_FORMAT_CSV, NULL, &bytes));
    batten_bytes_fini(&bytes);
    assert_in_set(batten_table_fit(context, table, NULL, NULL),
                  ((const uintmax_t[]){BATTEN_OK, BATTEN_ERROR_INPUT}), 2);
    batten_table_destroy(table);
    succeeds(batten_drawing_split(context, drawing, 0.3, NULL));
    batten_path *result = geometry_of(drawing);
    assert_in_set(batten_drawing_spline(context, drawing, NULL, NULL),
                  ((const uintmax_t[]){BATTEN_OK, BATTEN_ERROR_INPUT}), 2);
    *tolerance = 1e-6;
    return result;
}

TEST(smoothing)
{
    check(smooth_freely, STROKED, DIRT_ALL);
    check(smooth_freely, "", DIRT_ALL);
    check(smooth_within, STROKED, DIRT_ALL);
}

TEST(flattening_and_joining)
{
    check(flatten, STROKED, DIRT_ALL);
    check(join, STROKED, DIRT_ALL);
}

TEST(outlining)
{
    check(outline, STROKED, DIRT_ALL);
    check(outline, "fill-rule='evenodd'", DIRT_ALL);
}

TEST(plotting)
{
    check(plot, STROKED, DIRT_ALL);
    check(hatch, "", DIRT_ALL);
}

/* A blade swings wherever the path turns back, so only dirt of no length leaves its moves alone. */
TEST(cutting)
{
    check(cut, STROKED, DIRT_OF_NO_LENGTH);
}

TEST(centre_lines)
{
    check(centerline, "", DIRT_OF_NO_LENGTH);
}

TEST(converting)
{
    check(convert, STROKED, DIRT_ALL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smoothing), cmocka_unit_test(flattening_and_joining),
        cmocka_unit_test(outlining), cmocka_unit_test(plotting),
        cmocka_unit_test(cutting),   cmocka_unit_test(centre_lines),
        cmocka_unit_test(converting)};
    context = batten_context_create();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    batten_context_destroy(context);
    return failures;
}
