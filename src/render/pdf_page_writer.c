/* Shapes are written one by one into a stream that is packed as it grows. A group that is painted
 * aside becomes a form, and so does each motif, once, however often it is used. */
#include "render/pdf_page_writer.h"

#include "base/ascii.h"
#include "base/limit.h"
#include "render/pdf_paint.h"
#include "render/shading.h"

static const double POINTS_PER_MM = PT_PER_INCH / MM_PER_INCH;
/* A round of a gradient takes the room of this many segments, to the nearest. */
static const double ROUND_SEGMENTS = 2;

typedef struct {
    pdf_paints *paints;
    scene_part part;
    double scale; /* the part's device units for one of the file's */
    point shift;  /* of the part's origin on the device, in the file's units */
    box view;
} part_writer;

static void add_text(const pdf_target *to, const char *text)
{
    buffer_add_text(&to->stream->data.text, text);
}

static void add_value(const pdf_target *to, double value, const char *operator_name)
{
    shading_add_numbers(&to->stream->data.text, &value, 1);
    add_text(to, operator_name);
}

static int decimals_of(const batten_drawing *drawing, uint32_t outline)
{
    return number_decimals_for(drawing_rounding(drawing, &drawing->outlines.items[outline]));
}

static void add_outline(const part_writer *writer, const pdf_target *to, uint32_t index, matrix m)
{
    const batten_drawing *drawing = writer->part.drawing;
    pdf_add_path(to->stream, &drawing->outlines.items[index].path, m, decimals_of(drawing, index));
}

static box bounds_of(const part_writer *writer, size_t step)
{
    const box ink = part_bounds(&writer->part, step);
    const point back = point_scale(writer->shift, -1);
    return box_intersection(writer->view, (box){point_step(back, ink.min, 1 / writer->scale),
                                                point_step(back, ink.max, 1 / writer->scale)});
}

/* Returns the map to the space in which the path must be given. An oval pen needs one of its own.
 */
static matrix set_pen(const pdf_target *to, const drawing_style *style, const scene_pen *pen,
                      matrix m)
{
    const double stretch = matrix_stretch(m);
    const matrix oval = {m.a / stretch, m.b / stretch, m.c / stretch, m.d / stretch, 0, 0};
    matrix inverse;
    if (!matrix_is_similarity(m) && matrix_invert(oval, &inverse)) {
        shading_add_matrix(&to->stream->data.text, oval);
        add_text(to, "cm ");
        m = matrix_multiply(inverse, m);
    }
    add_value(to, stretch * pen->width, "w ");
    if (style->cap != CAP_BUTT)
        add_text(to, style->cap == CAP_ROUND ? "1 J " : "2 J ");
    if (pen->join == JOIN_MITER)
        add_value(to, greater(style->miter_limit, 1), "M ");
    else
        add_text(to, pen->join == JOIN_ROUND ? "1 j " : "2 j ");
    for (size_t i = 0; i < pen->dash_count; i++) {
        add_text(to, i ? "" : "[");
        add_value(to, stretch * pen->dashes[i], i + 1 < pen->dash_count ? "" : "] ");
    }
    if (pen->dash_count)
        add_value(to, stretch * pen->dash_phase, "d ");
    return m;
}

static bool is_plain(scene_ink ink)
{
    return !ink.server && ink.color.alpha >= 1;
}

/* A shape on its way into the stream. */
typedef struct {
    const drawing_shape *shape;
    const drawing_style *style;
    box bounds;
} placed_shape;

/* `path` is the shape's own, or its square dots. */
static void add_fill(const part_writer *writer, const pdf_target *to, placed_shape placed,
                     scene_ink ink, const batten_path *path, fill_rule rule)
{
    const batten_drawing *drawing = writer->part.drawing;
    const matrix m = placed.shape->transform;
    if (ink.server && ink.server->kind == SERVER_IMAGE) {
        add_text(to, "q ");
        pdf_paint_image(writer->paints, to->stream, ink, m);
        add_text(to, "Q\n");
        return;
    }
    pdf_stream spare = {0};
    const pdf_target within =
        pdf_begin_ink(writer->paints, to, &spare, ink, ROLE_FILL, m, placed.bounds);
    pdf_add_path(within.stream, path, m, decimals_of(drawing, placed.shape->outline));
    add_text(&within, rule == FILL_EVENODD ? "f* " : "f ");
    pdf_end_ink(writer->paints, to, &within, placed.bounds);
}

