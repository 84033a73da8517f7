/* Makes a server of the drawing for each way in which a gradient or a pattern is laid out. */
#include "svg/read/element_paint.h"

#include "svg/read/mask.h"
#include "svg/read/tree_walk.h"
#include "svg/resolve/paint_store.h"
#include "svg/resolve/resource_layout.h"
#include "svg/resolve/shape_paint.h"
#include "svg/resolve/visits.h"
#include "svg/values/transform.h"

/* From the units of the pattern's children to the tile's, whose corner is the origin. */
static matrix content_to_tile(const resource_use *use, point size)
{
    box view = box_empty();
    if (view_box_parse(resource_value(use, NAME_VIEW_BOX), &view))
        return view_box_fit(view, resource_value(use, NAME_PRESERVE_ASPECT_RATIO), size);
    const matrix units = resource_units(use, NAME_PATTERN_CONTENT_UNITS, false);
    return matrix_scaling(units.a, units.d);
}

/* A motif's unit is about a millimetre on the page, so that its arcs and its rounding are as fine
 * as any shape's. The scale is a power of 16, so that most uses share one motif. */
static double motif_scale(matrix content_to_page)
{
    const double stretch = matrix_stretch(content_to_page);
    return stretch > 1 / LIMIT_COORDINATE && stretch < LIMIT_COORDINATE
               ? exp2(4 * round(log2(stretch) / 4))
               : 0;
}

static void lay_pattern(svg_reader *reader, const resource_use *use, uint32_t content_node,
                        matrix to_page, drawing_server *server)
{
    const box region = resource_region(use, NAME_PATTERN_UNITS, (box){{0, 0}, {0, 0}});
    if (box_is_empty(region))
        return;
    const matrix content = content_to_tile(use, box_size(region));
    const matrix tile_to_user = matrix_multiply(resource_transform(use, NAME_PATTERN_TRANSFORM),
                                                matrix_translation(region.min.x, region.min.y));
    const double scale =
        motif_scale(matrix_multiply(matrix_multiply(to_page, tile_to_user), content));
    const matrix motif_to_tile = matrix_multiply(content, matrix_scaling(1 / scale, 1 / scale));
    matrix tile_to_motif;
    if (scale == 0 || !matrix_invert(motif_to_tile, &tile_to_motif))
        return;
    const box tile = matrix_apply_box(tile_to_motif, (box){{0, 0}, box_size(region)});
    if (!(box_reach(tile) <= LIMIT_COORDINATE) ||
        !(lesser(box_size(tile).x, box_size(tile).y) > 1 / LIMIT_COORDINATE) ||
        !visits_enter_resource(reader->visits, content_node))
        return;
    server->kind = SERVER_PATTERN;
    server->transform = matrix_multiply(tile_to_user, motif_to_tile);
    server->pattern = (paint_pattern){
        tile, motif_read(reader, content_node, matrix_scaling(scale, scale), use->viewport)};
    visits_leave_resource(reader->visits, content_node);
}

/* A context paint is laid out on the element that it comes from, and in that one's units. */
static uint32_t server_of(svg_reader *reader, resolved_paint paint, const svg_place *place,
                          box bounds)
{
    const svg_place *user = paint.owner ? paint.owner : place;
    paint_key key = {KEPT_SERVER, paint.server, matrix_identity(), .viewport = user->viewport};
    if (paint.by_box)
        key.bounds = paint.owner ? walk_measure(reader, user->style->node, user, BOX_FILL) : bounds;
    if (paint.owner && matrix_invert(place->transform, &key.transform))
        key.transform = matrix_multiply(key.transform, user->transform);
    const uint32_t known = paint_store_recall(reader->store, &key);
    if (known != NO_INDEX || !guard_ok(reader->guard))
        return known;

    const resource_use use = {reader->ids, reader->cascade, paint.server, key.bounds, key.viewport};
    const server_content content = paint_server_content(reader->paints->servers, paint.server);
    drawing_server server = {SERVER_BLANK, .alpha = paint.color.alpha};
    if (tree_node(reader->tree, paint.server)->name == NAME_PATTERN) {
        /* Within itself a pattern is blank, which its other users must not recall. */
        if (node_set_has(&reader->visits->open_resources, content.node))
            key.kind = KEPT_CYCLE;
        lay_pattern(reader, &use, content.node, user->transform, &server);
    } else {
        server.gradient.first_stop = content.first_stop;
        server.gradient.stop_count = content.stop_count;
        resource_lay_gradient(&use, &server);
    }
    server.transform = matrix_multiply(key.transform, server.transform);
    return paint_store_add_server(reader->store, &key, server);
}

static void add_server(svg_reader *reader, const svg_place *place, box bounds, paint_role role,
                       drawing_style *style)
{
    const inherited_style *computed = &place->style->inherited;
    const bool fills = role == ROLE_FILL;
    const svg_paint *given = fills ? &computed->fill : &computed->stroke;
    const resolved_paint paint = paint_resolve(reader->paints, given, place);
    if (!paint.approximate || !style_has_paint(style, role))
        return;
    /* Nothing can be laid out on a flat box, so there the fallback is taken. */
    const bool flat = !(box_size(bounds).x > 0 && box_size(bounds).y > 0);
    if (paint.by_box && flat && given->kind == PAINT_COLOR) {
        batten_color *color = fills ? &style->fill : &style->stroke;
        const double opacity = color->alpha / paint.color.alpha;
        *color = given->color;
        color->alpha *= opacity;
    } else {
        *(fills ? &style->fill_server : &style->stroke_server) =
            server_of(reader, paint, place, bounds);
    }
}

drawing_style element_style(svg_reader *reader, uint32_t node, uint32_t outline,
                            const svg_place *place, const box *bounds)
{
    drawing_style style = paint_style(reader->paints, node, outline, place);
    if (style.fill_server == NO_INDEX && style.stroke_server == NO_INDEX)
        return style;
    style.fill_server = style.stroke_server = NO_INDEX;
    const batten_path *path = &reader->drawing->outlines.items[outline].path;
    box own = box_empty();
    if (style.by_box)
        own = bounds ? *bounds : path_bounds(path, matrix_identity());
    add_server(reader, place, own, ROLE_FILL, &style);
    add_server(reader, place, own, ROLE_STROKE, &style);
    return style;
}
