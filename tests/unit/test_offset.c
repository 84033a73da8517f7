/* Strokes and offsets against distances to densely sampled curves, and against closed forms. */
#include "../support/unit.h"
#include "area/edge_fit.h"
#include "area/medial_axis.h"
#include "area/offset.h"
#include "geom/arc.h"

static const double ACCURACY = 0.002;

/* Below 0 inside, by the nonzero rule. */
static double signed_distance(const batten_path *path, point p)
{
    enum { STEPS = 400 };
    double least = INFINITY, angle = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            const size_t steps = verb_is_cubic(seg.verb) ? STEPS : 1;
            for (size_t i = 0; i < steps; i++) {
                const point a = cubic_point(seg.curve, (double)i / (double)steps);
                const point b = cubic_point(seg.curve, (double)(i + 1) / (double)steps);
                least = lesser(least, point_segment_distance_squared(p, a, b));
                angle += point_turn(point_sub(a, p), point_sub(b, p));
            }
        }
    }
    return fabs(angle) > PI ? -sqrt(least) : sqrt(least);
}

static batten_path random_path(uint64_t *seed, bool closed)
{
    batten_path path = {0};
    path_move_to(&path, random_point(seed, -5, 5));
    for (size_t i = 0; i < 4; i++) {
        const point first = random_point(seed, -5, 5), second = random_point(seed, -5, 5);
        if (random_between(seed, 0, 1) < 0.4)
            path_line_to(&path, first);
        else
            path_cubic_to(&path, first, second, random_point(seed, -5, 5));
    }
    if (closed)
        path_close(&path);
    return path;
}

TEST(a_round_pen_paints_what_is_within_its_radius)
{
    uint64_t seed = 1;
    for (size_t trial = 0; trial < 20; trial++) {
        const pen_shape pen = {random_between(&seed, 0.05, 2), 4, CAP_ROUND, JOIN_ROUND};
        batten_path path = random_path(&seed, trial % 2), area = {0};
        area_of_stroke(&path, &pen, ACCURACY, &area);
        require(area.status == BATTEN_OK && area.point_count > 0);
        for (size_t i = 0; i < area.point_count; i += 7)
            assert_near(fabs(signed_distance(&path, area.points[i])), pen.radius, ACCURACY);
        for (size_t i = 0; i < 40; i++) {
            const point p = random_point(&seed, -6, 6);
            const double beyond = fabs(signed_distance(&path, p)) - pen.radius;
            assert_true(fabs(beyond) < ACCURACY || (beyond < 0) == (signed_distance(&area, p) < 0));
        }
        path_fini(&path);
        path_fini(&area);
    }
}

TEST(an_offset_holds_what_is_within_its_distance)
{
    uint64_t seed = 2;
    size_t inside = 0;
    for (size_t trial = 0; trial < 30; trial++) {
        const double distance = random_between(&seed, -1, 1.5);
        batten_path path = random_path(&seed, true), edge = {0}, moved = {0};
        area_of_fill(&path, FILL_EVENODD, 0, ACCURACY, &edge);
        area_offset(&edge, distance, JOIN_ROUND, ACCURACY, &moved);
        assert_int_equal(moved.status, BATTEN_OK);
        for (size_t i = 0; i < moved.point_count; i += 7)
            assert_near(signed_distance(&edge, moved.points[i]), distance, ACCURACY);
        for (size_t i = 0; i < 40; i++) {
            const point p = random_point(&seed, -5, 5);
            const double beyond = signed_distance(&edge, p) - distance;
            assert_true(fabs(beyond) < ACCURACY ||
                        (beyond < 0) == (signed_distance(&moved, p) < 0));
            inside += beyond < 0;
        }
        path_fini(&path);
        path_fini(&edge);
        path_fini(&moved);
    }
    assert_true(inside > 100);
}

