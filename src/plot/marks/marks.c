/* Lists the marks and occluders of the visible shapes, and shares the marks out among pens. */
#include "plot/marks/marks.h"

#include "plot/marks/pen_choice.h"
#include "plot/plot_options.h"

typedef struct {
    const batten_drawing *drawing;
    const batten_plot_options *options;
    mark_list *list;
    pen_choice choice;
    bool hatches;
    paint_order order;
    bool lists_occluders;
    uint32_t
        last_eraser; /* the last shape with opaque white paint that no stroke wholly outlines */
    tally backgrounds, white_fills, hairlines;
    bool mixes_colors;
} mark_search;

/* What is left of a shape's paints once colours are skipped. */
typedef struct {
    bool is_filled, is_stroked;
    bool erases; /* in place of being stroked */
} shape_paints;

/* ---- Occluders ---- */

static bool is_paper(const mark_search *search, const drawing_style *style, paint_role role)
{
    return style_is_paper(style, role, search->order.paper);
}

static bool add_occluder(mark_search *search, occluder made)
{
    if (made.stacked.is_paper && made.stacked.is_opaque &&
        (!made.is_stroked ||
         shape_is_clipped(search->drawing, &search->drawing->shapes.items[made.stacked.shape])))
        search->last_eraser = made.stacked.shape;
    return ARRAY_PUSH(&search->list->occluders, made);
}

/* The fill's comes last. */
static bool add_occluders(mark_search *search, uint32_t index, shape_paints paints,
                          bool is_outlined)
{
    const drawing_shape *shape = &search->drawing->shapes.items[index];
    const drawing_style *style = shape_style(search->drawing, shape);
    const bool is_solid = paints.is_stroked && !style->dash_count;
    occluder fill = {paint_order_at(&search->order, index, ROLE_FILL), OCCLUDER_FILL,
                     .is_stroked = paints.is_stroked};
    fill.stacked.is_opaque &= paints.is_filled;
    fill.is_edge_drawn = fill.stacked.is_opaque && fill.stacked.is_paper
                             ? is_solid && !path_has_open_edge(shape_path(search->drawing, shape))
                             : is_solid || is_outlined;
    const occluder line = {paint_order_at(&search->order, index, ROLE_STROKE),
                           paints.erases ? OCCLUDER_ERASER : OCCLUDER_RINGS, !paints.erases,
                           !paints.erases};
    const bool has_rings =
        search->options->hide && is_solid && !(fill.stacked.is_opaque && fill.is_edge_drawn);
    return (!line.stacked.is_opaque || !(paints.erases || has_rings) ||
            add_occluder(search, line)) &&
           (!paints.is_filled || add_occluder(search, fill));
}

/* ---- Marks ---- */

static bool add_mark(mark_search *search, mark made, mark_kind kind, batten_color color)
{
    const pen_set *set = &search->list->pens;
    made.kind = kind;
    made.pen = pen_choice_find(&search->choice, &search->drawing->shapes.items[made.shape], color);
    if (made.pen == NO_INDEX)
        return false;
    if (!set->by_color && !search->mixes_colors && kind != MARK_CLIP_EDGE &&
        kind != MARK_ERASED_EDGE)
        search->mixes_colors = color_code(color) != color_code(set->pens.items[made.pen].color);
    return ARRAY_PUSH(&search->list->marks, made);
}

static bool add_marks(mark_search *search, mark own, shape_paints paints)
{
    const batten_drawing *drawing = search->drawing;
    const drawing_shape *shape = &drawing->shapes.items[own.shape];
    const drawing_style *style = shape_style(drawing, shape);
    const bool hides = search->options->hide;
    /* A white fill is bare paper: it hides, and its edge shows only against something else. */
    const bool fill_shows = paints.is_filled && !is_paper(search, style, ROLE_FILL);
    if (search->hatches && paints.is_filled && !fill_shows && !hides)
        tally_add(&search->white_fills, drawing->outlines.items[shape->outline].line);
    if (search->hatches && fill_shows && !add_mark(search, own, MARK_HATCH, style->fill))
        return false;
    if (paints.is_stroked || (paints.erases && !hides))
        return add_mark(search, own, MARK_STROKE, style->stroke) &&
               (!fill_shows || style->dash_count ||
                !path_has_open_edge(shape_path(drawing, shape)) ||
                add_mark(search, own, MARK_CLOSING, style->fill));
    if (hides && !fill_shows)
        return true;
    return add_mark(search, own, MARK_OUTLINE, style->fill) &&
           (!shape_is_clipped(drawing, shape) ||
            add_mark(search, own, MARK_CLIP_EDGE, style->fill));
}

static shape_paints paints_of(mark_search *search, const drawing_style *style)
{
    const bool has_stroke =
        style_has_stroke(style) && !pen_choice_skips_color(&search->choice, style->stroke);
    const bool erases = has_stroke && is_paper(search, style, ROLE_STROKE);
    return (shape_paints){style_has_fill(style) &&
                              !pen_choice_skips_color(&search->choice, style->fill),
                          has_stroke && !erases, erases};
}

