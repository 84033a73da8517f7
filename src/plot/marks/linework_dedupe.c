/* Finds what is drawn twice, in two rounds: segments with the same control points either way round,
 * of which the first stays; and then lines that overlap along one straight line. */
#include "geom/search/point_tree.h"
#include "geom/spans.h"
#include "plot/marks/linework.h"

enum { HITS = 8 };

/* In radians: how far the directions of lines that overlap may differ. */
static const double MOST_TURN = 2e-3;
/* Angles are measured from this direction, 1 radian, which no regular drawing favours. */
static const point SEAM = {0.5403023058681398, 0.8414709848078965};
/* A chord moves twice as far as its ends, so any share below 1/2 keeps the bound on a key's move.
 * This one is no simple fraction, so that the keys of a regular grid stay apart. */
static const double KEY_CHORD_SHARE = 0.37;

typedef struct {
    const point *from, *to; /* a cubic's handles follow `from` */
    span kept;              /* in t; nothing if from > to */
    bool curved, alone;     /* `alone`: it is all of its subpath */
} drawn_segment;

typedef ARRAY(drawn_segment) drawn_list;

static const span NOTHING = {1, 0};

static bool is_dropped(const drawn_segment *part)
{
    return part->kept.from > part->kept.to;
}

static bool list_segments(const batten_path *path, drawn_list *segments)
{
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        const point *from = sub.points;
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            const point *to = seg.verb == VERB_CLOSE ? sub.points : sub.points + seg.next_point;
            const drawn_segment next = {
                from, to, {0, 1}, verb_is_cubic(seg.verb), sub.verb_count == 1};
            if (!ARRAY_PUSH(segments, next))
                return false;
            from = to;
        }
    }
    return true;
}

static cubic curve_of(const drawn_segment *part)
{
    const point *p = part->from;
    return part->curved ? cubic_of(p) : cubic_from_line(*p, *part->to);
}

static bool is_near(cubic a, cubic b, double distance)
{
    for (size_t i = 0; i < 4; i++)
        if (point_distance_squared(a.p[i], b.p[i]) > distance * distance)
            return false;
    return true;
}

/* The same both ways round, and unlike for segments that merely share their middle. It moves by
 * less than twice as much as the control points do. */
static point key_of(cubic curve)
{
    const point chord = point_sub(curve.p[3], curve.p[0]);
    return point_step(cubic_point(curve, 0.5), (point){fabs(chord.x), fabs(chord.y)},
                      KEY_CHORD_SHARE);
}

/* A tiny segment is near its own neighbours. It must match more closely, or a stroke of many would
 * fall apart. */
static bool is_copy(cubic curve, cubic of, double distance)
{
    const double size = point_distance(curve.p[0], curve.p[3]) +
                        point_distance(curve.p[0], curve.p[1]) +
                        point_distance(curve.p[2], curve.p[3]);
    const double limit = size > 0 ? lesser(distance, size / 8) : distance;
    return is_near(curve, of, limit) || is_near(cubic_reverse(curve), of, limit);
}

/* A repeated point within a stroke, which is no dot: it goes or stays with the rest. */
static bool is_idle(const drawn_segment *part)
{
    const cubic curve = curve_of(part);
    return !part->alone && is_near(curve, cubic_from_line(curve.p[0], curve.p[0]), 0);
}

static bool drop_copies(drawn_list segments, double distance)
{
    point_tree tree = {0};
    for (uint32_t i = 0; i < segments.count; i++)
        point_tree_add(&tree, key_of(curve_of(&segments.items[i])), i);
    const bool sound = point_tree_build(&tree);
    for (size_t i = 0; sound && i < segments.count; i++)
        if (is_idle(&segments.items[i]))
            point_tree_remove(&tree, i);
    for (size_t i = 0; sound && i < segments.count; i++) {
        const cubic curve = curve_of(&segments.items[i]);
        point_tree_remove(&tree, i);
        for (bool more = !is_dropped(&segments.items[i]) && !is_idle(&segments.items[i]); more;) {
            tree_hit hits[HITS];
            const size_t count = point_tree_nearest(&tree, key_of(curve), 2 * distance, hits, HITS);
            more = false;
            for (size_t k = 0; k < count; k++) {
                drawn_segment *other = &segments.items[hits[k].index];
                if (is_copy(curve_of(other), curve, distance)) {
                    other->kept = NOTHING;
                    point_tree_remove(&tree, hits[k].index);
                    more = count == HITS;
                }
            }
        }
    }
    point_tree_fini(&tree);
    return sound;
}

/* A line, by where it lies along the one that it is compared with. */
typedef struct {
    drawn_segment *part;
    double start, end;
} line_extent;

typedef ARRAY(line_extent) extent_list;

static int compare_segments(const line_extent *p, const line_extent *q)
{
    return (p->part > q->part) - (p->part < q->part);
}

static int compare_lengths(const void *a, const void *b)
{
    const line_extent *p = a, *q = b;
    return p->end != q->end ? (p->end > q->end ? -1 : 1) : compare_segments(p, q);
}

static int compare_starts(const void *a, const void *b)
{
    const line_extent *p = a, *q = b;
    const double first = lesser(p->start, p->end), second = lesser(q->start, q->end);
    return first != second ? (first < second ? -1 : 1) : compare_segments(p, q);
}

