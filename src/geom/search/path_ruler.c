/* Keeps each segment's distance from the start. */
#include "geom/search/path_ruler.h"

bool ruler_init(path_ruler *ruler, const batten_path *path)
{
    if (path_index_init(&ruler->index, path))
        ruler->starts = memory_zeroed(ruler->index.segments.count + 1, sizeof *ruler->starts);
    for (size_t i = 0; ruler->starts && i < ruler->index.segments.count; i++) {
        const indexed_segment *next = &ruler->index.segments.items[i];
        ruler->length += next->is_line ? point_distance(next->curve.p[0], next->curve.p[3])
                                       : cubic_length(next->curve);
        ruler->starts[i + 1] = ruler->length;
    }
    return ruler->starts != NULL;
}

void ruler_fini(path_ruler *ruler)
{
    path_index_fini(&ruler->index);
    free(ruler->starts);
}

batten_path_place ruler_place_at(const path_ruler *ruler, size_t number, double t)
{
    const indexed_segment *on = &ruler->index.segments.items[number];
    const arc_gauge gauge = cubic_gauge(on->curve);
    point direction = t < 1 ? cubic_velocity(on->curve, t) : cubic_end_direction(on->curve);
    if (point_is_zero(direction))
        direction = cubic_start_direction(cubic_part(on->curve, t, 1));
    return (batten_path_place){.point = cubic_point(on->curve, t),
                               .tangent = point_unit(direction),
                               .length = t < 1 ? ruler->starts[number] + arc_between(&gauge, 0, t)
                                               : ruler->starts[number + 1],
                               .subpath = on->subpath,
                               .segment = on->number,
                               .t = t};
}

batten_path_place ruler_place_along(const path_ruler *ruler, double length)
{
    size_t low = 0, high = ruler->index.segments.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (ruler->starts[middle] <= length)
            low = middle;
        else
            high = middle;
    }
    if (length >= ruler->starts[low + 1])
        return ruler_place_at(ruler, low, 1);
    const arc_gauge gauge = cubic_gauge(ruler->index.segments.items[low].curve);
    return ruler_place_at(ruler, low, arc_advance(&gauge, 0, length - ruler->starts[low]));
}
