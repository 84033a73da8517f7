/* Finds how each outline of a drawing is painted and placed, which its lines have in common. */
#include "base/limit.h"
#include "drawing/outline_use.h"
#include "ops/ink/filled_ink.h"
#include "ops/smooth/smoothing.h"

/* In widths: a thin fill is at least the first long, and has no shake to lose if it has a point
 * only every second. */
static const double LEAST_INK_LENGTH = 3, SPARSEST_INK = 64;
/* A highlighter is about this opaque. */
static const double FAINT_ALPHA = 0.6;

static uint32_t pen_code(batten_color color)
{
    return color.alpha > 0 ? 1 + color_code(color) : 0;
}

static line_site site_of(const smoothing *job, const drawing_shape *shape, const outline_use *use)
{
    const drawing_outline *outline = &job->drawing->outlines.items[shape->outline];
    const drawing_style *style = shape_style(job->drawing, shape);
    const double finest = finest_tolerance(&outline->path) + 2 * outline->error;
    return (line_site){
        .path = &outline->path,
        .to_page = shape->transform,
        .stretch = outline->stretch,
        .error = outline->error,
        .finest = greater(finest * outline->stretch, LIMIT_TOLERANCE),
        .radius = style_has_stroke(style)
                      ? style->stroke_width / 2 * matrix_mean_scale(shape->transform)
                      : 0,
        .settings = smooth_settings_of(&job->set.options, outline->stretch),
        /* Strokes of one pen may differ in width, so the colours alone tell pens apart. */
        .pen = 31 * pen_code(style->stroke) + pen_code(style->fill),
        .source_line = outline->line,
        .is_filled = use->filled,
        .is_hidden = shape->hidden,
        .is_faint = greater(style->fill.alpha, style->stroke.alpha) < FAINT_ALPHA,
        .is_pinned = outline->pinned != NULL};
}

/* An outline that is drawn several times takes its longest mitres. */
static void find_mitres(const smoothing *job)
{
    const batten_drawing *drawing = job->drawing;
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_style *style = shape_style(drawing, &drawing->shapes.items[i]);
        corner_rule *corners = &job->set.sites[drawing->shapes.items[i].outline].settings.corners;
        if (style_has_stroke(style) && style->join == JOIN_MITER) {
            corners->mitre_width = greater(corners->mitre_width, style->stroke_width);
            corners->mitre_limit = greater(corners->mitre_limit, style->miter_limit);
        }
    }
}

/* Sets the width of a thin fill, and returns false without memory. A tolerance that its sides can
 * take by themselves needs no spine. */
static bool gauge_fill(smoothing *job, const drawing_shape *shape, line_site *site)
{
    const drawing_style *style = shape_style(job->drawing, shape);
    if (!style_has_fill(style) || (style_has_stroke(style) && !style_is_one_paint(style)))
        return true;
    const ink_gauge gauge = filled_ink_gauge(site->path);
    if (!(gauge.slenderness >= LEAST_INK_LENGTH))
        return true;
    site->fill_width = gauge.width * site->stretch + 2 * site->radius;
    const double given = job->set.options.tolerance;
    return job->drawing->outlines.items[shape->outline].marked ||
           gauge.slenderness > SPARSEST_INK * site->path->point_count ||
           !can_be_followed(site->path, gauge.width / SPARSEST_INK) ||
           (given > 0 && given <= line_side_tolerance(&job->set, site)) ||
           fills_add(&job->fills, site);
}

static bool list_sites(smoothing *job, const bool *reached, const outline_use *uses)
{
    const batten_drawing *drawing = job->drawing;
    for (size_t i = 0; i < drawing->outlines.count; i++)
        if (uses[i].count)
            job->set.sites[i] = site_of(job, &drawing->shapes.items[uses[i].largest], &uses[i]);
    find_mitres(job);
    for (size_t i = 0; i < drawing->outlines.count; i++) {
        line_site *site = &job->set.sites[i];
        if (uses[i].count && site->stretch > 0 &&
            !(line_set_add_site(&job->set, site, reached[i] ? LINE_FREE : LINE_FIXED) &&
              (!reached[i] || gauge_fill(job, &drawing->shapes.items[uses[i].largest], site))))
            return false;
    }
    return true;
}

bool smoothing_list_sites(smoothing *job, const bool *reached)
{
    outline_use *uses = drawing_find_uses(job->drawing);
    const bool sound = uses && list_sites(job, reached, uses);
    free(uses);
    return sound;
}
