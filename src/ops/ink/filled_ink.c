/* Ink that overlaps or abuts itself is as an app saved it, and its ribbons give the pen's path in
 * order. Any other, or any that is no ribbon, goes by its medial axis. */
#include "ops/ink/filled_ink.h"

#include "area/fill_edge.h"
#include "base/limit.h"
#include "curve/flatten/flatten.h"
#include "ops/ink/ribbon.h"
#include "ops/ink/skeleton.h"

/* In widths: the error of the polygons, the radius of the finest discs, and the side of a square as
 * large as a pinhole or as an overlap that counts. */
static const double FLATNESS = 0.01, FINEST = 0.1, PINHOLE = 0.25, OVERLAP = 0.5;
/* A crossing is up to this many times as wide as its lines, and is no blot. Beside a blot, a line
 * that is about as wide as the limit is no part of it. */
static const double CROSSING_WIDTH = 1.5, BLOT_WIDTH = 1.1;

/* A figure, such as a triangle or a star, narrows steadily from its largest disc, as a dot does:
 * its area over its perimeter is about half that disc's radius, where a line's is all of it. In
 * discs, its area is more than a square's 1.27, and less than a tapered stroke's. */
static const double FIGURE_TAPER = 0.56, LEAST_FIGURE_DISCS = 1.4, MOST_FIGURE_DISCS = 3.5;

/* Of the greatest width: a smaller figure may be a comma or a flick of the pen. */
static const double FIGURE_SHARE = 0.6;

static ink_gauge gauge_of(double area, double perimeter)
{
    const double width = ribbon_width(fabs(area), perimeter);
    return (ink_gauge){width, width > 0 ? (perimeter / width - PI) / 2 : 0};
}

/* A cubic is followed at four chords, which misses 2.6% of a circle's area. */
ink_gauge filled_ink_gauge(const batten_path *path)
{
    enum { CHORDS = 4 };
    double area = 0, perimeter = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        point from = {0, 0};
        sub.closed = true;
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            for (size_t i = verb_is_cubic(seg.verb) ? 1 : CHORDS; i <= CHORDS; i++) {
                const point to =
                    point_sub(cubic_point(seg.curve, (double)i / CHORDS), sub.points[0]);
                area += point_cross(from, to) / 2;
                perimeter += point_distance(from, to);
                from = to;
            }
        }
    }
    return gauge_of(area, perimeter);
}

/* The width is guessed in order to find the edge, which may show that the guess was too high. */
static double find_edge(const batten_path *path, fill_rule rule, batten_path *polygons,
                        batten_path *edge)
{
    /* Finer than this share of its size, a shape has no area to speak of. */
    static const double HAIR = 1e-6;
    const box hull = path_hull(path);
    const double size = point_length(box_size(hull));
    const double least =
        greater(HAIR * size, LIMIT_RELATIVE_TOLERANCE / FLATNESS * box_reach(hull));
    double width = filled_ink_gauge(path).width, guess = width > least ? width : size / 100;
    while (guess > least) {
        const batten_flatten_options options = {.tolerance = FLATNESS * guess};
        path_clear(polygons);
        path_clear(edge);
        flatten_path(path, &options, polygons);
        fill_edge(polygons, (cover_rule)rule, options.tolerance / 16, edge);
        width = filled_ink_gauge(edge).width;
        if (width > guess / 2 || edge->status != BATTEN_OK)
            return width;
        guess = width;
    }
    return 0;
}

static double triangle_area(const medial_axis *axis, uint32_t index)
{
    const point corner = medial_contact(axis, index, 0);
    return point_cross(point_sub(medial_contact(axis, index, 1), corner),
                       point_sub(medial_contact(axis, index, 2), corner)) /
           2;
}

/* Lists the discs that are connected with one, and marks them by a pen radius of 0. */
static size_t list_part(const medial_axis *axis, uint32_t first, double *pen_radii, uint32_t *part)
{
    size_t count = 1;
    part[0] = first;
    pen_radii[first] = 0;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t side = 0; side < 3; side++) {
            const uint32_t next = medial_neighbour(axis, part[i], side);
            if (next != NO_INDEX && pen_radii[next] < 0) {
                pen_radii[next] = 0;
                part[count++] = next;
            }
        }
    }
    return count;
}

/* Gives a thin part its pen radius, and adds the triangles of what is too wide to the ink's paths.
 */
static void judge_part(const medial_axis *axis, const uint32_t *part, size_t count,
                       double max_width, double *pen_radii, filled_ink *ink)
{
    double area = 0, wide_area = 0, perimeter = 0, widest = 0;
    for (size_t i = 0; i < count; i++) {
        const double width = 2 * axis->discs[part[i]].radius, own = triangle_area(axis, part[i]);
        area += own;
        wide_area += width > max_width ? own : 0;
        widest = greater(widest, width);
        for (uint32_t side = 0; side < 3; side++)
            if (medial_neighbour(axis, part[i], side) == NO_INDEX)
                perimeter += point_distance(medial_contact(axis, part[i], side),
                                            medial_contact(axis, part[i], side + 1));
    }
    const double discs = area / (PI * widest * widest / 4);
    const bool is_figure = area < FIGURE_TAPER * perimeter * widest / 2 &&
                           discs > LEAST_FIGURE_DISCS && discs < MOST_FIGURE_DISCS;
    const double counted = is_figure ? widest / FIGURE_SHARE : widest;
    ink->widest = greater(ink->widest, counted);
    const bool is_wide = is_figure ? counted > max_width : wide_area > area / 2;
    for (size_t i = 0; i < count; i++) {
        const point corners[3] = {medial_contact(axis, part[i], 0),
                                  medial_contact(axis, part[i], 1),
                                  medial_contact(axis, part[i], 2)};
        if (is_wide || (widest > CROSSING_WIDTH * max_width &&
                        2 * axis->discs[part[i]].radius > BLOT_WIDTH * max_width))
            path_add_polyline(is_wide ? &ink->wide_parts : &ink->blots, corners, 3, true);
        pen_radii[part[i]] = is_wide ? 0 : area / perimeter;
    }
}

