/* Replaces thin filled shapes by strokes along their middle: finds every shape's spines, chooses
 * from them how wide a line may be, and fits those that are no wider. */
#include "area/offset.h"
#include "area/path_cutter.h"
#include "base/limit.h"
#include "base/number.h"
#include "base/parallel.h"
#include "ops/ink/filled_ink.h"
#include "ops/ink/ink_pieces.h"
#include "ops/ink/ink_strokes.h"
#include "ops/replace.h"

/* The limit is the first times the lines' median width, which takes in the dots and the heavy
 * strokes of the usual pen, or the second times the widest line. */
static const double ABOVE_MEDIAN = 2.5, ABOVE_WIDEST = 1.25;
/* Of a shape's coordinates: a thinner rim is followed no more closely. */
static const double LEAST_RIM_SHARE = 1e-6;

typedef struct {
    const batten_drawing *drawing;
    batten_centerline_options options;
    uint32_t *styles;
    uint32_t *next_pieces; /* see ink_pieces_link() */
    batten_path *merged;   /* for the first outline of each row of pieces, all of them */
    filled_ink *inks;      /* one an outline, as the replacements */
    outline_replacement *replacements;
    smoother *smoothers; /* one a worker */
} centering;

batten_centerline_options batten_centerline_defaults(void)
{
    return (batten_centerline_options){0};
}

/* The width that a shape's stroke adds to its ink; below 0 if the shape is not plain ink. */
static double rim_of(const centering *work, size_t index)
{
    if (work->styles[index] == NO_INDEX || work->drawing->outlines.items[index].marked)
        return -1;
    const drawing_style *style = &work->drawing->styles.items[work->styles[index]];
    if (!style_has_fill(style) ||
        (style_has_stroke(style) && (!style_is_one_paint(style) || style->dash_count)))
        return -1;
    return style_has_stroke(style) ? style->stroke_width : 0;
}

static const batten_path *path_of(const centering *work, size_t index)
{
    return work->next_pieces[index] == NO_INDEX ? &work->drawing->outlines.items[index].path
                                                : &work->merged[index];
}

/* The later pieces of a row are traced with the first, and not by themselves. */
static void merge_pieces(const centering *work)
{
    for (size_t i = 0; i < work->drawing->shapes.count; i++) {
        const uint32_t first = work->drawing->shapes.items[i].outline;
        if (work->next_pieces[first] == NO_INDEX || work->styles[first] == NO_INDEX)
            continue;
        for (uint32_t piece = first; piece != NO_INDEX; piece = work->next_pieces[piece]) {
            path_add_path(&work->merged[first], &work->drawing->outlines.items[piece].path);
            work->styles[piece] = piece == first ? work->styles[piece] : NO_INDEX;
        }
        work->replacements[first].status = work->merged[first].status;
    }
}

static void find_ink(const centering *work, size_t index, double max_width)
{
    filled_ink_fini(&work->inks[index]);
    if (work->replacements[index].status == BATTEN_OK)
        work->replacements[index].status = filled_ink_find(
            path_of(work, index), work->drawing->styles.items[work->styles[index]].rule, max_width,
            &work->inks[index]);
}

/* Whether the stroke also draws lines that bound no area, which tracing the fill would lose. */
static bool strays_from_fill(const batten_path *path, fill_rule rule, double rim,
                             batten_status *status)
{
    const double slack = greater(rim / 2, LEAST_RIM_SHARE * box_reach(path_hull(path)));
    batten_path edge = {0}, inside = {0};
    region fill = {.slack = slack};
    region_search search = {.most_steps = SIZE_MAX};
    area_of_fill(path, rule, 0, slack / 4, &edge);
    region_add_part(&fill, &edge, (region_part){FILL_NONZERO, NULL});
    path_fail(&edge, region_build(&fill) ? BATTEN_OK : BATTEN_ERROR_MEMORY);
    const bool strays = edge.status == BATTEN_OK && clip_path(&fill, path, &search, &inside);
    *status = edge.status == BATTEN_OK ? inside.status : edge.status;
    ARRAY_FINI(&search.times);
    region_fini(&fill);
    path_fini(&edge);
    path_fini(&inside);
    return strays;
}

static void survey_outline(void *state, size_t index, size_t worker)
{
    (void)worker;
    const centering *work = state;
    const double rim = rim_of(work, index);
    if (rim > 0 && strays_from_fill(&work->drawing->outlines.items[index].path,
                                    work->drawing->styles.items[work->styles[index]].rule, rim,
                                    &work->replacements[index].status))
        work->styles[index] = NO_INDEX;
    else if (rim >= 0)
        find_ink(work, index, INFINITY);
}

typedef struct {
    double width, length;
} line_size;

static int by_width(const void *first, const void *second)
{
    const line_size *a = first, *b = second;
    return a->width != b->width ? (a->width > b->width) - (a->width < b->width)
                                : (a->length > b->length) - (a->length < b->length);
}