static void add_squares(const part_writer *writer, const pdf_target *to, placed_shape placed,
                        scene_ink ink)
{
    batten_path squares = {0};
    add_square_dots(shape_path(writer->part.drawing, placed.shape), placed.style->stroke_width,
                    &squares);
    to->stream->data.text.failed |= squares.status != BATTEN_OK;
    if (squares.status == BATTEN_OK && squares.verb_count)
        add_fill(writer, to, placed, ink, &squares, FILL_NONZERO);
    path_fini(&squares);
}

static void add_shape(const part_writer *writer, const pdf_target *to, const drawing_shape *shape,
                      box bounds)
{
    const placed_shape placed = {shape, shape_style(writer->part.drawing, shape), bounds};
    const drawing_style *style = placed.style;
    scene_ink fill;
    scene_pen pen;
    const bool filled = part_fill(&writer->part, style, &fill);
    const bool stroked = part_pen(&writer->part, style,
                                  matrix_multiply(writer->part.to_device, shape->transform), &pen);
    /* One operator for both keeps them one object, but would let no fill show through the stroke.
     */
    const bool as_one =
        filled && stroked && !style->stroke_first && is_plain(fill) && is_plain(pen.ink);
    const batten_path *path = shape_path(writer->part.drawing, shape);
    const matrix m = shape->transform;
    if (filled && !as_one && !style->stroke_first)
        add_fill(writer, to, placed, fill, path, style->rule);
    if (stroked) {
        pdf_stream spare = {0};
        const pdf_target within =
            pdf_begin_ink(writer->paints, to, &spare, pen.ink, ROLE_STROKE, m, bounds);
        if (as_one)
            pdf_set_color(&within, fill.color, ROLE_FILL);
        add_outline(writer, &within, shape->outline, set_pen(&within, style, &pen, m));
        add_text(&within, !as_one ? "S " : style->rule == FILL_EVENODD ? "B* " : "B ");
        pdf_end_ink(writer->paints, to, &within, bounds);
    }
    if (filled && style->stroke_first)
        add_fill(writer, to, placed, fill, path, style->rule);
    if (stroked && style->cap == CAP_SQUARE)
        add_squares(writer, to, placed, pen.ink);
}

static void add_clip_part(const part_writer *writer, const pdf_target *to,
                          const drawing_clip_part *part)
{
    /* A path that draws nothing would be no clip at all. */
    if (path_subpath_count(&writer->part.drawing->outlines.items[part->outline].path) == 0)
        add_text(to, "0 0 0 0 re ");
    add_outline(writer, to, part->outline, part->transform);
    add_text(to, part->rule == FILL_EVENODD ? "W* n\n" : "W n\n");
}

/* Whether the clip is only an intersection, which is all that PDF's own clip can be. */
static bool is_intersection(const batten_drawing *drawing, uint32_t index)
{
    for (; index != NO_INDEX; index = drawing->clips.items[index].within) {
        const drawing_clip *clip = &drawing->clips.items[index];
        if (clip->part_count != 1 ||
            !is_intersection(drawing, drawing->clip_parts.items[clip->first_part].clip))
            return false;
    }
    return true;
}

static void add_intersection(const part_writer *writer, const pdf_target *to, uint32_t index)
{
    const batten_drawing *drawing = writer->part.drawing;
    for (; index != NO_INDEX; index = drawing->clips.items[index].within) {
        const drawing_clip_part *part =
            &drawing->clip_parts.items[drawing->clips.items[index].first_part];
        add_intersection(writer, to, part->clip);
        add_clip_part(writer, to, part);
    }
}

/* Returns a form that paints this one through each part in turn. A soft mask would be exact, but
 * few programs read one back as a clip. The price is that translucent content shows twice where
 * parts overlap. */
static uint32_t through_union(const part_writer *writer, uint32_t form, uint32_t index, box bounds)
{
    const batten_drawing *drawing = writer->part.drawing;
    for (; index != NO_INDEX; index = drawing->clips.items[index].within) {
        const drawing_clip *clip = &drawing->clips.items[index];
        pdf_stream stream = {0};
        const pdf_target to = {.stream = &stream};
        for (size_t i = 0; i < clip->part_count; i++) {
            const drawing_clip_part *part = &drawing->clip_parts.items[clip->first_part + i];
            add_text(&to, "q ");
            add_clip_part(writer, &to, part);
            pdf_use(&stream, RESOURCE_OBJECT, through_union(writer, form, part->clip, bounds),
                    "Do Q");
        }
        form = pdf_add_form(writer->paints->file, &stream, bounds, false);
    }
    return form;
}

