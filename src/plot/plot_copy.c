/* Replaces thin fills by their centre lines, and masks by clips. */
#include "plot/plot_copy.h"

#include "base/limit.h"
#include "base/parallel.h"
#include "ops/ink/filled_ink.h"
#include "ops/shown/loose_copy.h"
#include "ops/shown/painted_area.h"

/* Of the width of an edge: the error of the polygons of what shows, so that they still count as
 * lying along the edges that cover them. In those errors: a thinner line is left by edges that
 * coincide. */
static const double SHOWN_SHARE = 0.25, SLIVER_WIDTH = 8;

bool plot_needs_copy(const batten_drawing *drawing, const batten_plot_options *options)
{
    return options->centerline || (options->hide && drawing->masks.count);
}

/* Paint of the paper's colour is no ink where it hides. */
static bool may_be_ink(const paint_order *order, uint32_t index, bool hides)
{
    const drawing_shape *shape = &order->drawing->shapes.items[index];
    return shape_is_plotted(order->drawing, shape) &&
           style_has_fill(shape_style(order->drawing, shape)) &&
           !(hides && paint_order_at(order, index, ROLE_FILL).is_paper) &&
           shape_path(order->drawing, shape)->verb_count;
}

/* Leaves only the fills that may be ink open to an edit. Clones of one style share an outline. */
static bool free_fills(batten_drawing *drawing, const paint_order *order, bool hides)
{
    drawing_shape *last = memory_array(drawing->outlines.count, sizeof *last);
    bool sound = last != NULL;
    for (size_t i = 0; sound && i < drawing->outlines.count; i++) {
        last[i].outline = NO_INDEX;
        drawing->outlines.items[i].kind = OUTLINE_FIXED;
    }
    for (uint32_t i = 0; sound && i < drawing->shapes.count; i++) {
        drawing_shape *shape = &drawing->shapes.items[i], *own = &last[shape->outline];
        if (!may_be_ink(order, i, hides))
            continue;
        if (own->outline != NO_INDEX &&
            style_equal(shape_style(drawing, own), shape_style(drawing, shape)))
            shape->outline = own->outline;
        else
            sound = loose_copy_detach(drawing, shape, shape_path(drawing, shape));
        *own = *shape;
    }
    free(last);
    return sound;
}

/* ---- Lines that other fills leave of a fill ---- */

typedef struct {
    const batten_drawing *drawing;
    clip_areas clips;
    area_stack fills;
    batten_path *lines; /* for each fill, what shows of it if that is a line; or empty */
} line_search;

static const drawing_shape *shape_of_fill(const line_search *search, size_t index)
{
    return &search->drawing->shapes.items[search->fills.areas.items[index].paint.shape];
}

static void find_fill(void *state, size_t index, size_t worker)
{
    (void)worker;
    const line_search *search = state;
    batten_path *edge = &search->fills.areas.items[index].edge;
    shape_add_area(search->drawing, shape_of_fill(search, index), ROLE_FILL, 0,
                   search->fills.accuracy, edge);
    clip_areas_cut(&search->clips, shape_of_fill(search, index), edge);
}

static bool has_other_paint(const void *state, uint32_t lower, uint32_t upper)
{
    const line_search *search = state;
    return !style_paints_equal(
        shape_style(search->drawing, shape_of_fill(search, lower)), ROLE_FILL,
        shape_style(search->drawing, shape_of_fill(search, upper)), ROLE_FILL);
}

/* A fill that is a line already is traced whole, and its stroke is hidden like any other. */
static void find_line(void *state, size_t index, size_t worker)
{
    (void)worker;
    const line_search *search = state;
    const painted_area *fill = &search->fills.areas.items[index];
    batten_path *line = &search->lines[index];
    path_fail(line, fill->edge.status);
    if (fill->paint.is_paper ||
        style_has_stroke(shape_style(search->drawing, shape_of_fill(search, index))))
        return;
    const bool is_covered =
        area_stack_find_shown(&search->fills, (uint32_t)index, has_other_paint, search, line);
    const ink_gauge shown = filled_ink_gauge(line);
    if (line->status == BATTEN_OK && !(is_covered && shown.slenderness >= LINE_LENGTH &&
                                       shown.width > SLIVER_WIDTH * search->fills.accuracy &&
                                       2 * shown.width < filled_ink_gauge(&fill->edge).width))
        path_fini(line);
}

