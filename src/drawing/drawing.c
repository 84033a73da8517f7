/* Builds, copies and frees drawings. */
#include "drawing/drawing.h"

#include "base/limit.h"
#include "base/number.h"

enum { RECENT_STYLES = 16 };

batten_drawing *drawing_create(void)
{
    batten_drawing *drawing = memory_zeroed(1, sizeof *drawing);
    if (drawing)
        drawing->frame = matrix_identity();
    return drawing;
}

void drawing_drop_document(batten_drawing *drawing)
{
    if (drawing->document)
        drawing->destroy_document(drawing->document);
    drawing->document = NULL;
    drawing->keeps_elements = false;
}

void batten_drawing_destroy(batten_drawing *drawing)
{
    if (!drawing)
        return;
    drawing_drop_document(drawing);
    for (size_t i = 0; i < drawing->outlines.count; i++)
        path_fini(&drawing->outlines.items[i].path);
    free(drawing->shapes.items);
    free(drawing->outlines.items);
    free(drawing->styles.items);
    free(drawing->dashes.items);
    free(drawing->groups.items);
    free(drawing->effects.items);
    free(drawing->clips.items);
    free(drawing->clip_parts.items);
    free(drawing->masks.items);
    free(drawing->servers.items);
    free(drawing->stops.items);
    free(drawing->motifs.items);
    free(drawing->motif_shapes.items);
    free(drawing->images.items);
    free(drawing->image_bytes.items);
    free(drawing->layers.items);
    free(drawing->names.items);
    free(drawing->text_faults.items);
    free(drawing);
}

batten_point batten_drawing_page(const batten_drawing *drawing)
{
    return drawing->size;
}

#define COPY_ARRAY(to, from)                                                                       \
    ((to).count = (to).capacity = (from).count,                                                    \
     ((to).items = memory_copy((from).items, (from).count, sizeof *(from).items)) != NULL)

static bool copy_outlines(batten_drawing *copy, const batten_drawing *drawing)
{
    for (size_t i = 0; i < drawing->outlines.count; i++) {
        drawing_outline outline = drawing->outlines.items[i];
        outline.path = (batten_path){0};
        path_add_path(&outline.path, &drawing->outlines.items[i].path);
        if (outline.path.status != BATTEN_OK || !ARRAY_PUSH(&copy->outlines, outline)) {
            path_fini(&outline.path);
            return false;
        }
    }
    return true;
}

static bool copy_paints(batten_drawing *copy, const batten_drawing *drawing)
{
    return COPY_ARRAY(copy->masks, drawing->masks) && COPY_ARRAY(copy->servers, drawing->servers) &&
           COPY_ARRAY(copy->stops, drawing->stops) && COPY_ARRAY(copy->motifs, drawing->motifs) &&
           COPY_ARRAY(copy->motif_shapes, drawing->motif_shapes) &&
           COPY_ARRAY(copy->images, drawing->images) &&
           COPY_ARRAY(copy->image_bytes, drawing->image_bytes);
}

batten_status batten_drawing_copy(batten_context *context, const batten_drawing *drawing,
                                  batten_drawing **copy)
{
    batten_drawing *made = drawing_create();
    if (!made || !COPY_ARRAY(made->shapes, drawing->shapes) ||
        !COPY_ARRAY(made->styles, drawing->styles) || !COPY_ARRAY(made->dashes, drawing->dashes) ||
        !COPY_ARRAY(made->groups, drawing->groups) || !COPY_ARRAY(made->clips, drawing->clips) ||
        !COPY_ARRAY(made->clip_parts, drawing->clip_parts) ||
        !COPY_ARRAY(made->layers, drawing->layers) || !COPY_ARRAY(made->names, drawing->names) ||
        !COPY_ARRAY(made->effects, drawing->effects) ||
        !COPY_ARRAY(made->text_faults, drawing->text_faults) || !copy_paints(made, drawing) ||
        !copy_outlines(made, drawing)) {
        batten_drawing_destroy(made);
        return context_no_memory(context);
    }
    made->size = drawing->size;
    made->frame = drawing->frame;
    made->table_y_up = drawing->table_y_up;
    made->drawn_segments = drawing->drawn_segments;
    made->has_blends = drawing->has_blends;
    made->narrowed = drawing->narrowed;
    made->page_chosen = drawing->page_chosen;
    made->text = drawing->text;
    made->depths = drawing->depths;
    *copy = made;
    return BATTEN_OK;
}

