/* Replaces shapes by the edges of what they paint: finds each paint's area on the page, welds and
 * offsets those, and fits their edges. */
#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "area/offset.h"
#include "base/limit.h"
#include "base/parallel.h"
#include "curve/flatten/flatten.h"
#include "drawing/dash.h"
#include "drawing/outline_use.h"
#include "drawing/stroke_area.h"
#include "ops/outline/lettering.h"
#include "ops/outline/painted_area.h"
#include "ops/replace.h"

typedef enum { AREA_STAYS, AREA_VANISHES, AREA_LEAVES_PAGE, AREA_FATES } area_fate;

typedef struct {
    const batten_drawing *drawing;
    batten_outline_options options;
    double accuracy;
    area_list areas;
    batten_path *fitted; /* for each area, in its outline's units */
    area_fate *fates;    /* for each area */
    smoother *smoothers; /* one a worker */
} outlining;

batten_outline_options batten_outline_defaults(void)
{
    return (batten_outline_options){.tolerance = 0.05};
}

static bool same_size(matrix a, matrix b)
{
    return fabs(matrix_stretch(a) / matrix_stretch(b) - 1) < 1e-6 &&
           fabs(matrix_mean_scale(a) / matrix_mean_scale(b) - 1) < 1e-6;
}

static bool add_areas(outlining *work, uint32_t index, bool is_shared)
{
    const drawing_shape *shape = &work->drawing->shapes.items[index];
    const drawing_style *style = shape_style(work->drawing, shape);
    /* A part of a text that paints nothing must become a path with the others. */
    const bool is_blank_text =
        !style_has_stroke(style) && work->drawing->outlines.items[shape->outline].lettering;
    bool sound = true;
    for (size_t turn = 0; turn < 2; turn++) {
        const paint_role role = style_role_in_turn(style, turn);
        if (role == ROLE_FILL ? style_has_fill(style) || is_blank_text
                              : style_has_stroke(style) && !style_is_one_paint(style))
            sound =
                sound && ARRAY_PUSH(&work->areas,
                                    (painted_area){{0}, index, shape->outline, role, is_shared});
    }
    return sound;
}

/* Clones of different sizes cannot share one offset edge. Returns false without memory. */
static bool list_areas(batten_context *context, outlining *work)
{
    const batten_drawing *drawing = work->drawing;
    uint32_t *styles = replace_find_styles(context, drawing, true);
    outline_use *uses = drawing_find_uses(drawing);
    bool sound = styles && uses;
    tally uneven = {0};
    for (size_t i = 0; styles && uses && work->options.offset != 0 && i < drawing->shapes.count;
         i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        if (styles[shape->outline] != NO_INDEX &&
            !same_size(shape->transform,
                       drawing->shapes.items[uses[shape->outline].largest].transform)) {
            styles[shape->outline] = NO_INDEX;
            tally_add(&uneven, drawing->outlines.items[shape->outline].line);
        }
    }
    if (sound)
        lettering_keep_whole(drawing, styles);
    for (uint32_t i = 0; sound && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        if (styles[shape->outline] != NO_INDEX && uses[shape->outline].largest == i &&
            shape_path(drawing, shape)->verb_count && matrix_invert(shape->transform, &(matrix){0}))
            sound = add_areas(work, i, uses[shape->outline].count > 1);
    }
    if (sound && uneven.count)
        context_warn(
            context, uneven.first_line,
            "%zu shape%s left unchanged because their clones differ in size; convert --plain "
            "takes them apart",
            uneven.count, plural(uneven.count));
    free(styles);
    free(uses);
    return sound;
}

