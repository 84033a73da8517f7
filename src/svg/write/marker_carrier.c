/* Keeps markers where they were when an edit changes the vertices under them. */
#include "svg/write/marker_carrier.h"

#include "ops/edit.h"
#include "svg/write/plain_svg.h"

static bool same_vertices(const marker_vertex *old, size_t count, const vertex_list *now,
                          double slack)
{
    if (count != now->count)
        return false;
    for (size_t i = 0; i < count; i++)
        if (point_distance(old[i].at, now->items[i].at) > slack)
            return false;
    return true;
}

static bool swings_too_far(marker_vertex old, marker_vertex now, double reach, double tolerance)
{
    return reach * fabs(remainder(old.degrees - now.degrees, 360)) * RADIANS_PER_DEGREE > tolerance;
}

static bool has_marker(const svg_document *document, const source_markers *markers,
                       marker_kind kind)
{
    return document->texts.data[markers->addresses[kind]] != '\0';
}

static bool starts_elsewhere(subpath sub, marker_vertex old, double tolerance)
{
    return sub.closed && point_distance(sub.points[0], old.at) > tolerance;
}

void marker_carriers_choose(const source_markers *markers, const batten_drawing *drawing,
                            const drawing_outline *outline, bool off[MARKER_KINDS], buffer *out)
{
    const svg_document *document = drawing->document;
    const marker_vertex *old = document->vertices.items + markers->first_vertex;
    const double rounding = drawing_rounding(drawing, outline) / outline->stretch;
    /* What has become its own outline has neither the vertices nor the stroke that they follow. */
    if (outline->replaced) {
        for (size_t kind = 0; kind < MARKER_KINDS; kind++)
            off[kind] = has_marker(document, markers, (marker_kind)kind);
        return;
    }
    vertex_list now = {0};
    out->failed |= !marker_vertices_of_path(&outline->path, false, &now);
    off[MARKER_MID] =
        markers->has_mid && !same_vertices(old, markers->vertex_count, &now, rounding);
    /* An end marker turns with a smoothed curve, but not with the chords of a flattened one. */
    if (markers->carrier != NO_INDEX && outline->flattened && now.count > 1) {
        const double tolerance = rounding / LINE_ROUNDING_SHARE;
        off[MARKER_START] =
            swings_too_far(old[0], now.items[0], markers->reach[MARKER_START], tolerance);
        off[MARKER_END] = swings_too_far(old[markers->vertex_count - 1], now.items[now.count - 1],
                                         markers->reach[MARKER_END], tolerance);
    }
    /* A loop that is fitted anew may start anywhere. */
    if (markers->carrier != NO_INDEX && !outline->flattened && outline->rounding > 0) {
        const double tolerance = rounding / CURVE_ROUNDING_SHARE;
        for (subpath sub = {0}; path_next_subpath(&outline->path, &sub);) {
            if (sub.points == outline->path.points)
                off[MARKER_START] = starts_elsewhere(sub, old[0], tolerance);
            off[MARKER_END] = starts_elsewhere(sub, old[markers->vertex_count - 1], tolerance);
        }
        off[MARKER_START] &= has_marker(document, markers, MARKER_START);
        off[MARKER_END] &= has_marker(document, markers, MARKER_END);
    }
    free(now.items);
}

void marker_carriers_add(const source_markers *markers, const batten_drawing *drawing,
                         const drawing_outline *outline, const bool off[MARKER_KINDS],
                         name_prefix prefix, buffer *out)
{
    const svg_document *document = drawing->document;
    /* A carrier is too short to matter on the page, yet long enough in its own units for a renderer
     * to find its direction. Rounding turns it by about ANGLE_ERROR radians. */
    static const double LENGTH_MM = 0.1, LEAST_LENGTH = 0.01, ANGLE_ERROR = 1e-4;
    const double length = greater(LENGTH_MM / outline->stretch, LEAST_LENGTH);
    const int decimals = number_decimals_for(
        lesser(drawing_rounding(drawing, outline) / outline->stretch, length * ANGLE_ERROR));
    /* librsvg hides a marker that takes a transparent carrier's paint, as arrowheads mostly do.
     * Dashes would be a warning in a table of a flattened curve. */
    const char *hiding = outline->replaced ? "stroke-dasharray:0 1e9;stroke-dashoffset:1"
                                           : "fill-opacity:0;stroke-opacity:0";
    batten_path stub = {0};
    for (size_t i = 0; i < markers->vertex_count && markers->carrier != NO_INDEX; i++) {
        const marker_kind kind = marker_vertex_kind(i, markers->vertex_count);
        if (!off[kind])
            continue;
        const marker_vertex vertex = document->vertices.items[markers->first_vertex + i];
        const point step = matrix_apply(matrix_rotation(vertex.degrees), (point){length, 0});
        const point ends[] = {point_sub(vertex.at, step), vertex.at, point_add(vertex.at, step)};
        path_clear(&stub);
        path_add_polyline(&stub, ends + (kind == MARKER_START), 2, false);
        out->failed |= stub.status != BATTEN_OK;
        buffer_add_char(out, '<');
        buffer_add(out, prefix.text, prefix.length);
        buffer_add_text(out, "path d=\"");
        svg_add_path_data(out, &stub, matrix_identity(), decimals);
        buffer_add_format(out, "\"%s;%s;marker-%s:none;marker-%s:url(%s)\"/>",
                          document->texts.data + markers->carrier, hiding,
                          kind == MARKER_START ? "end" : "start",
                          kind == MARKER_START ? "start" : "end",
                          document->texts.data + markers->addresses[kind]);
    }
    path_fini(&stub);
}
