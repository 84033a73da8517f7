/* Cuts the dashes, and has the pen go along them. */
#include "drawing/stroke_area.h"

#include "area/offset.h"
#include "drawing/dash.h"

static void add_area(const batten_drawing *drawing, const drawing_style *style,
                     const batten_path *path, double accuracy, batten_path *out)
{
    const pen_shape pen = {style->stroke_width / 2, style->miter_limit, style->cap, style->join};
    batten_path dashes = {0};
    if (style->dash_count)
        dash_path(drawing, style, path, &dashes);
    area_of_stroke(style->dash_count ? &dashes : path, &pen, accuracy, out);
    path_fini(&dashes);
}

void stroke_area(const batten_drawing *drawing, const drawing_style *style, const batten_path *path,
                 matrix to_page, double accuracy, batten_path *out)
{
    /* It has the page's proportions, but the path's mean scale and sense of turning. */
    const double shrink = 1 / matrix_mean_scale(to_page);
    const matrix to_round = matrix_multiply(
        matrix_scaling(shrink, copysign(shrink, matrix_determinant(to_page))), to_page);
    matrix back;
    if (!style->round_on_page || !matrix_invert(to_round, &back)) {
        add_area(drawing, style, path, accuracy, out);
        return;
    }
    batten_path placed = {0}, area = {0};
    path_add_mapped(&placed, path, to_round);
    add_area(drawing, style, &placed, accuracy, &area);
    path_add_mapped(out, &area, back);
    path_fini(&placed);
    path_fini(&area);
}
