/* Lets a program list a drawing's shapes as they lie on the page, and replace their paths. */
#include "base/limit.h"
#include "base/number.h"
#include "drawing/drawing.h"

size_t batten_drawing_shape_count(const batten_drawing *drawing)
{
    return drawing->shapes.count;
}

static batten_status check_index(batten_context *context, const batten_drawing *drawing,
                                 size_t index)
{
    if (index < drawing->shapes.count)
        return BATTEN_OK;
    return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                        "there is no shape %zu: the drawing has %zu, numbered from 0", index,
                        drawing->shapes.count);
}

/* All but the path and the dashes. */
static batten_shape describe_shape(const batten_drawing *drawing, const drawing_shape *shape)
{
    const drawing_style *style = shape_style(drawing, shape);
    const double scale = matrix_mean_scale(shape->transform);
    /* An image is told as its rectangle, without paint. */
    const bool is_image = drawing->outlines.items[shape->outline].stands_for == OMITTED_IMAGE;
    batten_color fill = is_image ? (batten_color){0} : style->fill, stroke = style->stroke;
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent) {
        fill.alpha *= drawing->groups.items[i].opacity;
        stroke.alpha *= drawing->groups.items[i].opacity;
    }
    return (batten_shape){.id = drawing_name(drawing, shape->id),
                          .layer =
                              shape->layer == NO_INDEX
                                  ? NULL
                                  : drawing_name(drawing, drawing->layers.items[shape->layer].name),
                          .fill = fill,
                          .stroke = stroke,
                          .evenodd = style->rule == FILL_EVENODD,
                          .stroke_width = scale * style->stroke_width,
                          .miter_limit = style->miter_limit,
                          .cap = (batten_line_cap)style->cap,
                          .join = (batten_line_join)style->join,
                          .dash_count = style->dash_count,
                          .dash_offset = scale * style->dash_offset,
                          .hidden = shape->hidden,
                          .selected = shape->selected};
}

batten_status batten_drawing_get_shape(batten_context *context, const batten_drawing *drawing,
                                       size_t index, batten_shape *shape)
{
    batten_status status = check_index(context, drawing, index);
    if (status != BATTEN_OK)
        return status;
    const drawing_shape *own = &drawing->shapes.items[index];
    batten_shape made = describe_shape(drawing, own);
    if (made.dash_count && !(made.dashes = memory_array(made.dash_count, sizeof *made.dashes)))
        return context_no_memory(context);
    for (size_t i = 0; i < made.dash_count; i++)
        made.dashes[i] = matrix_mean_scale(own->transform) *
                         drawing->dashes.items[shape_style(drawing, own)->first_dash + i];
    batten_path placed = {0};
    path_add_path(&placed, shape_path(drawing, own));
    path_transform(&placed, own->transform);
    status = path_hand_over(context, &placed, &made.path);
    if (status == BATTEN_OK)
        *shape = made;
    else
        free(made.dashes);
    return status;
}

void batten_shape_fini(batten_shape *shape)
{
    if (shape) {
        batten_path_destroy(shape->path);
        free(shape->dashes);
        *shape = batten_shape_defaults();
    }
}

/* To follow "because", or NULL. */
static const char *reason_to_keep(const batten_drawing *drawing, const drawing_outline *outline)
{
    if (outline->stands_for != OMITTED_NOTHING || outline->lettering ||
        outline->kind == OUTLINE_FIXED)
        return "it is text, an image, or part of a marker or a clip";
    if (outline->marked)
        return "its markers or its animation would not follow";
    return drawing->document ? outline->pinned : NULL;
}

/* Checks the limits for every shape that would draw `path` as this outline, and counts them. */
static batten_status check_uses(batten_context *context, const batten_drawing *drawing,
                                uint32_t outline, const batten_path *path, size_t *uses)
{
    const box hull = path_hull(path);
    double reach = box_reach(hull), points = 0;
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        if (shape->outline == outline) {
            reach = greater(reach, box_reach(matrix_apply_box(shape->transform, hull)));
            points += path->point_count;
            ++*uses;
        }
    }
    if (!(reach <= LIMIT_COORDINATE))
        return limit_refuse_coordinate(context, 0);
    return limit_check_segments(context, points, "the path, drawn for each clone, is", NULL);
}

batten_status batten_drawing_set_path(batten_context *context, batten_drawing *drawing,
                                      size_t index, const batten_path *path)
{
    batten_status status = check_index(context, drawing, index);
    if (status != BATTEN_OK)
        return status;
    const drawing_shape *shape = &drawing->shapes.items[index];
    drawing_outline *outline = &drawing->outlines.items[shape->outline];
    matrix from_page = matrix_identity();
    const char *reason = matrix_invert(shape->transform, &from_page)
                             ? reason_to_keep(drawing, outline)
                             : "its transform has no inverse";
    if (reason)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, outline->line,
                            "the path of shape %zu cannot be replaced, because %s", index, reason);
    batten_path own = {0};
    size_t uses = 0;
    path_add_path(&own, path);
    path_transform(&own, from_page);
    status = path_error(context, own.status, 0);
    if (status == BATTEN_OK)
        status = check_uses(context, drawing, shape->outline, &own, &uses);
    if (status != BATTEN_OK) {
        path_fini(&own);
        return status;
    }
    if (uses > 1)
        context_warn(context, outline->line,
                     "%zu other shape%s changed too, as a clone shares its original's geometry",
                     uses - 1, plural(uses - 1));
    if (shape_depends_on_box(drawing, shape))
        context_warn(context, outline->line,
                     "a paint, clip, mask or filter on the shape's bounding box follows the new "
                     "path in the SVG document, but in no other output");
    path_fini(&outline->path);
    outline->path = own;
    outline->kind = OUTLINE_FREEFORM;
    outline->error = outline->rounding = outline->smoothed_rounding = 0;
    outline->changed = true;
    outline->flattened = false;
    return BATTEN_OK;
}
