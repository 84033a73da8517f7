/* Compares bounding boxes before and after an edit, from the shapes up through their groups. */
#include "ops/box_guard.h"

/* Renderers hold boxes on coarse grids, so a side must keep this share of its length. */
static const double LEAST_SHARE = 0.25;
/* A paint that is stretched by this share of its own size looks the same. */
static const double UNSEEN_STRETCH = 0.02;
/* A filter's usual region is this much larger than its box, so it cut off no ink that lay within.
 */
static const double FILTER_MARGINS = 0.2;

/* Of a shape or a group, in its own units. */
typedef struct {
    box before, after;
    double overhang; /* of the strokes */
} box_change;

typedef struct {
    box_change change;
    uint32_t boxed; /* itself or the nearest group above whose box matters, or NO_INDEX */
    bool upset;
} group_box;

bool box_guard_applies(const batten_drawing *drawing)
{
    for (size_t i = 0; i < drawing->styles.count; i++)
        if (drawing->styles.items[i].by_box)
            return true;
    for (size_t i = 0; i < drawing->effects.count; i++)
        if (drawing->effects.items[i].by_box)
            return true;
    return false;
}

static bool side_is_upset(double before, double after, double overhang, double allowed, double flat)
{
    const double shorter = lesser(before, after), longer = greater(before, after);
    if (longer <= flat)
        return false;
    if (shorter <= flat || shorter < LEAST_SHARE * longer)
        return true;
    const double stretch = longer / shorter - 1;
    return stretch > UNSEEN_STRETCH && stretch * overhang > allowed;
}

static bool is_upset(box_change change, double tolerance)
{
    const box old = change.before, now = change.after;
    if (box_is_empty(old) || box_is_empty(now))
        return false;
    const double moved =
        greater(point_distance(old.min, now.min), point_distance(old.max, now.max));
    const double allowed = greater(tolerance, moved), flat = RELATIVE_ROUNDING * box_reach(old);
    return side_is_upset(box_size(old).x, box_size(now).x, change.overhang, allowed, flat) ||
           side_is_upset(box_size(old).y, box_size(now).y, change.overhang, allowed, flat);
}

static bool is_larger(box a, box b, double share)
{
    return !box_is_empty(a) && (box_size(a).x > (1 + share) * box_size(b).x ||
                                box_size(a).y > (1 + share) * box_size(b).y);
}

static bool cuts_otherwise(const drawing_group *group, box_change change)
{
    const bool only_filters = group->clip == NO_INDEX && group->mask == NO_INDEX;
    return is_larger(change.before, change.after, UNSEEN_STRETCH) ||
           is_larger(change.after, change.before, only_filters ? FILTER_MARGINS : UNSEEN_STRETCH);
}

static matrix transform_of(const batten_drawing *drawing, uint32_t group)
{
    return drawing->effects.items[drawing->groups.items[group].effect].transform;
}

static uint32_t boxed_group(const group_box *groups, uint32_t group)
{
    return group == NO_INDEX ? NO_INDEX : groups[group].boxed;
}

/* As in renderers, a group's box is that of its children's boxes. */
static void add_child(const batten_drawing *drawing, group_box *groups, uint32_t group,
                      box_change child, matrix to_page)
{
    matrix to_group = matrix_identity();
    if (!matrix_equal(to_page, transform_of(drawing, group)) &&
        matrix_invert(transform_of(drawing, group), &to_group))
        to_group = matrix_multiply(to_group, to_page);
    box_change *sum = &groups[group].change;
    sum->before = box_union(sum->before, matrix_apply_box(to_group, child.before));
    sum->after = box_union(sum->after, matrix_apply_box(to_group, child.after));
    sum->overhang = greater(sum->overhang, child.overhang * matrix_stretch(to_group));
}

static box proposed_bounds(const proposed_outline *proposal)
{
    const box first = path_bounds(proposal->path, matrix_identity());
    return proposal->has_later_parts ? box_union(first, proposal->later_parts) : first;
}

static void check_shapes(const batten_drawing *drawing, double tolerance, box_rule rule,
                         group_box *groups, proposed_outline *proposals)
{
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const drawing_style *style = shape_style(drawing, shape);
        proposed_outline *proposal = &proposals[shape->outline];
        const uint32_t group = boxed_group(groups, shape->group);
        /* Markers are no part of a box. */
        if (drawing->outlines.items[shape->outline].kind == OUTLINE_FIXED ||
            (group == NO_INDEX && !(style->by_box && proposal->path)))
            continue;
        const box before = path_bounds(shape_path(drawing, shape), matrix_identity());
        const box_change change = {before, proposal->path ? proposed_bounds(proposal) : before,
                                   style_has_stroke(style) ? style->stroke_width / 2 : 0};
        if (style->by_box && proposal->path)
            proposal->upsets |= rule == BOX_NO_CHANGE ||
                                is_upset(change, tolerance / matrix_stretch(shape->transform));
        if (group != NO_INDEX)
            add_child(drawing, groups, group, change, shape->transform);
    }
}

static void check_groups(const batten_drawing *drawing, double tolerance, box_rule rule,
                         group_box *groups)
{
    for (uint32_t i = (uint32_t)drawing->groups.count; i-- > 0;) {
        if (groups[i].boxed != i)
            continue;
        const matrix to_page = transform_of(drawing, i);
        const uint32_t above = boxed_group(groups, drawing->groups.items[i].parent);
        groups[i].upset =
            rule == BOX_NO_CHANGE ||
            is_upset(groups[i].change, tolerance / matrix_stretch(to_page)) ||
            (rule == BOX_KEEPS_SIZE && cuts_otherwise(&drawing->groups.items[i], groups[i].change));
        if (above != NO_INDEX)
            add_child(drawing, groups, above, groups[i].change, to_page);
    }
    for (size_t i = 0; i < drawing->groups.count; i++)
        if (drawing->groups.items[i].parent != NO_INDEX)
            groups[i].upset |= groups[drawing->groups.items[i].parent].upset;
}

bool box_guard_check(const batten_drawing *drawing, double tolerance, box_rule rule,
                     proposed_outline *proposals)
{
    group_box *groups = memory_zeroed(drawing->groups.count, sizeof *groups);
    if (!groups)
        return false;
    for (uint32_t i = 0; i < drawing->groups.count; i++) {
        const drawing_group *group = &drawing->groups.items[i];
        const bool by_box =
            group->effect != NO_INDEX && drawing->effects.items[group->effect].by_box;
        groups[i].boxed = by_box ? i : boxed_group(groups, group->parent);
        groups[i].change = (box_change){box_empty(), box_empty(), 0};
    }
    check_shapes(drawing, tolerance, rule, groups, proposals);
    check_groups(drawing, tolerance, rule, groups);
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        if (shape->group != NO_INDEX && proposals[shape->outline].path)
            proposals[shape->outline].upsets |= groups[shape->group].upset;
    }
    free(groups);
    return true;
}
