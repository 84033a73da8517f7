/* Writes a job in its device's language, or by way of a drawing. */
#include <stdio.h>

#include "formats/machine/machine.h"

static batten_status write_as_drawing(batten_context *context, const batten_job *job, size_t pen,
                                      batten_format format, const batten_write_options *options,
                                      batten_bytes *bytes)
{
    batten_drawing *drawing = NULL;
    batten_status status = batten_job_to_drawing(context, job, pen, false, &drawing);
    if (status == BATTEN_OK)
        status = batten_drawing_write(context, drawing, format, options, bytes);
    batten_drawing_destroy(drawing);
    return status;
}

/* A file for each pen loses the order of the turns. */
static void tell_of_turns(batten_context *context, const batten_job *job, size_t pen)
{
    enum { MOST_LISTED = 32 };
    const job_turn *turn = NULL;
    if (pen && job_next_turn(job, pen, &turn) && turn->next && !turn->layer)
        context_warn(
            context, 0,
            "pen %zu cuts both before and after another, so with a file for each pen a part "
            "may come loose too early; leave out --split",
            batten_job_pen_number(job, pen));
    if (pen != 1 || job->turns.count != job->pens.count)
        return;
    char list[MOST_LISTED * NUMBER_SIZE] = "";
    bool is_by_number = true;
    for (size_t i = 0, used = 0; i < job->turns.count; i++) {
        is_by_number &= job->turns.items[i].pen == i + 1;
        if (i < MOST_LISTED)
            used += (size_t)snprintf(list + used, sizeof list - used, "%s%zu", i ? ", " : "",
                                     batten_job_pen_number(job, job->turns.items[i].pen));
    }
    if (!is_by_number)
        context_note(context, "run the files of --split in the order %s%s", list,
                     job->turns.count > MOST_LISTED ? " and so on, as in the whole job" : "");
}

static batten_status check_device(batten_context *context, const batten_job *job, size_t pen,
                                  batten_format format)
{
    const size_t highest = batten_job_pen_number(job, job->pens.count);
    if (format != job->device.format)
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "the job was not made for a device that takes %s",
                            format == BATTEN_FORMAT_GCODE ? "G-code" : "HP-GL");
    if (pen == 0 && job->device.pens > 0 && (double)highest > job->device.pens)
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, 0,
                            "the job needs %zu pens and the device holds %s; use --split or --pens "
                            "one",
                            highest, number_text(job->device.pens).text);
    return BATTEN_OK;
}

batten_status batten_job_write(batten_context *context, const batten_job *job, size_t pen,
                               batten_format format, const batten_write_options *options,
                               batten_bytes *bytes)
{
    tell_of_turns(context, job, pen);
    if (format != BATTEN_FORMAT_GCODE && format != BATTEN_FORMAT_HPGL &&
        format != BATTEN_FORMAT_DXF)
        return write_as_drawing(context, job, pen, format, options, bytes);
    batten_status status =
        format == BATTEN_FORMAT_DXF ? BATTEN_OK : check_device(context, job, pen, format);
    if (status == BATTEN_OK)
        status = job_check_pen(context, job, pen);
    if (status == BATTEN_OK && format == BATTEN_FORMAT_DXF && job->has_settings && pen <= 1)
        context_warn(
            context, 0,
            "DXF holds no feed or power; set them for its layers in the machine's program");
    buffer text = {0};
    if (status == BATTEN_OK && format == BATTEN_FORMAT_DXF)
        dxf_write(context, job, pen, &text);
    else if (status == BATTEN_OK)
        (format == BATTEN_FORMAT_GCODE ? gcode_write : hpgl_write)(context, job, pen, &text);
    return buffer_finish(context, &text, status, bytes);
}