static batten_status check_size(batten_context *context, const outlining *work)
{
    double segments = 0;
    for (size_t i = 0; i < work->areas.count; i++) {
        const drawing_shape *shape = &work->drawing->shapes.items[work->areas.items[i].shape];
        const drawing_style *style = shape_style(work->drawing, shape);
        const batten_path *path = shape_path(work->drawing, shape);
        const double stretch = matrix_stretch(shape->transform);
        const batten_status status = edit_check_path(context, path, work->accuracy / stretch);
        if (status != BATTEN_OK)
            return status;
        /* A circle takes pi sqrt(r / 2e) chords, and each end or corner may get one. */
        const double radius = style_reach(style) * stretch + fabs(work->options.offset);
        const double ends =
            path->verb_count + (style->dash_count ? dash_estimate(work->drawing, style, path) : 0);
        segments +=
            4 * flatten_estimate(path,
                                 &(batten_flatten_options){.tolerance = work->accuracy / stretch}) +
            ends * (1 + sqrt(radius / work->accuracy));
    }
    return limit_check_segments(context, segments, "outlining these shapes is",
                                "raise the tolerance");
}

static void find_area(void *state, size_t index, size_t worker)
{
    (void)worker;
    const outlining *work = state;
    painted_area *area = &work->areas.items[index];
    const drawing_shape *shape = &work->drawing->shapes.items[area->shape];
    const drawing_style *style = shape_style(work->drawing, shape);
    const double stretch = matrix_stretch(shape->transform), accuracy = work->accuracy / stretch;
    batten_path polygons = {0};
    if (area->role == ROLE_FILL)
        area_of_fill(shape_path(work->drawing, shape), style->rule,
                     work->options.miter ? work->options.offset / stretch : 0, accuracy, &polygons);
    if (style_has_stroke(style) && (area->role == ROLE_STROKE || style_is_one_paint(style)))
        stroke_area(work->drawing, style, shape_path(work->drawing, shape), shape->transform,
                    accuracy, &polygons);
    path_transform(&polygons, shape->transform);
    /* This unites fill and stroke, and turns mirrored polygons the right way round. */
    fill_edge(&polygons, COVER_NONZERO, 0, &area->edge);
    path_fini(&polygons);
}

static void fit_area(void *state, size_t index, size_t worker)
{
    const outlining *work = state;
    painted_area *area = &work->areas.items[index];
    batten_path *fitted = &work->fitted[index], moved = {0};
    const double offset = work->options.offset;
    if (offset != 0)
        area_offset(&area->edge, offset, work->options.miter ? JOIN_MITER : JOIN_ROUND,
                    work->accuracy, &moved);
    edge_fit(&work->smoothers[worker], offset != 0 ? &moved : &area->edge, work->options.tolerance,
             fitted);
    const box page = box_grow((box){{0, 0}, work->drawing->size}, work->options.tolerance);
    if (area->edge.verb_count && !fitted->verb_count)
        work->fates[index] = AREA_VANISHES;
    else if (offset > 0 && box_contains(page, path_hull(&area->edge)) &&
             !box_contains(page, path_hull(&moved)))
        work->fates[index] = AREA_LEAVES_PAGE;
    matrix from_page = matrix_identity();
    matrix_invert(work->drawing->shapes.items[area->shape].transform, &from_page);
    path_transform(fitted, from_page);
    if (!(box_reach(path_hull(fitted)) <= LIMIT_COORDINATE))
        path_fail(fitted, BATTEN_ERROR_INPUT);
    path_fini(&moved);
    path_fini(&area->edge);
}

/* A paint that covers nothing makes no part of its own. */
static void gather_parts(const outlining *work, outline_replacement *replacements)
{
    for (size_t i = 0; i < work->areas.count; i++) {
        const drawing_shape *shape = &work->drawing->shapes.items[work->areas.items[i].shape];
        const drawing_style *old = shape_style(work->drawing, shape);
        outline_replacement *result = &replacements[shape->outline];
        const batten_path *first = result->parts.count ? &result->parts.items[0].path : NULL;
        if (first && !work->fitted[i].verb_count && work->fitted[i].status == BATTEN_OK)
            continue;
        if (first && !first->verb_count && first->status == BATTEN_OK)
            replacement_clear(result);
        drawing_style style = *old;
        style_take_paint(&style, ROLE_FILL, old, work->areas.items[i].role);
        style.stroke.alpha = 0;
        replacement_add(result, &work->fitted[i], &style);
        result->tolerance = work->options.tolerance;
    }
}

