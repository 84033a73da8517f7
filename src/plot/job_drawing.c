/* Turns a job back into a drawing, for SVG and for pictures. */
#include "drawing/drawing.h"
#include "plot/job.h"

/* In mm on A4 paper or smaller. On larger paper they grow, so that a picture still shows them. */
static const double PEN_WIDTH = 0.3, TRAVEL_WIDTH = 0.2, TRAVEL_DASH = 1.2, A4_HEIGHT = 297;
static const batten_color TRAVEL_COLOR = {0.9, 0.35, 0.1, 0.8};
/* A pen this pale would not show on the white of a preview. */
static const double PALEST = 0.85;

typedef struct {
    batten_context *context;
    const batten_job *job;
    batten_drawing *drawing;
    double zoom;
} job_picture;

/* Takes the path over. The shape goes into the last layer. */
static batten_status add_path(const job_picture *picture, batten_path *path,
                              const drawing_style *style)
{
    batten_drawing *drawing = picture->drawing;
    path_transform(path, picture->job->place.to_paper);
    const uint32_t paint = drawing_add_style(drawing, style);
    const uint32_t outline = drawing_add_outline(drawing, path);
    if (paint == NO_INDEX || outline == NO_INDEX)
        return context_no_memory(picture->context);
    drawing->outlines.items[outline].rounding = picture->job->budget.rounding;
    drawing_shape shape = shape_of(outline, paint, matrix_identity());
    shape.layer = (uint32_t)drawing->layers.count - 1;
    return drawing_add_shape(picture->context, drawing, shape);
}

static bool add_layer(batten_drawing *drawing, const char *name, bool is_pause)
{
    const drawing_layer layer = {drawing_add_name(drawing, name), .is_pause = is_pause};
    return layer.name != NO_INDEX && ARRAY_PUSH(&drawing->layers, layer);
}

static batten_status add_turn(const job_picture *picture, const job_turn *turn, bool for_preview)
{
    const job_pen *pen = job_pen_numbered(picture->job, turn->pen);
    batten_color color = pen->color;
    if (for_preview && lesser(lesser(color.red, color.green), color.blue) > PALEST)
        color = (batten_color){color.red * PALEST, color.green * PALEST, color.blue * PALEST, 1};
    const double given = picture->job->pen_width;
    const drawing_style style =
        style_of_pen(color, for_preview ? greater(given, PEN_WIDTH * picture->zoom)
                            : given > 0 ? given
                                        : PEN_WIDTH);
    batten_status status = add_layer(picture->drawing, turn->layer ? turn->layer : pen->name, false)
                               ? BATTEN_OK
                               : context_no_memory(picture->context);
    for (size_t i = 0; i < turn->stroke_count && status == BATTEN_OK; i++) {
        batten_path path = {0};
        path_add_stroke(&path, picture->job->strokes.items[turn->first_stroke + i]);
        status = add_path(picture, &path, &style);
    }
    return status;
}

/* Adds those from *next on that come before this turn. */
static batten_status add_pauses(const job_picture *picture, size_t turn, size_t *next)
{
    const batten_job *job = picture->job;
    for (; *next < job->pauses.count && job->pauses.items[*next].next_turn <= turn; ++*next)
        if (!add_layer(picture->drawing, job->pauses.items[*next].layer, true))
            return context_no_memory(picture->context);
    return BATTEN_OK;
}

static void add_travel_move(void *path, point from, point to)
{
    if (!point_equal(from, to))
        path_add_polyline(path, (point[]){from, to}, 2, false);
}

static batten_status add_travel(const job_picture *picture, size_t pen)
{
    const batten_job *job = picture->job;
    batten_drawing *drawing = picture->drawing;
    if (!add_layer(drawing, "Travel", false) ||
        !ARRAY_PUSH(&drawing->dashes, TRAVEL_DASH * picture->zoom) ||
        !ARRAY_PUSH(&drawing->dashes, TRAVEL_DASH * picture->zoom / 2))
        return context_no_memory(picture->context);
    drawing_style style = style_of_pen(TRAVEL_COLOR, TRAVEL_WIDTH * picture->zoom);
    style.dash_count = 2;
    style.cap = CAP_BUTT;
    batten_path moves = {0};
    job_visit_approaches(job, pen, add_travel_move, &moves);
    for (const job_turn *next = NULL; job_next_turn(job, pen, &next);) {
        const stroke *strokes = job->strokes.items + next->first_stroke;
        for (size_t k = 1; k < next->stroke_count; k++)
            add_travel_move(&moves, stroke_end(strokes[k - 1], true),
                            stroke_end(strokes[k], false));
    }
    return add_path(picture, &moves, &style);
}

batten_status batten_job_to_drawing(batten_context *context, const batten_job *job, size_t pen,
                                    bool travel, batten_drawing **drawing)
{
    batten_status status = job_check_pen(context, job, pen);
    if (status != BATTEN_OK)
        return status;
    const point paper = job->place.paper;
    const job_picture picture = {context, job, drawing_create(),
                                 greater(1, greater(paper.x, paper.y) / A4_HEIGHT)};
    if (!picture.drawing)
        return context_no_memory(context);
    picture.drawing->size = paper;
    size_t pause = pen ? job->pauses.count : 0; /* a file for one pen needs none */
    for (const job_turn *turn = NULL; status == BATTEN_OK && job_next_turn(job, pen, &turn);) {
        status = add_pauses(&picture, (size_t)(turn - job->turns.items), &pause);
        if (status == BATTEN_OK)
            status = add_turn(&picture, turn, travel);
    }
    if (status == BATTEN_OK)
        status = add_pauses(&picture, job->turns.count, &pause);
    if (status == BATTEN_OK && travel)
        status = add_travel(&picture, pen);
    if (status == BATTEN_OK)
        *drawing = picture.drawing;
    else
        batten_drawing_destroy(picture.drawing);
    return status;
}
