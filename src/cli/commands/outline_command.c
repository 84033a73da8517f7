/* batten outline */
#include "cli/shared_options.h"

static const option OPTIONS[] = {
    {"offset", "LEN", "grow every shape by this much; below 0 shrinks it (default: 0)",
     .kind = OPTION_LENGTH, .range = RANGE_ANY},
    {"corners", "KIND", "the corners that --offset makes: round (the default) or miter",
     .kind = OPTION_CHOICE, .choices = (const char *const[]){"round", "miter", NULL}},
    {"weld", NULL, "unite the shapes of each colour", .kind = OPTION_FLAG},
    {"hide", NULL, "keep of each shape only what shows; paint of the paper's colour makes holes",
     .kind = OPTION_FLAG},
    {"silhouette", NULL, "make one shape of all that shows, whatever its colours",
     .kind = OPTION_FLAG},
    {"no-holes", NULL, "fill the holes of the result", .kind = OPTION_FLAG},
    {"paper-color", "COLOUR", "the colour that is no paint (default: the background's, or white)",
     .kind = OPTION_TEXT},
    {"tolerance", "LEN", "the farthest that an edge may be from the true one (default: 0.05mm)",
     .kind = OPTION_LENGTH, .letter = 't'},
    {0}};

static int prepare(invocation *run, bool *finished)
{
    *finished = false;
    if (argument_given(run->args, "corners") && !argument_given(run->args, "offset"))
        return command_usage(run, "--corners goes with --offset LEN");
    if (argument_given(run->args, "paper-color") && !argument_given(run->args, "hide") &&
        !argument_given(run->args, "silhouette"))
        return command_usage(run, "--paper-color goes with --hide or --silhouette");
    return EXIT_DONE;
}

static int outline(invocation *run, workpiece *work)
{
    batten_outline_options options = batten_outline_defaults();
    options.tolerance = argument_number(run->args, "tolerance", options.tolerance);
    options.offset = argument_number(run->args, "offset", options.offset);
    options.miter = argument_choice(run->args, "corners", 0) == 1;
    options.weld = argument_given(run->args, "weld");
    options.hide = argument_given(run->args, "hide");
    options.silhouette = argument_given(run->args, "silhouette");
    options.no_holes = argument_given(run->args, "no-holes");
    options.paper_color = argument_text(run->args, "paper-color", NULL);
    return command_check(
        run, batten_drawing_outline(run->context, work->drawing, &options, &work->report));
}

static void summarise(invocation *run, const workpiece *work)
{
    const batten_report *report = &work->report;
    command_summary(run, "%s, %s -> %s, within %.4g mm",
                    counted(report->strokes, "closed edge").text,
                    counted(report->segments_before, NULL).text,
                    counted(report->segments_after, "segment").text, report->tolerance);
}

const command OUTLINE_COMMAND = {
    .name = "outline",
    .summary = "replace shapes by the edge of what they paint; offset and weld",
    .description =
        "Turns every stroke into its outline, with caps, joins and dashes, every fill into "
        "one that does not overlap itself, and text into paths. That readies lettering and "
        "sketches for a vinyl "
        "cutter or a laser.",
    .examples =
        (const example[]){
            {"batten outline sketch.svg --weld -o stencil.svg", "One shape to cut out."},
            {"batten outline logo.svg --hide --weld -o vinyl.svg",
             "A layer of vinyl for each colour."},
            {"batten outline logo.svg --silhouette --no-holes --offset 2mm -o sticker.svg",
             "The cut line of a sticker."},
            {0}},
    .options = (const option *const[]){OPTIONS, PREVIEW_OPTIONS, PICTURE_OPTIONS, NULL},
    .formats = DRAWING_FORMATS | TABLE_FORMATS,
    .default_format = BATTEN_FORMAT_SVG,
    .text = BATTEN_TEXT_OUTLINE,
    .prepare = prepare,
    .operate = outline,
    .summarise = summarise};