static void tell_of_fates(batten_context *context, const outlining *work)
{
    tally counts[AREA_FATES] = {0};
    bool has_markers = false, stretches = false;
    for (size_t i = 0; i < work->areas.count; i++) {
        const drawing_outline *outline =
            &work->drawing->outlines.items[work->areas.items[i].outline];
        tally_add(&counts[work->fates[i]], outline->line);
        stretches |= outline->restyled && work->drawing->styles.items[outline->old_style].by_box;
        has_markers |= outline->sheds_markers;
    }
    const tally vanished = counts[AREA_VANISHES], cropped = counts[AREA_LEAVES_PAGE];
    if (vanished.count)
        context_warn(context, vanished.first_line, "%zu shape%s vanished, being thinner than %s",
                     vanished.count, plural(vanished.count),
                     work->options.offset < 0 ? "twice the offset" : "a sliver of the tolerance");
    if (cropped.count)
        context_warn(context, cropped.first_line,
                     "%zu shape%s grew past the page, where pictures and plots crop them; enlarge "
                     "the page first",
                     cropped.count, plural(cropped.count));
    if (stretches && work->drawing->document)
        context_note(context, "a gradient or pattern on a bounding box stretches with the outline; "
                              "convert --plain first, to keep it in place");
    if (has_markers)
        context_note(context,
                     "markers stay as they are; convert --plain first, to outline them too");
}

static batten_status replace_all(batten_context *context, batten_drawing *drawing,
                                 const outlining *work, batten_report *report)
{
    const size_t count = drawing->outlines.count;
    outline_replacement *replacements = memory_zeroed(count, sizeof *replacements);
    if (!replacements)
        return context_no_memory(context);
    gather_parts(work, replacements);
    batten_report done = {0};
    const batten_status status = replace_outlines(context, drawing, replacements, &done);
    if (status == BATTEN_OK) {
        lettering_adopt(context, drawing);
        tell_of_fates(context, work);
    }
    if (status == BATTEN_OK && report) {
        *report = done;
        report->tolerance = work->options.tolerance;
    }
    replacements_free(replacements, count);
    return status;
}

static batten_status outline_all(batten_context *context, batten_drawing *drawing, outlining *work,
                                 batten_report *report)
{
    const size_t count = work->areas.count, workers = parallel_workers(context);
    work->fitted = memory_zeroed(count, sizeof *work->fitted);
    work->fates = memory_zeroed(count, sizeof *work->fates);
    work->smoothers = memory_zeroed(workers, sizeof *work->smoothers);
    batten_status status = work->fitted && work->fates && work->smoothers
                               ? parallel_try(context, "outlining", count, find_area, work)
                               : context_no_memory(context);
    if (status == BATTEN_OK && work->options.weld &&
        !areas_weld(context, drawing, work->areas, work->accuracy))
        status = context_no_memory(context);
    if (status == BATTEN_OK)
        status = parallel_try(context, "fitting", count, fit_area, work);
    if (status == BATTEN_OK)
        status = replace_all(context, drawing, work, report);
    for (size_t i = 0; work->fitted && i < count; i++)
        path_fini(&work->fitted[i]);
    for (size_t i = 0; work->smoothers && i < workers; i++)
        smoother_fini(&work->smoothers[i]);
    free(work->fitted);
    free(work->fates);
    free(work->smoothers);
    return status;
}

batten_status batten_drawing_outline(batten_context *context, batten_drawing *drawing,
                                     const batten_outline_options *options, batten_report *report)
{
    outlining work = {drawing, .options = options ? *options : batten_outline_defaults()};
    work.accuracy = EDGE_POLYGON_SHARE * work.options.tolerance;
    batten_status status = edit_check_tolerance(context, work.options.tolerance);
    if (status == BATTEN_OK)
        status = limit_check_range(context, "offset", work.options.offset, -LIMIT_COORDINATE,
                                   LIMIT_COORDINATE);
    if (status == BATTEN_OK)
        status =
            list_areas(context, &work) ? check_size(context, &work) : context_no_memory(context);
    if (status == BATTEN_OK)
        status = outline_all(context, drawing, &work, report);
    for (size_t i = 0; i < work.areas.count; i++)
        path_fini(&work.areas.items[i].edge);
    free(work.areas.items);
    return status;
}
