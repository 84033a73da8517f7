/* Finds the paper's colour, and how far down each paint covers. */
#include "ops/shown/paint_order.h"

#include "ops/shown/shape_view.h"

batten_status paper_check_color(batten_context *context, const char *color)
{
    return !color || batten_color_parse(color, &(batten_color){0})
               ? BATTEN_OK
               : CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                              "\"%.60s\" cannot be the paper's colour, since it is no colour",
                              color);
}

static bool is_see_through(const batten_drawing *drawing, const drawing_group *group)
{
    if (group->effect == NO_INDEX)
        return group->opacity < 1;
    const drawing_effect *effect = &drawing->effects.items[group->effect];
    return group->opacity < 1 || effect->filters || effect->masks || effect->blends;
}

static uint32_t see_through_group(const batten_drawing *drawing, uint32_t group)
{
    while (group != NO_INDEX && !is_see_through(drawing, &drawing->groups.items[group]))
        group = drawing->groups.items[group].parent;
    return group;
}

/* A background counts whether it is selected or not, since the selection is seen on it. */
batten_color paper_color_of(const batten_drawing *drawing, const char *given, bool draws_background)
{
    batten_color paper = {1, 1, 1, 1};
    if (given && batten_color_parse(given, &paper))
        return paper;
    for (size_t i = 0; !draws_background && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const drawing_style *style = shape_style(drawing, shape);
        if (!shape->hidden && style->fill.alpha >= 1 && style->fill_server == NO_INDEX &&
            !style_has_stroke(style) && shape_is_background(drawing, shape) &&
            drawing->outlines.items[shape->outline].stands_for == OMITTED_NOTHING &&
            see_through_group(drawing, shape->group) == NO_INDEX)
            paper = style->fill;
    }
    return paper;
}

bool paint_order_init(paint_order *order, const batten_drawing *drawing, batten_color paper)
{
    uint32_t *first = memory_array(drawing->groups.count, sizeof *first);
    *order = (paint_order){drawing, paper, first};
    for (size_t i = 0; first && i < drawing->groups.count; i++)
        first[i] = NO_INDEX;
    for (uint32_t i = 0; first && i < drawing->shapes.count; i++)
        for (uint32_t k = drawing->shapes.items[i].group; k != NO_INDEX && first[k] == NO_INDEX;
             k = drawing->groups.items[k].parent)
            first[k] = i;
    return first != NULL;
}

void paint_order_fini(paint_order *order)
{
    free(order->first_shapes);
    order->first_shapes = NULL;
}

stacked_paint paint_order_at(const paint_order *order, uint32_t shape, paint_role role)
{
    const drawing_shape *own = &order->drawing->shapes.items[shape];
    const drawing_style *style = shape_style(order->drawing, own);
    const uint32_t group = see_through_group(order->drawing, own->group);
    return (stacked_paint){shape, group == NO_INDEX ? 0 : order->first_shapes[group], role,
                           style_has_paint(style, role) &&
                               style_is_opaque(order->drawing, style, role),
                           style_is_paper(style, role, order->paper)};
}
