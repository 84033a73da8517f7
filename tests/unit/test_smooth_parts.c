/* The parts of smoothing that its results seldom show: the proof's refusals and the fallback. */
#include "../support/strokes.h"

#include "curve/fit/banded.h"
#include "curve/fit/certify.h"
#include "curve/smooth/fillet.h"
#include "geom/corner.h"

static bool is_certified(cubic curve, const point *vertices, const double *times, size_t count)
{
    certificate proof = certificate_begin(curve, vertices[0], 1);
    for (size_t i = 1; i + 1 < count; i++)
        certificate_add(&proof, vertices[i], times[i], 1);
    return certificate_end(&proof, vertices[count - 1], 1);
}

TEST(the_proof_sees_a_bulge_between_vertices)
{
    /* With both handles at a height h, the arch rises to 3 h / 4. */
    const point edge[] = {{0, 0}, {30, 0}};
    const cubic low = {{{0, 0}, {10, 1.33}, {20, 1.33}, {30, 0}}};
    const cubic high = {{{0, 0}, {10, 1.34}, {20, 1.34}, {30, 0}}};
    const cubic overshooting = {{{0, 0}, {50, 0}, {50, 0}, {30, 0}}};
    assert_true(is_certified(low, edge, NULL, 2));
    assert_false(is_certified(high, edge, NULL, 2));
    assert_false(is_certified(overshooting, edge, NULL, 2));
}

TEST(what_is_certified_is_within_one)
{
    enum { COUNT = 6, ROUNDS = 3000 };
    uint64_t seed = 1;
    size_t certified = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        cubic curve;
        for (size_t i = 0; i < 4; i++)
            curve.p[i] = random_point(&seed, 0, 20);
        point vertices[COUNT];
        double times[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            const double stray = i > 0 && i < COUNT - 1 ? random_between(&seed, -0.2, 0.2) : 0;
            times[i] = (double)i / (COUNT - 1) + stray;
            vertices[i] = point_add(cubic_point(curve, times[i]), random_point(&seed, -0.8, 0.8));
        }
        if (!is_certified(curve, vertices, times, COUNT))
            continue;
        certified++;
        batten_path fit = {0}, target = {0};
        path_move_to(&fit, curve.p[0]);
        path_cubic_to(&fit, curve.p[1], curve.p[2], curve.p[3]);
        path_add_polyline(&target, vertices, COUNT, false);
        assert_at_most(sampled_distance(&fit, &target, 0.001), 1.002);
        path_fini(&fit);
        path_fini(&target);
    }
    assert_in_range(certified, ROUNDS / 10, ROUNDS * 9 / 10);
}

TEST(the_fallback_is_c2_and_within_the_tolerance)
{
    uint64_t seed = 2;
    target_polyline target = {0};
    for (size_t round = 0; round < STROKE_KINDS * 30; round++) {
        const bool closed = round % 2;
        const double tolerance = pow(10, random_between(&seed, -2, -0.5));
        const double angle = round % 3 ? 180 : 60;
        batten_path path = awkward_stroke(&seed, round % STROKE_KINDS, 40, closed), made = {0};
        require(target_load(&target, path.points, path.point_count, closed, tolerance));
        const size_t most = fillet_prepare(&target);
        fillet_round(&target, &(corner_rule){.least_turn = corner_least_turn(angle)}, false, &made);
        assert_in_range(path_segment_count(&made), 1, most);
        assert_at_most(sampled_distance(&path, &made, tolerance / 500), tolerance);
        assert_at_most(measure_joins(&made, BATTEN_C2, angle).defect, 1e-9);
        path_fini(&path);
        path_fini(&made);
    }
    ARRAY_FINI(&target.vertices);
}

TEST(a_banded_system_gives_back_the_points_that_made_it)
{
    enum { COUNT = 20 };
    uint64_t seed = 3;
    for (size_t band = 0; band <= BAND_MOST; band++) {
        band_row rows[COUNT] = {0};
        point wanted[COUNT];
        for (size_t i = 0; i < COUNT; i++) {
            wanted[i] = random_point(&seed, -5, 5);
            rows[i].left[0] = (block){30, 2, 2, 40};
            rows[i].value = block_apply(rows[i].left[0], wanted[i]);
            for (size_t k = 1; k <= size_min(i, band); k++) {
                const point a = random_point(&seed, -1, 1), b = random_point(&seed, -1, 1);
                rows[i].left[k] = (block){a.x, a.y, b.x, b.y};
                rows[i].value =
                    point_add(rows[i].value, block_apply(rows[i].left[k], wanted[i - k]));
                rows[i - k].value =
                    point_step(point_step(rows[i - k].value, a, wanted[i].x), b, wanted[i].y);
            }
        }
        banded_solve(rows, COUNT, band);
        for (size_t i = 0; i < COUNT; i++)
            assert_at_most(point_distance(rows[i].value, wanted[i]), 1e-12);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_proof_sees_a_bulge_between_vertices),
        cmocka_unit_test(what_is_certified_is_within_one),
        cmocka_unit_test(the_fallback_is_c2_and_within_the_tolerance),
        cmocka_unit_test(a_banded_system_gives_back_the_points_that_made_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
