/* Splits a candidate line wherever it crosses the fill's edge or a clip's, and judges each part by
 * what lies just to either side of it. So the edges inside a clip of overlapping shapes go, and one
 * that the fill shares with a clip is left to the fill. */
#include "plot/marks/clipped_fill.h"

#include "curve/flatten/flatten.h"
#include "geom/spans.h"
#include "plot/marks/linework.h"
#include "plot/plot_limits.h"

/* In slacks. A region's polygon strays by 0.2, and reaches its slack further; a probe must clear
 * both. The fill reaches further than a clip, so that where their edges are about a slack apart,
 * both are drawn rather than neither. */
static const double POLYGON_SLACKS = 0.2, FILL_SLACKS = 1.5, PROBE_SLACKS = 2;
/* In slacks. The probes of a shorter part would see the line that ends it, so it goes or stays with
 * its neighbour. */
static const double LEAST_PART_SLACKS = 4;

/* Symmetric drawings touch at halves, thirds and quarters, so a part is probed at none of those. */
static const double PROBE_SHARE = 0.47;

typedef struct {
    bool in_fill, in_clips;
} side_view;

typedef struct {
    clipped_fill fill;
    bool (*keeps)(side_view left, side_view right);
    box bounds;    /* of the fill */
    region inside; /* the fill, built when first needed */
    bool is_built;
    ARRAY(uint32_t) clips; /* all that shape what shows, each once */
    span_list kept;
    batten_path *out;
} edge_sifting;

static matrix fill_transform(clipped_fill fill)
{
    return fill.area ? matrix_identity() : matrix_multiply(fill.placement, fill.shape->transform);
}

static const batten_path *fill_path(clipped_fill fill)
{
    return fill.area ? fill.area : shape_path(fill.drawing, fill.shape);
}

static bool build_inside(edge_sifting *work)
{
    const clipped_fill fill = work->fill;
    if (work->is_built)
        return work->out->status == BATTEN_OK;
    work->is_built = true;
    const batten_flatten_options options = {.tolerance = POLYGON_SLACKS * fill.slack};
    batten_path placed = {0}, polygon = {0};
    path_add_mapped(&placed, fill_path(fill), fill_transform(fill));
    path_fail(&polygon, placed.status);
    if (!(flatten_estimate(&placed, &options) <= LIMIT_STROKES))
        path_fail(&polygon, BATTEN_ERROR_LIMIT);
    flatten_path(&placed, &options, &polygon);
    path_fail(work->out, polygon.status);
    work->inside.slack = FILL_SLACKS * fill.slack;
    region_add_part(
        &work->inside, &polygon,
        (region_part){fill.area ? FILL_NONZERO : shape_style(fill.drawing, fill.shape)->rule,
                      NULL});
    if (!region_build(&work->inside))
        path_fail(work->out, BATTEN_ERROR_MEMORY);
    path_fini(&placed);
    path_fini(&polygon);
    return work->out->status == BATTEN_OK;
}

/*     for (uint32_t group = shape->group; (clip = next_clip(fill, &group)) != NO_INDEX;) */
static uint32_t next_clip(clipped_fill fill, uint32_t *group)
{
    uint32_t clip = NO_INDEX;
    for (; *group != NO_INDEX && clip == NO_INDEX;
         *group = fill.drawing->groups.items[*group].parent)
        clip = fill.drawing->groups.items[*group].clip;
    return clip;
}

static side_view view_from(const edge_sifting *work, point p)
{
    const clipped_fill fill = work->fill;
    side_view view = {region_contains(&work->inside, p, fill.search), true};
    for (uint32_t group = fill.shape->group, clip = 0;
         view.in_clips && (clip = next_clip(fill, &group)) != NO_INDEX;)
        view.in_clips = region_contains(clip_set_region(fill.clips, clip), p, fill.search);
    return view;
}

static bool keeps_part(const edge_sifting *work, cubic curve, span part)
{
    const cubic rest = cubic_part(curve, part.from + PROBE_SHARE * (part.to - part.from), part.to);
    const point aside = point_scale(point_perpendicular(point_unit(cubic_start_direction(rest))),
                                    PROBE_SLACKS * work->fill.slack);
    return work->keeps(view_from(work, point_add(rest.p[0], aside)),
                       view_from(work, point_sub(rest.p[0], aside)));
}

static bool is_short(const edge_sifting *work, cubic curve, span part)
{
    return rough_length(curve, part.from, part.to) < LEAST_PART_SLACKS * work->fill.slack;
}

static void sift_segment(edge_sifting *work, const segment *seg, double index)
{
    const clipped_fill fill = work->fill;
    region_search *search = fill.search;
    search->times.count = 0;
    region_find_crossings(&work->inside, seg, search);
    for (uint32_t group = fill.shape->group, clip = 0;
         (clip = next_clip(fill, &group)) != NO_INDEX;)
        region_find_crossings(clip_set_region(fill.clips, clip), seg, search);
    const size_t count = search->times.count;
    region_sort_crossings(search);
    span part = {0, 0};
    for (size_t i = 0; i <= count; i++) {
        part.to = i < count ? search->times.items[i] : 1;
        if (i < count &&
            (is_short(work, seg->curve, part) || is_short(work, seg->curve, (span){part.to, 1})))
            continue;
        if (keeps_part(work, seg->curve, part))
            spans_add(&work->kept, index + part.from, index + part.to);
        part.from = part.to;
    }
}

