/* The medial axis gives strokes for any ink. Where the ink overlaps or abuts itself it is as an app
 * saved it, and its own pieces may give better ones, in the pen's order. The law judges both. */
#include "ops/ink/filled_ink.h"

#include "area/fill_edge.h"
#include "base/limit.h"
#include "curve/flatten/flatten.h"
#include "ops/ink/ink_law.h"
#include "ops/ink/ribbon.h"
#include "ops/ink/skeleton.h"

/* In widths: the error of the polygons. */
static const double FLATNESS = 0.01;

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

static void trace_axis(const ink_map *map, spine_set *spines, spine_set *bridges)
{
    double *pen_radii = memory_array(map->axis.count, sizeof *pen_radii);
    skeleton bones = {&map->axis, .failed = !pen_radii};
    for (size_t i = 0; pen_radii && i < map->axis.count; i++) {
        const ink_part part = map->parts.items[map->part_of[i]];
        pen_radii[i] = part.is_wide || map->kinds[i] == DISC_OF_POINT ? 0 : part.pen_radius;
    }
    if (!bones.failed)
        skeleton_build(&bones, pen_radii);
    for (uint32_t i = 0; i < bones.branches.count && !bones.failed; i++) {
        const uint32_t *junctions = bones.branches.items[i].junctions;
        if (junctions[0] != NO_INDEX && junctions[1] != NO_INDEX)
            spines_add_row(bridges, skeleton_row(&bones, 2 * i));
    }
    skeleton_split_passes(&bones);
    skeleton_trace(&bones, spines);
    skeleton_fini(&bones);
    free(pen_radii);
}

static double polygons_length(const batten_path *polygons)
{
    double length = 0;
    for (subpath sub = {0}; path_next_subpath(polygons, &sub);) {
        length += subpath_polygon_length(sub, matrix_identity());
        length += sub.closed ? 0 : point_distance(sub.points[0], subpath_last_point(sub));
    }
    return length;
}

/* The shape in the forms that the methods need. */
typedef struct {
    const batten_path *path;
    batten_path polygons, edge;
    double width;
    ink_map map;
} ink_source;

/* Less ink that stays filled is better, and then fewer strokes. */
static bool is_better(const lawful_ink *a, const lawful_ink *b, double width)
{
    return fabs(a->filled_area - b->filled_area) > width * width
               ? a->filled_area < b->filled_area
               : a->spines.lines.count <= b->spines.lines.count;
}

static bool choose_strokes(const ink_source *source, double max_width, lawful_ink *best)
{
    spine_set general = {0}, bridges = {0}, passes = {0};
    stroke_proposal proposal = {&general, &general, &bridges};
    trace_axis(&source->map, &general, &bridges);
    bool sound = !general.failed && !bridges.failed &&
                 ink_law_enforce(&source->map, proposal, max_width, best);
    /* An outline that shows all along tells no more than its axis does. */
    if (sound &&
        polygons_length(&source->polygons) > polygons_length(&source->edge) + source->width / 2 &&
        (bands_trace(source->path, &passes) || ribbons_trace(&source->polygons, &passes)) &&
        !passes.failed) {
        lawful_ink other = {0};
        proposal.lines = &passes;
        sound = ink_law_enforce(&source->map, proposal, max_width, &other);
        if (sound && is_better(&other, best, source->width)) {
            const lawful_ink worse = *best;
            *best = other;
            other = worse;
        }
        lawful_ink_fini(&other);
    }
    sound &= !passes.failed;
    spines_fini(&general);
    spines_fini(&bridges);
    spines_fini(&passes);
    return sound;
}

static void unite_triangles(const ink_source *source, const uint8_t *fates, bool blots,
                            batten_path *out)
{
    batten_path triangles = {0};
    for (uint32_t i = 0; i < source->map.axis.count; i++) {
        point corners[3];
        ink_map_corners(&source->map, i, corners);
        if (fates[i] != FATE_STROKED && (fates[i] == FATE_BLOT) == blots)
            path_add_polyline(&triangles, corners, 3, true);
    }
    if (triangles.verb_count || triangles.status != BATTEN_OK)
        fill_edge(&triangles, COVER_NONZERO, FLATNESS * source->width / 16, out);
    path_fini(&triangles);
}

static batten_status trace_source(ink_source *source, double max_width, filled_ink *ink)
{
    lawful_ink best = {0};
    const bool sound =
        ink_map_judge(&source->map, max_width) && choose_strokes(source, max_width, &best);
    for (size_t i = 0; sound && i < source->map.axis.count; i++) {
        ink->has_wide |= best.fates[i] == FATE_WIDE;
        ink->has_unlike |= best.fates[i] == FATE_UNLIKE || best.fates[i] == FATE_BLOT;
    }
    if (sound && best.spines.lines.count) {
        unite_triangles(source, best.fates, false, &ink->filled_parts);
        unite_triangles(source, best.fates, true, &ink->blots);
    }
    ink->widest = source->map.widest;
    ink->spines = best.spines;
    free(best.fates);
    path_fail(&ink->blots, ink->filled_parts.status);
    return sound ? ink->blots.status : BATTEN_ERROR_MEMORY;
}

batten_status filled_ink_find(const batten_path *path, fill_rule rule, double max_width,
                              filled_ink *ink)
{
    ink_source source = {path, .width = 0};
    source.width = find_edge(path, rule, &source.polygons, &source.edge);
    batten_status status = source.edge.status;
    if (status == BATTEN_OK && source.width > 0)
        status = ink_map_build(&source.map, &source.edge, source.width);
    if (status == BATTEN_OK && source.map.axis.count)
        status = trace_source(&source, max_width, ink);
    ink_map_fini(&source.map);
    path_fini(&source.polygons);
    path_fini(&source.edge);
    return status;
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
    path_fini(&ink->filled_parts);
    path_fini(&ink->blots);
    *ink = (filled_ink){0};
}
