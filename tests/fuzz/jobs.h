/* Runs one operation on a drawing, with options that a number picks. */
#ifndef BATTEN_TESTS_JOBS_H
#define BATTEN_TESTS_JOBS_H

#include <stdlib.h>
#include <string.h>

#include "batten.h"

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

static uint64_t hash_of(const uint8_t *data, size_t size)
{
    uint64_t dice = 0;
    for (size_t i = 0; i < size; i++)
        dice = (dice ^ data[i] ^ dice >> 29) * 0x9E3779B97F4A7C15U;
    return dice;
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

#endif
