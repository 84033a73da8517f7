/* Links subpaths across gaps, but for those where that would change the picture. */
#include "ops/link/link_op.h"

#include "base/limit.h"
#include "ops/box_guard.h"
#include "ops/edit.h"
#include "ops/link/link.h"

/* A stroke no longer than this many gaps is a dash whose ends are near, and not a ring. */
static const double RING_GAPS = 3;
/* In millimetres, the default tolerance of flattening: a join may differ from the caps by this
 * much. */
static const double UNSEEN_SPIKE = 0.05;
/* A cut can give a stroke another host, or a box other bounds, and so call for another cut. In this
 * round all that could do so is cut. */
enum { LAST_ROUND = 3 };

batten_status link_check_gap(batten_context *context, double gap)
{
    return limit_check_range(context, "gap", gap, 0, LIMIT_COORDINATE);
}

match_rule link_rule(double gap, batten_link_scope scope)
{
    if (scope == BATTEN_LINK_NEAREST)
        return (match_rule){gap, MATCH_NEAREST, .reverses = true, .least_ring = RING_GAPS * gap};
    return (match_rule){
        .gap = greater(gap, TOUCHING_GAP), .order = MATCH_CONSECUTIVE, .least_ring = INFINITY};
}

void link_cut(link_plan *plan, uint32_t end, link_bar why)
{
    const uint32_t other = pieces_partner(plan->pieces, end);
    if (other == NO_INDEX)
        return;
    plan->pieces.items[end / 2].partner[end % 2] = NO_INDEX;
    plan->pieces.items[other / 2].partner[other % 2] = NO_INDEX;
    tally_add(&plan->left_open[why],
              plan->drawing->outlines.items[link_shape_at(plan, end)->outline].line);
}

static void cut_barred_pieces(link_plan *plan)
{
    for (uint32_t end = 0; end < 2 * plan->pieces.count; end++) {
        const uint32_t other = pieces_partner(plan->pieces, end);
        const drawing_shape *shape = link_shape_at(plan, end);
        if (plan->sources.items[end / 2].bar != BAR_NONE)
            link_cut(plan, end, plan->sources.items[end / 2].bar);
        else if (other != NO_INDEX &&
                 shape_style(plan->drawing, shape)->stroke_server != NO_INDEX &&
                 !matrix_equal(shape->transform, link_shape_at(plan, other)->transform))
            link_cut(plan, end, BAR_PAINT_MOVES);
    }
}

/* Chooses each outline's join. Where it cannot have the one that its joints need, they are cut. */
static void cut_spikes(link_plan *plan, linked_drawing *made, double gap, bool all)
{
    const batten_drawing *drawing = plan->drawing;
    for (size_t i = 0; i < drawing->shapes.count; i++)
        made->outlines[drawing->shapes.items[i].outline].uses++;
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        linked_outline *outline = &made->outlines[shape->outline];
        const double slack = greater(gap, UNSEEN_SPIKE) / matrix_stretch(shape->transform);
        const join_choice choice =
            link_choose_join(&outline->path, shape_style(drawing, shape), slack,
                             outline->joints.items, outline->joints.count);
        outline->join = choice.join;
        if (!all && !choice.alters_corners && outline->uses == 1)
            continue;
        for (size_t k = 0; k < outline->joints.count; k++)
            if (outline->joints.items[k].misfit)
                link_cut(plan, outline->joints.items[k].end, BAR_SPIKE);
    }
}

static bool cut_upset_boxes(link_plan *plan, const linked_drawing *made, double gap, bool all)
{
    if (!box_guard_applies(plan->drawing))
        return true;
    proposed_outline *proposals = memory_zeroed(made->count, sizeof *proposals);
    for (size_t i = 0; proposals && i < made->count; i++)
        proposals[i].path = made->outlines[i].touched ? &made->outlines[i].path : NULL;
    const bool sound = proposals && box_guard_check(plan->drawing, gap, all, proposals);
    for (uint32_t end = 0; sound && end < 2 * plan->pieces.count; end++)
        if (proposals[link_shape_at(plan, end)->outline].upsets)
            link_cut(plan, end, BAR_BOX);
    free(proposals);
    return sound;
}

