/* Adding an area is adding 1 to a binary number: each carry merges two unions of equal size. */
#include "area/polygon_union.h"

#include "area/fill_edge.h"

/* Unites `more` with `sum`, and frees it. */
static void merge(batten_path *sum, batten_path *more, double accuracy)
{
    path_add_path(more, sum);
    path_clear(sum);
    fill_edge(more, COVER_POSITIVE, accuracy, sum);
    path_fini(more);
}

void polygon_union_add(polygon_union *sum, const batten_path *polygons)
{
    batten_path carry = {0};
    fill_edge(polygons, COVER_POSITIVE, sum->accuracy, &carry);
    size_t bit = 0;
    for (; sum->count >> bit & 1; bit++)
        merge(&carry, &sum->merged[bit], sum->accuracy);
    sum->merged[bit] = carry;
    sum->count++;
}

void polygon_union_finish(polygon_union *sum, batten_path *out)
{
    batten_path all = {0};
    for (size_t bit = 0; sum->count; bit++, sum->count /= 2)
        if (sum->count & 1)
            merge(&all, &sum->merged[bit], sum->accuracy);
    path_add_path(out, &all);
    path_fini(&all);
}