static void set_blend_mode(pdf_output *file, pdf_stream *stream, blend_mode mode)
{
    const uint32_t state = pdf_begin_object(file);
    buffer_add_text(file->out, "<< /BM /");
    /* CSS's "color-dodge" is PDF's "ColorDodge". */
    for (const char *name = BLEND_NAMES[mode], *at = name; *at; at++)
        if (*at != '-')
            buffer_add_char(file->out,
                            (char)(at == name || at[-1] == '-' ? ascii_upper(*at) : *at));
    buffer_add_text(file->out, " >>");
    pdf_end_object(file);
    pdf_use(stream, RESOURCE_STATE, state, "gs");
}

static void add_steps(const part_writer *writer, const pdf_target *to, size_t first, size_t end);

static uint32_t form_of_steps(const part_writer *writer, bool as_gray, size_t first, size_t end,
                              box bounds, bool is_group)
{
    pdf_stream stream = {0};
    add_steps(writer, &(pdf_target){&stream, matrix_identity(), as_gray}, first, end);
    return pdf_add_form(writer->paints->file, &stream, bounds, is_group);
}

static void add_group(const part_writer *writer, const pdf_target *to, size_t step, size_t end,
                      box bounds)
{
    const batten_drawing *drawing = writer->part.drawing;
    const drawing_group *group = &drawing->groups.items[writer->part.steps->items[step].index];
    pdf_output *file = writer->paints->file;
    const bool aside = group_is_painted_aside(drawing, group);
    const bool simple = is_intersection(drawing, group->clip);
    add_text(to, "q\n");
    if (simple)
        add_intersection(writer, to, group->clip);
    if (simple && !aside) {
        add_steps(writer, to, step + 1, end);
        add_text(to, "Q\n");
        return;
    }
    uint32_t form = form_of_steps(writer, to->as_gray, step + 1, end, bounds, simple && aside);
    if (!simple)
        form = through_union(writer, form, group->clip, bounds);
    if (!simple && aside) {
        pdf_stream stream = {0};
        pdf_use(&stream, RESOURCE_OBJECT, form, "Do");
        form = pdf_add_form(file, &stream, bounds, true);
    }
    if (group->opacity < 1)
        pdf_set_alpha(file, to->stream, group->opacity);
    if (group->mask != NO_INDEX)
        pdf_set_mask(writer->paints, to->stream, group->mask);
    if (group->blend != BLEND_NORMAL && writer->part.halo == 0)
        set_blend_mode(file, to->stream, group->blend);
    pdf_use(to->stream, RESOURCE_OBJECT, form, "Do Q");
}

static void add_steps(const part_writer *writer, const pdf_target *to, size_t first, size_t end)
{
    const step_list *steps = writer->part.steps;
    for (size_t i = first; i < end && ROUND_SEGMENTS * writer->paints->rounds <= LIMIT_SEGMENTS;
         i++) {
        const box bounds = bounds_of(writer, i);
        const bool is_shape = steps->items[i].kind == STEP_SHAPE;
        const size_t last = is_shape ? i : part_group_end(&writer->part, i);
        if (!box_is_empty(bounds) && is_shape)
            add_shape(writer, to, &steps->shapes[steps->items[i].index], bounds);
        else if (!box_is_empty(bounds))
            add_group(writer, to, i, last, bounds);
        deflater_drain(&to->stream->data);
        i = last;
    }
}