/* Writes the strokes, and again for as long as what was written shows links that must be cut. */
static batten_status write_strokes(batten_context *context, link_plan *plan, double gap,
                                   batten_link_scope scope, linked_drawing *made)
{
    const tally *open = plan->left_open;
    for (int round = 0;; round++) {
        /* Nothing is painted between consecutive pieces. */
        if (scope == BATTEN_LINK_NEAREST && !link_keep_order(plan))
            return context_no_memory(context);
        const batten_status status = link_write(context, plan, scope == BATTEN_LINK_NEAREST, made);
        if (status != BATTEN_OK)
            return status;
        const size_t cuts = open[BAR_SPIKE].count + open[BAR_BOX].count;
        cut_spikes(plan, made, gap, round >= LAST_ROUND);
        if (!cut_upset_boxes(plan, made, gap, round >= LAST_ROUND))
            return context_no_memory(context);
        if (open[BAR_SPIKE].count + open[BAR_BOX].count == cuts)
            return BATTEN_OK;
        linked_drawing_fini(made);
    }
}

static void warn_of_links(batten_context *context, const link_plan *plan, tally repainted)
{
    static const char *const REASONS[BAR_KINDS] = {
        [BAR_MARKED] = "a piece has markers or an animation of its own",
        [BAR_DASHED] = "the dashes would move",
        [BAR_FILLED] = "the fill would change",
        [BAR_PAINT_MOVES] = "the gradient or pattern lies differently on each piece",
        [BAR_ORDER] = "a piece would pass over or under something that is painted between them",
        [BAR_SPIKE] = "the join would stand out from the caps; give the strokes round joins",
        [BAR_BOX] = "what is laid out on a thin bounding box would shift or vanish"};
    for (size_t why = BAR_MARKED; why < BAR_KINDS; why++) {
        const tally open = plan->left_open[why];
        if (open.count)
            context_warn(context, open.first_line, "%zu gap%s left open because %s", open.count,
                         plural(open.count), REASONS[why]);
    }
    if (repainted.count)
        context_warn(
            context, repainted.first_line,
            "%zu linked stroke%s had pieces of varying width or shade, and got one of each",
            repainted.count, plural(repainted.count));
}

/* Makes sure that adopt() cannot fail, and warns of clones. */
static batten_status prepare_to_adopt(batten_context *context, batten_drawing *drawing,
                                      const linked_drawing *made, link_record *record)
{
    proposed_outline *changes = memory_zeroed(made->count, sizeof *changes);
    size_t count = 0, hosts = 0;
    for (size_t i = 0; changes && i < made->count; i++) {
        changes[i].path = made->outlines[i].touched ? &made->outlines[i].path : NULL;
        count += made->outlines[i].touched;
        hosts += made->outlines[i].joints.count > 0;
    }
    const bool ready = changes && ARRAY_RESERVE(&record->replaced, count) &&
                       ARRAY_RESERVE(&drawing->styles, drawing->styles.count + hosts);
    if (ready)
        edit_warn_of_clones(context, drawing, changes);
    free(changes);
    return ready ? BATTEN_OK : context_no_memory(context);
}

/* Only a fill that showed nowhere can be on a linked stroke, and now it would show. */
static void restyle(batten_drawing *drawing, drawing_shape *shape, line_join join)
{
    drawing_style style = *shape_style(drawing, shape);
    if (style.join == join && !style_has_fill(&style))
        return;
    style.join = join;
    style.fill.alpha = 0;
    drawing_restyle(drawing, shape, &style);
}

