/* What every unit test needs: cmocka, a comparison of doubles, seeded numbers and a brute-force
 * distance that shares no method with the library. */
#ifndef BATTEN_TESTS_UNIT_H
#define BATTEN_TESTS_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "geom/path.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* A failed check does not return, which cmocka's declarations do not tell an analyser. */
#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s", #condition);                                                            \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define assert_near(value, wanted, slack) check_near(value, wanted, slack, __FILE__, __LINE__)
#define assert_at_most(value, most) check_at_most(value, most, __FILE__, __LINE__)
void check_near(double value, double wanted, double slack, const char *file, int line);
void check_at_most(double value, double most, const char *file, int line);

static inline point polar(double radius, double angle)
{
    return (point){radius * cos(angle), radius * sin(angle)};
}

double random_between(uint64_t *seed, double low, double high);
point random_point(uint64_t *seed, double low, double high);

/* The two-sided Hausdorff distance, to within `error`, by dense sampling. */
double sampled_distance(const batten_path *a, const batten_path *b, double error);

#endif
