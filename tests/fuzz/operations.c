/* The whole way from SVG to each operation and writer. A hash of the input picks them. */
#include <stdlib.h>
#include <string.h>

#include "batten.h"
#include "svg_mutator.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Plotting has the most options. */
typedef enum {
    KEEP,
    FLATTEN,
    SMOOTH,
    JOIN,
    SPLINE,
    MEASURE,
    CENTERLINE,
    OUTLINE,
    PLOT,
    PLOT_AGAIN,
    JOB_KINDS
} job_kind;

/* Takes the next choice among `count` out of the hash. */
static unsigned pick(uint64_t *dice, unsigned count)
{
    const unsigned choice = (unsigned)(*dice % count);
    *dice /= count;
    return choice;
}

/* A number that is not finite must never be written. */
static void check_numbers(batten_status status, batten_bytes *text)
{
    static const char *const WORDS[] = {"nan ", "nan\n", "nan,", "inf ", "inf\n", "inf,"};
    for (size_t i = 0; status == BATTEN_OK && i < sizeof WORDS / sizeof *WORDS; i++)
        if (strstr(text->data, WORDS[i]))
            abort();
    batten_bytes_fini(text);
}

static void plot(batten_context *context, const batten_drawing *drawing, uint64_t dice)
{
    batten_device *device = NULL;
    batten_job *job = NULL;
    batten_bytes text = {0};
    if (batten_device_load(context, pick(&dice, 2) ? "grbl" : "hpgl", &device) != BATTEN_OK)
        abort();
    batten_plot_options options = batten_plot_defaults();
    options.device = device;
    options.tolerance = 0.3;
    options.pens = BATTEN_PENS_COLOR; /* a layer's name could pass for a number */
    options.method = (batten_flatten_method)pick(&dice, 3);
    options.arcs = pick(&dice, 2) && batten_device_format(device) == BATTEN_FORMAT_GCODE;
    const batten_point page = batten_drawing_page(drawing);
    options.hatch =
        (3 + (page.x + page.y) / 200) * pick(&dice, 2); /* or a huge page is a long job */
    options.dedupe = pick(&dice, 2);
    options.inner_first = (batten_inner_first)pick(&dice, 3);
    options.paper = (batten_point){210, 297};
    options.fit = pick(&dice, 2);
    options.hide = pick(&dice, 2);
    options.centerline = pick(&dice, 3) == 0;
    options.kerf = pick(&dice, 3) == 0 ? 0.5 : 0;
    options.knife = options.overcut = pick(&dice, 3) == 0 ? 0.5 : 0;
    options.hatch_style = (batten_hatch_style)pick(&dice, 3);
    options.hatch_shade = pick(&dice, 2);
    options.mirror = pick(&dice, 2);
    const batten_format format = pick(&dice, 4) ? batten_device_format(device) : BATTEN_FORMAT_DXF;
    if (batten_job_create(context, drawing, &options, &job) == BATTEN_OK)
        check_numbers(batten_job_write(context, job, 0, format, NULL, &text), &text);
    batten_job_destroy(job);
    batten_device_destroy(device);
}

static void measure(batten_context *context, const batten_drawing *drawing)
{
    batten_info info = {0};
    batten_table *table = NULL;
    batten_bytes text = {0};
    batten_drawing_info(context, drawing, &info);
    batten_info_fini(&info);
    if (batten_table_from_drawing(context, drawing, NULL, &table) == BATTEN_OK)
        check_numbers(batten_table_sample(context, table, NULL, BATTEN_FORMAT_CSV, NULL, &text),
                      &text);
    batten_table_destroy(table);
}

