/* Regions, clipping and hatching, against winding numbers found by summing angles. */
#include "../support/unit.h"
#include "area/hatch.h"
#include "area/path_cutter.h"

static const double SLACK = 1e-6;

static bool is_filled(const batten_path *outline, fill_rule rule, point p, double slack)
{
    double turned = 0;
    for (subpath sub = {0}; path_next_subpath(outline, &sub);) {
        for (size_t i = 0; i < sub.point_count; i++) {
            const point a = sub.points[i], b = sub.points[(i + 1) % sub.point_count];
            if (point_segment_distance_squared(p, a, b) <= slack * slack)
                return true;
            turned += point_turn(point_sub(a, p), point_sub(b, p));
        }
    }
    const long winding = lround(turned / (2 * PI));
    return rule == FILL_EVENODD ? winding % 2 != 0 : winding != 0;
}

/* On whole numbers, edges overlap and lines run through corners. */
static point random_place(uint64_t *seed, point near, double size, bool whole)
{
    const point p = point_add(near, random_point(seed, -size, size));
    return whole ? (point){round(p.x), round(p.y)} : p;
}

static batten_path random_outline(uint64_t *seed, size_t rings, bool whole)
{
    batten_path outline = {0};
    for (size_t i = 0; i < rings; i++) {
        const point centre = random_point(seed, 2, 8);
        path_move_to(&outline, random_place(seed, centre, 3, whole));
        for (size_t k = 0; k < 2 + 24 / rings; k++)
            path_line_to(&outline, random_place(seed, centre, 3, whole));
    }
    return outline;
}

TEST(a_region_is_the_union_of_its_parts)
{
    uint64_t seed = 3;
    for (size_t round = 0; round < 40; round++) {
        batten_path parts[3];
        region area = {.slack = SLACK}, strip = {0};
        require(region_of_box(&strip, (box){{0, 0}, {5, 10}}, matrix_identity(), SLACK));
        for (size_t i = 0; i < COUNT_OF(parts); i++) {
            parts[i] = random_outline(&seed, 1 + round % 7, round % 2);
            region_add_part(&area, &parts[i],
                            (region_part){(fill_rule)(i % 2), i == 2 ? &strip : NULL});
        }
        require(region_build(&area));
        region_search search = {.most_steps = SIZE_MAX};
        for (size_t i = 0; i < 300; i++) {
            const point p = random_place(&seed, (point){5, 5}, 5, i % 2);
            assert_int_equal(region_contains(&area, p, &search),
                             is_filled(&parts[0], FILL_NONZERO, p, SLACK) ||
                                 is_filled(&parts[1], FILL_EVENODD, p, SLACK) ||
                                 (p.x <= 5 && is_filled(&parts[2], FILL_NONZERO, p, SLACK)));
        }
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            path_fini(&parts[i]);
        region_fini(&area);
        region_fini(&strip);
    }
}

/* The length of the part of a path that is filled, by sampling. */
static double length_inside(const batten_path *path, const batten_path *outline, fill_rule rule)
{
    enum { STEPS = 400 };
    double length = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            for (size_t i = 0; i < STEPS; i++) {
                const double t = ((double)i + 0.5) / STEPS;
                if (!outline || is_filled(outline, rule, cubic_point(seg.curve, t), 2 * SLACK))
                    length += point_length(cubic_velocity(seg.curve, t)) / STEPS;
            }
        }
    }
    return length;
}

