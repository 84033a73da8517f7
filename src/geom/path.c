/* Builds, walks and measures paths. */
#include "geom/path.h"

#include "base/limit.h"
#include "base/number.h"

void path_fini(batten_path *path)
{
    free(path->verbs);
    free(path->points);
    *path = (batten_path){0};
}

void path_clear(batten_path *path)
{
    path->verb_count = path->point_count = path->start = 0;
    path->status = BATTEN_OK;
}

void path_fail(batten_path *path, batten_status status)
{
    if (path->status == BATTEN_OK)
        path->status = status;
}

static bool grow(batten_path *path, size_t verbs, size_t points)
{
    if (verbs > LIMIT_SEGMENTS || points > LIMIT_SEGMENTS)
        path_fail(path, BATTEN_ERROR_LIMIT);
    if (path->status != BATTEN_OK)
        return false;
    size_t verb_capacity = path->verb_capacity, point_capacity = path->point_capacity;
    if (verbs > verb_capacity)
        path->verbs = memory_grow(path->verbs, &verb_capacity, verbs, sizeof *path->verbs);
    if (points > point_capacity)
        path->points = memory_grow(path->points, &point_capacity, points, sizeof *path->points);
    path->verb_capacity = (uint32_t)size_min(verb_capacity, LIMIT_SEGMENTS);
    path->point_capacity = (uint32_t)size_min(point_capacity, LIMIT_SEGMENTS);
    if (verbs > verb_capacity || points > point_capacity) {
        path_fail(path, BATTEN_ERROR_MEMORY);
        return false;
    }
    return true;
}

static inline bool has_room(batten_path *path, size_t verbs, size_t points)
{
    return (verbs <= path->verb_capacity - path->verb_count &&
            points <= path->point_capacity - path->point_count) ||
           grow(path, path->verb_count + size_min(verbs, UINT32_MAX / 4),
                path->point_count + size_min(points, UINT32_MAX / 4));
}

bool path_reserve(batten_path *path, size_t verbs, size_t points)
{
    return has_room(path, verbs, points);
}

batten_status path_error(batten_context *context, batten_status status, size_t line)
{
    switch (status) {
    case BATTEN_OK:
        return status;
    case BATTEN_ERROR_MEMORY:
        return context_no_memory(context);
    case BATTEN_ERROR_LIMIT:
        return CONTEXT_FAIL(context, status, line,
                            "the job is past the limit of %d segments (a curve counts as three)",
                            LIMIT_SEGMENTS);
    default:
        return CONTEXT_FAIL(context, status, line,
                            "a path must start with a move, and its coordinates must be finite "
                            "and within the limit of %s",
                            number_text(LIMIT_COORDINATE).text);
    }
}

batten_status path_hand_over(batten_context *context, batten_path *made, batten_path **result)
{
    batten_path *moved = made->status == BATTEN_OK ? memory_copy(made, 1, sizeof *made) : NULL;
    if (!moved) {
        const batten_status status = made->status != BATTEN_OK ? made->status : BATTEN_ERROR_MEMORY;
        path_fini(made);
        return path_error(context, status, 0);
    }
    *made = (batten_path){0};
    *result = moved;
    return BATTEN_OK;
}

static inline bool ends_closed(const batten_path *path)
{
    return path->verbs[path->verb_count - 1] == VERB_CLOSE;
}

void path_move_to(batten_path *path, point to)
{
    if (has_room(path, 1, 1)) {
        path->start = path->point_count;
        path->verbs[path->verb_count++] = VERB_MOVE;
        path->points[path->point_count++] = to;
    }
}

/* Adds the verb `count` times, and returns where the points go or NULL. */
static inline point *add_segments(batten_path *path, path_verb verb, size_t count)
{
    const size_t points = verb == VERB_LINE ? count : 3 * count;
    if (path->verb_count == 0) {
        path_fail(path, BATTEN_ERROR_ARGUMENT);
        return NULL;
    }
    if (ends_closed(path))
        path_move_to(path, path->points[path->start]);
    if (path->status != BATTEN_OK || !has_room(path, count, points))
        return NULL;
    memset(path->verbs + path->verb_count, (int)verb, count);
    path->verb_count += (uint32_t)count;
    path->point_count += (uint32_t)points;
    return path->points + path->point_count - points;
}