static void operate(batten_context *context, batten_drawing *drawing, job_kind kind, uint64_t dice)
{
    /* Tied to the page, so that the time goes on new shapes and not on long outputs. */
    const double tolerance = 0.1 + 1e-3 * batten_drawing_page(drawing).x;
    batten_flatten_options flatten = batten_flatten_defaults();
    batten_smooth_options smooth = batten_smooth_defaults();
    batten_join_options join = batten_join_defaults();
    flatten.tolerance = tolerance;
    flatten.method = (batten_flatten_method)pick(&dice, 3);
    smooth.tolerance = tolerance * pick(&dice, 2);
    smooth.close_gap = pick(&dice, 2);
    smooth.continuity = join.continuity = (batten_continuity)pick(&dice, 4);
    if (pick(&dice, 2))
        batten_drawing_link(context, drawing, 1, (batten_link_scope)pick(&dice, 2), NULL);
    if (kind == FLATTEN)
        batten_drawing_flatten(context, drawing, &flatten, NULL);
    else if (kind == SMOOTH)
        batten_drawing_smooth(context, drawing, &smooth, NULL);
    else if (kind == JOIN)
        batten_drawing_join(context, drawing, &join, NULL);
    else if (kind == SPLINE)
        batten_drawing_spline(context, drawing, NULL, NULL);
    else if (kind == CENTERLINE)
        batten_drawing_centerline(context, drawing, NULL, NULL);
    else if (kind == OUTLINE)
        batten_drawing_outline(context, drawing,
                               &(batten_outline_options){tolerance,
                                                         (double)pick(&dice, 3) - 1,
                                                         flatten.method == 0,
                                                         smooth.close_gap > 0,
                                                         {0}},
                               NULL);
    else if (kind == MEASURE)
        measure(context, drawing);
    else if (kind != KEEP)
        plot(context, drawing, dice);
}

static void write_out(batten_context *context, const batten_drawing *drawing, uint64_t dice)
{
    static const batten_format FORMATS[] = {BATTEN_FORMAT_SVG, BATTEN_FORMAT_SVG, BATTEN_FORMAT_PNG,
                                            BATTEN_FORMAT_PDF, BATTEN_FORMAT_EPS, BATTEN_FORMAT_CSV,
                                            BATTEN_FORMAT_DXF};
    const batten_format format = FORMATS[pick(&dice, sizeof FORMATS / sizeof *FORMATS)];
    batten_write_options options = batten_write_defaults();
    options.plain = pick(&dice, 2);
    options.nodes = options.comb = pick(&dice, 2);
    options.width = 32;
    batten_bytes bytes = {0};
    const batten_status status = batten_drawing_write(context, drawing, format, &options, &bytes);
    if (format == BATTEN_FORMAT_EPS || format == BATTEN_FORMAT_CSV || format == BATTEN_FORMAT_DXF)
        check_numbers(status, &bytes);
    if (status == BATTEN_OK && format == BATTEN_FORMAT_SVG) {
        /* What batten wrote, it reads, unless rounding has tipped it past a limit. */
        batten_drawing *again = NULL;
        if (batten_drawing_read(context, bytes.data, bytes.size, NULL, &again) ==
            BATTEN_ERROR_INPUT)
            abort();
        batten_drawing_destroy(again);
    }
    batten_bytes_fini(&bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || data[0] != '<')
        return 0; /* PostScript would start child processes */
    uint64_t dice = 0;
    for (size_t i = 0; i < size; i++)
        dice = (dice ^ data[i] ^ dice >> 29) * 0x9E3779B97F4A7C15U;
    batten_context *context = batten_context_create();
    batten_drawing *drawing = NULL;
    batten_context_set_jobs(context, 1);
    batten_read_options options = batten_read_defaults();
    options.text = (batten_text_mode)(dice % (BATTEN_TEXT_SKIP + 1));
    if (batten_drawing_read(context, data, size, &options, &drawing) == BATTEN_OK) {
        operate(context, drawing, (job_kind)((dice >> 56) % JOB_KINDS), dice >> 8);
        write_out(context, drawing, dice >> 40);
    }
    batten_drawing_destroy(drawing);
    batten_context_destroy(context);
    return 0;
}