TEST(clipping_keeps_what_is_inside_and_nothing_else)
{
    uint64_t seed = 4;
    for (size_t round = 0; round < 120; round++) {
        const bool whole = round % 2;
        const fill_rule rule = round % 3 ? FILL_NONZERO : FILL_EVENODD;
        batten_path outline = random_outline(&seed, 1 + round % 11, whole), path = {0}, kept = {0};
        point p[6];
        for (size_t i = 0; i < COUNT_OF(p); i++)
            p[i] = random_place(&seed, (point){5, 5}, 4, whole);
        path_add_polyline(&path, p, 3, false);
        path_cubic_to(&path, p[3], p[4], p[5]);
        path_close(&path);
        region area = {.slack = SLACK};
        region_search search = {.most_steps = SIZE_MAX};
        region_add_part(&area, &outline, (region_part){rule, NULL});
        require(region_build(&area));
        clip_path(&area, &path, &search, &kept);
        const double length = length_inside(&kept, NULL, rule);
        assert_near(length, length_inside(&path, &outline, rule), 0.12);
        assert_near(length_inside(&kept, &outline, rule), length, 1e-3);
        ARRAY_FINI(&search.times);
        region_fini(&area);
        path_fini(&outline);
        path_fini(&path);
        path_fini(&kept);
    }
}

TEST(a_question_takes_few_steps_however_long_the_outline)
{
    enum { CORNERS = 50000, QUESTIONS = 1000 };
    batten_path star = {0};
    for (size_t i = 0; i < CORNERS; i++) {
        const double angle = 2 * PI * (double)i / CORNERS, radius = i % 2 ? 40 : 100;
        (i ? path_line_to : path_move_to)(&star, (point){radius * cos(angle), radius * sin(angle)});
    }
    region area = {.slack = SLACK};
    region_search search = {.most_steps = SIZE_MAX};
    region_add_part(&area, &star, (region_part){FILL_NONZERO, NULL});
    require(region_build(&area));
    uint64_t seed = 5;
    for (size_t i = 0; i < QUESTIONS; i++)
        region_contains(&area, random_point(&seed, -100, 100), &search);
    assert_in_range(search.steps, QUESTIONS, 100 * QUESTIONS);
    region_fini(&area);
    path_fini(&star);
}

TEST(hatching_stays_inside_and_misses_nothing)
{
    uint64_t seed = 6;
    for (size_t round = 0; round < 30; round++) {
        const fill_rule rule = round % 3 ? FILL_NONZERO : FILL_EVENODD;
        /* With a spacing of 2 and no angle, the lines run through corners. */
        const hatch_pattern pattern = {
            round % 4 == 1 ? 2 : 0.7, round % 2 ? 0 : 37, {{-9, -9}, {19, 19}}};
        batten_path outline = random_outline(&seed, 1 + round % 5, round % 2), lines = {0};
        hatch_path(&outline, rule, &pattern, &lines);
        assert_near(length_inside(&lines, &outline, rule), length_inside(&lines, NULL, rule), 1e-9);
        for (size_t i = 0; i < 300; i++) {
            const point along = random_point(&seed, -15, 15);
            const double y = (floor(along.y / pattern.spacing) + 0.5) * pattern.spacing;
            const point p = matrix_apply(matrix_rotation(pattern.angle), (point){along.x, y});
            const bool on_edge = is_filled(&outline, rule, p, SLACK) !=
                                     is_filled(&outline, rule, (point){p.x, p.y + 1e-4}, 0) ||
                                 !is_filled(&outline, rule, (point){p.x, p.y - 1e-4}, 0);
            double nearest = INFINITY;
            for (subpath sub = {0}; path_next_subpath(&lines, &sub);)
                for (size_t k = 1; k < sub.point_count; k++)
                    nearest = lesser(nearest, point_segment_distance_squared(p, sub.points[k - 1],
                                                                             sub.points[k]));
            if (!on_edge && is_filled(&outline, rule, p, 0))
                assert_at_most(nearest, 1e-18);
        }
        path_fini(&outline);
        path_fini(&lines);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_region_is_the_union_of_its_parts),
        cmocka_unit_test(clipping_keeps_what_is_inside_and_nothing_else),
        cmocka_unit_test(a_question_takes_few_steps_however_long_the_outline),
        cmocka_unit_test(hatching_stays_inside_and_misses_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
