/* Traces a mark: its own geometry, then its groups' clips, the page, the paper and what covers it.
 */
#include "plot/marks/mark_trace.h"

#include "area/path_cutter.h"
#include "drawing/dash.h"
#include "plot/marks/clipped_fill.h"
#include "plot/marks/mark_hatch.h"

/* What rounding costs a cut, as a share of the largest coordinate before it. */
static const double CUTTING_NOISE = 1e-15;

void tracer_fini(tracer *work)
{
    path_fini(&work->path);
    path_fini(&work->next);
    ARRAY_FINI(&work->search.times);
    cutter_fini(&work->cutter);
    smoother_fini(&work->fitter);
}

static void finish_step(tracer *work)
{
    const batten_path done = work->next;
    work->next = work->path;
    work->path = done;
    path_fail(&work->path, work->next.status);
    path_clear(&work->next);
}

static void add_own_lines(const batten_path *outline, mark_kind kind, line_cap cap,
                          batten_path *out)
{
    for (subpath sub = {0}; path_next_subpath(outline, &sub);) {
        const point ends[] = {subpath_last_point(sub), sub.points[0]};
        if (kind == MARK_STROKE && subpath_has_length(sub)) {
            path_add_subpath(out, sub);
        } else if (kind == MARK_STROKE) {
            if (cap != CAP_BUTT && subpath_is_drawn(sub))
                path_add_polyline(out, ends, 2, false);
        } else if (kind == MARK_CLOSING) {
            if (subpath_has_open_edge(sub))
                path_add_polyline(out, ends, 2, false);
        } else if (subpath_has_area(sub)) {
            path_add_subpath(out, sub);
            path_close(out);
        }
    }
}

static bool cut_to(tracer *work, const region *area)
{
    const bool cut = clip_path(area, &work->path, &work->search, &work->next);
    finish_step(work);
    work->batch.is_cut_short |= cut;
    return cut;
}

/* The bounds of the shape's clips and the page together. */
static box visible_bounds(const tracing *all, const drawing_shape *shape)
{
    const drawing_group *groups = all->source->drawing->groups.items;
    box bounds = region_bounds(&all->page);
    for (uint32_t i = shape->group; i != NO_INDEX; i = groups[i].parent)
        bounds =
            box_intersection(bounds, region_bounds(clip_set_region(&all->clips, groups[i].clip)));
    return bounds;
}

static clipped_fill fill_of(tracer *work, const drawing_shape *shape)
{
    const tracing *all = work->all;
    return (clipped_fill){all->source->drawing, shape, &all->clips, all->to_machine, all->edge,
                          &work->search,        NULL};
}

static void cut_to_clips(tracer *work, const drawing_shape *shape, mark_kind kind)
{
    const tracing *all = work->all;
    const drawing_group *groups = all->source->drawing->groups.items;
    bool is_cut = false;
    for (uint32_t i = shape->group; i != NO_INDEX; i = groups[i].parent)
        if (groups[i].clip != NO_INDEX)
            is_cut |= cut_to(work, clip_set_region(&all->clips, groups[i].clip));
    if (is_cut && kind == MARK_OUTLINE) {
        clipped_fill_trim(fill_of(work, shape), &work->path, &work->next);
        finish_step(work);
    }
}

static void hide(tracer *work, mark traced)
{
    if (work->all->hiding && traced.kind != MARK_ERASED_EDGE) {
        work->has_hidden |=
            hiding_cut(work->all->hiding, traced, &work->cutter, &work->path, &work->next);
        work->batch.is_cut_short |= work->has_hidden;
        finish_step(work);
    }
}