point *path_add_lines(batten_path *path, size_t count)
{
    return add_segments(path, VERB_LINE, count);
}

void path_drop_lines(batten_path *path, size_t count)
{
    if (path->status != BATTEN_OK)
        return;
    path->verb_count -= (uint32_t)count;
    path->point_count -= (uint32_t)count;
}

void path_line_to(batten_path *path, point to)
{
    point *place = add_segments(path, VERB_LINE, 1);
    if (place)
        *place = to;
}

static void add_cubic(batten_path *path, path_verb verb, point first, point second, point to)
{
    point *place = add_segments(path, verb, 1);
    if (place) {
        place[0] = first;
        place[1] = second;
        place[2] = to;
    }
}

void path_cubic_to(batten_path *path, point first, point second, point to)
{
    add_cubic(path, VERB_CUBIC, first, second, to);
}

void path_continue_cubic(batten_path *path, point first, point second, point to)
{
    add_cubic(path, VERB_CUBIC_CONTINUED, first, second, to);
}

void path_close(batten_path *path)
{
    if (path->verb_count && !ends_closed(path) && has_room(path, 1, 0))
        path->verbs[path->verb_count++] = VERB_CLOSE;
}

void path_add_polyline(batten_path *path, const point *points, size_t count, bool closed)
{
    if (count == 0 || !has_room(path, size_min(count, UINT32_MAX / 4) + closed, count))
        return;
    path->start = path->point_count;
    path->verbs[path->verb_count] = VERB_MOVE;
    memset(path->verbs + path->verb_count + 1, VERB_LINE, count - 1);
    memcpy(path->points + path->point_count, points, count * sizeof *points);
    path->verb_count += (uint32_t)count;
    path->point_count += (uint32_t)count;
    if (closed)
        path_close(path);
}

void path_add_box(batten_path *path, box b)
{
    const point corners[] = {b.min, {b.max.x, b.min.y}, b.max, {b.min.x, b.max.y}};
    path_add_polyline(path, corners, COUNT_OF(corners), true);
}

/* `verbs` begin with a move, and the last subpath starts at points[last_start]. */
static void add_run(batten_path *path, const uint8_t *verbs, size_t verb_count, const point *points,
                    size_t point_count, size_t last_start)
{
    if (verb_count == 0 || !has_room(path, verb_count, point_count))
        return;
    memcpy(path->verbs + path->verb_count, verbs, verb_count);
    memcpy(path->points + path->point_count, points, point_count * sizeof *points);
    path->start = path->point_count + (uint32_t)last_start;
    path->verb_count += (uint32_t)verb_count;
    path->point_count += (uint32_t)point_count;
}

void path_add_path(batten_path *path, const batten_path *other)
{
    add_run(path, other->verbs, other->verb_count, other->points, other->point_count, other->start);
    path_fail(path, other->status);
}

void path_add_mapped(batten_path *path, const batten_path *other, matrix m)
{
    const size_t first = path->point_count;
    path_add_path(path, other);
    for (size_t i = first; i < path->point_count; i++)
        path->points[i] = matrix_apply(m, path->points[i]);
}

void path_add_subpath(batten_path *path, subpath sub)
{
    add_run(path, sub.verbs - 1, 1 + sub.verb_count, sub.points, sub.point_count, 0);
    /* A view may have been closed or cut short, so no close need follow its verbs. */
    if (sub.closed)
        path_close(path);
}

point path_end(const batten_path *path)
{
    return path->points[ends_closed(path) ? path->start : path->point_count - 1];
}

void path_transform(batten_path *path, matrix m)
{
    for (size_t i = 0; i < path->point_count; i++)
        path->points[i] = matrix_apply(m, path->points[i]);
}

bool path_next_subpath(const batten_path *path, subpath *sub)
{
    const size_t move =
        sub->verbs ? (size_t)(sub->verbs - path->verbs) + sub->verb_count + sub->closed : 0;
    if (move >= path->verb_count)
        return false;
    size_t end = move + 1, points = 1;
    for (; end < path->verb_count; end++) {
        const uint8_t verb = path->verbs[end];
        if (verb == VERB_MOVE || verb == VERB_CLOSE)
            break;
        points += verb == VERB_LINE ? 1 : 3;
    }
    *sub = (subpath){.verbs = path->verbs + move + 1,
                     .points = sub->verbs ? sub->points + sub->point_count : path->points,
                     .verb_count = end - move - 1,
                     .point_count = points,
                     .closed = end < path->verb_count && path->verbs[end] == VERB_CLOSE};
    return true;
}

