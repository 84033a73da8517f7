/* Tours against the best one, found by trying every order and port; and where a loop is entered. */
#include "../support/unit.h"
#include "plot/route/route.h"
#include "plot/route/tour.h"

enum { STOPS = 6, PORTS = 3, MANY = 3000 };

static point exit_point(const tour_problem *problem, tour_visit visit)
{
    const tour_stop stop = problem->stops[visit.stop];
    return problem->ports[stop.first_port + (stop.through ? 1 - visit.port : visit.port)];
}

static double leg_to(const tour_problem *problem, const point *from, tour_visit visit)
{
    const point entry = problem->ports[problem->stops[visit.stop].first_port + visit.port];
    return from ? point_distance(*from, entry) : problem->from_home * point_length(entry);
}

static size_t entries_of(const tour_problem *problem, size_t stop)
{
    return problem->stops[stop].through && !problem->reversible ? 1
                                                                : problem->stops[stop].port_count;
}

static double shortest(const tour_problem *problem, const point *from, unsigned visited,
                       double bound)
{
    if (from && visited + 1 == 1U << problem->count)
        return problem->to_home * point_length(*from);
    for (uint32_t stop = 0; stop < problem->count; stop++) {
        for (uint32_t port = 0; !(visited >> stop & 1) && port < entries_of(problem, stop);
             port++) {
            const double leg = leg_to(problem, from, (tour_visit){stop, port});
            const point exit = exit_point(problem, (tour_visit){stop, port});
            if (leg < bound)
                bound = lesser(bound,
                               leg + shortest(problem, &exit, visited | 1U << stop, bound - leg));
        }
    }
    return bound;
}

/* Also checks that each stop is visited once, by a port that it may be entered at. */
static double solved_length(const tour_problem *problem)
{
    static tour_visit visits[MANY];
    bool seen[MANY] = {false};
    batten_context *context = batten_context_create();
    require(context && tour_solve(context, problem, visits));
    batten_context_destroy(context);
    double length = 0;
    point at = {0, 0};
    for (size_t i = 0; i < problem->count; i++) {
        require(visits[i].stop < problem->count && !seen[visits[i].stop]);
        require(visits[i].port < entries_of(problem, visits[i].stop));
        seen[visits[i].stop] = true;
        length += leg_to(problem, i ? &at : NULL, visits[i]);
        at = exit_point(problem, visits[i]);
    }
    return length + problem->to_home * point_length(at);
}

TEST(small_tours_are_all_but_the_best)
{
    uint64_t seed = 7;
    double found = 0, best = 0;
    for (size_t round = 0; round < 180; round++) {
        tour_stop stops[STOPS];
        point ports[STOPS * PORTS];
        uint32_t used = 0;
        for (size_t i = 0; i < STOPS; i++) {
            const uint8_t count = (uint8_t)random_between(&seed, 1, PORTS + 1);
            stops[i] = (tour_stop){used, count, count == 2};
            for (size_t k = 0; k < count; k++)
                ports[used++] = random_point(&seed, 0, 100);
        }
        const tour_problem problem = {stops,
                                      ports,
                                      round < 36 ? 1 + round / 6 : STOPS,
                                      round % 2,
                                      round % 3 > 0,
                                      round % 3 > 1,
                                      8,
                                      60};
        found += solved_length(&problem);
        best += shortest(&problem, NULL, 0, INFINITY);
    }
    assert_at_most(best, found + 1e-6);
    assert_at_most(found, 1.01 * best);
}

/* The best tour of n random points in a unit square is about 0.7124 sqrt(n) (1 + 0.33 / sqrt(n)).
 * Going to the nearest each time is a quarter longer. */
TEST(one_descent_comes_near_the_known_length_for_random_points)
{
    static tour_stop stops[MANY];
    static point ports[MANY];
    uint64_t seed = 8;
    for (uint32_t i = 0; i < MANY; i++) {
        stops[i] = (tour_stop){i, 1, false};
        ports[i] = random_point(&seed, 0, 1);
    }
    const tour_problem problem = {stops, ports, MANY, true, .breadth = 5};
    assert_at_most(solved_length(&problem), 1.08 * 0.7124 * (sqrt(MANY) + 0.33));
}

/* Each half is searched in sixteenths, so the entry is within pi / 32 of the nearest point. */
TEST(a_circle_of_two_arcs_is_entered_where_it_is_nearest_to_home)
{
    batten_context *context = batten_context_create();
    require(context);
    uint64_t seed = 9;
    for (size_t round = 0; round < 200; round++) {
        const point centre = random_point(&seed, 20, 100);
        const point radius = point_scale(point_unit(random_point(&seed, -1, 1)), 10);
        const double bulge = round % 2 ? 1 : -1;
        polyarc circle = {0};
        polyarc_add(&circle, point_add(centre, radius), 0);
        polyarc_add(&circle, point_sub(centre, radius), bulge);
        polyarc_add(&circle, point_add(centre, radius), bulge);
        stroke loop = {&circle, 0, 3};
        const route_rule rule = {
            .sorts = true, .from_home = true, .tolerance = 1e-6, .job_strokes = 1};
        route steps = {0};
        require(!circle.failed && route_plan(context, (stroke_list){.items = &loop, .count = 1},
                                             &rule, &steps) == BATTEN_OK);
        const point entry = stroke_point_at(loop, steps.items[0].entry);
        assert_at_most(fabs(point_turn(centre, point_sub(centre, entry))), 1.01 * PI / 32);
        ARRAY_FINI(&steps);
        polyarc_fini(&circle);
    }
    batten_context_destroy(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_tours_are_all_but_the_best),
        cmocka_unit_test(one_descent_comes_near_the_known_length_for_random_points),
        cmocka_unit_test(a_circle_of_two_arcs_is_entered_where_it_is_nearest_to_home)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
