/* The one account of what covers what. A drawing is a stack of paints on paper, each the fill or
 * the stroke of a shape. Outlines subtract the areas of that stack, and plots cut their lines by
 * it. */
#ifndef BATTEN_PAINT_ORDER_H
#define BATTEN_PAINT_ORDER_H

#include "drawing/drawing.h"

typedef struct {
    uint32_t shape;
    uint32_t first_covered; /* a shape: what lies under a translucent group shows through it */
    paint_role role;
    bool is_opaque;
    bool is_paper; /* it has the paper's colour, so it only covers */
} stacked_paint;

typedef struct {
    const batten_drawing *drawing;
    batten_color paper;
    uint32_t *first_shapes; /* of each group */
} paint_order;

/* Refuses a paper's colour that is neither NULL nor a CSS colour. */
batten_status paper_check_color(batten_context *context, const char *color);
/* The colour that is given; or else that of a background, if that is not to be drawn; or white. */
batten_color paper_color_of(const batten_drawing *drawing, const char *given,
                            bool draws_background);

/* Returns false when memory runs out. Call paint_order_fini() either way. */
bool paint_order_init(paint_order *order, const batten_drawing *drawing, batten_color paper);
void paint_order_fini(paint_order *order);
stacked_paint paint_order_at(const paint_order *order, uint32_t shape, paint_role role);

/* A gradient or pattern counts as the one colour that stands for it. */
static inline bool style_is_paper(const drawing_style *style, paint_role role, batten_color paper)
{
    return color_code(style_color(style, role)) == color_code(paper);
}

/* Whether a paint hides what an earlier one paints under it. */
static inline bool paint_covers(stacked_paint upper, uint32_t lower_shape)
{
    return upper.is_opaque && upper.first_covered <= lower_shape;
}

#endif
