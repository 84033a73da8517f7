/* Poppler paints a gradient or a pattern as a rectangle, seen through the shape as a clip. The
 * picture is right, but every command that works on outlines would get the rectangle. */
#include "formats/postscript/clipped_fills.h"

#include "base/limit.h"
#include "drawing/idle_clips.h"

/* Two steps of cairo's grid, on which both outlines were rounded. In the PDF's units. */
static const double SLACK = 2.0 / 256;

typedef struct {
    uint32_t clipped;              /* the nearest group with a clip, from this one outwards */
    const drawing_clip_part *part; /* of its own clip, if that is one plain part */
    box bounds;                    /* of the part */
    uint32_t outline;              /* the editable copy of the part's, or NO_INDEX */
    size_t shapes, takers;         /* those within it, and those that took the outline */
} group_use;

/* From the unit square onto the shape on the page, if that is a parallelogram. */
static bool find_parallelogram(const batten_path *path, matrix transform, matrix *onto)
{
    subpath sub = {0};
    if (!path_next_subpath(path, &sub) || path->point_count > sub.point_count + 1 ||
        subpath_has_curves(sub) ||
        sub.point_count != 4 + (size_t)point_equal(sub.points[0], subpath_last_point(sub)))
        return false;
    const point *corners = sub.points;
    const point u = point_sub(corners[1], corners[0]), v = point_sub(corners[3], corners[0]);
    *onto = matrix_multiply(transform, (matrix){u.x, u.y, v.x, v.y, corners[0].x, corners[0].y});
    return point_distance(corners[2], point_add(corners[1], v)) <= 2 * SLACK;
}

/* Whether the shape covers as much of the clip as is on the page. Only a slanted one needs a look
 * at the clip's points, and `points_left` bounds that work. */
static bool covers(const batten_drawing *drawing, const drawing_shape *shape, const group_use *use,
                   size_t *points_left)
{
    const drawing_clip_part *part = use->part;
    matrix onto, from;
    if (!find_parallelogram(shape_path(drawing, shape), shape->transform, &onto) ||
        !matrix_invert(onto, &from))
        return false;
    const double slack = SLACK * matrix_stretch(shape->transform);
    const point margin = {slack * hypot(from.a, from.c), slack * hypot(from.b, from.d)};
    const box square = {point_scale(margin, -1), {1 + margin.x, 1 + margin.y}};
    const box seen = box_intersection(use->bounds, (box){{0, 0}, drawing->size});
    if (box_is_empty(seen) || !box_contains(box_grow(matrix_apply_box(onto, square), slack), seen))
        return false;
    if (box_contains(square, matrix_apply_box(from, seen)))
        return true;
    const batten_path *path = &drawing->outlines.items[part->outline].path;
    *points_left -= size_min(*points_left, path->point_count);
    return *points_left &&
           box_contains(square, path_bounds(path, matrix_multiply(from, part->transform)));
}

static void survey_groups(const batten_drawing *drawing, group_use *uses)
{
    for (uint32_t i = 0; i < drawing->groups.count; i++) {
        const drawing_group *group = &drawing->groups.items[i];
        uses[i] = (group_use){.clipped = i, .outline = NO_INDEX};
        if (group->clip == NO_INDEX) {
            uses[i].clipped = group->parent == NO_INDEX ? NO_INDEX : uses[group->parent].clipped;
            continue;
        }
        uses[i].part = drawing_plain_clip(drawing, group->clip);
        if (uses[i].part)
            uses[i].bounds = path_bounds(&drawing->outlines.items[uses[i].part->outline].path,
                                         uses[i].part->transform);
    }
}

/* Keeps the fill's server where it is on the page when the shape gets another transform. Returns
 * false when memory runs out. */
static bool move_fill(batten_drawing *drawing, drawing_style *style, matrix from, matrix to)
{
    matrix back;
    if (style->fill_server == NO_INDEX || matrix_equal(from, to) || !matrix_invert(to, &back))
        return true;
    drawing_server moved = drawing->servers.items[style->fill_server];
    moved.transform = matrix_multiply(matrix_multiply(back, from), moved.transform);
    style->fill_server = (uint32_t)drawing->servers.count;
    return ARRAY_PUSH(&drawing->servers, moved);
}