/* Leaves it at 0 if the drawing has no lines. Returns false without memory. */
static bool choose_max_width(centering *work)
{
    ARRAY(line_size) lines = {0};
    double total = 0;
    bool sound = true;
    for (size_t i = 0; i < work->drawing->outlines.count; i++) {
        const double stretch = work->drawing->outlines.items[i].stretch;
        for (size_t k = 0; k < work->inks[i].spines.lines.count && !work->inks[i].spines.failed;
             k++) {
            const disc_row row = spine_row(&work->inks[i].spines, k);
            const line_size line = {stretch * (row_width(row) + rim_of(work, i)),
                                    stretch * row_length(row)};
            if (line.length < LINE_LENGTH * line.width)
                continue;
            sound = sound && ARRAY_PUSH(&lines, line);
            total += line.length;
        }
    }
    if (lines.count)
        qsort(lines.items, lines.count, sizeof *lines.items, by_width);
    double passed = 0;
    for (size_t i = 0; i < lines.count && passed < total / 2; i++) {
        passed += lines.items[i].length;
        work->options.max_width =
            number_rounded(greater(ABOVE_MEDIAN * lines.items[i].width,
                                   ABOVE_WIDEST * lines.items[lines.count - 1].width),
                           2);
    }
    free(lines.items);
    return sound;
}

static void fit_outline(void *state, size_t index, size_t worker)
{
    const centering *work = state;
    const drawing_outline *outline = &work->drawing->outlines.items[index];
    const double rim = rim_of(work, index),
                 max_width = work->options.max_width / outline->stretch - rim;
    filled_ink *ink = &work->inks[index];
    outline_replacement *result = &work->replacements[index];
    if (rim < 0 || result->status != BATTEN_OK)
        return;
    if (max_width <= 0) {
        ink->has_wide = ink->widest > 0;
        ink->has_unlike = false;
        return;
    }
    if (ink->widest > max_width)
        find_ink(work, index, max_width);
    if (ink->spines.lines.count == 0 || result->status != BATTEN_OK)
        return;
    const drawing_style *style = &work->drawing->styles.items[work->styles[index]];
    const ink_shape shape = {path_of(work, index), style, rim, outline->stretch,
                             work->drawing->document && work->drawing->keeps_elements};
    ink_make_strokes(&work->smoothers[worker], shape, ink, work->options.tolerance, result);
    for (uint32_t piece = work->next_pieces[index]; piece != NO_INDEX;
         piece = work->next_pieces[piece]) {
        work->replacements[piece].tolerance = result->tolerance;
        replacement_add(&work->replacements[piece], &(batten_path){0}, style);
    }
}

static batten_centerline_report report_on(const centering *work, size_t count)
{
    const drawing_outline *outlines = work->drawing->outlines.items;
    batten_centerline_report report = {.max_width = work->options.max_width};
    for (size_t i = 0; i < count; i++) {
        const outline_replacement *result = &work->replacements[i];
        const bool is_refused = result->parts.count == 0 && result->tolerance > 0;
        report.wide_shapes += !is_refused && work->inks[i].has_wide;
        report.unlike_shapes += !is_refused && !work->inks[i].has_wide && work->inks[i].has_unlike;
        report.shapes += result->parts.count > 0;
        for (size_t k = 0, part = i; k < result->parts.count;
             k++, part = outlines[part].next_part) {
            if (style_has_fill(&result->parts.items[k].style))
                continue;
            report.strokes += path_subpath_count(&outlines[part].path);
            report.segments += path_segment_count(&outlines[part].path);
            report.tolerance = greater(report.tolerance, result->tolerance);
        }
    }
    return report;
}

static batten_status center_all(batten_context *context, batten_drawing *drawing, centering *work)
{
    const size_t count = drawing->outlines.count;
    merge_pieces(work);
    batten_status status = parallel_try(context, "tracing", count, survey_outline, work);
    if (status != BATTEN_OK)
        return status;
    if (work->options.max_width == 0 && !choose_max_width(work))
        return context_no_memory(context);
    status = parallel_try(context, "fitting", count, fit_outline, work);
    return status == BATTEN_OK ? replace_outlines(context, drawing, work->replacements, NULL)
                               : status;
}

batten_status batten_drawing_centerline(batten_context *context, batten_drawing *drawing,
                                        const batten_centerline_options *options,
                                        batten_centerline_report *report)
{
    centering work = {drawing, .options = options ? *options : batten_centerline_defaults()};
    batten_status status =
        limit_check_range(context, "greatest width", work.options.max_width, 0, LIMIT_COORDINATE);
    if (status == BATTEN_OK && work.options.tolerance != 0)
        status = edit_check_tolerance(context, work.options.tolerance);
    if (status != BATTEN_OK)
        return status;
    const size_t count = drawing->outlines.count, workers = parallel_workers(context);
    work.styles = replace_find_styles(context, drawing, false);
    work.next_pieces = work.styles ? ink_pieces_link(drawing, work.styles) : NULL;
    work.merged = memory_zeroed(count, sizeof *work.merged);
    work.inks = memory_zeroed(count, sizeof *work.inks);
    work.replacements = memory_zeroed(count, sizeof *work.replacements);
    work.smoothers = memory_zeroed(workers, sizeof *work.smoothers);
    status = work.next_pieces && work.merged && work.inks && work.replacements && work.smoothers
                 ? center_all(context, drawing, &work)
                 : context_no_memory(context);
    if (status == BATTEN_OK && report)
        *report = report_on(&work, count);
    for (size_t i = 0; work.inks && i < count; i++)
        filled_ink_fini(&work.inks[i]);
    for (size_t i = 0; work.merged && i < count; i++)
        path_fini(&work.merged[i]);
    for (size_t i = 0; work.smoothers && i < workers; i++)
        smoother_fini(&work.smoothers[i]);
    replacements_free(work.replacements, count);
    free(work.styles);
    free(work.next_pieces);
    free(work.merged);
    free(work.inks);
    free(work.smoothers);
    return status;
}
