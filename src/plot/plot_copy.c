/* Replaces thin fills by their centre lines, and masks by clips. */
#include "plot/plot_copy.h"

#include "base/limit.h"
#include "plot/mask_clips.h"

bool plot_needs_copy(const batten_drawing *drawing, const batten_plot_options *options)
{
    return options->centerline || (options->hide && drawing->masks.count);
}

/* An edit spares what its document could not hold: an outline that is a clip's, a marker's or a
 * text's, has markers, or is painted in several ways. A plot has no document, so such a shape gets
 * an outline of its own. `own` has the last that was made of each, with its style. */
static bool free_shape(batten_drawing *drawing, drawing_shape *shape, drawing_shape *own)
{
    if (own->outline == NO_INDEX ||
        !style_equal(shape_style(drawing, own), shape_style(drawing, shape))) {
        drawing_outline outline = drawing->outlines.items[shape->outline];
        outline.path = (batten_path){0};
        outline.kind = OUTLINE_FREEFORM;
        outline.pinned = NULL;
        outline.marked = false;
        path_add_path(&outline.path, shape_path(drawing, shape));
        *own = shape_of((uint32_t)drawing->outlines.count, shape->style, shape->transform);
        if (outline.path.status != BATTEN_OK || !ARRAY_PUSH(&drawing->outlines, outline)) {
            path_fini(&outline.path);
            return false;
        }
    }
    shape->outline = own->outline;
    return true;
}

/* White paint is no ink where it hides. */
static bool may_be_ink(const batten_drawing *drawing, const drawing_shape *shape, bool hides)
{
    const drawing_style *style = shape_style(drawing, shape);
    return shape_is_plotted(drawing, shape) && style_has_fill(style) &&
           !(hides && color_is_white(style->fill)) && shape_path(drawing, shape)->verb_count;
}

static bool free_fills(batten_drawing *drawing, bool hides)
{
    drawing_shape *own = memory_array(drawing->outlines.count, sizeof *own);
    bool sound = own != NULL;
    for (size_t i = 0; sound && i < drawing->outlines.count; i++) {
        own[i].outline = NO_INDEX;
        drawing->outlines.items[i].kind = OUTLINE_FIXED;
    }
    for (size_t i = 0; sound && i < drawing->shapes.count; i++) {
        drawing_shape *shape = &drawing->shapes.items[i];
        if (may_be_ink(drawing, shape, hides))
            sound = free_shape(drawing, shape, &own[shape->outline]);
    }
    for (size_t i = 0; i < drawing->styles.count; i++)
        drawing->styles.items[i].by_box = false;
    for (size_t i = 0; i < drawing->effects.count; i++)
        drawing->effects.items[i].by_box = false;
    free(own);
    return sound;
}

static batten_status find_centre_lines(batten_context *context, const linework_source *source,
                                       double scale, batten_drawing *drawing)
{
    batten_centerline_options options = batten_centerline_defaults();
    batten_centerline_report report = {0};
    options.max_width = source->options->max_width;
    options.tolerance =
        clamp(source->budget->centerline / scale, LIMIT_TOLERANCE, LIMIT_COORDINATE);
    if (!free_fills(drawing, source->options->hide))
        return context_no_memory(context);
    const batten_status status = batten_drawing_centerline(context, drawing, &options, &report);
    if (status == BATTEN_OK && report.shapes == 0 && report.wide_shapes + report.unlike_shapes > 0)
        context_note(
            context,
            "no fill is thin enough for a centre line; --max-width sets how wide one may be");
    return status;
}

batten_status plot_copy(batten_context *context, const linework_source *source, double scale,
                        batten_drawing **copy)
{
    batten_status status = batten_drawing_copy(context, source->drawing, copy);
    if (status == BATTEN_OK && source->options->hide)
        status = masks_to_clips(context, *copy, source->budget->painted_edge / scale);
    if (status == BATTEN_OK && source->options->centerline)
        status = find_centre_lines(context, source, scale, *copy);
    return status;
}
