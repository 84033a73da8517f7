/* Paints a mask in polygons: white adds its area, and black takes its area away. */
#include "ops/shown/mask_clips.h"

#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "base/limit.h"
#include "ops/shown/painted_area.h"
#include "ops/shown/shape_view.h"

/* Paints of one kind that follow each other are united at once. */
typedef struct {
    const batten_drawing *drawing;
    double accuracy;
    clip_areas clips;
    batten_path shown, run; /* the first keeps any error */
    bool is_run_white;
    size_t points; /* that have been united, in all */
} mask_painting;

static bool is_plain_paint(const drawing_mask *mask, batten_color color, uint32_t server)
{
    return server == NO_INDEX && color.alpha >= 1 &&
           (mask->by_alpha || color_code(color) == 0 || color_code(color) == 0xFFFFFF);
}

static bool is_plain_shape(const batten_drawing *drawing, const drawing_mask *mask,
                           const drawing_shape *shape)
{
    const drawing_style *style = shape_style(drawing, shape);
    const omitted_kind stands_for = drawing->outlines.items[shape->outline].stands_for;
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent) {
        const drawing_group *group = &drawing->groups.items[i];
        if (group->opacity < 1 || group->mask != NO_INDEX || group->blend != BLEND_NORMAL ||
            (group->effect != NO_INDEX && drawing->effects.items[group->effect].filters))
            return false;
    }
    if (stands_for != OMITTED_NOTHING)
        return stands_for == OMITTED_TEXT && drawing->text != BATTEN_TEXT_SKIP;
    return (!style_has_fill(style) || is_plain_paint(mask, style->fill, style->fill_server)) &&
           (!style_has_stroke(style) || is_plain_paint(mask, style->stroke, style->stroke_server));
}

static bool is_plain_mask(const batten_drawing *drawing, const drawing_mask *mask)
{
    const drawing_shape *shapes = motif_shapes(drawing, mask->motif);
    for (size_t i = 0; i < drawing->motifs.items[mask->motif].shape_count; i++)
        if (!shapes[i].hidden && !is_plain_shape(drawing, mask, &shapes[i]))
            return false;
    return true;
}

/* Replaces polygons by the edge of what they cover. */
static void resolve(mask_painting *work, batten_path *polygons, cover_rule rule)
{
    batten_path edge = {0};
    work->points += polygons->point_count;
    path_fail(polygons, work->points > LIMIT_SEGMENTS ? BATTEN_ERROR_LIMIT : BATTEN_OK);
    path_fail(&edge, polygons->status);
    if (edge.status == BATTEN_OK)
        fill_edge(polygons, rule, EDGE_GRID_SHARE * work->accuracy, &edge);
    path_fini(polygons);
    *polygons = edge;
}

static void finish_run(mask_painting *work)
{
    resolve(work, &work->run, COVER_POSITIVE);
    if (!work->is_run_white)
        polygons_reverse(&work->run);
    path_add_path(&work->shown, &work->run);
    resolve(work, &work->shown, COVER_POSITIVE);
    path_clear(&work->run);
}

static void paint(mask_painting *work, const drawing_shape *shape, paint_role role, bool by_alpha)
{
    const batten_drawing *drawing = work->drawing;
    const drawing_style *style = shape_style(drawing, shape);
    const bool is_white = by_alpha || color_code(style_color(style, role));
    batten_path area = {0};
    if (is_white != work->is_run_white)
        finish_run(work);
    work->is_run_white = is_white;
    shape_add_area(drawing, shape, role, 0, work->accuracy, &area);
    if (clip_areas_prepare(&work->clips, shape))
        clip_areas_cut(&work->clips, shape, &area);
    else
        path_fail(&area, BATTEN_ERROR_MEMORY);
    path_add_path(&work->run, &area);
    path_fini(&area);
}

static void paint_mask(mask_painting *work, const drawing_mask *mask)
{
    const batten_drawing *drawing = work->drawing;
    const drawing_shape *shapes = motif_shapes(drawing, mask->motif);
    for (size_t i = 0; i < drawing->motifs.items[mask->motif].shape_count; i++) {
        const drawing_style *style = shape_style(drawing, &shapes[i]);
        for (size_t k = 0; k < 2 && !shapes[i].hidden && work->shown.status == BATTEN_OK; k++) {
            const paint_role role = style_role_in_turn(style, k);
            if (style_has_paint(style, role))
                paint(work, &shapes[i], role, mask->by_alpha);
        }
    }
    finish_run(work);
    path_add_box(&work->run, (box){{0, 0}, {1, 1}});
    path_transform(&work->run, mask->region);
    resolve(work, &work->run, COVER_NONZERO);
    area_intersect(&work->shown, &work->run, work->accuracy);
    path_clear(&work->run);
    clip_areas_fini(&work->clips); /* before the drawing gets more clips */
}

