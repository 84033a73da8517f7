/* The defaults and the ranges of a plot's options. */
#include "plot/plot_options.h"

#include "ops/shown/paint_order.h"
#include "plot/device/device.h"
#include "plot/plot_limits.h"

batten_plot_options batten_plot_defaults(void)
{
    return (batten_plot_options){.tolerance = batten_flatten_defaults().tolerance,
                                 .hatch_angle = 45,
                                 .passes = 1,
                                 .scale = 1,
                                 .join = -1,
                                 .knife = -1,
                                 .overcut = -1,
                                 .sort = true,
                                 .reverse = true};
}

batten_pen_setting batten_pen_setting_defaults(void)
{
    return (batten_pen_setting){.feed = -1, .power = -1};
}

batten_pen_override batten_pen_override_defaults(void)
{
    return (batten_pen_override){.kerf = -1, .hatch = -1};
}

typedef struct {
    const char *name;
    double value, least, most;
    bool may_be_off; /* its value says that it is not used */
} ranged;

static batten_status check_ranges(batten_context *context, const ranged *values, size_t count)
{
    batten_status status = BATTEN_OK;
    for (const ranged *v = values; v < values + count && status == BATTEN_OK; v++)
        if (!v->may_be_off)
            status = limit_check_range(context, v->name, v->value, v->least, v->most);
    return status;
}

static batten_status check_setting(batten_context *context, const batten_device *device,
                                   batten_pen_setting setting)
{
    const double most_power =
        device && device->max_power > 0 ? device->max_power : DEVICE_MOST_VALUE;
    const ranged values[] = {
        {"feed", setting.feed, DEVICE_LEAST_FEED, DEVICE_MOST_VALUE, setting.feed < 0},
        {"power", setting.power, 0, most_power, setting.power < 0}};
    bool takes_power = !device;
    for (size_t i = 0; device && i < SCRIPT_KINDS; i++)
        takes_power |= script_uses(device->scripts[i], VALUE_POWER);
    if (setting.power >= 0 && !takes_power)
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "the device takes no power, since its profile has no {power}; for a "
                            "laser, use --device grbl-laser");
    return check_ranges(context, values, COUNT_OF(values));
}

static batten_status check_override(batten_context *context, batten_pen_override given)
{
    const ranged values[] = {
        {"hatch spacing in mm", given.hatch, LIMIT_HATCH, LIMIT_PAPER, given.hatch <= 0},
        {"number of passes", (double)given.passes, 0, LIMIT_PASSES, false},
        {"kerf in mm", given.kerf, 0, LIMIT_KERF, given.kerf < 0}};
    return check_ranges(context, values, COUNT_OF(values));
}

static batten_status check_lists(batten_context *context, const batten_plot_options *options)
{
    batten_status status = BATTEN_OK;
    for (size_t i = 0; i < options->setting_count && status == BATTEN_OK; i++)
        status = check_setting(context, options->device, options->settings[i]);
    for (size_t i = 0; i < options->override_count && status == BATTEN_OK; i++)
        status = check_override(context, options->overrides[i]);
    for (size_t i = 0; options->skip && options->skip[i] && status == BATTEN_OK; i++)
        if (!batten_color_parse(options->skip[i], &(batten_color){0}))
            return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                                "\"%.60s\" cannot be skipped, since it is no colour",
                                options->skip[i]);
    return status == BATTEN_OK ? paper_check_color(context, options->paper_color) : status;
}

batten_status plot_check_options(batten_context *context, const batten_plot_options *options)
{
    const bool no_paper = options->paper.x == 0 && options->paper.y == 0;
    const ranged values[] = {
        {"flattening method", options->method, 0, BATTEN_FLATTEN_FEWEST, false},
        {"hatch spacing in mm", options->hatch, LIMIT_HATCH, LIMIT_PAPER, options->hatch == 0},
        {"pen's width in mm", options->pen_width, 0, LIMIT_KERF, false},
        {"hatch angle", options->hatch_angle, -360, 360, false},
        {"least length in mm", options->min_length, 0, LIMIT_PAPER, false},
        {"number of passes", (double)options->passes, 1, LIMIT_PASSES, false},
        {"paper's width in mm", options->paper.x, 1, LIMIT_PAPER, no_paper},
        {"paper's height in mm", options->paper.y, 1, LIMIT_PAPER, no_paper},
        {"margin in mm", options->margin, 0, LIMIT_PAPER, false},
        {"scale", options->scale, 1 / LIMIT_SCALE, LIMIT_SCALE, false},
        {"rotation", options->rotate, -360, 360, false},
        {"origin", options->origin, 0, BATTEN_ORIGIN_FILE, false},
        {"rule for pens", options->pens, 0, BATTEN_PENS_LAYER_AND_COLOR, false},
        {"style of hatching", options->hatch_style, 0, BATTEN_HATCH_CONTOUR, false},
        {"kerf in mm", options->kerf, 0, LIMIT_KERF, false},
        {"knife's offset in mm", options->knife, 0, DEVICE_MOST_KNIFE, options->knife < 0},
        {"overcut in mm", options->overcut, 0, DEVICE_MOST_OVERCUT, options->overcut < 0},
        {"greatest width in mm", options->max_width, 0, LIMIT_COORDINATE, false},
        {"joining distance in mm", options->join, 0, LIMIT_PAPER, options->join < 0},
        {"rule for holes", options->inner_first, 0, BATTEN_INNER_FIRST_OFF, false}};
    batten_status status = check_ranges(context, values, COUNT_OF(values));
    if (status == BATTEN_OK && options->origin == BATTEN_ORIGIN_FILE &&
        (options->fit || options->center))
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "--origin file keeps the file's coordinates, and --%s moves them; give "
                            "one of the two",
                            options->fit ? "fit" : "center");
    return status == BATTEN_OK ? check_lists(context, options) : status;
}

bool plot_is_inner_first(const batten_plot_options *options)
{
    if (options->inner_first != BATTEN_INNER_FIRST_AUTO)
        return options->inner_first == BATTEN_INNER_FIRST_ON;
    return options->device && options->device->laser && options->sort;
}

bool plot_keeps_hatching_apart(const batten_plot_options *options)
{
    return plot_is_inner_first(options) || plot_widest_kerf(options) > 0;
}

double plot_widest_hatch(const batten_plot_options *options)
{
    double widest = options->hatch;
    for (size_t i = 0; i < options->override_count; i++)
        widest = greater(widest, options->overrides[i].hatch);
    return widest;
}

double plot_widest_kerf(const batten_plot_options *options)
{
    double widest = options->kerf;
    for (size_t i = 0; i < options->override_count; i++)
        widest = greater(widest, options->overrides[i].kerf);
    return widest;
}

double plot_knife(const batten_plot_options *options)
{
    return options->knife < 0 && options->device ? options->device->knife
                                                 : greater(options->knife, 0);
}

double plot_overcut(const batten_plot_options *options)
{
    return options->overcut < 0 && options->device ? options->device->overcut
                                                   : greater(options->overcut, 0);
}
