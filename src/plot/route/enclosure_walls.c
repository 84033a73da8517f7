/* Turns strokes into polylines, links their ends across small gaps, and has all of them split where
 * they cross. */
#include "plot/route/enclosure.h"

/* In tolerances. At a quarter, the ends of two strokes that are split at one crossing stay within
 * the tolerance of each other. */
static const double ACCURACY_SHARE = 0.25;
/* In accuracies: a link goes this far to both sides of its line, so that they cross after rounding.
 */
static const double LINK_OVERSHOOT = 2;

/* An end is linked to the nearest few lines, since the very nearest may be a mere score line. In a
 * crowd, the search settles for the first that it meets. */
enum { LINKS_AN_END = 4, MOST_TRIES = 256 };

typedef struct {
    point at;
    double place; /* along its stroke, so 0 at the first */
} wall_vertex;

typedef struct {
    ARRAY(wall_vertex) vertices;
    double accuracy;
    bool failed;
} wall_lines;

static void add_vertex(wall_lines *lines, point at, double place)
{
    lines->failed |= !ARRAY_PUSH(&lines->vertices, (wall_vertex){at, place});
}

static bool is_last(const wall_lines *lines, size_t vertex)
{
    return vertex + 1 == lines->vertices.count || lines->vertices.items[vertex + 1].place == 0;
}

static void add_polyline(wall_lines *lines, stroke s)
{
    add_vertex(lines, stroke_end(s, false), 0);
    for (size_t i = 0; i + 1 < s.count; i++) {
        const arc move = stroke_move(s, i);
        const size_t chords = move.bulge == 0 ? 1 : arc_chord_count(move, lines->accuracy);
        for (size_t k = 1; k <= chords; k++) {
            const double share = (double)k / (double)chords;
            add_vertex(lines, arc_point(move, share), (double)i + share);
        }
    }
}

/* ---- Gaps ---- */

typedef struct {
    double squared; /* its length */
    point to, overshoot;
} gap_link;

typedef struct {
    const wall_lines *lines;
    point end;
    double gap;
    gap_link links[LINKS_AN_END + 1]; /* nearest first; the last is scratch */
    size_t count, tries;
} gap_search;

/* Where the point is abreast of the segment that starts at this vertex. */
static double share_along(const wall_vertex *from, point p)
{
    const point along = point_sub(from[1].at, from[0].at);
    return point_dot(point_sub(p, from->at), along) / point_dot(along, along);
}

/* A line counts once each time that it passes: where it comes nearest. */
static bool try_segment(void *state, uint32_t index)
{
    gap_search *search = state;
    const wall_vertex *from = &search->lines->vertices.items[index];
    const double share = share_along(from, search->end);
    gap_link link = {.to = share >= 1 ? from[1].at : from->at};
    bool is_nearest = true;
    if (share >= 1) {
        is_nearest = is_last(search->lines, index + 1) || share_along(from + 1, search->end) <= 0;
    } else if (share > 0) {
        link.to = point_lerp(from->at, from[1].at, share);
        link.overshoot =
            point_scale(point_perpendicular(point_unit(point_sub(from[1].at, from->at))),
                        LINK_OVERSHOOT * search->lines->accuracy);
    } else {
        is_nearest = from->place == 0;
    }
    link.squared = point_distance_squared(search->end, link.to);
    const bool shares_vertex = link.squared == 0 && point_is_zero(link.overshoot);
    if (is_nearest && !shares_vertex && link.squared <= search->gap * search->gap) {
        size_t slot = search->count;
        for (; slot > 0 && search->links[slot - 1].squared > link.squared; slot--)
            search->links[slot] = search->links[slot - 1];
        search->links[slot] = link;
        search->count = size_min(search->count + 1, LINKS_AN_END);
    }
    return ++search->tries < MOST_TRIES;
}

static void link_end(wall_lines *lines, const box_tree *tree, point end, double gap)
{
    gap_search search = {.lines = lines, .end = end, .gap = gap};
    box_tree_visit(tree, box_grow((box){end, end}, gap), try_segment, &search);
    for (const gap_link *link = search.links; link < search.links + search.count; link++) {
        const bool points_on = point_dot(link->overshoot, point_sub(link->to, end)) >= 0;
        const point onwards = point_scale(link->overshoot, points_on ? 1 : -1);
        if (link->squared < point_dot(onwards, onwards))
            add_vertex(lines, point_sub(link->to, onwards), 0);
        add_vertex(lines, end, link->squared < point_dot(onwards, onwards));
        add_vertex(lines, point_add(link->to, onwards), 2);
    }
}