static void sift_subpath(edge_sifting *work, subpath sub)
{
    region_search *search = work->fill.search;
    const span_list *kept = &work->kept;
    double index = 0;
    for (segment seg = {0};
         subpath_next_segment(sub, &seg) && ++search->steps <= search->most_steps;) {
        if (point_is_zero(cubic_start_direction(seg.curve))) {
            if (kept->spans.count && kept->spans.items[kept->spans.count - 1].to == index)
                spans_add(&work->kept, index, index + 1);
        } else if (box_overlaps(cubic_hull(seg.curve), work->bounds) && build_inside(work)) {
            sift_segment(work, &seg, index);
        }
        index++;
    }
    spans_cut(&work->kept, sub, work->out);
}

static edge_sifting sifting_for(clipped_fill fill, bool (*keeps)(side_view, side_view),
                                batten_path *out)
{
    const box hull = path_hull(fill_path(fill));
    return (edge_sifting){.fill = fill,
                          .keeps = keeps,
                          .bounds =
                              box_grow(matrix_apply_box(fill_transform(fill), hull), fill.slack),
                          .out = out};
}

static void sifting_fini(edge_sifting *work)
{
    if (work->fill.search->failed)
        path_fail(work->out, BATTEN_ERROR_MEMORY);
    region_fini(&work->inside);
    ARRAY_FINI(&work->clips);
    ARRAY_FINI(&work->kept.spans);
}

/* ---- The fill's own outline ---- */

static bool is_not_touching(side_view left, side_view right)
{
    return left.in_fill == right.in_fill || (left.in_fill ? left : right).in_clips;
}

void clipped_fill_trim(clipped_fill fill, const batten_path *outline, batten_path *out)
{
    edge_sifting work = sifting_for(fill, is_not_touching, out);
    path_fail(out, outline->status);
    for (subpath sub = {0}; out->status == BATTEN_OK && path_next_subpath(outline, &sub);)
        sift_subpath(&work, sub);
    sifting_fini(&work);
}

/* ---- The clips' edges ---- */

static bool ends_the_fill(side_view left, side_view right)
{
    return left.in_fill && right.in_fill && left.in_clips != right.in_clips;
}

static void list_clip(edge_sifting *work, uint32_t clip)
{
    if (clip == NO_INDEX)
        return;
    clip = work->fill.clips->region_of[clip];
    work->fill.search->steps += work->clips.count;
    for (size_t i = 0; i < work->clips.count; i++)
        if (work->clips.items[i] == clip)
            return;
    if (!ARRAY_PUSH(&work->clips, clip))
        path_fail(work->out, BATTEN_ERROR_MEMORY);
}

/* It recurses as deep as the region's tree. */
static bool edge_may_meet(const region *area, size_t node, box bounds)
{
    return box_overlaps(area->nodes[node].bounds, bounds) &&
           (node >= area->first_leaf || edge_may_meet(area, 2 * node, bounds) ||
            edge_may_meet(area, 2 * node + 1, bounds));
}

/* Returns the part's error. */
static double sift_clip_part(edge_sifting *work, const drawing_clip_part *part)
{
    const drawing_outline *outline = &work->fill.drawing->outlines.items[part->outline];
    const matrix transform = matrix_multiply(work->fill.placement, part->transform);
    const size_t before = work->out->verb_count;
    batten_path ring = {0};
    for (subpath sub = {0};
         work->out->status == BATTEN_OK && path_next_subpath(&outline->path, &sub);) {
        if (!subpath_has_area(sub))
            continue;
        path_clear(&ring);
        path_add_subpath(&ring, sub);
        path_close(&ring);
        path_transform(&ring, transform);
        path_fail(work->out, ring.status);
        subpath closed = {0};
        if (ring.status == BATTEN_OK && path_next_subpath(&ring, &closed))
            sift_subpath(work, closed);
    }
    path_fini(&ring);
    return work->out->verb_count > before ? outline->error * matrix_stretch(transform) : 0;
}

double clipped_fill_edge(clipped_fill fill, batten_path *out)
{
    edge_sifting work = sifting_for(fill, ends_the_fill, out);
    double error = 0;
    for (uint32_t group = fill.shape->group, clip = 0;
         (clip = next_clip(fill, &group)) != NO_INDEX;)
        list_clip(&work, clip);
    for (size_t i = 0; i < work.clips.count && fill.search->steps <= fill.search->most_steps; i++) {
        const drawing_clip *clip = &fill.drawing->clips.items[work.clips.items[i]];
        const region *area = clip_set_region(fill.clips, work.clips.items[i]);
        const bool is_near = area->nodes && edge_may_meet(area, 1, work.bounds);
        list_clip(&work, clip->within);
        for (size_t k = 0; k < clip->part_count && (is_near || area->cuts.count); k++) {
            const drawing_clip_part *part = &fill.drawing->clip_parts.items[clip->first_part + k];
            list_clip(&work, part->clip);
            error = greater(error, is_near ? sift_clip_part(&work, part) : 0);
        }
    }
    /* Two clips, or two parts of one, may end the fill along the same line. */
    if (path_subpath_count(out) > 1)
        path_drop_repeats(out, fill.slack);
    sifting_fini(&work);
    return error;
}
