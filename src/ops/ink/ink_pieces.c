/* Compares each shape with the one before. */
#include "ops/ink/ink_pieces.h"

#include "drawing/outline_use.h"
#include "ops/ink/filled_ink.h"

/* In widths: nodes that are this near are one, which rounding has parted. */
static const double SAME_NODE = 0.25;
/* A subpath with more points is a whole stroke. */
enum { MOST_PIECE_POINTS = 32 };

/* An edit of it can be neither refused nor seen elsewhere. */
static bool can_merge(const batten_drawing *drawing, const drawing_shape *shape,
                      const outline_use *uses, const uint32_t *styles)
{
    const drawing_outline *outline = &drawing->outlines.items[shape->outline];
    const drawing_style *style = shape_style(drawing, shape);
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent) {
        const uint32_t effect = drawing->groups.items[i].effect;
        if (effect != NO_INDEX && drawing->effects.items[effect].by_box)
            return false;
    }
    return styles[shape->outline] != NO_INDEX && uses[shape->outline].count == 1 &&
           !outline->pinned && !outline->marked && !style->by_box && style->rule == FILL_NONZERO &&
           style_has_fill(style) && !style_has_stroke(style);
}

static bool are_alike(const batten_drawing *drawing, const drawing_shape *a, const drawing_shape *b)
{
    return style_equal(shape_style(drawing, a), shape_style(drawing, b)) &&
           matrix_equal(a->transform, b->transform) && a->layer == b->layer &&
           a->hidden == b->hidden &&
           drawing_acting_group(drawing, a->group) == drawing_acting_group(drawing, b->group);
}

/* Whether a point of one control polygon is in the other, or at one of its points. */
static bool reaches_into(subpath from, subpath into, double slack)
{
    for (size_t i = 0; i < from.point_count; i++) {
        const point p = from.points[i];
        bool inside = false;
        for (size_t k = 0; k < into.point_count; k++) {
            const point a = into.points[k], b = into.points[(k + 1) % into.point_count];
            if (point_distance(p, a) <= slack)
                return true;
            inside ^= (a.y > p.y) != (b.y > p.y) &&
                      (point_cross(point_sub(b, a), point_sub(p, a)) > 0) == (b.y > a.y);
        }
        if (inside)
            return true;
    }
    return false;
}

static subpath end_piece(const batten_path *path, bool is_last)
{
    subpath found = {0};
    for (subpath sub = {0}; path_next_subpath(path, &sub) && (is_last || !found.verb_count);)
        found = sub.verb_count ? sub : found;
    return found;
}

/* Pieces that wind opposite ways would cancel where they overlap. */
static bool carries_on(const batten_path *before, const batten_path *after)
{
    const subpath a = end_piece(before, true), b = end_piece(after, false);
    if (!a.verb_count || !b.verb_count ||
        size_max(a.point_count, b.point_count) > MOST_PIECE_POINTS ||
        subpath_polygon_area(a) * subpath_polygon_area(b) < 0)
        return false;
    const double slack =
        SAME_NODE * lesser(filled_ink_gauge(before).width, filled_ink_gauge(after).width);
    return reaches_into(a, b, slack) || reaches_into(b, a, slack);
}

uint32_t *ink_pieces_link(const batten_drawing *drawing, const uint32_t *styles)
{
    outline_use *uses = drawing_find_uses(drawing);
    uint32_t *next = uses ? memory_array(drawing->outlines.count, sizeof *next) : NULL;
    for (size_t i = 0; next && i < drawing->outlines.count; i++)
        next[i] = NO_INDEX;
    for (size_t i = 1; next && !drawing->keeps_elements && i < drawing->shapes.count; i++) {
        const drawing_shape *before = &drawing->shapes.items[i - 1], *own = before + 1;
        if (can_merge(drawing, before, uses, styles) && can_merge(drawing, own, uses, styles) &&
            are_alike(drawing, before, own) &&
            carries_on(shape_path(drawing, before), shape_path(drawing, own)))
            next[before->outline] = own->outline;
    }
    free(uses);
    return next;
}
