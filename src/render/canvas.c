/* Hands geometry of any size to cairo. */
#include "render/canvas.h"

#include "geom/chord.h"

static const box SAFE_AREA = {{-CANVAS_LIMIT, -CANVAS_LIMIT}, {CANVAS_LIMIT, CANVAS_LIMIT}};

/* The second is half of cairo's own tolerance. */
static const double LONG_PIXELS = 20, STRAIGHT_PIXELS = 0.05;

/* Enough halvings to bring the largest coordinate down to CANVAS_LIMIT. */
enum { MOST_HALVINGS = 64 };

/* What a point of a path takes, in the time of one plain pixel, roughly. */
enum { POINT_WORK = 200 };

point clamp_point(point p)
{
    return (point){clamp(p.x, -CANVAS_LIMIT, CANVAS_LIMIT),
                   clamp(p.y, -CANVAS_LIMIT, CANVAS_LIMIT)};
}

bool needs_clamping(const batten_path *path, matrix m)
{
    return !box_contains(SAFE_AREA, matrix_apply_box(m, path_hull(path)));
}

static void add_clamped(cubic c, int halvings, segment_sink add, void *state)
{
    const box hull = cubic_hull(c);
    if (box_contains(SAFE_AREA, hull)) {
        add(state, c.p + 1, 3);
    } else if (halvings == 0 || !box_overlaps(box_grow(SAFE_AREA, -CANVAS_LIMIT / 2), hull)) {
        add(state, (point[]){clamp_point(c.p[3])}, 1);
    } else {
        cubic first, second;
        cubic_split(c, 0.5, &first, &second);
        add_clamped(first, halvings - 1, add, state);
        add_clamped(second, halvings - 1, add, state);
    }
}

void clamp_cubic(cubic curve, segment_sink add, void *state)
{
    add_clamped(curve, MOST_HALVINGS, add, state);
}

static void add_segment(void *cairo, const point *p, size_t count)
{
    if (count == 1)
        cairo_line_to(cairo, p[0].x, p[0].y);
    else
        cairo_curve_to(cairo, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
}

/* cairo frays the stroke of a long cubic that is straight but for its very ends. */
static void add_curve(const canvas *on, cubic c)
{
    cairo_t *cairo = on->cairo;
    if (on->has_pixels && point_distance_squared(c.p[0], c.p[3]) > LONG_PIXELS * LONG_PIXELS &&
        chord_error(c, c.p[0], c.p[3]) < STRAIGHT_PIXELS)
        add_segment(cairo, c.p + 3, 1);
    else
        add_segment(cairo, c.p + 1, 3);
}

void canvas_add_path(const canvas *on, const batten_path *path, matrix to_device)
{
    if (!canvas_charge(on, POINT_WORK * (double)path->point_count))
        return;
    const bool clamps = needs_clamping(path, to_device);
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        if (!subpath_is_drawn(sub))
            continue;
        const point start = clamp_point(matrix_apply(to_device, sub.points[0]));
        cairo_move_to(on->cairo, start.x, start.y);
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            if (clamps)
                clamp_cubic(cubic_transform(seg.curve, to_device), add_segment, on->cairo);
            else if (verb_is_cubic(seg.verb))
                add_curve(on, cubic_transform(seg.curve, to_device));
            else if (seg.verb == VERB_LINE)
                add_segment(on->cairo, (point[]){matrix_apply(to_device, seg.curve.p[3])}, 1);
        }
        if (sub.closed)
            cairo_close_path(on->cairo);
    }
}

void canvas_add_box(const canvas *on, box b, matrix to_device)
{
    uint8_t verbs[] = {VERB_MOVE, VERB_LINE, VERB_LINE, VERB_LINE, VERB_CLOSE};
    point corners[] = {b.min, {b.max.x, b.min.y}, b.max, {b.min.x, b.max.y}};
    const batten_path outline = {verbs, corners, .verb_count = COUNT_OF(verbs),
                                 .point_count = COUNT_OF(corners)};
    canvas_add_path(on, &outline, to_device);
}

void canvas_set_color(const canvas *on, batten_color color)
{
    cairo_set_source_rgba(on->cairo, color.red, color.green, color.blue, color.alpha);
}

void canvas_set_rule(const canvas *on, bool evenodd)
{
    cairo_set_fill_rule(on->cairo, evenodd ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
}

batten_status canvas_error(batten_context *context, cairo_status_t status, batten_status blame)
{
    if (status == CAIRO_STATUS_SUCCESS)
        return BATTEN_OK;
    if (status == CAIRO_STATUS_NO_MEMORY)
        return context_no_memory(context);
    return CONTEXT_FAIL(context, blame, 0, "cairo has failed: %s", cairo_status_to_string(status));
}
