/* What batten-cairo.h declares: painting into a caller's cairo context, and paths both ways. */
#include "batten-cairo.h"

#include "render/raster.h"

/* Whether a unit of device space is a pixel, so that a clip may become a mask. */
static bool draws_pixels(cairo_t *cairo)
{
    cairo_surface_t *target = cairo_get_group_target(cairo);
    point scale;
    cairo_surface_get_device_scale(target, &scale.x, &scale.y);
    return cairo_surface_get_type(target) == CAIRO_SURFACE_TYPE_IMAGE &&
           point_equal(scale, (point){1, 1});
}

static batten_status paint_scene(batten_context *context, scene *view, const canvas *on)
{
    const double allowed = raster_allowance(box_size(on->view));
    double left = allowed;
    raster_prepare(view);
    const cairo_status_t painted = raster_paint(view, on, &left);
    return left >= 0 ? canvas_error(context, painted, BATTEN_ERROR_ARGUMENT)
                     : raster_refuse(context, allowed);
}

/* The painter works in device space. */
static batten_status paint_page(batten_context *context, scene *view, canvas on)
{
    cairo_save(on.cairo);
    cairo_new_path(on.cairo);
    cairo_identity_matrix(on.cairo);
    cairo_set_operator(on.cairo, CAIRO_OPERATOR_OVER);
    canvas_add_box(&on, (box){{0, 0}, view->drawing->size}, view->to_device);
    cairo_clip(on.cairo);
    cairo_clip_extents(on.cairo, &on.view.min.x, &on.view.min.y, &on.view.max.x, &on.view.max.y);
    const batten_status status = box_size(on.view).x > 0 && box_size(on.view).y > 0
                                     ? paint_scene(context, view, &on)
                                     : BATTEN_OK;
    cairo_restore(on.cairo);
    return status;
}

batten_status batten_drawing_paint(batten_context *context, const batten_drawing *drawing,
                                   cairo_t *cairo)
{
    cairo_path_t *pending = cairo_copy_path(cairo); /* cairo_save() does not keep it */
    cairo_matrix_t m;
    cairo_get_matrix(cairo, &m);
    scene view = {drawing, {m.xx, m.yx, m.xy, m.yy, m.x0, m.y0}, .halo = 0};
    batten_status status = canvas_error(context, pending->status, BATTEN_ERROR_ARGUMENT);
    const canvas on = {cairo, .has_pixels = status == BATTEN_OK && draws_pixels(cairo)};
    if (status == BATTEN_OK)
        status = drawing_warn_omitted(context, drawing, false, OUTPUT_PICTURE);
    if (status == BATTEN_OK)
        status = scene_prepare(context, &view, on.has_pixels);
    if (status == BATTEN_OK)
        status = paint_page(context, &view, on);
    if (status == BATTEN_OK) {
        cairo_append_path(cairo, pending);
        status = canvas_error(context, cairo_status(cairo), BATTEN_ERROR_ARGUMENT);
    }
    scene_fini(&view);
    cairo_path_destroy(pending);
    return status;
}

batten_status batten_path_to_cairo(batten_context *context, const batten_path *path, cairo_t *cairo)
{
    if (path->status != BATTEN_OK)
        return path_error(context, path->status, 0);
    batten_verb verb = BATTEN_MOVE;
    point p[3];
    for (batten_path_cursor at = {0}; batten_path_next(path, &at, &verb, p);) {
        if (verb == BATTEN_MOVE)
            cairo_move_to(cairo, p[0].x, p[0].y);
        else if (verb == BATTEN_LINE)
            cairo_line_to(cairo, p[0].x, p[0].y);
        else if (verb == BATTEN_CUBIC)
            cairo_curve_to(cairo, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
        else
            cairo_close_path(cairo);
    }
    return canvas_error(context, cairo_status(cairo), BATTEN_ERROR_ARGUMENT);
}

static point point_of(cairo_path_data_t data)
{
    return (point){data.point.x, data.point.y};
}

static bool is_whole_element(const cairo_path_data_t *element, int left)
{
    static const int LENGTHS[] = {[CAIRO_PATH_MOVE_TO] = 2,
                                  [CAIRO_PATH_LINE_TO] = 2,
                                  [CAIRO_PATH_CURVE_TO] = 4,
                                  [CAIRO_PATH_CLOSE_PATH] = 1};
    return (size_t)element->header.type < COUNT_OF(LENGTHS) &&
           element->header.length >= LENGTHS[element->header.type] &&
           element->header.length <= left;
}

batten_status batten_path_from_cairo(batten_context *context, const cairo_path_t *source,
                                     batten_path **path)
{
    const batten_status status = canvas_error(context, source->status, BATTEN_ERROR_ARGUMENT);
    if (status != BATTEN_OK)
        return status;
    batten_path made = {0};
    const cairo_path_data_t *move = NULL; /* held back: cairo puts one after every close */
    for (int i = 0; i < source->num_data; i += source->data[i].header.length) {
        const cairo_path_data_t *element = &source->data[i];
        if (!is_whole_element(element, source->num_data - i)) {
            path_fini(&made);
            return canvas_error(context, CAIRO_STATUS_INVALID_PATH_DATA, BATTEN_ERROR_ARGUMENT);
        }
        const cairo_path_data_type_t type = element->header.type;
        if (move && type != CAIRO_PATH_MOVE_TO)
            batten_path_move_to(&made, point_of(move[1]));
        move = type == CAIRO_PATH_MOVE_TO ? element : NULL;
        if (type == CAIRO_PATH_LINE_TO)
            batten_path_line_to(&made, point_of(element[1]));
        else if (type == CAIRO_PATH_CURVE_TO)
            batten_path_cubic_to(&made, point_of(element[1]), point_of(element[2]),
                                 point_of(element[3]));
        else if (type == CAIRO_PATH_CLOSE_PATH)
            batten_path_close(&made);
    }
    return path_hand_over(context, &made, path);
}
