/* Nodes, handles, the curvature comb and de Casteljau's construction. */
#include "render/overlay.h"

#include "curve/forms/continuity.h"

typedef enum { NODE_SMOOTH, NODE_CORNER, NODE_END, NODE_HANDLE } node_kind;

static const batten_color NODE_COLORS[] = {[NODE_SMOOTH] = {0.1, 0.4, 0.9, 1},
                                           [NODE_CORNER] = {0.9, 0.15, 0.1, 1},
                                           [NODE_END] = {0.05, 0.6, 0.25, 1},
                                           [NODE_HANDLE] = {0.35, 0.6, 0.9, 0.9}};
static const batten_color ROUND_COLORS[] = {
    {0.5, 0.5, 0.5, 1}, {0.05, 0.6, 0.25, 1}, {0.1, 0.4, 0.9, 1}, {0.9, 0.15, 0.1, 1}};
static const batten_color COMB_COLOR = {0.8, 0.2, 0.65, 0.55};

/* In node radii: a handle's disc, and an end's diamond, which then looks as large as a square. */
static const double HANDLE_RADIUS = 0.55, END_RADIUS = 1.3;
/* In node radii: a tooth at the typical curvature, the longest tooth, and the gap between teeth. */
static const double TYPICAL_TOOTH = 5, LONGEST_TOOTH = 25, TOOTH_GAP = 1.5;

/* As a share of the longer side of the page: ten node radii. */
static const double CONSTRUCTION_MARGIN = 0.02;

enum { LEAST_TEETH = 4, MOST_TEETH = 400, CURVATURE_SAMPLES = 4 };

/* The handle of a cubic that follows a quarter of the unit circle: 4/3 tan(pi/8). */
static const double QUARTER_HANDLE = 0.5522847498;

typedef struct {
    overlay marks;
    box area;
    mark_painter paint;
    void *state;
    batten_path mark; /* that is being made */
    double length, turning;
    matrix to_device; /* of the shape being visited */
} overlay_pen;

typedef void (*path_marker)(overlay_pen *pen, const batten_path *path);

static bool shows(const overlay_pen *pen, box bounds, double radii)
{
    return box_overlaps(pen->area, box_grow(bounds, radii * pen->marks.node_size));
}

/* The marks lie at most so many node radii from the ink. */
static void visit_paths(overlay_pen *pen, double radii, path_marker mark)
{
    const scene *view = pen->marks.view;
    for (size_t i = 0; i < view->steps.count; i++) {
        if (view->steps.items[i].kind != STEP_SHAPE || !shows(pen, view->ink_bounds[i], radii))
            continue;
        const drawing_shape *shape = &view->drawing->shapes.items[view->steps.items[i].index];
        pen->to_device = matrix_multiply(view->to_device, shape->transform);
        if (!outline_is_only_pictured(view->drawing, shape->outline))
            mark(pen, shape_path(view->drawing, shape));
    }
}

static void finish_mark(overlay_pen *pen, batten_color color, double width)
{
    if (pen->mark.status != BATTEN_OK || pen->mark.verb_count == 0)
        return;
    pen->paint(pen->state, &pen->mark, color, width);
    path_clear(&pen->mark);
}

static bool is_within_limit(point p)
{
    return fabs(p.x) < CANVAS_LIMIT && fabs(p.y) < CANVAS_LIMIT;
}

static void add_line(overlay_pen *pen, point from, point to)
{
    if (is_within_limit(from) && is_within_limit(to) &&
        shows(pen, box_include((box){from, from}, to), 1))
        path_add_polyline(&pen->mark, (point[]){from, to}, 2, false);
}

/* A disc or a diamond. */
static void add_round(batten_path *mark, point at, double radius, bool is_disc)
{
    point arm = {radius, 0};
    path_move_to(mark, point_add(at, arm));
    for (size_t i = 0; i < 4; i++) {
        const point next = point_perpendicular(arm), from = point_add(at, arm),
                    to = point_add(at, next);
        if (is_disc)
            path_cubic_to(mark, point_step(from, next, QUARTER_HANDLE),
                          point_step(to, arm, QUARTER_HANDLE), to);
        else
            path_line_to(mark, to);
        arm = next;
    }
}

static void paint_mark(overlay_pen *pen, point at, node_kind kind, batten_color color)
{
    const double radii = kind == NODE_HANDLE ? HANDLE_RADIUS : kind == NODE_END ? END_RADIUS : 1;
    if (!shows(pen, (box){at, at}, 2 * radii))
        return;
    if (kind == NODE_CORNER)
        path_add_box(&pen->mark, box_grow((box){at, at}, pen->marks.node_size));
    else
        add_round(&pen->mark, at, radii * pen->marks.node_size, kind != NODE_END);
    finish_mark(pen, color, 0);
}

static void paint_node(overlay_pen *pen, point at, node_kind kind)
{
    paint_mark(pen, at, kind, NODE_COLORS[kind]);
}

static void mark_handles(overlay_pen *pen, const batten_path *path)
{
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            if (!verb_is_cubic(seg.verb))
                continue;
            const cubic c = cubic_transform(seg.curve, pen->to_device);
            add_line(pen, c.p[0], c.p[1]);
            add_line(pen, c.p[3], c.p[2]);
            finish_mark(pen, NODE_COLORS[NODE_HANDLE], pen->marks.node_size / 3);
            paint_node(pen, c.p[1], NODE_HANDLE);
            paint_node(pen, c.p[2], NODE_HANDLE);
        }
}