/* Crumbs on a plate, in a hole of it and round it: most are smaller than the distance. */
TEST(many_small_rings_are_offset_as_one_area)
{
    uint64_t seed = 3;
    for (size_t trial = 0; trial < 12; trial++) {
        const double distance = random_between(&seed, 0.1, 0.5) * (trial % 2 ? 1 : -1);
        batten_path path = {0}, edge = {0}, moved = {0};
        path_add_box(&path, (box){{-4, -4}, {4, 4}});
        path_add_box(&path, (box){{-2, -2}, {2, 2}});
        for (size_t i = 0; i < 60; i++) {
            const point corner = random_point(&seed, -5, 5);
            path_add_box(&path, (box){corner, point_add(corner, random_point(&seed, 0.05, 0.8))});
        }
        area_of_fill(&path, FILL_EVENODD, 0, ACCURACY, &edge);
        area_offset(&edge, distance, JOIN_ROUND, ACCURACY, &moved);
        assert_int_equal(moved.status, BATTEN_OK);
        for (size_t i = 0; i < 300; i++) {
            const point p = random_point(&seed, -6, 6);
            const double beyond = signed_distance(&edge, p) - distance;
            assert_true(fabs(beyond) < ACCURACY ||
                        (beyond < 0) == (signed_distance(&moved, p) < 0));
        }
        path_fini(&path);
        path_fini(&edge);
        path_fini(&moved);
    }
}

/* A count of discs stands in for the time. */
TEST(a_hairline_has_a_true_axis_of_few_discs)
{
    batten_path hairline = {0}, edge = {0};
    medial_axis axis = {0};
    path_add_polyline(&hairline, (point[]){{0, 0}, {100, 0}, {99.3, 0.001}, {0.1, 0.001}}, 4, true);
    area_of_fill(&hairline, FILL_NONZERO, 0, 1e-4, &edge);
    require(medial_axis_find(&edge, 1e-4, &axis) == BATTEN_OK);
    assert_in_range(axis.count, 20, 20000);
    for (size_t i = 0; i < axis.count; i++) {
        if (axis.discs[i].centre.x > 1 && axis.discs[i].centre.x < 99) {
            assert_near(axis.discs[i].centre.y, 0.0005, 0.00005);
            assert_near(axis.discs[i].radius, 0.0005, 0.00005);
        }
    }
    medial_axis_fini(&axis);
    path_fini(&hairline);
    path_fini(&edge);
}

static double stroke_area(const batten_path *path, pen_shape pen, box *bounds)
{
    batten_path area = {0};
    area_of_stroke(path, &pen, ACCURACY / 10, &area);
    const double found = path_area(&area);
    *bounds = path_hull(&area);
    path_fini(&area);
    return found;
}

TEST(caps_and_joins_have_their_areas)
{
    batten_path hook = {0}, dot = {0};
    box bounds;
    path_add_polyline(&hook, (point[]){{0, 0}, {10, 0}, {10, 10}}, 3, false);
    path_add_polyline(&dot, (point[]){{3, 3}, {3, 3}}, 2, false);
    const double caps[] = {[CAP_BUTT] = 0, [CAP_ROUND] = PI, [CAP_SQUARE] = 4};
    const double joins[] = {[JOIN_MITER] = 1, [JOIN_ROUND] = PI / 4, [JOIN_BEVEL] = 0.5};
    for (line_cap cap = CAP_BUTT; cap <= CAP_SQUARE; cap++) {
        assert_near(stroke_area(&dot, (pen_shape){1, 4, cap, JOIN_MITER}, &bounds), caps[cap],
                    1e-3);
        for (line_join join = JOIN_MITER; join <= JOIN_BEVEL; join++)
            assert_near(stroke_area(&hook, (pen_shape){1, 4, cap, join}, &bounds),
                        39 + caps[cap] + joins[join], 1e-3);
    }
    assert_near(stroke_area(&hook, (pen_shape){1, 1.4, CAP_BUTT, JOIN_MITER}, &bounds), 39.5, 1e-3);
    path_fini(&hook);
    path_fini(&dot);
}

