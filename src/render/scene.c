/* Finds where each step's ink lies, and what a shape is painted with on any device. */
#include "render/scene.h"

#include "base/limit.h"
#include "drawing/dash.h"

static const batten_color GHOST_STROKE = {0.72, 0.72, 0.72, 1}, GHOST_FILL = {0.6, 0.6, 0.6, 0.3};
/* Dashes closer than this on the device are painted as the even tone that they would blur to. */
static const double LEAST_DASH_PERIOD = 0.1;

scene_part scene_page(const scene *view)
{
    return (scene_part){view->drawing,   &view->steps, view->ink_bounds,
                        view->to_device, view->halo,   false};
}

scene_part scene_motif(const scene *view, uint32_t motif, matrix to_device)
{
    return (scene_part){
        view->drawing, &view->usage.motif_steps[motif], view->motif_bounds[motif], to_device, 0,
        true};
}

static box ink_on_device(const scene_part *part, const drawing_shape *shape)
{
    drawing_style style = *shape_style(part->drawing, shape);
    const matrix m = matrix_multiply(part->to_device, shape->transform);
    style.stroke_width = style.stroke_width * matrix_stretch(m) + part->halo;
    return box_grow(matrix_apply_box(m, path_hull(shape_path(part->drawing, shape))),
                    style_reach(&style) + !part->is_motif);
}

double part_dash_points(const scene_part *part, const drawing_shape *shape)
{
    const drawing_style *style = shape_style(part->drawing, shape);
    if (!style->dash_count || !style_has_stroke(style))
        return 0;
    const double stretch = matrix_stretch(matrix_multiply(part->to_device, shape->transform));
    return dash_period(part->drawing, style) * stretch >= LEAST_DASH_PERIOD
               ? 2 * dash_estimate(part->drawing, style, shape_path(part->drawing, shape))
               : 0;
}

/* `open` has room for a step of each group. Returns NULL when memory runs out. */
static box *find_bounds(scene_part part, size_t *open, double *dashes)
{
    box *bounds = memory_zeroed(part.steps->count, sizeof *bounds);
    for (size_t i = 0, depth = 0; bounds && i < part.steps->count; i++) {
        const drawing_step step = part.steps->items[i];
        if (step.kind == STEP_ENTER_GROUP) {
            bounds[i] = box_empty();
            open[depth++] = i;
            continue;
        }
        if (step.kind == STEP_SHAPE) {
            bounds[i] = ink_on_device(&part, &part.steps->shapes[step.index]);
            *dashes += part_dash_points(&part, &part.steps->shapes[step.index]);
        } else {
            bounds[i] = bounds[open[--depth]];
        }
        if (depth > 0)
            bounds[open[depth - 1]] = box_union(bounds[open[depth - 1]], bounds[i]);
    }
    return bounds;
}

static bool find_all_bounds(scene *view, double *dashes)
{
    size_t *open = memory_zeroed(view->drawing->groups.count, sizeof *open);
    view->motif_bounds = (box **)memory_zeroed(view->usage.motif_count, sizeof(box *));
    view->ink_bounds =
        open && view->motif_bounds ? find_bounds(scene_page(view), open, dashes) : NULL;
    bool found = view->ink_bounds != NULL;
    for (uint32_t i = 0; found && i < view->usage.motif_count; i++) {
        view->motif_bounds[i] = find_bounds(scene_motif(view, i, matrix_identity()), open, dashes);
        found = view->motif_bounds[i] != NULL;
    }
    free(open);
    return found;
}

batten_status scene_prepare(batten_context *context, scene *view, bool has_pixels)
{
    double dashes = 0;
    if (!drawing_list_steps(view->drawing, false, &view->steps) ||
        !usage_init(&view->usage, view->drawing, &view->steps, true) ||
        !find_all_bounds(view, &dashes))
        return context_no_memory(context);
    batten_status status = limit_check_segments(context, dashes, "the dashes are", NULL);
    if (status == BATTEN_OK)
        status = steps_check_clips(context, view->drawing, &view->steps, view->usage.motif_steps,
                                   has_pixels);
    return status == BATTEN_OK
               ? bitmaps_decode(context, view->drawing, view->usage.images, &view->bitmaps)
               : status;
}

void scene_fini(scene *view)
{
    for (size_t i = 0; view->motif_bounds && i < view->usage.motif_count; i++)
        free(view->motif_bounds[i]);
    free((void *)view->motif_bounds);
    bitmaps_fini(&view->bitmaps);
    usage_fini(&view->usage);
    free(view->steps.items);
    free(view->ink_bounds);
}

size_t part_group_end(const scene_part *part, size_t step)
{
    const drawing_step *steps = part->steps->items;
    const uint32_t group = steps[step].index;
    while (steps[step].kind != STEP_LEAVE_GROUP || steps[step].index != group)
        step++;
    return step;
}

/* A ghost has no images. */
static bool find_ink(const scene_part *part, const drawing_style *style, paint_role role,
                     scene_ink *ink)
{
    const drawing_server *server = style_server(part->drawing, style, role);
    if (part->halo > 0) {
        *ink = (scene_ink){role == ROLE_FILL ? GHOST_FILL : GHOST_STROKE, NULL};
        return !server || server->kind != SERVER_IMAGE;
    }
    *ink = (scene_ink){style_color(style, role), server};
    if (server)
        ink->color.alpha = server_opacity(server, ink->color);
    return !server || server->kind != SERVER_BLANK;
}

bool part_fill(const scene_part *part, const drawing_style *style, scene_ink *ink)
{
    return style_has_fill(style) && find_ink(part, style, ROLE_FILL, ink);
}

static void add_dashes(const batten_drawing *drawing, const drawing_style *style, double stretch,
                       scene_pen *pen)
{
    const double *dashes = drawing->dashes.items + style->first_dash;
    const double period = dash_period(drawing, style);
    double inked = 0;
    for (size_t i = 0; i < style->dash_count; i += 2)
        inked += dashes[i];
    if (period * stretch < LEAST_DASH_PERIOD) {
        const double caps =
            style->cap == CAP_BUTT ? 0 : style->stroke_width * style->dash_count / 2;
        pen->ink.color.alpha *= lesser((inked + caps) / period, 1);
        return;
    }
    pen->dashes = dashes;
    pen->dash_count = style->dash_count;
    pen->dash_phase = dash_phase(style, period);
    /* Dots have no joins, but cairo gives one to a dot that falls on a corner. */
    if (inked == 0 && style->cap == CAP_ROUND)
        pen->join = JOIN_ROUND;
}

bool part_pen(const scene_part *part, const drawing_style *style, matrix m, scene_pen *pen)
{
    if (!style_has_stroke(style))
        return false;
    const double stretch = matrix_stretch(m);
    /* cairo fails the whole picture on a matrix that it cannot invert. */
    if (!(fabs(matrix_determinant(m)) > RELATIVE_ROUNDING * stretch * stretch + 1e-100))
        return false;
    *pen = (scene_pen){
        .width = lesser(style->stroke_width + part->halo / stretch, CANVAS_LIMIT / 2 / stretch),
        .join = style->join};
    if (!find_ink(part, style, ROLE_STROKE, &pen->ink))
        return false;
    if (style->dash_count)
        add_dashes(part->drawing, style, stretch, pen);
    return true;
}

void add_square_dots(const batten_path *path, double width, batten_path *squares)
{
    for (subpath sub = {0}; path_next_subpath(path, &sub);)
        if (subpath_is_drawn(sub) && !subpath_has_length(sub))
            path_add_box(squares, box_grow((box){sub.points[0], sub.points[0]}, width / 2));
}