static bool add_shape(mark_search *search, uint32_t index)
{
    const batten_drawing *drawing = search->drawing;
    const drawing_shape *shape = &drawing->shapes.items[index];
    const drawing_style *style = shape_style(drawing, shape);
    const size_t line = drawing->outlines.items[shape->outline].line;
    if (!shape_is_plotted(drawing, shape) ||
        (search->options->pens == BATTEN_PENS_NUMBERED && shape_is_documentation(drawing, shape)))
        return true;
    const shape_paints paints = paints_of(search, style);
    const bool has_stroke = paints.is_stroked || paints.erases;
    if (!has_stroke && !paints.is_filled) {
        if (style->stroke.alpha > 0 && !style_has_stroke(style) && !style_has_fill(style))
            tally_add(&search->hairlines, line);
        return true;
    }
    const bool is_background =
        !has_stroke && !search->options->keep_background && shape_is_background(drawing, shape);
    if (search->lists_occluders &&
        !add_occluders(search, index, paints, !paints.is_stroked && !is_background))
        return false;
    if (is_background && !(search->options->hide && is_paper(search, style, ROLE_FILL)))
        tally_add(&search->backgrounds, line);
    const bool has_occluder = search->lists_occluders && paints.is_filled;
    const mark own = {index,
                      .fill = has_occluder ? (uint32_t)search->list->occluders.count - 1 : NO_INDEX,
                      .is_bare_fill = !has_stroke};
    return is_background || add_marks(search, own, paints);
}

/* Where a clip ends the fill under a stroke, and where white paint ends any. Most such marks draw
 * nothing, so they come after all others, and have no say in the numbers of the pens. */
static bool add_other_edges(mark_search *search)
{
    const batten_drawing *drawing = search->drawing;
    const bool erases = search->options->hide && search->last_eraser != NO_INDEX;
    const size_t count = drawing->clips.count || erases ? search->list->marks.count : 0;
    bool sound = true;
    for (size_t i = 0; sound && i < count; i++) {
        const mark next = search->list->marks.items[i];
        const drawing_shape *shape = &drawing->shapes.items[next.shape];
        const drawing_style *style = shape_style(drawing, shape);
        if ((next.kind != MARK_STROKE && next.kind != MARK_OUTLINE) ||
            !paints_of(search, style).is_filled || is_paper(search, style, ROLE_FILL))
            continue;
        if (next.kind == MARK_STROKE && shape_is_clipped(drawing, shape))
            sound = add_mark(search, next, MARK_CLIP_EDGE, style->fill);
        if (sound && erases && next.shape <= search->last_eraser)
            sound = add_mark(search, next, MARK_ERASED_EDGE, style->fill);
    }
    return sound;
}

/* Hatching, the edges of bare fills, and the rest. */
enum { RANKS_A_PEN = 3 };

static size_t rank_of(mark ranked, bool hatching_first)
{
    const size_t step = ranked.kind == MARK_HATCH ? 0 : ranked.is_bare_fill ? 1 : 2;
    return RANKS_A_PEN * (size_t)ranked.pen + (hatching_first ? step : 0);
}

static bool sort_marks(mark_list *list, bool hatching_first)
{
    const size_t ranks = RANKS_A_PEN * list->pens.pens.count;
    if (list->pens.pens.count == 0 || (list->pens.pens.count == 1 && !hatching_first))
        return true;
    size_t *starts = memory_zeroed(ranks + 1, sizeof *starts);
    mark *unsorted = memory_copy(list->marks.items, list->marks.count, sizeof *unsorted);
    const bool sound = starts && unsorted;
    for (size_t i = 0; sound && i < list->marks.count; i++)
        starts[rank_of(unsorted[i], hatching_first) + 1]++;
    for (size_t i = 0; sound && i < ranks; i++)
        starts[i + 1] += starts[i];
    for (size_t i = 0; sound && i < list->marks.count; i++)
        list->marks.items[starts[rank_of(unsorted[i], hatching_first)]++] = unsorted[i];
    free(starts);
    free(unsorted);
    return sound;
}

static void tell_of_marks(batten_context *context, const mark_search *search)
{
    const tally backgrounds = search->backgrounds, white = search->white_fills;
    const tally hairlines = search->hairlines;
    if (backgrounds.count)
        context_warn(context, backgrounds.first_line,
                     "%zu rectangle%s filling the page skipped as background; --keep-background "
                     "draws it",
                     backgrounds.count, plural(backgrounds.count));
    if (white.count)
        context_warn(context, white.first_line, "%zu %s%s not hatched", white.count,
                     color_code(search->order.paper) == 0xFFFFFF ? "white fill"
                                                                 : "paper-coloured fill",
                     plural(white.count));
    pen_choice_warn(context, &search->choice);
    if (hairlines.count)
        context_note(context,
                     "%zu stroke%s of width 0 left out, as in a viewer; a hairline needs a "
                     "stroke-width above 0",
                     hairlines.count, plural(hairlines.count));
    if (search->mixes_colors && search->options->pens == BATTEN_PENS_AUTO)
        context_note(context,
                     "a layer is one pen, and has several colours; --pens color gives each "
                     "colour its own");
}

batten_status marks_find(batten_context *context, const batten_drawing *drawing,
                         const batten_plot_options *options, mark_list *list)
{
    mark_search search = {drawing,
                          options,
                          list,
                          {drawing, options, .set = &list->pens},
                          .hatches = plot_widest_hatch(options) > 0,
                          .last_eraser = NO_INDEX};
    search.lists_occluders = options->hide || context_wants_notes(context);
    list->paper = paper_color_of(drawing, options->paper_color, options->keep_background);
    bool sound =
        pen_choice_init(&search.choice) && paint_order_init(&search.order, drawing, list->paper);
    for (uint32_t i = 0; sound && i < drawing->shapes.count; i++)
        sound = add_shape(&search, i);
    sound = sound && add_other_edges(&search) && pen_choice_add_pauses(&search.choice) &&
            sort_marks(list, search.hatches && plot_keeps_hatching_apart(options));
    if (sound)
        tell_of_marks(context, &search);
    pen_choice_fini(&search.choice);
    paint_order_fini(&search.order);
    return sound ? BATTEN_OK : context_no_memory(context);
}

void marks_fini(mark_list *list)
{
    ARRAY_FINI(&list->marks);
    ARRAY_FINI(&list->occluders);
    pens_fini(&list->pens);
}
