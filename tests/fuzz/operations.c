/* Each operation on paths that the input draws as a turtle would. It has steps for the dirt that
 * programs leave, and one that repeats the last few, so a few bytes make a long path. The first
 * bytes pick the operation, so that a mutation of the path keeps it. */
#include <math.h>

#include "jobs.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { HEADER_BYTES = 3, STEP_BYTES = 3, MOST_SEGMENTS = 2000, PAGE = 100 };

typedef enum {
    STEP_LINE,
    STEP_PIXEL,
    STEP_CURVE,
    STEP_EMPTY_HANDLES,
    STEP_SAME_NODE,
    STEP_EMPTY_CURVE,
    STEP_BACK,
    STEP_TO_START,
    STEP_CLOSE,
    STEP_MOVE,
    STEP_NEXT_SHAPE,
    STEP_REPEAT,
    STEP_KINDS
} step_kind;

typedef struct {
    batten_context *context;
    batten_drawing *drawing;
    batten_shape shape;
    batten_point at, before, start;
    double heading;
    size_t segments;
} turtle;

static batten_point ahead(turtle *pen, batten_point from, uint8_t turn, uint8_t length)
{
    const double step = length * length / 2048.0;
    pen->heading += (turn - 128) * (M_PI / 128);
    return (batten_point){from.x + step * cos(pen->heading), from.y + step * sin(pen->heading)};
}

static void end_shape(turtle *pen)
{
    if (pen->shape.path)
        batten_drawing_add_shape(pen->context, pen->drawing, &pen->shape);
    batten_path_destroy(pen->shape.path);
}

static void begin_shape(turtle *pen, uint8_t paint, uint8_t width)
{
    static double dashes[] = {3, 1};
    uint64_t dice = paint;
    pen->shape = batten_shape_defaults();
    pen->shape.path = batten_path_create();
    pen->shape.fill.alpha = pick(&dice, 2);
    pen->shape.stroke.alpha = pen->shape.fill.alpha ? pick(&dice, 2) : 1;
    pen->shape.fill.red = pick(&dice, 2);
    pen->shape.evenodd = pick(&dice, 2);
    pen->shape.cap = (batten_line_cap)pick(&dice, 3);
    pen->shape.join = (batten_line_join)pick(&dice, 3);
    pen->shape.stroke_width = (1 + width) / 64.0;
    pen->shape.dashes = dashes;
    pen->shape.dash_count = width % 8 == 7 ? 2 : 0;
    batten_path_move_to(pen->shape.path, pen->start = pen->at);
}

static batten_point end_of(turtle *pen, step_kind kind, const uint8_t *step)
{
    if (kind == STEP_PIXEL)
        return (batten_point){rint(pen->at.x) + step[1] % 3 - 1, rint(pen->at.y) + step[2] % 3 - 1};
    if (kind == STEP_SAME_NODE || kind == STEP_EMPTY_CURVE)
        return pen->at;
    if (kind == STEP_BACK)
        return pen->before;
    if (kind == STEP_TO_START || kind == STEP_CLOSE)
        return pen->start;
    return ahead(pen, pen->at, step[1], step[2]);
}

static void take_step(turtle *pen, const uint8_t *step)
{
    const step_kind kind = (step_kind)(step[0] % STEP_KINDS);
    batten_path *path = pen->shape.path;
    pen->segments++;
    if (kind == STEP_NEXT_SHAPE) {
        end_shape(pen);
        begin_shape(pen, step[1], step[2]);
        return;
    }
    batten_point to = end_of(pen, kind, step);
    if (kind == STEP_CURVE) {
        const batten_point first = to, second = ahead(pen, first, step[0], step[2]);
        batten_path_cubic_to(path, first, second, to = ahead(pen, second, step[1], step[2]));
    } else if (kind == STEP_EMPTY_HANDLES || kind == STEP_EMPTY_CURVE) {
        batten_path_cubic_to(path, pen->at, to, to);
    } else if (kind == STEP_CLOSE) {
        batten_path_close(path);
    } else if (kind == STEP_MOVE) {
        batten_path_move_to(path, pen->start = to);
    } else {
        batten_path_line_to(path, to);
    }
    pen->before = pen->at;
    pen->at = to;
}

/* The path drifts, so that a long one is not also a tangle, which would take long for no gain. */
static void repeat(turtle *pen, const uint8_t *steps, size_t count, size_t times)
{
    for (size_t i = 0; i < times && pen->segments < MOST_SEGMENTS; i++) {
        for (size_t k = 0; k < count; k++)
            take_step(pen, steps + STEP_BYTES * k);
        pen->at.x += 1;
    }
}

static void draw(turtle *pen, const uint8_t *steps, size_t count)
{
    for (size_t i = 0; i < count && pen->segments < MOST_SEGMENTS; i++) {
        const uint8_t *step = steps + STEP_BYTES * i;
        const size_t back = 1 + step[1] % 8U;
        if (step[0] % STEP_KINDS == STEP_REPEAT && back <= i)
            repeat(pen, step - STEP_BYTES * back, back, (size_t)1 << step[2] % 12 >> step[1] / 64);
        else
            take_step(pen, step);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER_BYTES)
        return 0;
    turtle pen = {batten_context_create(), .at = {PAGE / 2.0, PAGE / 2.0}};
    batten_context_set_jobs(pen.context, 1);
    if (batten_drawing_create(pen.context, (batten_point){PAGE, PAGE}, &pen.drawing) != BATTEN_OK)
        abort();
    begin_shape(&pen, data[2], data[2] / 4);
    draw(&pen, data + HEADER_BYTES, (size - HEADER_BYTES) / STEP_BYTES);
    end_shape(&pen);
    operate(pen.context, pen.drawing, (job_kind)(data[0] % JOB_KINDS), hash_of(data, 2) >> 8);
    batten_bytes text = {0};
    check_numbers(batten_drawing_write(pen.context, pen.drawing, BATTEN_FORMAT_SVG, NULL, &text),
                  &text);
    batten_drawing_destroy(pen.drawing);
    batten_context_destroy(pen.context);
    return 0;
}
