/* Builds and measures spines. */
#include "ops/ink/spine.h"

void spines_fini(spine_set *spines)
{
    free(spines->discs.items);
    free(spines->lines.items);
    *spines = (spine_set){0};
}

void spines_begin(spine_set *spines)
{
    spines->failed |= !ARRAY_PUSH(&spines->lines, (spine){(uint32_t)spines->discs.count, 0, false});
}

void spines_add(spine_set *spines, disc next)
{
    /* Nearer discs would add nothing but a random direction. */
    static const double SAME_PLACE = 0.02;
    if (spines->failed)
        return;
    spine *line = &spines->lines.items[spines->lines.count - 1];
    if (line->count && point_distance(spines->discs.items[spines->discs.count - 1].centre,
                                      next.centre) <= SAME_PLACE * next.radius)
        return;
    spines->failed = !ARRAY_PUSH(&spines->discs, next);
    line->count += !spines->failed;
}

void spines_add_row(spine_set *spines, disc_row row)
{
    spines_begin(spines);
    for (size_t i = 0; i < row.count; i++)
        spines_add(spines, *row_at(row, i));
}

void spines_copy(spine_set *spines, const spine_set *from, size_t index)
{
    spines_add_row(spines, spine_row(from, index));
    if (!spines->failed)
        spines->lines.items[spines->lines.count - 1].closed = from->lines.items[index].closed;
}

void row_flip(disc_row row)
{
    for (size_t i = 0; 2 * i + 1 < row.count; i++) {
        const disc swapped = *row_at(row, i);
        *row_at(row, i) = *row_at(row, row.count - 1 - i);
        *row_at(row, row.count - 1 - i) = swapped;
    }
}

double row_length(disc_row row)
{
    double length = 0;
    for (size_t i = 1; i < row.count; i++)
        length += point_distance(row_at(row, i - 1)->centre, row_at(row, i)->centre);
    return length;
}

double row_width(disc_row row)
{
    double area = 0, length = 0;
    for (size_t i = 1; i < row.count; i++) {
        const double step = point_distance(row_at(row, i - 1)->centre, row_at(row, i)->centre);
        area += step * (row_at(row, i - 1)->radius + row_at(row, i)->radius);
        length += step;
    }
    return length > 0 ? area / length : 2 * row.first->radius;
}

size_t row_leave(disc_row row, size_t from, point origin, double distance)
{
    size_t index = from + 1;
    while (index + 1 < row.count &&
           point_distance_squared(row_at(row, index)->centre, origin) < distance * distance)
        index++;
    return size_min(index, row.count - 1);
}

point row_direction(disc_row row, size_t index)
{
    const disc at = *row_at(row, index);
    const disc_row back = row_reversed(row);
    return point_unit(point_sub(
        row_at(row, row_leave(row, index, at.centre, at.radius))->centre,
        row_at(back, row_leave(back, row.count - 1 - index, at.centre, at.radius))->centre));
}

double spines_width(const spine_set *spines)
{
    double area = 0, length = 0;
    for (size_t i = 0; i < spines->lines.count; i++) {
        const double width = row_width(spine_row(spines, i));
        const double own = greater(row_length(spine_row(spines, i)), width);
        area += width * own;
        length += own;
    }
    return area / length;
}

void path_add_spine(batten_path *path, const spine_set *spines, size_t index)
{
    const disc_row row = spine_row(spines, index);
    path_move_to(path, row.first->centre);
    for (size_t i = row.count > 1; i < row.count; i++)
        path_line_to(path, row_at(row, i)->centre);
    if (spines->lines.items[index].closed)
        path_close(path);
}
