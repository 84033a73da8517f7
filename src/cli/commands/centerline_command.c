/* batten centerline */
#include "cli/shared_options.h"

static const option OPTIONS[] = {
    {"max-width", "LEN",
     "leave filled shapes that are wider as they are (default: chosen from the drawing's lines)",
     .kind = OPTION_LENGTH},
    {"tolerance", "LEN",
     "the farthest that a stroke may be from the ink's middle (default: a tenth of its width)",
     .kind = OPTION_LENGTH, .letter = 't'},
    {0}};

static int centerline(invocation *run, workpiece *work)
{
    batten_centerline_options options = batten_centerline_defaults();
    options.max_width = argument_number(run->args, "max-width", options.max_width);
    options.tolerance = argument_number(run->args, "tolerance", options.tolerance);
    return command_check(
        run, batten_drawing_centerline(run->context, work->drawing, &options, &work->centerline));
}

static void summarise(invocation *run, const workpiece *work)
{
    const batten_centerline_report *report = &work->centerline;
    const bool some = report->unlike_shapes > 0;
    if (report->shapes == 0 && report->wide_shapes == 0 && report->unlike_shapes == 0)
        command_summary(run, "nothing changed, since no shape is filled ink that can be replaced");
    else if (report->max_width == 0)
        command_summary(run, "nothing changed, since no fill is long and thin; give --max-width");
    else
        command_summary(
            run, "%s -> %s of %s, within %.2g mm; %s wider than %.4g mm left filled%s%s%s",
            counted(report->shapes, "shape").text, counted(report->strokes, "stroke").text,
            counted(report->segments, "segment").text, report->tolerance,
            counted(report->wide_shapes, "shape").text, report->max_width, some ? ", and " : "",
            some ? counted(report->unlike_shapes, NULL).text : "",
            some ? " where no stroke fits" : "");
}

const command CENTERLINE_COMMAND = {
    .name = "centerline",
    .summary = "replace thin filled shapes by strokes along their middle",
    .description =
        "Finds the pen's path in ink that was saved as outlines or traced from a scan, and "
        "draws it as a stroke with the fill's paint, its own width and round "
        "caps. Strokes carry on through crossings, and corners and dots stay. Ink that no stroke "
        "covers stays filled.",
    .examples =
        (const example[]){
            {"batten centerline ink.svg -o lines.svg", "One stroke for each pen stroke."},
            {"batten centerline ink.svg --max-width 3mm -o lines.svg --preview lines.png",
             "Leave what is wider than 3 mm filled, and see the result over the ink."},
            {0}},
    .options = (const option *const[]){OPTIONS, PREVIEW_OPTIONS, PICTURE_OPTIONS, NULL},
    .formats = DRAWING_FORMATS | TABLE_FORMATS,
    .default_format = BATTEN_FORMAT_SVG,
    .operate = centerline,
    .summarise = summarise};