static batten_status find_shown_lines(batten_context *context, batten_drawing *drawing,
                                      const paint_order *order, double accuracy)
{
    line_search search = {drawing, {drawing, .accuracy = accuracy}, .fills.accuracy = accuracy};
    bool sound = true;
    for (uint32_t i = 0; sound && i < drawing->shapes.count; i++)
        if (may_be_ink(order, i, false))
            sound = clip_areas_prepare(&search.clips, &drawing->shapes.items[i]) &&
                    ARRAY_PUSH(&search.fills.areas,
                               (painted_area){.paint = paint_order_at(order, i, ROLE_FILL)});
    const size_t count = search.fills.areas.count;
    search.lines = memory_zeroed(count, sizeof *search.lines);
    batten_status status = sound && search.lines
                               ? parallel_try(context, "hiding", count, find_fill, &search)
                               : context_no_memory(context);
    if (status == BATTEN_OK)
        status = area_stack_index(&search.fills)
                     ? parallel_try(context, "hiding", count, find_line, &search)
                     : context_no_memory(context);
    for (size_t i = 0; search.lines && i < count; i++) {
        drawing_shape *shape = &drawing->shapes.items[search.fills.areas.items[i].paint.shape];
        matrix from_page = matrix_identity();
        matrix_invert(shape->transform, &from_page);
        path_transform(&search.lines[i], from_page);
        if (status == BATTEN_OK &&
            (search.lines[i].verb_count || search.lines[i].status != BATTEN_OK))
            status = loose_copy_detach(drawing, shape, &search.lines[i])
                         ? BATTEN_OK
                         : path_error(context,
                                      search.lines[i].status == BATTEN_OK ? BATTEN_ERROR_MEMORY
                                                                          : search.lines[i].status,
                                      0);
        path_fini(&search.lines[i]);
    }
    free(search.lines);
    area_stack_fini(&search.fills);
    clip_areas_fini(&search.clips);
    return status;
}

/* ---- The copy ---- */

static batten_status find_centre_lines(batten_context *context, const linework_source *source,
                                       double scale, batten_drawing *drawing)
{
    batten_centerline_options options = batten_centerline_defaults();
    batten_centerline_report report = {0};
    options.max_width = source->options->max_width;
    options.tolerance =
        clamp(source->budget->centerline / scale, LIMIT_TOLERANCE, LIMIT_COORDINATE);
    const batten_plot_options *plot = source->options;
    paint_order order;
    batten_status status =
        paint_order_init(&order, drawing,
                         paper_color_of(drawing, plot->paper_color, plot->keep_background)) &&
                free_fills(drawing, &order, plot->hide)
            ? BATTEN_OK
            : context_no_memory(context);
    if (status == BATTEN_OK && plot->hide)
        status =
            find_shown_lines(context, drawing, &order, SHOWN_SHARE * source->budget->edge / scale);
    paint_order_fini(&order);
    if (status == BATTEN_OK)
        status = batten_drawing_centerline(context, drawing, &options, &report);
    if (status == BATTEN_OK && report.shapes == 0 && report.wide_shapes + report.unlike_shapes > 0)
        context_note(
            context,
            "no fill is thin enough for a centre line; --max-width sets how wide one may be");
    return status;
}

batten_status plot_copy(batten_context *context, const linework_source *source, double scale,
                        batten_drawing **copy)
{
    batten_status status =
        loose_copy(context, source->drawing,
                   source->options->hide ? source->budget->painted_edge / scale : 0, copy);
    if (status == BATTEN_OK && source->options->centerline)
        status = find_centre_lines(context, source, scale, *copy);
    return status;
}
