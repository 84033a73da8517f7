/* Writes EPS and PostScript that a person can read: plain operators, in millimetres. */
#include "formats/postscript/postscript.h"

#include "base/limit.h"
#include "drawing/idle_clips.h"
#include "drawing/paint_usage.h"
#include "formats/postscript/postscript_paints.h"

enum { STYLE_DIGITS = 6, MATRIX_DIGITS = 12, DASHES_A_LINE = 8 };

static const double POINTS_PER_MM = PT_PER_INCH / MM_PER_INCH;

typedef struct {
    const batten_drawing *drawing;
    step_list steps;
    paint_usage usage;
    bitmap_set bitmaps;
    double *opacity; /* of each group, with its ancestors' */
} postscript_writer;

static void add_numbers(buffer *out, const double *values, size_t count, int digits,
                        const char *after)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            buffer_add_char(out, i % DASHES_A_LINE ? ' ' : '\n');
        /* PostScript's numbers have single precision, and one past its range is an error. */
        buffer_add_digits(out, fabs(values[i]) < 1e-30 ? 0 : clamp(values[i], -1e30, 1e30), digits);
    }
    buffer_add_text(out, after);
}

/* Where an outline lands on the page, and how finely it is written. */
typedef struct {
    const batten_path *path;
    matrix transform;
    int decimals;
} placed_path;

static placed_path place(const batten_drawing *drawing, uint32_t index, matrix transform)
{
    const drawing_outline *outline = &drawing->outlines.items[index];
    return (placed_path){&outline->path, transform,
                         number_decimals_for(drawing_rounding(drawing, outline))};
}

static void add_point(buffer *out, const placed_path *placed, point p, const char *after)
{
    p = matrix_apply(placed->transform, p);
    buffer_add_fixed(out, p.x, placed->decimals);
    buffer_add_char(out, ' ');
    buffer_add_fixed(out, p.y, placed->decimals);
    buffer_add_text(out, after);
}

static void add_path(buffer *out, placed_path placed, bool backwards)
{
    for (subpath sub = {0}; path_next_subpath(placed.path, &sub);) {
        add_point(out, &placed, backwards ? subpath_last_point(sub) : sub.points[0], " moveto\n");
        for (segment seg = {0};
             (backwards ? subpath_next_reversed : subpath_next_segment)(sub, &seg) &&
             seg.verb != VERB_CLOSE;) {
            const bool line = seg.verb == VERB_LINE;
            for (int handle = 1; handle < 3 && !line; handle++)
                add_point(out, &placed, seg.curve.p[handle], " ");
            add_point(out, &placed, seg.curve.p[3], line ? " lineto\n" : " curveto\n");
        }
        if (sub.closed)
            buffer_add_text(out, "closepath\n");
    }
}

/* By the area of the control polygon on the page. */
static bool runs_backwards(placed_path placed)
{
    double area = 0;
    for (subpath sub = {0}; path_next_subpath(placed.path, &sub);)
        area += subpath_polygon_area(sub);
    return area * matrix_determinant(placed.transform) < 0;
}

/* PostScript cannot unite clips, but parts that all turn the same way wind as their union does. */
static void add_clip(buffer *out, const batten_drawing *drawing, uint32_t index)
{
    for (; index != NO_INDEX; index = drawing->clips.items[index].within) {
        const drawing_clip *clip = &drawing->clips.items[index];
        bool evenodd = true;
        for (size_t i = 0; i < clip->part_count; i++) {
            const drawing_clip_part *part = &drawing->clip_parts.items[clip->first_part + i];
            const placed_path placed = place(drawing, part->outline, part->transform);
            if (clip->part_count == 1)
                add_clip(out, drawing, part->clip);
            add_path(out, placed, clip->part_count > 1 && runs_backwards(placed));
            evenodd &= part->rule == FILL_EVENODD;
        }
        buffer_add_text(out, clip->part_count == 0 ? "0 0 0 0 rectclip\n"
                             : evenodd             ? "eoclip newpath\n"
                                                   : "clip newpath\n");
    }
}

