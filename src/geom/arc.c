/* Measures of a circular arc. */
#include "geom/arc.h"

/* A cubic strays from an arc of this sweep by 5e-9 of the radius. */
static const double CUBIC_SWEEP = PI / 12;

static double half_sweep(arc a)
{
    return 2 * atan(a.bulge);
}

point arc_point(arc a, double t)
{
    if (t == 1)
        return a.to;
    if (a.bulge == 0)
        return point_lerp(a.from, a.to, t);
    const double half = half_sweep(a), turn = half * (t - 1);
    const point chord = point_scale(point_sub(a.to, a.from), sin(half * t) / sin(half));
    return point_step(point_step(a.from, chord, cos(turn)), point_perpendicular(chord), sin(turn));
}

arc arc_part(arc a, double from, double to)
{
    return (arc){arc_point(a, from), arc_point(a, to), tan(atan(a.bulge) * (to - from))};
}

point arc_end_direction(arc a)
{
    const point chord = point_unit(point_sub(a.to, a.from));
    const double squared = a.bulge * a.bulge;
    return point_rotate(chord, (1 - squared) / (1 + squared), 2 * a.bulge / (1 + squared));
}

point arc_start_direction(arc a)
{
    return arc_end_direction((arc){a.from, a.to, -a.bulge});
}

double arc_curvature(arc a)
{
    return a.bulge == 0 ? 0
                        : 4 * a.bulge / ((1 + a.bulge * a.bulge) * point_distance(a.from, a.to));
}

point arc_centre(arc a)
{
    return point_step(point_lerp(a.from, a.to, 0.5), point_perpendicular(point_sub(a.to, a.from)),
                      (1 - a.bulge * a.bulge) / (4 * a.bulge));
}

box arc_bounds(arc a)
{
    static const point AXES[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    box bounds = box_include((box){a.from, a.from}, a.to);
    if (a.bulge == 0)
        return bounds;
    const point centre = arc_centre(a), start = arc_start_direction(a), end = arc_end_direction(a);
    for (size_t i = 0; i < COUNT_OF(AXES); i++)
        if (point_dot(start, AXES[i]) > 0 && point_dot(end, AXES[i]) < 0)
            bounds = box_include(bounds, point_step(centre, AXES[i], point_distance(centre, a.to)));
    return bounds;
}

void path_add_arc_cubics(batten_path *path, arc a)
{
    if (a.bulge == 0) {
        path_line_to(path, a.to);
        return;
    }
    const size_t count = 1 + (size_t)(2 * fabs(half_sweep(a)) / CUBIC_SWEEP);
    for (size_t i = 0; i < count; i++) {
        const arc part = arc_part(a, (double)i / (double)count, (double)(i + 1) / (double)count);
        const double handle =
            point_distance(part.from, part.to) * (1 + part.bulge * part.bulge) / 3;
        const point first = point_step(part.from, arc_start_direction(part), handle);
        const point second = point_step(part.to, arc_end_direction(part), -handle);
        (i ? path_continue_cubic : path_cubic_to)(path, first, second, part.to);
    }
}

void polyarc_fini(polyarc *line)
{
    free(line->points.items);
    free(line->bulges.items);
    *line = (polyarc){0};
}

void polyarc_bend(polyarc *line, double bulge)
{
    const size_t count = line->points.count;
    if (!ARRAY_RESERVE(&line->bulges, count)) {
        line->failed = true;
        return;
    }
    while (line->bulges.count < count)
        line->bulges.items[line->bulges.count++] = 0;
    line->bulges.items[count - 1] = bulge;
}
