/* The edge of a fill against winding numbers that are summed from angles, and its medial axis
 * against distances to every edge. */
#include "../support/unit.h"
#include "area/fill_edge.h"
#include "area/medial_axis.h"
#include "geom/search/box_tree.h"

static long winding_at(const batten_path *polygons, point p)
{
    double angle = 0;
    for (subpath sub = {0}; path_next_subpath(polygons, &sub);)
        for (size_t i = 0; i < sub.point_count; i++)
            angle += point_turn(point_sub(sub.points[i], p),
                                point_sub(sub.points[(i + 1) % sub.point_count], p));
    return lround(angle / (2 * PI));
}

static double distance_to_edge(const batten_path *polygons, point p)
{
    double least = INFINITY;
    for (subpath sub = {0}; path_next_subpath(polygons, &sub);)
        for (size_t i = 0; i < sub.point_count; i++)
            least = lesser(least, point_segment_distance_squared(
                                      p, sub.points[i], sub.points[(i + 1) % sub.point_count]));
    return sqrt(least);
}

/* On a lattice, edges coincide, touch and cross in one point all the time. */
static batten_path random_polygons(uint64_t *seed, bool on_lattice)
{
    batten_path polygons = {0};
    for (size_t ring = 0, rings = (size_t)random_between(seed, 1, 6); ring < rings; ring++) {
        const point centre = random_point(seed, -4, 4);
        const double size = random_between(seed, 1, 8);
        for (size_t i = 0, count = (size_t)random_between(seed, 2, 12); i < count; i++) {
            const point p = point_add(centre, random_point(seed, -size, size));
            (i ? path_line_to : path_move_to)(&polygons,
                                              on_lattice ? (point){rint(p.x), rint(p.y)} : p);
        }
    }
    return polygons;
}

static bool is_covered(cover_rule rule, long winding)
{
    const bool answers[] = {[COVER_NONZERO] = winding != 0,
                            [COVER_ODD] = winding % 2 != 0,
                            [COVER_POSITIVE] = winding > 0,
                            [COVER_TWICE] = winding > 1};
    return answers[rule];
}

TEST(the_edge_winds_once_round_just_what_is_covered)
{
    uint64_t seed = 1;
    size_t inside = 0;
    for (size_t trial = 0; trial < 240; trial++) {
        const cover_rule rule = (cover_rule)(trial % 4);
        const double accuracy = trial % 3 == 0 ? 0.25 : 1e-7;
        batten_path polygons = random_polygons(&seed, trial % 5 < 2), edge = {0};
        fill_edge(&polygons, rule, accuracy, &edge);
        assert_int_equal(edge.status, BATTEN_OK);
        for (size_t i = 0; i < 60; i++) {
            const point p = random_point(&seed, -8, 8);
            const long winding = winding_at(&edge, p);
            assert_in_range(winding, 0, 1);
            if (distance_to_edge(&polygons, p) > 1.5 * accuracy)
                assert_int_equal(winding, is_covered(rule, winding_at(&polygons, p)));
            inside += (size_t)winding;
        }
        path_fini(&polygons);
        path_fini(&edge);
    }
    assert_true(inside > 1000);
}

TEST(squares_that_share_edges_become_one)
{
    batten_path squares = {0}, edge = {0};
    for (int y = 0; y < 3; y++)
        for (int x = 0; x < 3; x++)
            if (x != 1 || y != 1)
                path_add_polyline(
                    &squares, (point[]){{x, y}, {x, y + 1}, {x + 1, y + 1}, {x + 1, y}}, 4, true);
    fill_edge(&squares, COVER_NONZERO, 1e-3, &edge);
    assert_int_equal(path_subpath_count(&edge), 2);
    assert_int_equal(path_segment_count(&edge), 8);
    assert_near(path_area(&edge), 8, 0);
    path_fini(&squares);
    path_fini(&edge);
}

TEST(the_triangles_fill_the_area_and_their_discs_fit_in_it)
{
    static const double FINEST = 0.1;
    uint64_t seed = 2;
    size_t checked = 0;
    for (size_t trial = 0; trial < 60; trial++) {
        batten_path polygons = random_polygons(&seed, trial % 2), edge = {0};
        fill_edge(&polygons, trial % 3 ? COVER_NONZERO : COVER_ODD, trial % 5 ? 1e-4 : 0.25, &edge);
        medial_axis axis = {0};
        assert_int_equal(medial_axis_find(&edge, FINEST, &axis), BATTEN_OK);
        double area = 0;
        for (uint32_t i = 0; i < axis.count; i++) {
            const point corner = medial_contact(&axis, i, 0);
            const double twice = point_cross(point_sub(medial_contact(&axis, i, 1), corner),
                                             point_sub(medial_contact(&axis, i, 2), corner));
            assert_true(twice > 0);
            area += twice / 2;
            const disc found = axis.discs[i];
            if (found.radius < FINEST)
                continue;
            assert_int_equal(winding_at(&edge, found.centre), 1);
            assert_near(distance_to_edge(&edge, found.centre) / found.radius, 0.975, 0.0251);
            checked++;
        }
        assert_near(area, path_area(&edge), 1e-9);
        medial_axis_fini(&axis);
        path_fini(&polygons);
        path_fini(&edge);
    }
    assert_true(checked > 1000);
}

static bool count_box(void *count, uint32_t index)
{
    *(size_t *)count += index + 1;
    return true;
}

static bool count_pair(void *count, uint32_t first, uint32_t second)
{
    *(size_t *)count += (size_t)(first + 1) * (second + 1);
    return true;
}

TEST(the_box_tree_finds_what_trying_every_box_finds)
{
    enum { MOST_BOXES = 150 };
    uint64_t seed = 3;
    for (size_t count = 0; count < MOST_BOXES; count += 1 + count / 4) {
        box boxes[MOST_BOXES];
        box_tree tree = {0};
        for (size_t i = 0; i < count; i++) {
            const point corner = random_point(&seed, 0, 20);
            boxes[i] = (box){corner, point_add(corner, random_point(&seed, -0.5, 5))};
            box_tree_add(&tree, boxes[i]);
        }
        require(box_tree_build(&tree));
        const box within = {{5, 5}, {12, 9}};
        size_t boxes_met = 0, pairs_met = 0, found_boxes = 0, found_pairs = 0;
        for (size_t i = 0; i < count; i++) {
            boxes_met += (i + 1) * !box_is_empty(box_intersection(boxes[i], within));
            for (size_t k = 0; k < i; k++)
                pairs_met +=
                    (i + 1) * (k + 1) * !box_is_empty(box_intersection(boxes[i], boxes[k]));
        }
        box_tree_visit(&tree, within, count_box, &found_boxes);
        box_tree_visit_pairs(&tree, count_pair, &found_pairs);
        assert_int_equal(found_boxes, boxes_met);
        assert_int_equal(found_pairs, pairs_met);
        box_tree_fini(&tree);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_edge_winds_once_round_just_what_is_covered),
        cmocka_unit_test(squares_that_share_edges_become_one),
        cmocka_unit_test(the_triangles_fill_the_area_and_their_discs_fit_in_it),
        cmocka_unit_test(the_box_tree_finds_what_trying_every_box_finds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