static void add_paint(buffer *out, const batten_drawing *drawing, const drawing_shape *shape,
                      paint_role role, double opacity)
{
    const drawing_style *style = shape_style(drawing, shape);
    const drawing_server *server = style_server(drawing, style, role);
    const batten_color color = style_color(style, role);
    if (server) {
        postscript_set_server(out, drawing, server, shape->transform,
                              shape_ink_bounds(drawing, shape),
                              opacity * server_opacity(server, color));
        return;
    }
    const batten_color mixed = color_on_white(color, opacity);
    add_numbers(out, (double[]){mixed.red, mixed.green, mixed.blue}, 3, 4, " setrgbcolor ");
}

static void add_fill(buffer *out, const batten_drawing *drawing, const drawing_shape *shape,
                     double opacity)
{
    const drawing_style *style = shape_style(drawing, shape);
    buffer_add_text(out, "gsave ");
    add_paint(out, drawing, shape, ROLE_FILL, opacity);
    buffer_add_text(out, style->rule == FILL_EVENODD ? "eofill grestore\n" : "fill grestore\n");
}

static void add_stroke(buffer *out, const batten_drawing *drawing, const drawing_shape *shape,
                       double opacity)
{
    const drawing_style *style = shape_style(drawing, shape);
    const matrix m = shape->transform;
    buffer_add_text(out, "gsave ");
    add_paint(out, drawing, shape, ROLE_STROKE, opacity);
    /* The path is in place already; this shapes the pen and measures the dashes. */
    if (fabs(m.a - 1) + fabs(m.b) + fabs(m.c) + fabs(m.d - 1) > 1e-9) {
        buffer_add_char(out, '[');
        add_numbers(out, (double[]){m.a, m.b, m.c, m.d}, 4, STYLE_DIGITS, " 0 0] concat ");
    }
    add_numbers(out, &style->stroke_width, 1, STYLE_DIGITS, " setlinewidth\n");
    if (style->cap != CAP_BUTT)
        buffer_add_format(out, "%d setlinecap ", (int)style->cap);
    if (style->join != JOIN_MITER)
        buffer_add_format(out, "%d setlinejoin ", (int)style->join);
    else if (style->miter_limit != style_default().miter_limit)
        add_numbers(out, (double[]){greater(style->miter_limit, 1)}, 1, STYLE_DIGITS,
                    " setmiterlimit ");
    if (style->dash_count) {
        buffer_add_char(out, '[');
        add_numbers(out, drawing->dashes.items + style->first_dash, style->dash_count, STYLE_DIGITS,
                    "] ");
        add_numbers(out, &style->dash_offset, 1, STYLE_DIGITS, " setdash ");
    }
    buffer_add_text(out, "stroke grestore\n");
}

static double shape_opacity(const postscript_writer *writer, const drawing_shape *shape)
{
    return shape->group == NO_INDEX ? 1 : writer->opacity[shape->group];
}

static bool is_blank(const drawing_server *server)
{
    return server && server->kind == SERVER_BLANK;
}

static void add_shape(buffer *out, const postscript_writer *writer, const drawing_shape *shape)
{
    const drawing_style *style = shape_style(writer->drawing, shape);
    const double opacity = shape_opacity(writer, shape);
    const drawing_server *server = style_server(writer->drawing, style, ROLE_FILL);
    const bool filled = style_has_fill(style) && !is_blank(server);
    const bool stroked = style_has_stroke(style) && matrix_determinant(shape->transform) != 0 &&
                         !is_blank(style_server(writer->drawing, style, ROLE_STROKE));
    if (opacity <= 0 || !(stroked || filled))
        return;
    if (server && server->kind == SERVER_IMAGE) {
        const bitmap *image = &writer->bitmaps.items[server->image.index];
        if (image->pixels)
            postscript_paint_image(out, image, server, shape->transform, opacity);
        return;
    }
    add_path(out, place(writer->drawing, shape->outline, shape->transform), false);
    if (filled && !style->stroke_first)
        add_fill(out, writer->drawing, shape, opacity);
    if (stroked)
        add_stroke(out, writer->drawing, shape, opacity);
    if (filled && style->stroke_first)
        add_fill(out, writer->drawing, shape, opacity);
    buffer_add_text(out, "newpath\n");
}

