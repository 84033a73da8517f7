/* The k-d tree against a search through every point. */
#include "../support/unit.h"
#include "geom/search/point_tree.h"

enum { POINTS = 600, HITS = 5 };

static void count_point(void *count, const tree_point *found)
{
    (void)found;
    ++*(size_t *)count;
}

TEST(finds_the_nearest_of_the_points_that_are_left)
{
    uint64_t seed = 1;
    point points[POINTS];
    point_tree tree = {0};
    for (uint32_t i = 0; i < POINTS; i++) {
        points[i] = random_point(&seed, 0, 20);
        points[i].x = floor(points[i].x); /* many ties */
        point_tree_add(&tree, points[i], i);
    }
    require(point_tree_build(&tree));
    for (size_t gone = 0; gone + HITS < POINTS; point_tree_remove(&tree, gone++)) {
        const point at = random_point(&seed, -5, 25);
        const box within = box_grow((box){at, at}, 4);
        tree_hit hits[HITS];
        assert_int_equal(point_tree_nearest(&tree, at, INFINITY, hits, HITS), HITS);
        size_t nearer = 0, inside = 0, visited = 0;
        for (size_t i = gone; i < POINTS; i++) {
            nearer += point_distance_squared(points[i], at) < hits[HITS - 1].squared;
            inside += fabs(points[i].x - at.x) <= 4 && fabs(points[i].y - at.y) <= 4;
        }
        assert_int_equal(nearer, HITS - 1);
        assert_true(hits[0].index >= gone);
        assert_near(hits[0].squared, point_distance_squared(points[hits[0].index], at), 0);
        point_tree_visit(&tree, within, count_point, &visited);
        assert_int_equal(visited, inside);
    }
    point_tree_fini(&tree);
}

TEST(gives_each_tag_once_and_honours_the_radius)
{
    point_tree tree = {0};
    for (uint32_t i = 0; i < 100; i++)
        point_tree_add(&tree, (point){i, 0}, i / 10);
    require(point_tree_build(&tree));
    tree_hit hits[HITS];
    assert_int_equal(point_tree_nearest(&tree, (point){0, 0}, 20, hits, HITS), 3);
    for (size_t i = 0; i < 3; i++)
        assert_int_equal(hits[i].index, 10 * i);
    point_tree_fini(&tree);
}

TEST(copes_with_none_and_with_one_point_many_times)
{
    point_tree tree = {0};
    tree_hit hit;
    require(point_tree_build(&tree));
    assert_int_equal(point_tree_nearest(&tree, (point){0, 0}, INFINITY, &hit, 1), 0);
    point_tree_fini(&tree);
    for (uint32_t i = 0; i < 50000; i++)
        point_tree_add(&tree, (point){3, 4}, i);
    require(point_tree_build(&tree));
    size_t taken = 0;
    for (; point_tree_nearest(&tree, (point){0, 0}, 5, &hit, 1); taken++)
        point_tree_remove(&tree, hit.index);
    assert_int_equal(taken, 50000);
    point_tree_fini(&tree);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_nearest_of_the_points_that_are_left),
        cmocka_unit_test(gives_each_tag_once_and_honours_the_radius),
        cmocka_unit_test(copes_with_none_and_with_one_point_many_times)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
