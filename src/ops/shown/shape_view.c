/* Tests of a shape's geometry and groups. */
#include "ops/shown/shape_view.h"

/* As a share of the page: how far short of its edges a background may stop. */
static const double BACKGROUND_SLACK = 0.002;

bool subpath_has_area(subpath sub)
{
    point axis = {0, 0};
    for (size_t i = 1; i < sub.point_count; i++) {
        const point offset = point_sub(sub.points[i], sub.points[0]);
        if (fabs(point_cross(axis, offset)) > RELATIVE_ROUNDING * point_dot(axis, axis))
            return true;
        axis = point_dot(offset, offset) > point_dot(axis, axis) ? offset : axis;
    }
    return false;
}

bool subpath_has_open_edge(subpath sub)
{
    return !sub.closed && !point_equal(sub.points[0], subpath_last_point(sub)) &&
           subpath_has_area(sub);
}

bool path_has_open_edge(const batten_path *path)
{
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        if (subpath_has_open_edge(sub))
            return true;
    return false;
}

/* One subpath that has each corner of its bounds and no other point, and covers the page. */
static bool fills_page(const batten_drawing *drawing, uint32_t outline, matrix transform)
{
    const batten_path *path = &drawing->outlines.items[outline].path;
    if (path->point_count > 8 || path_has_curves(path) || path_subpath_count(path) != 1)
        return false;
    const box bounds = path_bounds(path, transform);
    const double slack = BACKGROUND_SLACK * lesser(drawing->size.x, drawing->size.y);
    if (!box_contains(box_grow(bounds, slack), (box){{0, 0}, drawing->size}))
        return false;
    unsigned corners = 0;
    for (size_t i = 0; i < path->point_count; i++) {
        const point p = matrix_apply(transform, path->points[i]);
        const bool right = p.x >= bounds.max.x - slack, bottom = p.y >= bounds.max.y - slack;
        if ((!right && p.x > bounds.min.x + slack) || (!bottom && p.y > bounds.min.y + slack))
            return false;
        corners |= 1U << (2 * bottom + right);
    }
    return corners == 0xF;
}

bool shape_is_clipped(const batten_drawing *drawing, const drawing_shape *shape)
{
    const drawing_group *groups = drawing->groups.items;
    const drawing_clip *clips = drawing->clips.items;
    for (uint32_t i = shape->group; i != NO_INDEX; i = groups[i].parent) {
        for (uint32_t k = groups[i].clip; k != NO_INDEX; k = clips[k].within) {
            if (clips[k].part_count != 1)
                return true;
            const drawing_clip_part *part = &drawing->clip_parts.items[clips[k].first_part];
            if (part->clip != NO_INDEX || !fills_page(drawing, part->outline, part->transform))
                return true;
        }
    }
    return false;
}

bool shape_is_plotted(const batten_drawing *drawing, const drawing_shape *shape)
{
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent)
        if (!(drawing->groups.items[i].opacity > 0))
            return false;
    return shape->selected && !shape->hidden &&
           !outline_is_only_pictured(drawing, shape->outline) &&
           matrix_determinant(shape->transform) != 0;
}

bool shape_is_background(const batten_drawing *drawing, const drawing_shape *shape)
{
    return fills_page(drawing, shape->outline, shape->transform) &&
           !shape_is_clipped(drawing, shape);
}