static void add_step(const void *state, size_t index, buffer *out)
{
    const postscript_writer *writer = state;
    const drawing_step step = writer->steps.items[index];
    if (step.kind == STEP_SHAPE) {
        add_shape(out, writer, &writer->steps.shapes[step.index]);
        return;
    }
    const uint32_t clip = writer->drawing->groups.items[step.index].clip;
    if (clip == NO_INDEX)
        return;
    buffer_add_text(out, step.kind == STEP_ENTER_GROUP ? "gsave\n" : "grestore\n");
    if (step.kind == STEP_ENTER_GROUP)
        add_clip(out, writer->drawing, clip);
}

typedef struct {
    tally faded;
    double gradients; /* their size, in the room of segments */
} paint_survey;

static void survey_paints(const postscript_writer *writer, const step_list *steps,
                          paint_survey *found)
{
    const batten_drawing *drawing = writer->drawing;
    for (size_t i = 0; i < steps->count; i++) {
        if (steps->items[i].kind != STEP_SHAPE)
            continue;
        const drawing_shape *shape = &steps->shapes[steps->items[i].index];
        const drawing_style *style = shape_style(drawing, shape);
        const double opacity = shape_opacity(writer, shape);
        bool faded = (style_has_fill(style) && opacity * style->fill.alpha < 1) ||
                     (style_has_stroke(style) && opacity * style->stroke.alpha < 1);
        for (paint_role role = ROLE_FILL; role <= ROLE_STROKE; role++) {
            const drawing_server *server = style_server(drawing, style, role);
            if (!server)
                continue;
            found->gradients +=
                postscript_server_size(server, shape->transform, shape_ink_bounds(drawing, shape));
            faded |= server->kind == SERVER_IMAGE &&
                     writer->bitmaps.items[server->image.index].has_alpha;
        }
        if (faded && opacity > 0)
            tally_add(&found->faded, drawing->outlines.items[shape->outline].line);
    }
}

static batten_status check_losses(batten_context *context, const postscript_writer *writer)
{
    const batten_drawing *drawing = writer->drawing;
    paint_survey found = {0};
    survey_paints(writer, &writer->steps, &found);
    for (size_t i = 0; i < drawing->motifs.count; i++)
        survey_paints(writer, &writer->usage.motif_steps[i], &found);
    const tally faded = found.faded;
    tally unions = {0};
    for (size_t i = 0; i < drawing->clips.count; i++) {
        const drawing_clip *clip = &drawing->clips.items[i];
        for (size_t k = 0; clip->part_count > 1 && k < clip->part_count; k++) {
            const drawing_clip_part *part = &drawing->clip_parts.items[clip->first_part + k];
            if (part->rule == FILL_EVENODD || part->clip != NO_INDEX) {
                tally_add(&unions, drawing->outlines.items[part->outline].line);
                break;
            }
        }
    }
    if (faded.count)
        context_warn(context, faded.first_line,
                     "%zu translucent shape%s made opaque, as PostScript requires; PDF keeps "
                     "transparency",
                     faded.count, plural(faded.count));
    if (unions.count)
        context_warn(context, unions.first_line,
                     "%zu clip%s of several shapes approximated in PostScript", unions.count,
                     plural(unions.count));
    return limit_check_segments(context, found.gradients,
                                "the gradients, written for each use, are", "write a PDF");
}

static void add_header(buffer *out, point page, batten_format format, int level)
{
    const double size[] = {page.x * POINTS_PER_MM, page.y * POINTS_PER_MM};
    /* A size that was whole points before it became millimetres is whole again. */
    const double whole[] = {ceil(size[0] * (1 - 1e-9)), ceil(size[1] * (1 - 1e-9))};
    buffer_add_text(out,
                    format == BATTEN_FORMAT_EPS ? "%!PS-Adobe-3.0 EPSF-3.0\n" : "%!PS-Adobe-3.0\n");
    buffer_add_format(out, "%%%%Creator: batten\n%%%%LanguageLevel: %d\n", level);
    buffer_add_text(out, "%%Pages: 1\n%%BoundingBox: 0 0 ");
    add_numbers(out, whole, 2, 17, "\n%%HiResBoundingBox: 0 0 ");
    add_numbers(out, size, 2, 9, "\n");
    if (format == BATTEN_FORMAT_PS) {
        buffer_add_text(out, "%%DocumentMedia: Page ");
        add_numbers(out, size, 2, 9, " 0 () ()\n");
    }
    buffer_add_text(out, "%%EndComments\n%%BeginProlog\n%%EndProlog\n");
    if (format == BATTEN_FORMAT_PS) {
        buffer_add_text(out, "%%BeginSetup\n<< /PageSize [");
        add_numbers(out, size, 2, 9, "] >> setpagedevice\n%%EndSetup\n");
    }
    buffer_add_text(out, "%%Page: 1 1\ngsave\n% Millimetres from the top left corner.\n[");
    add_numbers(out, (double[]){POINTS_PER_MM, 0, 0, -POINTS_PER_MM, 0, size[1]}, 6, MATRIX_DIGITS,
                "] concat\n4 setmiterlimit\n");
}