/* A shape that is cropped is counted for one of its marks only. */
static void cut_to_view(tracer *work, const drawing_shape *shape, size_t line, mark traced)
{
    const tracing *all = work->all;
    const mark_kind kind = traced.kind;
    const batten_drawing *drawing = all->source->drawing;
    const box hull = path_hull(&work->path);
    const bool counted = kind == MARK_STROKE || kind == MARK_OUTLINE ||
                         (kind == MARK_CLIP_EDGE && !work->is_counted);
    const size_t before = work->batch.off_page.count + work->batch.off_paper.count;
    work->is_counted = false;
    if (kind != MARK_CLIP_EDGE)
        cut_to_clips(work, shape, kind);
    if (work->path.verb_count == 0)
        return;
    if (!box_contains((box){{0, 0}, drawing->size}, matrix_apply_box(all->to_page, hull)) &&
        cut_to(work, &all->page) && counted)
        tally_add(&work->batch.off_page, line);
    /* What is hidden is not fitted to the paper, and is no loss beyond it. */
    hide(work, traced);
    if (all->place && all->place->crops && !box_contains(all->place->window, hull) &&
        cut_to(work, &all->paper) && counted)
        tally_add(&work->batch.off_paper, line);
    work->is_counted = work->batch.off_page.count + work->batch.off_paper.count > before;
    if (work->path.verb_count)
        work->batch.error = greater(work->batch.error, CUTTING_NOISE * box_reach(hull));
}

/* Hatching reaches no further than the edges of what shows, unless the page has cropped those. */
static void measure_hatching(tracer *work, const drawing_shape *shape, matrix transform)
{
    const tracing *all = work->all;
    const box whole = path_bounds(shape_path(all->source->drawing, shape), transform);
    const box seen = box_intersection(whole, visible_bounds(all, shape));
    if (!box_is_empty(seen) && !(all->hiding && box_contains(region_bounds(&all->page), whole)))
        work->batch.covered = box_union(work->batch.covered, seen);
}

/* Sets work->path, and returns how far it may be from the true lines. */
static double trace_geometry(tracer *work, mark traced, matrix transform)
{
    const tracing *all = work->all;
    const batten_drawing *drawing = all->source->drawing;
    const drawing_shape *shape = &drawing->shapes.items[traced.shape];
    const drawing_outline *outline = &drawing->outlines.items[shape->outline];
    const drawing_style *style = shape_style(drawing, shape);
    double error = outline->error > 0 ? outline->error * matrix_stretch(transform) : 0;
    path_clear(&work->path);
    if (traced.kind == MARK_CLIP_EDGE)
        return clipped_fill_edge(fill_of(work, shape), &work->path);
    if (traced.kind == MARK_ERASED_EDGE)
        return hiding_erased_edge(all->hiding, traced, &work->cutter, &work->path);
    add_own_lines(&outline->path, traced.kind, style->cap, &work->path);
    if (traced.kind == MARK_STROKE && style->dash_count) {
        dash_path(drawing, style, &work->path, &work->next);
        finish_step(work);
    }
    path_transform(&work->path, transform);
    if (traced.kind == MARK_HATCH) {
        error +=
            mark_hatch(all->source, all->place, traced, &work->path, &work->fitter, &work->next);
        finish_step(work);
    }
    return error;
}

void trace_mark(tracer *work, mark traced)
{
    const tracing *all = work->all;
    const batten_drawing *drawing = all->source->drawing;
    const drawing_shape *shape = &drawing->shapes.items[traced.shape];
    const matrix transform = matrix_multiply(all->to_machine, shape->transform);
    linework_batch *batch = &work->batch;
    if (traced.kind == MARK_HATCH && all->source->marks->pens.pens.items[traced.pen].hatch == 0)
        return;
    if (traced.kind == MARK_HATCH && !all->place) {
        measure_hatching(work, shape, transform);
        return;
    }
    work->cutter.search = &work->search;
    const double error = trace_geometry(work, traced, transform);
    cut_to_view(work, shape, drawing->outlines.items[shape->outline].line, traced);
    /* The parts of one fill may have some of its edge in common. */
    if (all->hiding && all->source->options->hide && work->path.verb_count &&
        (traced.kind == MARK_ERASED_EDGE ||
         (traced.kind == MARK_OUTLINE && !all->hiding->occluders[traced.fill].is_simple)))
        path_drop_repeats(&work->path, all->edge);
    if (work->path.verb_count)
        batch->error = greater(batch->error, error);
    path_add_path(&batch->path, &work->path);
}