static void unite(batten_path *triangles, double accuracy)
{
    batten_path edge = {0};
    fill_edge(triangles, COVER_NONZERO, accuracy, &edge);
    path_fini(triangles);
    *triangles = edge;
}

static void trace_axis(const medial_axis *axis, double max_width, filled_ink *ink)
{
    double *pen_radii = memory_array(axis->count, sizeof *pen_radii);
    uint32_t *part = memory_array(axis->count, sizeof *part);
    skeleton bones = {axis, .failed = !pen_radii || !part};
    for (size_t i = 0; pen_radii && part && i < axis->count; i++)
        pen_radii[i] = -1;
    for (uint32_t i = 0; pen_radii && part && i < axis->count; i++)
        if (pen_radii[i] < 0)
            judge_part(axis, part, list_part(axis, i, pen_radii, part), max_width, pen_radii, ink);
    if (!bones.failed)
        skeleton_build(&bones, pen_radii);
    skeleton_split_passes(&bones);
    skeleton_trace(&bones, &ink->spines);
    skeleton_fini(&bones);
    free(pen_radii);
    free(part);
}

static batten_status trace_edge(const batten_path *edge, double width, double max_width,
                                filled_ink *ink)
{
    batten_path solid = {.status = edge->status};
    for (subpath sub = {0}; path_next_subpath(edge, &sub);)
        if (subpath_polygon_area(sub) > 0 ||
            -subpath_polygon_area(sub) > PINHOLE * width * PINHOLE * width)
            path_add_subpath(&solid, sub);
    medial_axis axis = {0};
    const batten_status status = medial_axis_find(&solid, FINEST * width, &axis);
    if (status == BATTEN_OK)
        trace_axis(&axis, max_width, ink);
    medial_axis_fini(&axis);
    path_fini(&solid);
    if (ink->wide_parts.verb_count)
        unite(&ink->wide_parts, FLATNESS * width / 16);
    if (ink->blots.verb_count)
        unite(&ink->blots, FLATNESS * width / 16);
    path_fail(&ink->blots, ink->wide_parts.status);
    return status == BATTEN_OK ? ink->blots.status : status;
}

static size_t count_rings(const batten_path *polygons)
{
    size_t count = 0;
    for (subpath sub = {0}; path_next_subpath(polygons, &sub);)
        count += subpath_polygon_area(sub) != 0;
    return count;
}

/* Under the even-odd rule, much overlap is a hole, and not ink that is laid twice. */
static bool is_in_ribbons(const batten_path *polygons, fill_rule rule, const batten_path *edge,
                          double width)
{
    const double shown = path_area(edge), overlap = fabs(path_area(polygons)) - shown;
    return (overlap > OVERLAP * width * OVERLAP * width ||
            count_rings(polygons) > count_rings(edge)) &&
           (rule == FILL_NONZERO || overlap < shown / 4);
}

/* Spines that are too wide are dropped, since only the axis can tell which parts to keep. */
static bool accept_in_order(filled_ink *ink, double max_width)
{
    for (size_t i = 0; i < ink->spines.lines.count && !ink->spines.failed; i++)
        ink->widest = greater(ink->widest, row_width(spine_row(&ink->spines, i)));
    for (size_t i = 0; i < ink->spines.discs.count; i++)
        ink->widest = greater(ink->widest, 2 * ink->spines.discs.items[i].radius / CROSSING_WIDTH);
    ink->is_in_order = ink->widest <= max_width;
    if (!ink->is_in_order)
        ink->spines.discs.count = ink->spines.lines.count = 0;
    return ink->is_in_order;
}

batten_status filled_ink_find(const batten_path *path, fill_rule rule, double max_width,
                              filled_ink *ink)
{
    batten_status status = BATTEN_OK;
    if (!(bands_trace(path, &ink->spines) && accept_in_order(ink, max_width))) {
        batten_path polygons = {0}, edge = {0};
        const double width = find_edge(path, rule, &polygons, &edge);
        status = edge.status;
        if (status == BATTEN_OK && width > 0 &&
            !(is_in_ribbons(&polygons, rule, &edge, width) &&
              ribbons_trace(&polygons, &ink->spines) && accept_in_order(ink, max_width)))
            status = trace_edge(&edge, width, max_width, ink);
        path_fini(&polygons);
        path_fini(&edge);
    }
    return ink->spines.failed ? BATTEN_ERROR_MEMORY : status;
}

void filled_ink_find_passes(const batten_path *path, spine_set *spines)
{
    if (bands_trace(path, spines))
        return;
    batten_path polygons = {0};
    flatten_path(path,
                 &(batten_flatten_options){.tolerance = FLATNESS * filled_ink_gauge(path).width},
                 &polygons);
    if (polygons.status == BATTEN_OK)
        ribbons_trace(&polygons, spines);
    spines->failed |= polygons.status == BATTEN_ERROR_MEMORY;
    path_fini(&polygons);
}

void filled_ink_fini(filled_ink *ink)
{
    spines_fini(&ink->spines);
    path_fini(&ink->wide_parts);
    path_fini(&ink->blots);
    *ink = (filled_ink){0};
}