drawing_style style_default(void)
{
    return (drawing_style){.fill = {0, 0, 0, 1},
                           .fill_server = NO_INDEX,
                           .stroke_server = NO_INDEX,
                           .stroke_width = 1,
                           .miter_limit = 4};
}

drawing_style style_of_pen(batten_color color, double width)
{
    return (drawing_style){.stroke = color,
                           .fill_server = NO_INDEX,
                           .stroke_server = NO_INDEX,
                           .stroke_width = width,
                           .miter_limit = 4,
                           .cap = CAP_ROUND,
                           .join = JOIN_ROUND};
}

drawing_group group_within(uint32_t parent)
{
    return (drawing_group){.opacity = 1,
                           .parent = parent,
                           .clip = NO_INDEX,
                           .mask = NO_INDEX,
                           .effect = NO_INDEX,
                           .id = NO_INDEX,
                           .label = NO_INDEX,
                           .title = NO_INDEX};
}

drawing_shape shape_of(uint32_t outline, uint32_t style, matrix transform)
{
    return (drawing_shape){.transform = transform,
                           .outline = outline,
                           .style = style,
                           .group = NO_INDEX,
                           .layer = NO_INDEX,
                           .id = NO_INDEX,
                           .selected = true};
}

uint32_t drawing_add_name(batten_drawing *drawing, const char *name)
{
    const size_t start = drawing->names.count, end = start + strlen(name) + 1;
    if (end >= NO_INDEX || !ARRAY_RESERVE(&drawing->names, end))
        return NO_INDEX;
    memcpy(drawing->names.items + start, name, end - start);
    drawing->names.count = end;
    return (uint32_t)start;
}

uint32_t color_code(batten_color color)
{
    const double parts[] = {color.red, color.green, color.blue};
    uint32_t code = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        code = code << 8 | (uint32_t)lrint(255 * clamp(parts[i], 0, 1));
    return code;
}

bool style_paints_equal(const drawing_style *a, paint_role in_a, const drawing_style *b,
                        paint_role in_b)
{
    drawing_style first = {0}, second = {0};
    style_take_paint(&first, ROLE_FILL, a, in_a);
    style_take_paint(&second, ROLE_FILL, b, in_b);
    return color_equal(first.fill, second.fill) && first.fill_server == second.fill_server;
}

void style_take_paint(drawing_style *style, paint_role role, const drawing_style *from,
                      paint_role from_role)
{
    const batten_color color = style_color(from, from_role);
    const uint32_t server = from_role == ROLE_FILL ? from->fill_server : from->stroke_server;
    if (role == ROLE_FILL) {
        style->fill = color;
        style->fill_server = server;
    } else {
        style->stroke = color;
        style->stroke_server = server;
    }
    style->by_box |= from->by_box && server != NO_INDEX;
}

bool style_is_one_paint(const drawing_style *style)
{
    return style_paints_equal(style, ROLE_FILL, style, ROLE_STROKE) && style->fill.alpha == 1;
}

bool style_equal(const drawing_style *a, const drawing_style *b)
{
    return color_equal(a->fill, b->fill) && color_equal(a->stroke, b->stroke) &&
           a->stroke_width == b->stroke_width && a->miter_limit == b->miter_limit &&
           a->dash_offset == b->dash_offset && a->first_dash == b->first_dash &&
           a->dash_count == b->dash_count && a->rule == b->rule && a->cap == b->cap &&
           a->join == b->join && a->stroke_first == b->stroke_first &&
           a->fill_server == b->fill_server && a->stroke_server == b->stroke_server &&
           a->by_box == b->by_box && a->round_on_page == b->round_on_page;
}

