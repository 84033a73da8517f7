/* batten smooth */
#include "cli/commands/smooth_command.h"

#include <stdio.h>

#include "cli/shared_options.h"

/* In the order of batten_continuity. */
static const char *const CONTINUITY_NAMES[] = {"g1", "c1", "g2", "c2", NULL};

const option SMOOTH_OPTIONS[] = {
    {.name = "tolerance",
     .letter = 't',
     .value = "LEN",
     .kind = OPTION_LENGTH,
     .help = "the farthest that the result and the input may be from each other (default: chosen "
             "for each stroke from its shake; shapes without any keep their corners, and only lose "
             "needless segments)"},
    {.name = "strength",
     .value = "N",
     .kind = OPTION_NUMBER,
     .most = 1000,
     .help = "scale the chosen tolerance: 0.5 keeps more detail, 2 is smoother (default: 1)"},
    {.name = "continuity",
     .value = "KIND",
     .kind = OPTION_CHOICE,
     .choices = CONTINUITY_NAMES,
     .help = "what agrees at a join: g1 direction, c1 velocity, g2 curvature, c2 acceleration "
             "(default: g2, for strokes with shake; if given, for all)"},
    {.name = "corner-angle",
     .value = "DEG",
     .kind = OPTION_NUMBER,
     .range = RANGE_NOT_NEGATIVE,
     .most = 180,
     .help = "the least turn that stays a corner; 180 means none (default: 30)"},
    {.name = "close",
     .value = "GAP",
     .kind = OPTION_LENGTH,
     .help = "close each stroke whose ends are this near"},
    {0}};

static const option GAP_OPTIONS[] = {
    {.name = "gap",
     .value = "LEN",
     .kind = OPTION_LENGTH,
     .range = RANGE_NOT_NEGATIVE,
     .help = "first link each piece to the next if it starts this near, for strokes that were "
             "exported in pieces"},
    {0}};

batten_smooth_options smooth_options_from(const arguments *args)
{
    batten_smooth_options options = batten_smooth_defaults();
    options.tolerance = argument_number(args, "tolerance", options.tolerance);
    options.strength = argument_number(args, "strength", options.strength);
    options.continuity =
        (batten_continuity)argument_choice(args, "continuity", (int)options.continuity);
    options.refit_exact = argument_given(args, "continuity");
    options.corner_angle = argument_number(args, "corner-angle", options.corner_angle);
    options.close_gap = argument_number(args, "close", options.close_gap);
    return options;
}

void smooth_summarise(invocation *run, const batten_report *report, const char *noun)
{
    const bool some = report->left_alone > 0;
    char usual[64] = "";
    if (report->usual_tolerance > 0 && report->usual_tolerance < report->tolerance)
        snprintf(usual, sizeof usual, " (usually %.4g)", report->usual_tolerance);
    command_summary(
        run, "%s, %s -> %s, within %.4g mm%s%s%s%s", counted(report->strokes, noun).text,
        counted(report->segments_before, NULL).text,
        counted(report->segments_after, "segment").text, report->tolerance, usual, some ? ", " : "",
        some ? counted(report->left_alone, NULL).text : "", some ? " left alone" : "");
}

static void summarise(invocation *run, const workpiece *work)
{
    smooth_summarise(run, &work->report, "stroke");
}

static int smooth(invocation *run, workpiece *work)
{
    const batten_smooth_options options = smooth_options_from(run->args);
    batten_status status = BATTEN_OK;
    if (argument_given(run->args, "gap"))
        status =
            batten_drawing_link(run->context, work->drawing, argument_number(run->args, "gap", 0),
                                BATTEN_LINK_CONSECUTIVE, NULL);
    if (status == BATTEN_OK)
        status = batten_drawing_smooth(run->context, work->drawing, &options, &work->report);
    return command_check(run, status);
}

static int prepare_smooth(invocation *run, bool *finished)
{
    *finished = false;
    if (argument_given(run->args, "tolerance") && argument_given(run->args, "strength"))
        return command_usage(run, "--strength scales the tolerance that batten chooses, so it "
                                  "cannot go with --tolerance");
    return EXIT_DONE;
}

static const example EXAMPLES[] = {
    {"batten smooth sketch.svg -o clean.svg", "Clean up a sketch."},
    {"batten smooth sketch.svg --strength 2 --close 3mm -o clean.svg --preview clean.png",
     "Smooth harder, close the loops, and see what changed."},
    {"batten smooth logo.svg -t 0.1mm --continuity g1 -o lean.svg",
     "Use the fewest segments that stay within 0.1 mm."},
    {0}};

const command SMOOTH_COMMAND = {
    .name = "smooth",
    .summary = "replace rough strokes by a few fair Béziers",
    .description =
        "Fits each shaky stroke with few cubic Béziers that run through the middle of its "
        "noise. Corners and the ends of strokes stay, and the result is checked to lie "
        "within the tolerance. With --tolerance or --continuity, exact paths are fitted too. "
        "Rectangles, circles and ellipses are left alone, and so are lines, unless eight or more "
        "in a row make a stroke.",
    .examples = EXAMPLES,
    .options = (const option *const[]){SMOOTH_OPTIONS, GAP_OPTIONS, PREVIEW_OPTIONS,
                                       PICTURE_OPTIONS, NULL},
    .formats = DRAWING_FORMATS | TABLE_FORMATS,
    .default_format = BATTEN_FORMAT_SVG,
    .prepare = prepare_smooth,
    .operate = smooth,
    .summarise = summarise};