static batten_status take_outline(batten_context *context, batten_drawing *drawing,
                                  drawing_shape *shape, group_use *use)
{
    if (use->outline == NO_INDEX) {
        batten_path copy = {0};
        path_add_path(&copy, &drawing->outlines.items[use->part->outline].path);
        use->outline = drawing_add_outline(drawing, &copy);
    }
    drawing_style style = *shape_style(drawing, shape);
    style.rule = use->part->rule;
    if (!move_fill(drawing, &style, shape->transform, use->part->transform))
        return context_no_memory(context);
    shape->style = drawing_add_style(drawing, &style);
    if (use->outline == NO_INDEX || shape->style == NO_INDEX)
        return context_no_memory(context);
    shape->outline = use->outline;
    shape->transform = use->part->transform;
    use->takers++;
    drawing->outlines.items[use->outline].stretch = matrix_stretch(shape->transform);
    drawing->drawn_segments += shape_path(drawing, shape)->point_count;
    return drawing->drawn_segments > LIMIT_SEGMENTS ? path_error(context, BATTEN_ERROR_LIMIT, 0)
                                                    : BATTEN_OK;
}

static bool is_bare_fill(const batten_drawing *drawing, const drawing_shape *shape)
{
    const drawing_style *style = shape_style(drawing, shape);
    return style_has_fill(style) && !style_has_stroke(style) &&
           !outline_is_only_pictured(drawing, shape->outline);
}

static batten_status take_outlines(batten_context *context, batten_drawing *drawing,
                                   group_use *uses)
{
    survey_groups(drawing, uses);
    size_t points_left = LIMIT_SEGMENTS;
    batten_status status = BATTEN_OK;
    for (size_t i = 0; i < drawing->shapes.count && status == BATTEN_OK; i++) {
        drawing_shape *shape = &drawing->shapes.items[i];
        if (shape->group == NO_INDEX || uses[shape->group].clipped == NO_INDEX)
            continue;
        uses[shape->group].shapes++;
        group_use *use = &uses[uses[shape->group].clipped];
        if (use->part && is_bare_fill(drawing, shape) && covers(drawing, shape, use, &points_left))
            status = take_outline(context, drawing, shape, use);
    }
    for (size_t i = drawing->groups.count; i-- > 0;) {
        drawing_group *group = &drawing->groups.items[i];
        if (group->parent != NO_INDEX)
            uses[group->parent].shapes += uses[i].shapes;
        if (uses[i].takers && uses[i].takers == uses[i].shapes)
            group->clip = NO_INDEX;
    }
    return status;
}

/* The nearest group that changes the shape's look. */
/* cairo starts a rectangle that it takes from a clip at a corner of its own choice. */
static bool have_same_outline(const batten_drawing *drawing, const drawing_shape *fill,
                              const drawing_shape *stroke)
{
    const batten_path *a = shape_path(drawing, fill), *b = shape_path(drawing, stroke);
    matrix unused;
    const bool any_order = find_parallelogram(a, fill->transform, &unused) &&
                           find_parallelogram(b, stroke->transform, &unused);
    if (!any_order && (a->verb_count != b->verb_count || a->verb_count == 0 ||
                       memcmp(a->verbs, b->verbs, a->verb_count) != 0))
        return false;
    const double slack = SLACK * matrix_stretch(fill->transform);
    for (size_t i = 0; i < a->point_count; i++) {
        const point wanted = matrix_apply(fill->transform, a->points[i]);
        size_t k = any_order ? 0 : i;
        const size_t end = any_order ? b->point_count : i + 1;
        while (k < end &&
               point_distance(wanted, matrix_apply(stroke->transform, b->points[k])) > slack)
            k++;
        if (k == end)
            return false;
    }
    return true;
}

/* So that no machine goes round twice. Returns false when memory runs out. */
static bool join_strokes(batten_drawing *drawing)
{
    size_t kept = 0;
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        drawing_shape shape = drawing->shapes.items[i];
        const drawing_shape *before = kept ? &drawing->shapes.items[kept - 1] : NULL;
        drawing_style style = *shape_style(drawing, &shape);
        if (before && !style_has_fill(&style) && is_bare_fill(drawing, before) &&
            drawing_acting_group(drawing, before->group) ==
                drawing_acting_group(drawing, shape.group) &&
            have_same_outline(drawing, before, &shape)) {
            style_take_paint(&style, ROLE_FILL, shape_style(drawing, before), ROLE_FILL);
            style.rule = shape_style(drawing, before)->rule;
            if (!move_fill(drawing, &style, before->transform, shape.transform))
                return false;
            shape.style = drawing_add_style(drawing, &style);
            if (shape.style == NO_INDEX)
                return false;
            kept--;
        }
        drawing->shapes.items[kept++] = shape;
    }
    drawing->shapes.count = kept;
    return true;
}

batten_status clipped_fills_unwrap(batten_context *context, batten_drawing *drawing)
{
    group_use *uses = memory_array(drawing->groups.count, sizeof *uses);
    const batten_status status = uses && drawing_drop_idle_clips(drawing)
                                     ? take_outlines(context, drawing, uses)
                                     : context_no_memory(context);
    free(uses);
    if (status == BATTEN_OK && !(drawing_drop_idle_clips(drawing) && join_strokes(drawing)))
        return context_no_memory(context);
    return status;
}