/* Sets *part to a new part of a clip. */
static batten_status add_mask_part(mask_painting *work, batten_drawing *drawing,
                                   const drawing_mask *mask, double tolerance, uint32_t *part)
{
    batten_path curves = {0};
    smoother fitter = {0};
    path_clear(&work->shown);
    paint_mask(work, mask);
    edge_fit(&fitter, &work->shown, tolerance, &curves);
    smoother_fini(&fitter);
    const batten_status status = curves.status;
    const uint32_t outline = drawing_add_outline(drawing, &curves);
    *part = (uint32_t)drawing->clip_parts.count;
    if (outline == NO_INDEX ||
        !ARRAY_PUSH(&drawing->clip_parts,
                    (drawing_clip_part){matrix_identity(), outline, NO_INDEX, FILL_NONZERO}))
        return status == BATTEN_OK ? BATTEN_ERROR_MEMORY : status;
    drawing->outlines.items[outline].kind = OUTLINE_FIXED;
    drawing->outlines.items[outline].error = tolerance;
    return status;
}

static bool is_plain_chain(const batten_drawing *drawing, uint32_t mask)
{
    for (; mask != NO_INDEX; mask = drawing->masks.items[mask].within)
        if (!is_plain_mask(drawing, &drawing->masks.items[mask]))
            return false;
    return true;
}

bool shape_has_plain_mask(const batten_drawing *drawing, const drawing_shape *shape)
{
    for (uint32_t i = shape->group; i != NO_INDEX; i = drawing->groups.items[i].parent)
        if (drawing->groups.items[i].mask != NO_INDEX &&
            is_plain_chain(drawing, drawing->groups.items[i].mask))
            return true;
    return false;
}

/* `parts` has for each mask its part of a clip plus 1, once it has one. */
static batten_status convert_group(mask_painting *work, batten_drawing *drawing,
                                   drawing_group *group, double tolerance, uint32_t *parts)
{
    for (; group->mask != NO_INDEX; group->mask = drawing->masks.items[group->mask].within) {
        uint32_t part = parts[group->mask] - 1;
        const batten_status status =
            part == NO_INDEX
                ? add_mask_part(work, drawing, &drawing->masks.items[group->mask], tolerance, &part)
                : BATTEN_OK;
        if (status != BATTEN_OK)
            return status;
        parts[group->mask] = part + 1;
        if (!ARRAY_PUSH(&drawing->clips, (drawing_clip){part, 1, group->clip}))
            return BATTEN_ERROR_MEMORY;
        group->clip = (uint32_t)drawing->clips.count - 1;
    }
    drawing->effects.items[group->effect].masks = false;
    return BATTEN_OK;
}

batten_status masks_to_clips(batten_context *context, batten_drawing *drawing, double tolerance)
{
    const double accuracy = EDGE_POLYGON_SHARE * tolerance;
    mask_painting work = {drawing, accuracy, .clips = {drawing, .accuracy = accuracy}};
    uint32_t *parts = memory_zeroed(drawing->masks.count, sizeof *parts);
    bool *is_seen = memory_zeroed(drawing->groups.count, sizeof *is_seen);
    batten_status status = parts && is_seen ? BATTEN_OK : BATTEN_ERROR_MEMORY;
    for (size_t i = 0; parts && is_seen && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        for (uint32_t k = shape_is_plotted(drawing, shape) ? shape->group : NO_INDEX;
             k != NO_INDEX && !is_seen[k] && status == BATTEN_OK;
             k = drawing->groups.items[k].parent) {
            drawing_group *group = &drawing->groups.items[k];
            is_seen[k] = true;
            if (group->mask != NO_INDEX && is_plain_chain(drawing, group->mask))
                status = convert_group(&work, drawing, group, tolerance, parts);
        }
    }
    free(parts);
    free(is_seen);
    path_fini(&work.shown);
    path_fini(&work.run);
    return path_error(context, status, 0);
}