/* Nothing cuts an EPS to its box in the document that takes it in. A clip that is not needed would
 * only be in the way of an editor. */
static void add_page_clip(buffer *out, const batten_drawing *drawing)
{
    const box page = {{0, 0}, drawing->size};
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        if (!shape->hidden && !box_contains(page, shape_ink_bounds(drawing, shape))) {
            add_numbers(out, (double[]){0, 0, page.max.x, page.max.y}, 4, 9, " rectclip\n");
            return;
        }
    }
}

static void add_definitions(buffer *out, const postscript_writer *writer)
{
    const batten_drawing *drawing = writer->drawing;
    for (size_t i = 0; i < writer->bitmaps.count; i++)
        if (writer->bitmaps.items[i].pixels)
            postscript_define_image(out, drawing, &writer->bitmaps.items[i], i);
    for (size_t i = 0; i < drawing->motifs.count; i++) {
        if (!writer->usage.motifs[i])
            continue;
        postscript_writer tile = *writer;
        tile.steps = writer->usage.motif_steps[i];
        /* A tile starts with the pen of the shape that it paints. */
        buffer_add_format(
            out, "/tile%zu {\n0 setlinecap 0 setlinejoin 4 setmiterlimit [] 0 setdash\n", i);
        for (size_t step = 0; step < tile.steps.count; step++)
            add_step(&tile, step, out);
        buffer_add_text(out, "} def\n");
    }
}

static void add_document(batten_context *context, const postscript_writer *writer,
                         batten_format format, buffer *out)
{
    const batten_drawing *drawing = writer->drawing;
    const bool has_servers = drawing->servers.count > 0;
    add_header(out, drawing->size, format, has_servers ? 3 : 2);
    if (format == BATTEN_FORMAT_EPS)
        add_page_clip(out, drawing);
    if (has_servers) {
        buffer_add_text(out, "8 dict begin\n");
        add_definitions(out, writer);
    }
    buffer_add_items(context, out, writer->steps.count, add_step, writer);
    buffer_add_text(out, has_servers ? "end grestore\n" : "grestore\n");
    buffer_add_text(out, "showpage\n%%Trailer\n%%EOF\n");
}

batten_status postscript_write(batten_context *context, const batten_drawing *drawing,
                               batten_format format, const batten_write_options *options,
                               buffer *out)
{
    (void)options;
    postscript_writer writer = {drawing,
                                .opacity = memory_zeroed(drawing->groups.count, sizeof(double))};
    const bool ready = writer.opacity && drawing_list_steps(drawing, false, &writer.steps) &&
                       usage_init(&writer.usage, drawing, &writer.steps, false);
    for (size_t i = 0; ready && i < drawing->groups.count; i++) {
        const drawing_group *group = &drawing->groups.items[i];
        writer.opacity[i] =
            group->opacity * (group->parent == NO_INDEX ? 1 : writer.opacity[group->parent]);
    }
    batten_status status =
        ready ? steps_check_clips(context, drawing, &writer.steps, writer.usage.motif_steps, false)
              : context_no_memory(context);
    if (status == BATTEN_OK)
        status = bitmaps_decode(context, drawing, writer.usage.images, &writer.bitmaps);
    if (status == BATTEN_OK)
        status = check_losses(context, &writer);
    if (status == BATTEN_OK)
        add_document(context, &writer, format, out);
    bitmaps_fini(&writer.bitmaps);
    usage_fini(&writer.usage);
    free(writer.opacity);
    free(writer.steps.items);
    return status;
}
