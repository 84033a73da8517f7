/* The paths follow a spiral, so that a long one is not also a tangle. */
#include "dirty_paths.h"

static const double INNER_RADIUS = 8, TURN_SPACING = 9;

/* About `along` from the spiral's start, and `aside` outwards of it. */
static point on_spiral(double along, double aside)
{
    const double radius = sqrt(INNER_RADIUS * INNER_RADIUS + along * TURN_SPACING / PI);
    return point_add((point){100, 100}, polar(radius + aside, 2 * PI * radius / TURN_SPACING));
}

static void add_clean_segment(uint64_t *seed, path_kind kind, size_t index, batten_path *path)
{
    const double along = (double)index;
    if (kind == PATH_SHAKY) {
        path_line_to(path, on_spiral(along + 1, random_between(seed, -0.2, 0.2)));
    } else if (kind == PATH_CURVED) {
        const point first = on_spiral(along + 1.0 / 3, random_between(seed, -0.3, 0.3));
        const point second = on_spiral(along + 2.0 / 3, random_between(seed, -0.3, 0.3));
        path_cubic_to(path, first, second, on_spiral(along + 1, 0));
    } else {
        const point from = path_end(path), to = on_spiral(along + 1, index % 4 < 2 ? 1 : -1);
        path_line_to(path, index % 2 ? (point){from.x, to.y} : (point){to.x, from.y});
    }
}

batten_path clean_path(uint64_t *seed, path_kind kind, size_t segments, bool closed, double grid)
{
    batten_path path = {0};
    path_move_to(&path, on_spiral(0, 0));
    for (size_t i = 0; i < segments; i++)
        add_clean_segment(seed, kind == PATH_MIXED ? (path_kind)(i / 7 % PATH_MIXED) : kind, i,
                          &path);
    if (closed)
        path_close(&path);
    require(path.status == BATTEN_OK);
    for (size_t i = 0; grid > 0 && i < path.point_count; i++)
        path.points[i] =
            (point){grid * rint(path.points[i].x / grid), grid * rint(path.points[i].y / grid)};
    return path;
}

static void add_dirty_line(point to, unsigned dirt, batten_path *out)
{
    const point from = path_end(out);
    const size_t steps = dirt & DIRT_COLLINEAR_RUNS ? 4 : 1;
    for (size_t i = 1; i <= steps; i++) {
        const point next = i < steps ? point_lerp(from, to, (double)i / (double)steps) : to;
        if (dirt & DIRT_EMPTY_HANDLES)
            path_cubic_to(out, path_end(out), next, next);
        else
            path_line_to(out, next);
    }
}

static void add_dirty_segment(segment seg, unsigned dirt, batten_path *out)
{
    const point *p = seg.curve.p;
    if (dirt & DIRT_REPEATED_NODES)
        path_line_to(out, p[0]);
    if (dirt & DIRT_RETRACED) {
        path_cubic_to(out, p[1], p[2], p[3]);
        path_cubic_to(out, p[2], p[1], p[0]);
    }
    if (verb_is_cubic(seg.verb))
        path_add_segment(out, &seg);
    else if (seg.verb == VERB_LINE || dirt & DIRT_CLOSING_SEGMENT)
        add_dirty_line(p[3], dirt, out);
    if (dirt & DIRT_EMPTY_CURVES)
        path_cubic_to(out, path_end(out), path_end(out), path_end(out));
}

batten_path dirtied(uint64_t *seed, const batten_path *clean, unsigned dirt)
{
    /* Some programs do it at every node, and others now and then. */
    const double share = random_between(seed, 0, 1) < 0.4 ? 1 : random_between(seed, 0.02, 0.5);
    batten_path out = {0};
    for (subpath sub = {0}; path_next_subpath(clean, &sub);) {
        path_move_to(&out, sub.points[0]);
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            unsigned here = dirt & DIRT_CLOSING_SEGMENT;
            for (unsigned flag = 1; flag < DIRT_ALL; flag *= 2)
                here |= random_between(seed, 0, 1) < share ? dirt & flag : 0;
            add_dirty_segment(seg, here, &out);
        }
        if (sub.closed)
            path_close(&out);
    }
    require(out.status == BATTEN_OK);
    return out;
}