static void link_gaps(wall_lines *lines, enclosure_source source)
{
    bool has_ends = false;
    for (size_t i = 0; i < source.strokes.count; i++)
        has_ends |= stroke_is_open(source.strokes.items[i]);
    if (!has_ends)
        return;
    box_tree tree = {0};
    for (size_t i = 0; i < lines->vertices.count; i++) {
        const wall_vertex *from = &lines->vertices.items[i];
        box_tree_add(&tree, is_last(lines, i) ? box_empty()
                                              : box_include((box){from->at, from->at}, from[1].at));
    }
    lines->failed |= !box_tree_build(&tree);
    for (size_t end = 0; end < 2 * source.strokes.count && !lines->failed; end++) {
        const stroke s = source.strokes.items[end / 2];
        if (stroke_is_open(s))
            link_end(lines, &tree, stroke_end(s, end % 2),
                     source.gap > 0 ? source.gap : enclosure_gap(source.tolerance));
    }
    box_tree_fini(&tree);
}

/* ---- Crossings ---- */

static batten_status snap_lines(const wall_lines *lines, snapped_polygons *snapped)
{
    const wall_vertex *vertices = lines->vertices.items;
    batten_path path = {0};
    for (size_t i = 0; i < lines->vertices.count; i++)
        (vertices[i].place == 0 ? path_move_to : path_line_to)(&path, vertices[i].at);
    const batten_status status = snap_round_lines(&path, lines->accuracy, snapped);
    path_fini(&path);
    return status;
}

typedef struct {
    snapped_polygons snapped;
    size_t next; /* edge */
    enclosure *map;
} wall_reading;

/* Takes the edges that the segment from this vertex became. */
static void read_segment(wall_reading *reading, const wall_vertex *from)
{
    const snapped_polygons *snapped = &reading->snapped;
    const grid_point goal = grid_cell(snapped, from[1].at);
    double share = 0;
    for (grid_point at = grid_cell(snapped, from->at);
         !grid_equal(at, goal) && reading->next < snapped->edges.count;) {
        const grid_edge edge = snapped->edges.items[reading->next++];
        at = edge.to;
        const point to = grid_place(snapped, at);
        share = grid_equal(at, goal) ? 1 : clamp(share_along(from, to), share, 1);
        const double end =
            share == 1 ? from[1].place : from->place + share * (from[1].place - from->place);
        reading->map->walls.items[reading->map->walls.count++] = (enclosure_wall){
            .from = grid_place(snapped, edge.from), .to = to, .edge = edge, .end = end};
    }
}

static void read_walls(wall_reading *reading, const wall_lines *lines, size_t strokes)
{
    enclosure *map = reading->map;
    map->step = reading->snapped.step;
    for (size_t i = 0, line = 0; i < lines->vertices.count; i++) {
        if (!is_last(lines, i)) {
            read_segment(reading, &lines->vertices.items[i]);
            continue;
        }
        reading->next++; /* the edge that ends a line */
        if (line < strokes)
            map->first_walls[++line] = map->walls.count;
    }
}

batten_status enclosure_add_walls(enclosure_source source, enclosure *map)
{
    wall_lines lines = {.accuracy = ACCURACY_SHARE * source.tolerance};
    wall_reading reading = {.map = map};
    for (size_t i = 0; i < source.strokes.count; i++)
        add_polyline(&lines, source.strokes.items[i]);
    if (!lines.failed)
        link_gaps(&lines, source);
    map->first_walls = memory_zeroed(source.strokes.count + 1, sizeof *map->first_walls);
    batten_status status = lines.failed || !map->first_walls ? BATTEN_ERROR_MEMORY
                                                             : snap_lines(&lines, &reading.snapped);
    if (status == BATTEN_OK && !ARRAY_RESERVE(&map->walls, reading.snapped.edges.count))
        status = BATTEN_ERROR_MEMORY;
    if (status == BATTEN_OK) {
        read_walls(&reading, &lines, source.strokes.count);
        map->cut_walls = map->first_walls[source.cut_count];
    }
    free(reading.snapped.edges.items);
    free(lines.vertices.items);
    return status;
}