uint32_t drawing_add_style(batten_drawing *drawing, const drawing_style *style)
{
    const size_t count = drawing->styles.count;
    for (size_t back = 1; back <= size_min(count, RECENT_STYLES); back++)
        if (style_equal(&drawing->styles.items[count - back], style))
            return (uint32_t)(count - back);
    return ARRAY_PUSH(&drawing->styles, *style) ? (uint32_t)count : NO_INDEX;
}

void drawing_restyle(batten_drawing *drawing, drawing_shape *shape, const drawing_style *style)
{
    drawing_outline *outline = &drawing->outlines.items[shape->outline];
    if (!outline->restyled)
        outline->old_style = shape->style;
    outline->new_style = shape->style = drawing_add_style(drawing, style);
    outline->restyled = true;
}

uint32_t drawing_add_outline(batten_drawing *drawing, batten_path *path)
{
    drawing_outline outline = {.path = *path, .source = NO_INDEX};
    *path = (batten_path){0};
    if (outline.path.status == BATTEN_OK && ARRAY_PUSH(&drawing->outlines, outline))
        return (uint32_t)(drawing->outlines.count - 1);
    path_fini(&outline.path);
    return NO_INDEX;
}

batten_status drawing_add_shape(batten_context *context, batten_drawing *drawing,
                                drawing_shape shape)
{
    drawing_outline *outline = &drawing->outlines.items[shape.outline];
    const box hull = path_hull(&outline->path);
    const double stretch = matrix_stretch(shape.transform);
    if (!matrix_is_finite(shape.transform) || !(stretch <= LIMIT_COORDINATE) ||
        !(box_reach(hull) <= LIMIT_COORDINATE) ||
        !(box_reach(matrix_apply_box(shape.transform, hull)) <= LIMIT_COORDINATE))
        return limit_refuse_coordinate(context, outline->line);
    if (drawing->shapes.count >= LIMIT_ELEMENTS)
        return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, outline->line,
                            "the drawing is past the limit of %d shapes", LIMIT_ELEMENTS);
    drawing->drawn_segments += outline->path.point_count;
    if (drawing->drawn_segments > LIMIT_SEGMENTS)
        return path_error(context, BATTEN_ERROR_LIMIT, outline->line);
    outline->stretch = greater(outline->stretch, stretch);
    return ARRAY_PUSH(&drawing->shapes, shape) ? BATTEN_OK : context_no_memory(context);
}

matrix drawing_to_frame(const batten_drawing *drawing, matrix to_page)
{
    matrix from_page;
    if (matrix_equal(to_page, drawing->frame) || !matrix_invert(drawing->frame, &from_page))
        return matrix_identity();
    return matrix_multiply(from_page, to_page);
}

uint32_t drawing_acting_group(const batten_drawing *drawing, uint32_t index)
{
    for (; index != NO_INDEX; index = drawing->groups.items[index].parent) {
        const drawing_group *group = &drawing->groups.items[index];
        if (group->opacity < 1 || group->clip != NO_INDEX || group->label != NO_INDEX ||
            group->effect != NO_INDEX)
            break;
    }
    return index;
}

uint32_t drawing_filter_group(const batten_drawing *drawing, uint32_t index)
{
    for (; index != NO_INDEX; index = drawing->groups.items[index].parent) {
        const uint32_t effect = drawing->groups.items[index].effect;
        if (effect != NO_INDEX &&
            (drawing->effects.items[effect].filters || drawing->effects.items[effect].blends))
            break;
    }
    return index;
}

double drawing_rounding(const batten_drawing *drawing, const drawing_outline *outline)
{
    const double seven_digits = 1e-7 * greater(drawing->size.x, drawing->size.y);
    return outline->rounding > 0 ? outline->rounding : seven_digits;
}

bool shape_depends_on_box(const batten_drawing *drawing, const drawing_shape *shape)
{
    bool depends = shape_style(drawing, shape)->by_box;
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent) {
        const uint32_t effect = drawing->groups.items[i].effect;
        depends |= effect != NO_INDEX && drawing->effects.items[effect].by_box;
    }
    return depends;
}

box drawing_bounds(const batten_drawing *drawing)
{
    box bounds = box_empty();
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        if (!shape->hidden)
            bounds = box_union(bounds, path_bounds(shape_path(drawing, shape), shape->transform));
    }
    return bounds;
}