/* Each line keeps what lies beyond those that start before it. */
static void trim_overlaps(extent_list row, double distance)
{
    if (row.count > 1)
        qsort(row.items, row.count, sizeof *row.items, compare_starts);
    double reached = -INFINITY;
    for (size_t i = 0; i < row.count; i++) {
        const line_extent line = row.items[i];
        const double low = lesser(line.start, line.end), high = greater(line.start, line.end);
        if (high <= reached + distance) {
            line.part->kept = NOTHING;
            continue;
        }
        if (low < reached - distance) {
            const double t = (reached - line.start) / (line.end - line.start);
            line.part->kept = line.start < line.end ? (span){t, 1} : (span){0, t};
        }
        reached = high;
    }
}

/* Its angle, as a length on a circle around the drawing, and its distance from the middle. */
static point line_key(const drawn_segment *line, box bounds)
{
    point along = point_unit(point_sub(*line->to, *line->from));
    along = point_dot(along, SEAM) < 0 ? point_scale(along, -1) : along;
    const point middle = point_lerp(bounds.min, bounds.max, 0.5);
    return (point){point_turn(SEAM, along) * point_distance(middle, bounds.max),
                   point_cross(along, point_sub(*line->from, middle))};
}

/* Takes the lines that lie along lines[leader] out of the tree, and into `row`. */
static bool gather_row(point_tree *tree, const line_extent *lines, size_t leader, double radius,
                       double distance, extent_list *row)
{
    const point origin = *lines[leader].part->from,
                key = tree->points.items[tree->slots[leader]].at;
    const point along = point_unit(point_sub(*lines[leader].part->to, origin));
    row->count = 0;
    for (bool more = !tree->gone[tree->slots[leader]]; more;) {
        tree_hit hits[HITS];
        const size_t count = point_tree_nearest(tree, key, radius, hits, HITS);
        more = false;
        for (size_t k = 0; k < count; k++) {
            drawn_segment *other = lines[hits[k].index].part;
            const point from = point_sub(*other->from, origin), to = point_sub(*other->to, origin);
            if (fabs(point_cross(along, from)) > distance ||
                fabs(point_cross(along, to)) > distance)
                continue;
            if (!ARRAY_PUSH(row,
                            (line_extent){other, point_dot(along, from), point_dot(along, to)}))
                return false;
            point_tree_remove(tree, hits[k].index);
            more = count == HITS;
        }
    }
    point_tree_remove(tree, leader);
    return true;
}

/* The longest lines lead, since their direction is the surest. */
static bool drop_overlaps(drawn_list segments, double distance)
{
    extent_list lines = {0}, row = {0};
    point_tree tree = {0};
    box bounds = box_empty();
    bool sound = true;
    for (size_t i = 0; sound && i < segments.count; i++) {
        drawn_segment *part = &segments.items[i];
        const double length = point_distance(*part->from, *part->to);
        bounds = box_include(box_include(bounds, *part->from), *part->to);
        if (!part->curved && !is_dropped(part) && length > 2 * distance)
            sound = ARRAY_PUSH(&lines, (line_extent){part, 0, length});
    }
    if (lines.count > 1)
        qsort(lines.items, lines.count, sizeof *lines.items, compare_lengths);
    for (uint32_t i = 0; i < lines.count; i++)
        point_tree_add(&tree, line_key(lines.items[i].part, bounds), i);
    sound = sound && point_tree_build(&tree);
    const double radius = MOST_TURN * point_length(box_size(bounds)) + 2 * distance;
    for (size_t i = 0; sound && i < lines.count; i++) {
        sound = gather_row(&tree, lines.items, i, radius, distance, &row);
        trim_overlaps(row, distance);
    }
    point_tree_fini(&tree);
    ARRAY_FINI(&lines);
    ARRAY_FINI(&row);
    return sound;
}

/* Returns how many segments the path had. */
static size_t keep_segments(batten_path *path, const drawn_segment *segments)
{
    batten_path left = {0};
    span_list kept = {0};
    size_t used = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        const size_t count = subpath_segment_count(sub);
        for (size_t i = 0; i < count; i++) {
            const drawn_segment *part = &segments[used++];
            const bool follows =
                kept.spans.count && kept.spans.items[kept.spans.count - 1].to == (double)i;
            if (is_idle(part) ? follows : !is_dropped(part))
                spans_add(&kept, (double)i + part->kept.from, (double)i + part->kept.to);
        }
        spans_cut(&kept, sub, &left);
    }
    ARRAY_FINI(&kept.spans);
    path_fini(path);
    *path = left;
    return used;
}

bool linework_dedupe(linework_batch *batches, size_t count, double distance)
{
    drawn_list segments = {0};
    bool sound = true;
    for (size_t i = 0; sound && i < count; i++)
        sound = list_segments(&batches[i].path, &segments);
    if (sound && segments.count > 1) {
        sound = drop_copies(segments, distance) && drop_overlaps(segments, distance);
        for (size_t i = 0, used = 0; sound && i < count; i++) {
            used += keep_segments(&batches[i].path, segments.items + used);
            sound = batches[i].path.status == BATTEN_OK;
        }
    }
    ARRAY_FINI(&segments);
    return sound;
}

void path_drop_repeats(batten_path *path, double slack)
{
    static const double REPEAT_SLACKS = 0.01;
    linework_batch batch = {.path = *path};
    if (path->status == BATTEN_OK && !linework_dedupe(&batch, 1, REPEAT_SLACKS * slack))
        path_fail(&batch.path, BATTEN_ERROR_MEMORY);
    *path = batch.path;
}
