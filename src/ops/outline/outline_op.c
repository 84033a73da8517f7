/* Replaces shapes by the edges of what they paint: finds each paint's area on the page, hides,
 * welds and offsets those, and fits their edges. */
#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "area/offset.h"
#include "base/limit.h"
#include "base/parallel.h"
#include "curve/flatten/flatten.h"
#include "drawing/dash.h"
#include "drawing/outline_use.h"
#include "ops/outline/lettering.h"
#include "ops/outline/taking_apart.h"
#include "ops/outline/weld.h"
#include "ops/replace.h"
#include "ops/shown/shape_view.h"

/* Of the tolerance: the widest gap that welding closes. */
static const double GAP_SHARE = 0.9;

typedef enum { AREA_STAYS, AREA_VANISHES, AREA_LEAVES_PAGE, AREA_FATES } area_fate;

typedef struct {
    const batten_drawing *drawing;
    batten_outline_options options;
    paint_order order;
    clip_areas clips;
    area_stack stack;
    uint32_t silhouette; /* the area that has become it, or NO_INDEX */
    batten_path *fitted; /* for each area, in its outline's units */
    area_fate *fates;    /* for each area */
    uint32_t *outlines;  /* of each area, since replacing moves the shapes */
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
    bool sound = clip_areas_prepare(&work->clips, shape);
    for (size_t turn = 0; sound && turn < 2; turn++) {
        const paint_role role = style_role_in_turn(style, turn);
        painted_area area = {paint_order_at(&work->order, index, role),
                             .stands_apart = is_shared || !shape_is_plotted(work->drawing, shape)};
        /* On a flat box, a stroke's gradient paints nothing. */
        area.paint.is_opaque &= role == ROLE_FILL || !style->by_box;
        if (role == ROLE_FILL ? style_has_fill(style) || is_blank_text
                              : style_has_stroke(style) && !style_is_one_paint(style))
            sound = ARRAY_PUSH(&work->stack.areas, area);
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
    for (size_t i = 0; i < work->stack.areas.count; i++) {
        const drawing_shape *shape =
            &work->drawing->shapes.items[work->stack.areas.items[i].paint.shape];
        const drawing_style *style = shape_style(work->drawing, shape);
        const batten_path *path = shape_path(work->drawing, shape);
        const double stretch = matrix_stretch(shape->transform);
        const batten_status status = edit_check_path(context, path, work->stack.accuracy / stretch);
        if (status != BATTEN_OK)
            return status;
        /* A circle takes pi sqrt(r / 2e) chords, and each end or corner may get one. */
        const double radius = style_reach(style) * stretch + fabs(work->options.offset);
        const double ends =
            path->verb_count + (style->dash_count ? dash_estimate(work->drawing, style, path) : 0);
        segments +=
            4 * flatten_estimate(
                    path, &(batten_flatten_options){.tolerance = work->stack.accuracy / stretch}) +
            ends * (1 + sqrt(radius / work->stack.accuracy));
    }
    return limit_check_segments(context, segments, "outlining these shapes is",
                                "raise the tolerance");
}

static void find_area(void *state, size_t index, size_t worker)
{
    (void)worker;
    const outlining *work = state;
    const batten_drawing *drawing = work->drawing;
    painted_area *area = &work->stack.areas.items[index];
    const drawing_shape *shape = &drawing->shapes.items[area->paint.shape];
    const drawing_style *style = shape_style(drawing, shape);
    const double accuracy = work->stack.accuracy;
    batten_path polygons = {0};
    shape_add_area(drawing, shape, area->paint.role, work->options.miter ? work->options.offset : 0,
                   accuracy, &polygons);
    if (area->paint.role == ROLE_FILL && style_has_stroke(style) && style_is_one_paint(style))
        shape_add_area(drawing, shape, ROLE_STROKE, 0, accuracy, &polygons);
    fill_edge(&polygons, COVER_NONZERO, 0, &area->edge);
    path_fini(&polygons);
    if (!shape_is_clipped(drawing, shape))
        return;
    if (area->stands_apart || shape_depends_on_box(drawing, shape))
        area->stands_apart = true;
    else
        clip_areas_cut(&work->clips, shape, &area->edge);
}

/* What is to be united anyway need not be cut apart first. */
static bool hides(const void *state, uint32_t lower, uint32_t upper)
{
    const outlining *work = state;
    const painted_area *areas = work->stack.areas.items;
    if (work->options.silhouette)
        return areas[upper].paint.is_paper;
    return !work->options.weld || !areas_are_alike(work->drawing, &areas[lower], &areas[upper]);
}

/* What shows waits among the fitted paths until all are known. */
static void find_shown(void *state, size_t index, size_t worker)
{
    (void)worker;
    const outlining *work = state;
    if (!work->stack.areas.items[index].paint.is_paper)
        area_stack_find_shown(&work->stack, (uint32_t)index, hides, work, &work->fitted[index]);
}

static batten_status keep_what_shows(batten_context *context, outlining *work)
{
    const size_t count = work->stack.areas.count;
    const batten_status status = area_stack_index(&work->stack)
                                     ? parallel_try(context, "hiding", count, find_shown, work)
                                     : context_no_memory(context);
    for (size_t i = 0; status == BATTEN_OK && i < count; i++) {
        batten_path *edge = &work->stack.areas.items[i].edge;
        path_fail(&work->fitted[i], edge->status);
        path_fini(edge);
        *edge = work->fitted[i];
        work->fitted[i] = (batten_path){0};
    }
    return status;
}

/* Islands within the holes go with them. */
static void fill_holes(batten_path *area)
{
    batten_path outer = {.status = area->status};
    for (subpath ring = {0}; path_next_subpath(area, &ring);)
        if (subpath_polygon_area(ring) > 0)
            path_add_subpath(&outer, ring);
    path_clear(area);
    fill_edge(&outer, COVER_POSITIVE, 0, area);
    path_fini(&outer);
}

static void fit_area(void *state, size_t index, size_t worker)
{
    const outlining *work = state;
    painted_area *area = &work->stack.areas.items[index];
    batten_path *fitted = &work->fitted[index], moved = {0};
    const double offset = work->options.offset;
    if (work->options.no_holes)
        fill_holes(&area->edge);
    if (offset != 0)
        area_offset(&area->edge, offset, work->options.miter ? JOIN_MITER : JOIN_ROUND,
                    work->stack.accuracy, &moved);
    if (work->options.no_holes && offset > 0)
        fill_holes(&moved);
    edge_fit(&work->smoothers[worker], offset != 0 ? &moved : &area->edge, work->options.tolerance,
             fitted);
    const box page = box_grow((box){{0, 0}, work->drawing->size}, work->options.tolerance);
    /* Hiding leaves slivers where edges coincide, which are no loss. */
    if (area->edge.verb_count && !fitted->verb_count && (!work->options.hide || offset < 0))
        work->fates[index] = AREA_VANISHES;
    else if (offset > 0 && box_contains(page, path_hull(&area->edge)) &&
             !box_contains(page, path_hull(&moved)))
        work->fates[index] = AREA_LEAVES_PAGE;
    matrix from_page = matrix_identity();
    matrix_invert(work->drawing->shapes.items[area->paint.shape].transform, &from_page);
    path_transform(fitted, from_page);
    if (!(box_reach(path_hull(fitted)) <= LIMIT_COORDINATE))
        path_fail(fitted, BATTEN_ERROR_INPUT);
    path_fini(&moved);
    path_fini(&area->edge);
}

/* A paint that covers nothing makes no part of its own. */
static void gather_parts(const outlining *work, outline_replacement *replacements)
{
    for (size_t i = 0; i < work->stack.areas.count; i++) {
        const drawing_shape *shape =
            &work->drawing->shapes.items[work->stack.areas.items[i].paint.shape];
        const drawing_style *old = shape_style(work->drawing, shape);
        outline_replacement *result = &replacements[shape->outline];
        const batten_path *first = result->parts.count ? &result->parts.items[0].path : NULL;
        if (first && !work->fitted[i].verb_count && work->fitted[i].status == BATTEN_OK)
            continue;
        if (first && !first->verb_count && first->status == BATTEN_OK)
            replacement_clear(result);
        drawing_style style = *old;
        style_take_paint(&style, ROLE_FILL, old, work->stack.areas.items[i].paint.role);
        style.stroke.alpha = 0;
        style = i == work->silhouette ? style_default() : style;
        replacement_add(result, &work->fitted[i], &style);
        result->tolerance = work->options.tolerance;
    }
}

static void tell_of_fates(batten_context *context, const outlining *work)
{
    tally counts[AREA_FATES] = {0};
    bool has_markers = false, stretches = false;
    for (size_t i = 0; i < work->stack.areas.count; i++) {
        const drawing_outline *outline = &work->drawing->outlines.items[work->outlines[i]];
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
    const size_t count = work->stack.areas.count, workers = parallel_workers(context);
    work->fitted = memory_zeroed(count, sizeof *work->fitted);
    work->fates = memory_zeroed(count, sizeof *work->fates);
    work->smoothers = memory_zeroed(workers, sizeof *work->smoothers);
    work->outlines = memory_array(count, sizeof *work->outlines);
    for (size_t i = 0; work->outlines && i < count; i++)
        work->outlines[i] = drawing->shapes.items[work->stack.areas.items[i].paint.shape].outline;
    batten_status status = work->fitted && work->fates && work->smoothers && work->outlines
                               ? parallel_try(context, "outlining", count, find_area, work)
                               : context_no_memory(context);
    const double gap = GAP_SHARE * work->options.tolerance;
    if (status == BATTEN_OK && (work->options.hide || work->options.silhouette))
        status = keep_what_shows(context, work);
    if (status == BATTEN_OK && work->options.silhouette)
        work->silhouette = areas_weld_all(&work->stack, gap);
    else if (status == BATTEN_OK && work->options.weld)
        status = areas_weld(context, drawing, &work->stack, gap);
    if (work->silhouette != NO_INDEX) /* out of any group that would fade it; this is a copy */
        drawing->shapes.items[work->stack.areas.items[work->silhouette].paint.shape].group =
            NO_INDEX;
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
    free(work->outlines);
    free(work->smoothers);
    return status;
}

static batten_status outline_in_place(batten_context *context, batten_drawing *drawing,
                                      const batten_outline_options *options, batten_report *report)
{
    const double accuracy = EDGE_POLYGON_SHARE * options->tolerance;
    outlining work = {drawing, *options, .clips = {drawing, .accuracy = accuracy},
                      .stack.accuracy = accuracy, .silhouette = NO_INDEX};
    batten_status status = paint_order_init(&work.order, drawing,
                                            paper_color_of(drawing, options->paper_color, false)) &&
                                   list_areas(context, &work)
                               ? check_size(context, &work)
                               : context_no_memory(context);
    if (status == BATTEN_OK)
        status = outline_all(context, drawing, &work, report);
    area_stack_fini(&work.stack);
    clip_areas_fini(&work.clips);
    paint_order_fini(&work.order);
    return status;
}

batten_status batten_drawing_outline(batten_context *context, batten_drawing *drawing,
                                     const batten_outline_options *options, batten_report *report)
{
    const batten_outline_options chosen = options ? *options : batten_outline_defaults();
    batten_drawing *copy = NULL;
    batten_status status = edit_check_tolerance(context, chosen.tolerance);
    if (status == BATTEN_OK)
        status = limit_check_range(context, "offset", chosen.offset, -LIMIT_COORDINATE,
                                   LIMIT_COORDINATE);
    if (status == BATTEN_OK)
        status = paper_check_color(context, chosen.paper_color);
    if (status == BATTEN_OK)
        status = outline_take_apart(context, drawing, &chosen, &copy);
    if (status == BATTEN_OK)
        status = outline_in_place(context, copy ? copy : drawing, &chosen, report);
    if (status == BATTEN_OK && copy && !outline_tidy_copy(copy))
        status = context_no_memory(context);
    if (status == BATTEN_OK && copy) {
        const batten_drawing old = *drawing;
        *drawing = *copy;
        *copy = old;
    }
    batten_drawing_destroy(copy);
    return status;
}