static void adopt(batten_drawing *drawing, linked_drawing *made, link_record *record)
{
    for (uint32_t i = 0; i < made->count; i++) {
        drawing_outline *outline = &drawing->outlines.items[i];
        if (!made->outlines[i].touched)
            continue;
        record->replaced.items[record->replaced.count++] = (replaced_outline){*outline, i};
        outline->path = made->outlines[i].path;
        made->outlines[i].path = (batten_path){0};
        outline->error = made->outlines[i].error;
        outline->changed = true;
        outline->smoothed_rounding = 0;
        outline->kind = OUTLINE_FREEFORM; /* a line element that took in others is a stroke now */
    }
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const linked_outline *outline = &made->outlines[drawing->shapes.items[i].outline];
        if (outline->joints.count && outline->uses == 1)
            restyle(drawing, &drawing->shapes.items[i], outline->join);
    }
}

double link_widest_gap(piece_list pieces)
{
    double widest = 0;
    for (uint32_t end = 0; end < 2 * pieces.count; end++)
        if (pieces_partner(pieces, end) != NO_INDEX)
            widest = greater(widest, pieces_distance(pieces, end, pieces_partner(pieces, end)));
    return widest;
}

batten_status link_drawing(batten_context *context, batten_drawing *drawing, double gap,
                           batten_link_scope scope, link_record *record)
{
    batten_status status = link_check_gap(context, gap);
    if (status != BATTEN_OK)
        return status;
    if (scope != BATTEN_LINK_CONSECUTIVE && scope != BATTEN_LINK_NEAREST)
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0, "there is no such scope of linking");
    link_plan plan = {.drawing = drawing};
    linked_drawing made = {0};
    if (link_gather(drawing, gap,
                    scope == BATTEN_LINK_CONSECUTIVE ? GATHER_BY_PRESSURE : GATHER_ALIKE,
                    &plan.pieces, &plan.sources) &&
        pieces_match(plan.pieces, link_rule(gap, scope))) {
        cut_barred_pieces(&plan);
        status = write_strokes(context, &plan, gap, scope, &made);
    } else {
        status = context_no_memory(context);
    }
    if (status == BATTEN_OK)
        status = prepare_to_adopt(context, drawing, &made, record);
    if (status == BATTEN_OK) {
        warn_of_links(context, &plan, made.repainted);
        record->summary = (link_summary){made.links, link_widest_gap(plan.pieces) / 2};
        adopt(drawing, &made, record);
    }
    linked_drawing_fini(&made);
    free(plan.pieces.items);
    free(plan.sources.items);
    return status;
}

/* Gives each restyled shape the style that it was read with, or its latest. */
static void set_styles(batten_drawing *drawing, bool latest)
{
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_outline *outline = &drawing->outlines.items[drawing->shapes.items[i].outline];
        if (outline->restyled)
            drawing->shapes.items[i].style = latest ? outline->new_style : outline->old_style;
    }
}

void link_record_undo(link_record *record, batten_drawing *drawing)
{
    set_styles(drawing, false);
    for (size_t i = 0; i < record->replaced.count; i++) {
        const replaced_outline *old = &record->replaced.items[i];
        path_fini(&drawing->outlines.items[old->index].path);
        drawing->outlines.items[old->index] = old->outline;
    }
    record->replaced.count = 0;
    set_styles(drawing, true);
}

void link_record_fini(link_record *record)
{
    for (size_t i = 0; i < record->replaced.count; i++)
        path_fini(&record->replaced.items[i].outline.path);
    ARRAY_FINI(&record->replaced);
}

batten_status batten_drawing_link(batten_context *context, batten_drawing *drawing, double gap,
                                  batten_link_scope scope, size_t *links)
{
    link_record record = {0};
    const batten_status status = link_drawing(context, drawing, gap, scope, &record);
    if (status == BATTEN_OK && links)
        *links = record.summary.links;
    link_record_fini(&record);
    return status;
}
