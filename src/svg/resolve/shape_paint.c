/* Resolves a computed style into the drawing's colours, stroke width and dashes. */
#include "svg/resolve/shape_paint.h"

#include "svg/values/scan.h"

resolved_paint paint_resolve(paint_resolver *paints, const svg_paint *paint, const svg_place *place)
{
    resolved_paint resolved = {0};
    const uint32_t server = ids_find(paints->ids, paint->server);
    if (server != NO_INDEX && paint_server_color(paints->servers, server, &resolved))
        return resolved;
    switch (paint->kind) {
    case PAINT_COLOR:
        return (resolved_paint){.color = paint->color};
    case PAINT_CURRENT_COLOR:
        return (resolved_paint){.color = place->style->inherited.color};
    case PAINT_CONTEXT_FILL:
        return place->context_fill;
    case PAINT_CONTEXT_STROKE:
        return place->context_stroke;
    default:
        return resolved;
    }
}

static resolved_paint context_paint(paint_resolver *paints, const svg_paint *paint,
                                    const svg_place *owner)
{
    resolved_paint resolved = paint_resolve(paints, paint, owner);
    resolved.owner = resolved.owner ? resolved.owner : owner;
    return resolved;
}

void paint_make_context(paint_resolver *paints, const svg_place *owner, svg_place *inside)
{
    inside->context_fill = context_paint(paints, &owner->style->inherited.fill, owner);
    inside->context_stroke = context_paint(paints, &owner->style->inherited.stroke, owner);
}

double paint_stroke_width(const svg_place *place)
{
    return greater(length_resolve(place->style->inherited.stroke_width, mean_side(place->viewport)),
                   0);
}

double paint_stroke_scale(const paint_resolver *paints, const svg_place *place)
{
    /* The model has one width for a stroke, so under an uneven scale this is the mean. */
    return place->style->own.unscaled_stroke
               ? length_mm_per_px(&paints->cascade->units) / matrix_mean_scale(place->transform)
               : 1;
}

/* pathLength says how long the author takes the path to be, and dashes are measured by that. */
static double dash_scale(paint_resolver *paints, uint32_t node, uint32_t outline)
{
    const char *at = tree_value(paints->tree, node, NAME_PATH_LENGTH);
    double stated = 0;
    if (!at || !read_bounded(skip_space(at), &stated) || !(stated > 0))
        return 1;
    return outline_store_length(paints->outlines, outline) / stated;
}

static void add_dashes(paint_resolver *paints, uint32_t node, const svg_place *place, double scale,
                       drawing_style *style)
{
    batten_drawing *drawing = paints->drawing;
    const inherited_style *computed = &place->style->inherited;
    const length_units units = cascade_units(paints->cascade, computed->dashes.font_size);
    const double whole = mean_side(place->viewport);
    const size_t first = drawing->dashes.count;
    double sum = 0;
    /* A list of odd length is gone through twice. */
    do {
        const char *at = computed->dashes.text;
        guard_spend(paints->guard, 4 * strlen(at));
        for (svg_length length = {0}; guard_ok(paints->guard) && scan_length(&at, &units, &length);
             scan_char(&at, ',')) {
            const double dash = greater(length_resolve(length, whole), 0) * scale;
            guard_check_memory(paints->guard, ARRAY_PUSH(&drawing->dashes, dash));
            sum += dash;
        }
    } while ((drawing->dashes.count - first) % 2 && guard_ok(paints->guard));
    const size_t count = drawing->dashes.count - first;
    const double offset = length_resolve(computed->dash_offset, whole) * scale;
    if (!guard_check_size(paints->guard, tree_line(paints->tree, node), sum) ||
        !guard_check_size(paints->guard, tree_line(paints->tree, node), offset) || !(sum > 0)) {
        drawing->dashes.count = first;
        return;
    }
    /* Sharing the last list lets equal styles be shared too. */
    const double *list = drawing->dashes.items + first;
    if (count == paints->last_dash_count && memcmp(list - count, list, count * sizeof *list) == 0)
        drawing->dashes.count = first;
    paints->last_dash_count = style->dash_count = (uint32_t)count;
    style->first_dash = (uint32_t)(drawing->dashes.count - count);
    style->dash_offset = offset;
}

drawing_style paint_style(paint_resolver *paints, uint32_t node, uint32_t outline,
                          const svg_place *place)
{
    const inherited_style *computed = &place->style->inherited;
    const resolved_paint fill = paint_resolve(paints, &computed->fill, place);
    const resolved_paint stroke = paint_resolve(paints, &computed->stroke, place);
    const double scale = paint_stroke_scale(paints, place);
    drawing_style style = {.fill = fill.color,
                           .stroke = stroke.color,
                           .fill_server = fill.approximate ? fill.server : NO_INDEX,
                           .stroke_server = stroke.approximate ? stroke.server : NO_INDEX,
                           .stroke_width = paint_stroke_width(place) * scale,
                           .miter_limit = computed->miter_limit,
                           .rule = (fill_rule)computed->fill_rule,
                           .cap = (line_cap)computed->cap,
                           .join = (line_join)computed->join};
    /* A line has no inside, so its default black fill must not make it count as visible. */
    style.fill.alpha *=
        tree_node(paints->tree, node)->name == NAME_LINE ? 0 : computed->fill_opacity;
    style.stroke.alpha *= computed->stroke_opacity;
    style.round_on_page = place->style->own.unscaled_stroke != 0;
    style.by_box =
        (fill.by_box && style_has_fill(&style)) || (stroke.by_box && style_has_stroke(&style));
    guard_check_size(paints->guard, tree_line(paints->tree, node),
                     style.stroke_width * greater(matrix_stretch(place->transform), 1));
    if (computed->dashes.text && style_has_stroke(&style))
        add_dashes(paints, node, place, scale * dash_scale(paints, node, outline), &style);
    return style;
}