/* Two quarter circles that leave the origin at 45 degrees to either side of x. */
TEST(caps_and_mitres_on_curves_follow_their_tangents)
{
    batten_path path = {0}, area = {0};
    path_move_to(&path, (point){0, 0});
    path_add_arc_cubics(&path, (arc){{0, 0}, {20, 0}, tan(PI / 8)});
    const pen_shape pen = {3, 4, CAP_BUTT, JOIN_MITER};
    area_of_stroke(&path, &pen, 0.01, &area);
    assert_near(path_hull(&area).min.x, -3 * sqrt(0.5), 0.01);
    path_add_arc_cubics(&path, (arc){{20, 0}, {0, 0}, tan(PI / 8)});
    path_close(&path);
    path_clear(&area);
    area_of_stroke(&path, &pen, 0.01, &area);
    assert_near(path_hull(&area).min.x, -3 * sqrt(2), 0.01);
    assert_near(path_hull(&area).max.x, 20 + 3 * sqrt(2), 0.01);
    path_fini(&path);
    path_fini(&area);
}

TEST(a_polygon_that_is_shrunk_past_its_middle_vanishes)
{
    for (size_t sides = 3; sides < 40; sides += sides / 2) {
        batten_path polygon = {0};
        for (size_t i = 0; i < sides; i++) {
            const double angle = 2 * PI * (double)i / (double)sides;
            (i ? path_line_to : path_move_to)(&polygon, (point){cos(angle), sin(angle)});
        }
        for (int tenths = 10; tenths < 40; tenths += 3) {
            batten_path shrunk = {0};
            area_offset(&polygon, -tenths / 10.0, JOIN_ROUND, ACCURACY, &shrunk);
            assert_int_equal(shrunk.verb_count, 0);
        }
        path_fini(&polygon);
    }
}

TEST(a_grown_box_is_fitted_as_four_lines_and_four_curves)
{
    const double tolerance = 0.02;
    batten_path plate = {0}, grown = {0}, fitted = {0};
    smoother *work = calloc(1, sizeof *work);
    require(work);
    path_add_box(&plate, (box){{0, 0}, {30, 20}});
    area_offset(&plate, 2, JOIN_ROUND, EDGE_POLYGON_SHARE * tolerance, &grown);
    edge_fit(work, &grown, tolerance, &fitted);
    size_t lines = 0;
    for (subpath sub = {0}; path_next_subpath(&fitted, &sub);) {
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            lines += !verb_is_cubic(seg.verb);
            for (size_t i = 0; i < 20; i++)
                assert_near(signed_distance(&plate, cubic_point(seg.curve, (double)i / 20)), 2,
                            verb_is_cubic(seg.verb) ? tolerance : EDGE_POLYGON_SHARE * tolerance);
        }
    }
    assert_int_equal(lines, 4);
    assert_int_equal(path_segment_count(&fitted), 8);
    smoother_fini(work);
    free(work);
    path_fini(&plate);
    path_fini(&grown);
    path_fini(&fitted);
}

/* The polygons have spent the rest of the tolerance. */
TEST(an_edge_is_fitted_within_its_share_of_the_tolerance)
{
    smoother fitter = {0};
    for (int waves = 7; waves < 40; waves += 4) {
        point points[1500];
        for (size_t i = 0; i < COUNT_OF(points); i++) {
            const double angle = 2 * PI * (double)i / 1500;
            points[i] = polar(30 + 0.085 * sin(waves * angle), angle);
        }
        batten_path edge = {0}, fitted = {0};
        path_add_polyline(&edge, points, COUNT_OF(points), true);
        edge_fit(&fitter, &edge, 0.1, &fitted);
        assert_at_most(sampled_distance(&edge, &fitted, 1e-3), 0.071);
        assert_in_range(path_segment_count(&fitted), 1, 200);
        path_fini(&edge);
        path_fini(&fitted);
    }
    smoother_fini(&fitter);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_round_pen_paints_what_is_within_its_radius),
        cmocka_unit_test(an_offset_holds_what_is_within_its_distance),
        cmocka_unit_test(many_small_rings_are_offset_as_one_area),
        cmocka_unit_test(a_hairline_has_a_true_axis_of_few_discs),
        cmocka_unit_test(caps_and_joins_have_their_areas),
        cmocka_unit_test(caps_and_mitres_on_curves_follow_their_tangents),
        cmocka_unit_test(a_polygon_that_is_shrunk_past_its_middle_vanishes),
        cmocka_unit_test(an_edge_is_fitted_within_its_share_of_the_tolerance),
        cmocka_unit_test(a_grown_box_is_fitted_as_four_lines_and_four_curves)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