bool subpath_next_reversed(subpath sub, segment *seg)
{
    if (seg->next_verb >= sub.verb_count) {
        if (seg->next_verb++ >= subpath_segment_count(sub))
            return false;
        seg->verb = VERB_CLOSE;
        seg->curve = cubic_from_line(sub.points[0], subpath_last_point(sub));
        return true;
    }
    const size_t index = sub.verb_count - ++seg->next_verb;
    const bool line = sub.verbs[index] == VERB_LINE;
    seg->next_point += line ? 1 : 3;
    const point *to = sub.points + sub.point_count - 1 - seg->next_point;
    seg->curve = line ? cubic_from_line(to[1], to[0]) : cubic_reverse(cubic_of(to));
    /* Being continued is a fact about the node at a cubic's start, which is now the other one. */
    const bool continued = seg->next_verb > 1 && sub.verbs[index + 1] == VERB_CUBIC_CONTINUED;
    seg->verb = line ? VERB_LINE : continued ? VERB_CUBIC_CONTINUED : VERB_CUBIC;
    return true;
}

size_t subpath_segment_count(subpath sub)
{
    return sub.verb_count + (sub.closed && !point_equal(sub.points[0], subpath_last_point(sub)));
}

double subpath_length(subpath sub)
{
    double length = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);)
        length += verb_is_cubic(seg.verb) ? cubic_length(seg.curve)
                                          : point_distance(seg.curve.p[0], seg.curve.p[3]);
    return length;
}

bool subpath_has_length(subpath sub)
{
    for (size_t i = 1; i < sub.point_count; i++)
        if (!point_equal(sub.points[i], sub.points[0]))
            return true;
    return false;
}

double subpath_polygon_length(subpath sub, matrix m)
{
    double length = 0;
    point at = matrix_apply(m, sub.closed ? subpath_last_point(sub) : sub.points[0]);
    for (size_t i = 0; i < sub.point_count; i++) {
        const point next = matrix_apply(m, sub.points[i]);
        length += point_distance(at, next);
        at = next;
    }
    return length;
}

double subpath_polygon_area(subpath sub)
{
    double twice = 0;
    for (size_t i = 2; i < sub.point_count; i++)
        twice += point_cross(point_sub(sub.points[i - 1], sub.points[0]),
                             point_sub(sub.points[i], sub.points[0]));
    return twice / 2;
}

box path_bounds(const batten_path *path, matrix m)
{
    box bounds = box_empty();
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        if (subpath_is_drawn(sub))
            bounds = box_include(bounds, matrix_apply(m, sub.points[0]));
        for (segment seg = {0}; subpath_next_segment(sub, &seg);)
            bounds = verb_is_cubic(seg.verb)
                         ? box_union(bounds, cubic_bounds(cubic_transform(seg.curve, m)))
                         : box_include(bounds, matrix_apply(m, seg.curve.p[3]));
    }
    return bounds;
}

box path_hull(const batten_path *path)
{
    box hull = box_empty();
    for (size_t i = 0; i < path->point_count; i++)
        hull = box_include(hull, path->points[i]);
    return hull;
}

bool path_has_curves(const batten_path *path)
{
    for (size_t i = 0; i < path->verb_count; i++)
        if (verb_is_cubic((path_verb)path->verbs[i]))
            return true;
    return false;
}

size_t path_segment_count(const batten_path *path)
{
    size_t count = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        count += subpath_segment_count(sub);
    return count;
}

size_t path_subpath_count(const batten_path *path)
{
    size_t count = 0;
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        count += subpath_is_drawn(sub);
    return count;
}

void path_add_segment(batten_path *path, const segment *seg)
{
    const point *p = seg->curve.p;
    if (verb_is_cubic(seg->verb))
        (seg->verb == VERB_CUBIC ? path_cubic_to : path_continue_cubic)(path, p[1], p[2], p[3]);
    else
        path_line_to(path, p[3]);
}

double path_area(const batten_path *polygons)
{
    double area = 0;
    for (subpath sub = {0}; path_next_subpath(polygons, &sub);)
        area += subpath_polygon_area(sub);
    return area;
}