/* From the lowest up, so that each finds the forms of those that it uses. */
static void add_motifs(pdf_paints *paints, double scale)
{
    static const box ALL = {{-CANVAS_LIMIT, -CANVAS_LIMIT}, {CANVAS_LIMIT, CANVAS_LIMIT}};
    const scene *view = paints->view;
    bool *grays = memory_zeroed(view->usage.motif_count, sizeof *grays);
    paints->file->out->failed |= !grays;
    for (size_t i = 0; grays && i < view->drawing->masks.count; i++)
        grays[view->drawing->masks.items[i].motif] = true;
    for (uint32_t i = 0; grays && i < view->usage.motif_count; i++) {
        const part_writer writer = {paints, scene_motif(view, i, matrix_scaling(scale, scale)),
                                    scale, .view = ALL};
        const size_t count = writer.part.steps->count;
        box bounds = box_empty();
        for (size_t step = 0; step < count; step++)
            bounds = box_union(bounds, bounds_of(&writer, step));
        if (view->usage.motifs[i])
            paints->motifs[i] = form_of_steps(&writer, grays[i], 0, count, bounds, true);
    }
    free(grays);
}

/* A scene's page may be shifted on the sheet. */
static batten_status add_scene(batten_context *context, const pdf_sheet *sheet, const scene *view,
                               pdf_output *file, pdf_target to)
{
    pdf_paints paints;
    if (!pdf_paints_init(&paints, file, view)) {
        pdf_paints_fini(&paints);
        return context_no_memory(context);
    }
    const point shift =
        point_scale((point){view->to_device.e, view->to_device.f}, 1 / sheet->scale);
    add_motifs(&paints, sheet->scale);
    add_text(&to, "q ");
    shading_add_matrix(&to.stream->data.text, matrix_translation(shift.x, shift.y));
    add_text(&to, "cm\n");
    to.base = matrix_multiply(to.base, matrix_translation(shift.x, shift.y));
    const part_writer writer = {&paints,
                                scene_page(view),
                                sheet->scale,
                                shift,
                                {point_scale(shift, -1), point_sub(sheet->size, shift)}};
    /* Nothing blends with the background. */
    if (view->drawing->has_blends)
        pdf_use(to.stream, RESOURCE_OBJECT,
                form_of_steps(&writer, false, 0, view->steps.count, writer.view, true), "Do");
    else
        add_steps(&writer, &to, 0, view->steps.count);
    add_text(&to, "Q\n");
    pdf_paints_fini(&paints);
    return limit_check_segments(context, ROUND_SEGMENTS * paints.rounds,
                                "the rounds of repeated gradients are", NULL);
}

typedef struct {
    pdf_output *file;
    const pdf_target *to;
    double scale;
    int decimals;
} mark_writer;

static void add_mark(void *state, const batten_path *mark, batten_color color, double width)
{
    const mark_writer *writer = state;
    const pdf_target *to = writer->to;
    pdf_set_alpha(writer->file, to->stream, color.alpha);
    pdf_set_color(to, color, width > 0 ? ROLE_STROKE : ROLE_FILL);
    if (width > 0)
        add_value(to, width / writer->scale, "w ");
    pdf_add_path(to->stream, mark, matrix_scaling(1 / writer->scale, 1 / writer->scale),
                 writer->decimals);
    add_text(to, width > 0 ? "S\n" : "f\n");
}

batten_status pdf_write_sheet(batten_context *context, const pdf_sheet *sheet, buffer *out)
{
    const point size = point_scale(sheet->size, POINTS_PER_MM);
    pdf_output file = {.out = out};
    pdf_stream page = {0};
    const pdf_target to = {&page, {POINTS_PER_MM, 0, 0, -POINTS_PER_MM, 0, size.y}, false};
    shading_add_matrix(&page.data.text, to.base);
    add_text(&to, "cm\n");
    if (sheet->background.alpha > 0) {
        add_text(&to, "q ");
        pdf_set_alpha(&file, &page, sheet->background.alpha);
        pdf_set_color(&to, sheet->background, ROLE_FILL);
        pdf_add_box(&page, (box){{0, 0}, sheet->size}, matrix_identity());
        add_text(&to, "f Q\n");
    }
    batten_status status = BATTEN_OK;
    for (size_t i = 0; i < COUNT_OF(sheet->layers) && status == BATTEN_OK; i++)
        if (sheet->layers[i]->drawing)
            status = add_scene(context, sheet, sheet->layers[i], &file, to);
    mark_writer marks = {&file, &to, sheet->scale, number_decimals_for(1 / sheet->scale)};
    if (status == BATTEN_OK &&
        !overlay_paint(sheet->marks, (box){{0, 0}, point_scale(sheet->size, sheet->scale)},
                       add_mark, &marks))
        status = context_no_memory(context);
    pdf_finish(&file, &page, size);
    return status;
}
