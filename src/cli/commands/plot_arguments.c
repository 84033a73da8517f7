/* From the command line of `plot` to the library's options. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/commands/plot_command.h"
#include "cli/shared_options.h"

/* "210x297", "12x9in" or "30cmx200mm": a unit on the height alone serves both. */
static bool parse_size(const char *text, double dpi, batten_point *size)
{
    const size_t digits = strspn(text, "0123456789. ");
    const size_t width =
        digits + (text[digits] == 'p' ? strnlen(text + digits, 2) : strcspn(text + digits, "xX"));
    if (text[width] != 'x' && text[width] != 'X')
        return false;
    const char *height = text + width + 1 + strspn(text + width + 1, " ");
    const char *unit = width == digits ? height + strspn(height, "0123456789. ") : "";
    char first[64];
    return snprintf(first, sizeof first, "%.*s%s", (int)width, text, unit) < (int)sizeof first &&
           batten_length_parse(first, dpi, &size->x) &&
           batten_length_parse(height, dpi, &size->y) && size->x > 0 && size->y > 0;
}

static bool parse_paper(const arguments *args, batten_point *size)
{
    static const struct {
        const char *name;
        batten_point size;
    } PAPERS[] = {{"A0", {841, 1189}},        {"A1", {594, 841}},         {"A2", {420, 594}},
                  {"A3", {297, 420}},         {"A4", {210, 297}},         {"A5", {148, 210}},
                  {"A6", {105, 148}},         {"letter", {215.9, 279.4}}, {"legal", {215.9, 355.6}},
                  {"tabloid", {279.4, 431.8}}};
    const char *text = argument_text(args, "paper", NULL);
    for (size_t i = 0; text && i < sizeof PAPERS / sizeof *PAPERS; i++) {
        if (strcasecmp(text, PAPERS[i].name) == 0) {
            *size = PAPERS[i].size;
            return true;
        }
    }
    return !text || parse_size(text, argument_number(args, "dpi", 0), size);
}

static int check_combinations(const invocation *run)
{
    static const char *const CLASHES[][2] = {
        {"fit", "scale"}, {"arcs", "method"}, {"inner-first", "no-inner-first"}};
    for (size_t i = 0; i < sizeof CLASHES / sizeof *CLASHES; i++)
        if (argument_given(run->args, CLASHES[i][0]) && argument_given(run->args, CLASHES[i][1]))
            return command_usage(run, "give --%s or --%s, not both", CLASHES[i][0], CLASHES[i][1]);
    static const char *const NEEDS[][3] = {{"hatch-angle", "hatch", " SPACING"},
                                           {"hatch-style", "hatch", " SPACING"},
                                           {"hatch-shade", "hatch", " SPACING"},
                                           {"max-width", "centerline", ""}};
    for (size_t i = 0; i < sizeof NEEDS / sizeof *NEEDS; i++)
        if (argument_given(run->args, NEEDS[i][0]) && !argument_given(run->args, NEEDS[i][1]))
            return command_usage(run, "--%s goes with --%s%s", NEEDS[i][0], NEEDS[i][1],
                                 NEEDS[i][2]);
    if (argument_given(run->args, "hatch-angle") &&
        argument_choice(run->args, "hatch-style", 0) == BATTEN_HATCH_CONTOUR)
        return command_usage(run, "contours follow the edge, and take no --hatch-angle");
    if (argument_given(run->args, "font") && command_read_options(run).text != BATTEN_TEXT_STROKE)
        return command_usage(run, "--font goes with --text stroke");
    return EXIT_DONE;
}

int plot_request_init(const invocation *run, plot_request *request)
{
    const arguments *args = run->args;
    *request = (plot_request){.options = batten_plot_defaults()};
    batten_plot_options *options = &request->options;
    options->tolerance = argument_number(args, "tolerance", options->tolerance);
    options->method = (batten_flatten_method)argument_choice(args, "method", (int)options->method);
    options->arcs = argument_given(args, "arcs");
    options->hide = argument_given(args, "hide");
    options->centerline = argument_given(args, "centerline");
    options->max_width = argument_number(args, "max-width", options->max_width);
    options->keep_background = argument_given(args, "keep-background");
    options->paper_color = argument_text(args, "paper-color", NULL);
    options->pen_width = argument_number(args, "pen-width", options->pen_width);
    options->hatch_style = (batten_hatch_style)argument_choice(args, "hatch-style", 0);
    options->hatch_shade = argument_given(args, "hatch-shade");
    options->hatch_angle = argument_number(args, "hatch-angle", options->hatch_angle);
    options->min_length = argument_number(args, "min-length", options->min_length);
    options->dedupe = argument_given(args, "dedupe");
    options->knife = argument_number(args, "knife", options->knife);
    options->overcut = argument_number(args, "overcut", options->overcut);
    options->mirror = argument_given(args, "mirror");
    options->landscape = argument_given(args, "landscape");
    options->fit = argument_given(args, "fit");
    options->center = argument_given(args, "center");
    options->margin = argument_number(args, "margin", options->margin);
    options->scale = argument_number(args, "scale", options->scale);
    options->rotate = argument_number(args, "rotate", options->rotate);
    options->origin = (batten_origin)(1 + argument_choice(args, "origin", -1));
    options->pens = (batten_pen_rule)(1 + argument_choice(args, "pens", -1));
    options->join = argument_number(args, "join", options->join);
    options->sort = !argument_given(args, "no-sort");
    options->reverse = !argument_given(args, "no-reverse");
    if (argument_given(args, "inner-first"))
        options->inner_first = BATTEN_INNER_FIRST_ON;
    if (argument_given(args, "no-inner-first"))
        options->inner_first = BATTEN_INNER_FIRST_OFF;
    if (!parse_paper(args, &options->paper))
        return command_usage(run, "--paper takes A0 to A6, letter, legal, tabloid or WxH, not '%s'",
                             argument_text(args, "paper", ""));
    const int status = check_combinations(run);
    return status == EXIT_DONE ? plot_request_read_pens(run, request) : status;
}

void plot_request_fini(plot_request *request)
{
    free(request->settings);
    free(request->overrides);
    free((void *)request->pen_order);
    free((void *)request->skip);
    free(request->names);
}