static void mark_join(void *state, point node, continuity_class class)
{
    overlay_pen *pen = state;
    paint_node(pen, matrix_apply(pen->to_device, node),
               class == CONTINUITY_CORNER ? NODE_CORNER : NODE_SMOOTH);
}

static void mark_nodes(overlay_pen *pen, const batten_path *path)
{
    continuity_visit(path, mark_join, pen);
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        if (sub.closed && subpath_has_length(sub))
            continue;
        paint_node(pen, matrix_apply(pen->to_device, sub.points[0]), NODE_END);
        paint_node(pen, matrix_apply(pen->to_device, subpath_last_point(sub)), NODE_END);
    }
}

/* The root keeps a few tight turns from setting the scale for the whole drawing. */
static void sum_curvature(overlay_pen *pen, const batten_path *path)
{
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            const cubic c = cubic_transform(seg.curve, pen->to_device);
            for (int i = 0; i < CURVATURE_SAMPLES && verb_is_cubic(seg.verb); i++) {
                const double t = (i + 0.5) / CURVATURE_SAMPLES;
                const double speed = point_length(cubic_velocity(c, t));
                pen->length += speed;
                pen->turning += speed * sqrt(fabs(cubic_curvature(c, t)));
            }
        }
}

overlay overlay_of(const scene *view, const batten_write_options *options, double node_size)
{
    overlay_pen pen = {.marks = {view, options, node_size, 0}};
    if (options->comb)
        visit_paths(&pen, INFINITY, sum_curvature);
    const double root = pen.length > 0 ? pen.turning / pen.length : 0;
    pen.marks.typical_curvature = greater(root * root, 1 / CANVAS_LIMIT);
    return pen.marks;
}

/* Teeth are in proportion to curvature while short, and level off, so that a cusp stays in view. */
static point tooth_tip(const overlay_pen *pen, cubic c, double t)
{
    const double length = TYPICAL_TOOTH * cubic_curvature(c, t) / pen->marks.typical_curvature;
    return point_step(cubic_point(c, t), point_perpendicular(point_unit(cubic_velocity(c, t))),
                      -pen->marks.node_size * LONGEST_TOOTH * tanh(length / LONGEST_TOOTH));
}

static void mark_comb(overlay_pen *pen, const batten_path *path)
{
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
            const cubic c = cubic_transform(seg.curve, pen->to_device);
            if (!verb_is_cubic(seg.verb) || !shows(pen, cubic_bounds(c), LONGEST_TOOTH + 1))
                continue;
            const int teeth = (int)clamp(cubic_length(c) / (TOOTH_GAP * pen->marks.node_size),
                                         LEAST_TEETH, MOST_TEETH);
            point last = tooth_tip(pen, c, 0);
            for (int i = 0; i <= teeth; i++) {
                const point tip = tooth_tip(pen, c, (double)i / teeth);
                add_line(pen, cubic_point(c, (double)i / teeth), tip);
                add_line(pen, last, tip);
                last = tip;
            }
            finish_mark(pen, COMB_COLOR, pen->marks.node_size / 4);
        }
}

static void construct(overlay_pen *pen, cubic c)
{
    for (size_t round = 0; round < 4; round++) {
        const size_t count = 4 - round;
        for (size_t i = 1; i < count; i++)
            add_line(pen, c.p[i - 1], c.p[i]);
        finish_mark(pen, ROUND_COLORS[round], pen->marks.node_size / 2);
        for (size_t i = 0; i < count; i++)
            paint_mark(pen, c.p[i], NODE_SMOOTH, ROUND_COLORS[round]);
        for (size_t i = 1; i < count; i++)
            c.p[i - 1] = point_lerp(c.p[i - 1], c.p[i], pen->marks.options->construction_t);
    }
}

static void mark_construction(overlay_pen *pen, const batten_path *path)
{
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        for (segment seg = {0}; subpath_next_segment(sub, &seg);)
            if (verb_is_cubic(seg.verb))
                construct(pen, cubic_transform(seg.curve, pen->to_device));
}

bool overlay_paint(const overlay *marks, box area, mark_painter paint, void *state)
{
    overlay_pen pen = {*marks, area, paint, state, .mark = {0}};
    if (marks->options->comb)
        visit_paths(&pen, LONGEST_TOOTH + 1, mark_comb);
    /* A control polygon can lie far from its ink. */
    if (marks->options->construction)
        visit_paths(&pen, INFINITY, mark_construction);
    if (marks->options->nodes) {
        visit_paths(&pen, 2, mark_handles);
        visit_paths(&pen, 2, mark_nodes);
    }
    const bool sound = pen.mark.status == BATTEN_OK;
    path_fini(&pen.mark);
    return sound;
}

box overlay_construction_page(const batten_drawing *drawing)
{
    const box page = {{0, 0}, drawing->size};
    const box about = box_grow(page, RELATIVE_ROUNDING * box_reach(page));
    box controls = box_empty();
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const batten_path *path = shape_path(drawing, shape);
        for (subpath sub = {0}; !shape->hidden && path_next_subpath(path, &sub);)
            for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
                const cubic placed = cubic_transform(seg.curve, shape->transform);
                if (verb_is_cubic(seg.verb) && box_contains(about, cubic_bounds(placed)))
                    controls = box_union(controls, cubic_hull(placed));
            }
    }
    return box_contains(about, controls)
               ? page
               : box_union(page, box_grow(controls, CONSTRUCTION_MARGIN * box_reach(page)));
}
