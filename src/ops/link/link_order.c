/* A linked stroke is painted all at once, where its host was. So each piece has a span of positions
 * in the painting order, between the nearest shapes below and above it whose paint differs and may
 * touch it, and the host must lie in the spans of all. Touching is judged by the boxes of segments.
 */
#include "geom/search/box_tree.h"
#include "ops/link/link.h"

/* How many boxes may meet, and more for each box. Beyond that pieces stay where they are, so that a
 * heap of them takes about a second. */
enum { MOST_MEETINGS = 10000000, MEETINGS_PER_BOX = 32 };

/* Indexes of shapes, both included. */
typedef struct {
    uint32_t low, high;
} order_span;

typedef struct {
    uint32_t filter; /* the nearest group above it that filters or blends, or NO_INDEX */
    uint32_t run;    /* shapes of one run may be painted in any order */
    /* No piece passes what has no known bounds: text, an image, or the edge of a filtered group. */
    order_span between_walls;
} shape_layering;

typedef struct {
    uint32_t shape, piece; /* NO_INDEX if it is no piece */
} box_owner;

typedef struct {
    link_plan *plan;
    shape_layering *shapes;
    order_span *spans; /* by piece */
    box_tree tree;     /* built when it is first needed */
    ARRAY(box_owner) owners;
    uint32_t asking; /* the piece whose span is being found */
    size_t meetings;
} ordering;

static bool has_ink(const drawing_style *style)
{
    return style_has_fill(style) || style_has_stroke(style);
}

static bool same_hue(batten_color a, batten_color b)
{
    return a.red == b.red && a.green == b.green && a.blue == b.blue;
}

/* Whether all of a shape's ink has the paint of the other's stroke, whatever their opacities. */
static bool commutes(const batten_drawing *drawing, const drawing_shape *shape,
                     const drawing_shape *stroked)
{
    const drawing_style *style = shape_style(drawing, shape), *pen = shape_style(drawing, stroked);
    if (style_has_fill(style) &&
        (style->fill_server != NO_INDEX || pen->stroke_server != NO_INDEX ||
         !same_hue(style->fill, pen->stroke)))
        return false;
    return !style_has_stroke(style) ||
           (same_hue(style->stroke, pen->stroke) && style->stroke_server == pen->stroke_server &&
            (pen->stroke_server == NO_INDEX ||
             (!style->by_box && !pen->by_box &&
              matrix_equal(shape->transform, stroked->transform))));
}

static void find_runs_and_walls(ordering *work)
{
    const batten_drawing *drawing = work->plan->drawing;
    const drawing_shape *shapes = drawing->shapes.items, *inked = NULL;
    for (uint32_t i = 0, run = 0, low = 0; i < drawing->shapes.count; i++) {
        const uint32_t filter = drawing_filter_group(drawing, shapes[i].group);
        if (drawing->outlines.items[shapes[i].outline].stands_for != OMITTED_NOTHING ||
            (i && filter != work->shapes[i - 1].filter)) {
            low = i;
            run++;
        }
        if (has_ink(shape_style(drawing, &shapes[i]))) {
            run += inked &&
                   !(commutes(drawing, &shapes[i], inked) && commutes(drawing, inked, &shapes[i]));
            inked = &shapes[i];
        }
        work->shapes[i] = (shape_layering){filter, run, {low, i}};
    }
    for (size_t i = drawing->shapes.count; i-- > 1;)
        if (work->shapes[i].between_walls.low < i)
            work->shapes[i - 1].between_walls.high = work->shapes[i].between_walls.high;
}

static box ink_of_segment(const batten_drawing *drawing, const drawing_shape *shape, cubic curve)
{
    const drawing_style *style = shape_style(drawing, shape);
    /* A square cap's corner, or the mitre of a right angle. */
    const double reach = style_has_stroke(style) ? sqrt(2) * style->stroke_width / 2 : 0;
    box hull = box_empty();
    for (size_t i = 0; i < 4; i++)
        hull = box_include(hull, matrix_apply(shape->transform, curve.p[i]));
    return box_grow(hull, reach * matrix_stretch(shape->transform));
}

static void add_box(ordering *work, box bounds, box_owner owner)
{
    box_tree_add(&work->tree, bounds);
    work->tree.failed |= !ARRAY_PUSH(&work->owners, owner);
}

static bool index_ink(ordering *work)
{
    const batten_drawing *drawing = work->plan->drawing;
    const source_list sources = work->plan->sources;
    for (uint32_t i = 0, piece = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const drawing_style *style = shape_style(drawing, shape);
        if (style_has_fill(style))
            add_box(work, path_bounds(shape_path(drawing, shape), shape->transform),
                    (box_owner){i, NO_INDEX});
        for (subpath sub = {0}; path_next_subpath(shape_path(drawing, shape), &sub);) {
            const bool is_piece = piece < sources.count && sources.items[piece].shape == i &&
                                  sources.items[piece].sub.points == sub.points;
            for (segment seg = {0}; style_has_stroke(style) && subpath_next_segment(sub, &seg);)
                add_box(work, ink_of_segment(drawing, shape, seg.curve),
                        (box_owner){i, is_piece ? piece : NO_INDEX});
            piece += is_piece;
        }
    }
    return box_tree_build(&work->tree);
}

static bool narrow_span(void *state, uint32_t index)
{
    ordering *work = state;
    const batten_drawing *drawing = work->plan->drawing;
    const link_source *sources = work->plan->sources.items;
    const box_owner owner = work->owners.items[index];
    const bool has_moved = owner.piece != NO_INDEX && sources[owner.piece].host != NO_INDEX;
    const uint32_t own = sources[work->asking].shape;
    const uint32_t other = has_moved ? sources[sources[owner.piece].host].shape : owner.shape;
    order_span *span = &work->spans[work->asking];
    if (other != own && other >= span->low && other <= span->high &&
        !commutes(drawing, &drawing->shapes.items[other], &drawing->shapes.items[own])) {
        if (other < own)
            span->low = other + 1;
        else
            span->high = other - 1;
    }
    return ++work->meetings < MOST_MEETINGS + MEETINGS_PER_BOX * work->owners.count;
}

static void find_span(ordering *work, uint32_t piece)
{
    const link_source *source = &work->plan->sources.items[piece];
    const drawing_shape *shape = link_shape_at(work->plan, 2 * piece);
    work->asking = piece;
    work->spans[piece] = work->shapes[source->shape].between_walls;
    for (segment seg = {0}; subpath_next_segment(source->sub, &seg);)
        if (!box_tree_visit(&work->tree, ink_of_segment(work->plan->drawing, shape, seg.curve),
                            narrow_span, work))
            work->spans[piece] = (order_span){source->shape, source->shape};
}

static order_span overlap_of(order_span a, order_span b)
{
    return (order_span){a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
}

static bool lies_in(const ordering *work, uint32_t piece, order_span span)
{
    const uint32_t shape = work->plan->sources.items[piece].shape;
    return shape >= span.low && shape <= span.high;
}

/* Gives a whole stroke the first host that suits all its pieces, if there is one. */
static bool settle(ordering *work, uint32_t entry)
{
    const piece_list pieces = work->plan->pieces;
    order_span shared = {0, NO_INDEX};
    for (uint32_t end = entry; end != NO_INDEX; end = pieces_next(pieces, entry, end))
        shared = overlap_of(shared, work->spans[end / 2]);
    uint32_t host = NO_INDEX;
    for (uint32_t end = entry; end != NO_INDEX; end = pieces_next(pieces, entry, end))
        if (end / 2 < host && lies_in(work, end / 2, shared))
            host = end / 2;
    for (uint32_t end = entry; end != NO_INDEX; end = pieces_next(pieces, entry, end))
        work->plan->sources.items[end / 2].host = host;
    return host != NO_INDEX;
}

/* Goes along the stroke, and cuts it before each piece that would leave it without a host. */
static void cut_and_settle(ordering *work, uint32_t entry)
{
    link_cut(work->plan, entry, BAR_ORDER);
    uint32_t host = entry / 2;
    order_span shared = work->spans[host];
    for (uint32_t end = entry; (end = pieces_partner(work->plan->pieces, end ^ 1)) != NO_INDEX;) {
        shared = overlap_of(shared, work->spans[end / 2]);
        if (lies_in(work, host, shared))
            continue;
        host = end / 2;
        if (!lies_in(work, host, shared)) {
            link_cut(work->plan, end, BAR_ORDER);
            settle(work, entry);
            entry = end;
            shared = work->spans[host];
        }
    }
    settle(work, entry);
}

static bool place_stroke(ordering *work, uint32_t entry)
{
    const piece_list pieces = work->plan->pieces;
    const link_source *sources = work->plan->sources.items;
    bool in_one_run = true;
    for (uint32_t end = entry; end != NO_INDEX; end = pieces_next(pieces, entry, end)) {
        in_one_run &=
            work->shapes[sources[end / 2].shape].run == work->shapes[sources[entry / 2].shape].run;
        work->spans[end / 2] = (order_span){0, NO_INDEX};
    }
    if (!in_one_run && !work->tree.nodes && !index_ink(work))
        return false;
    for (uint32_t end = entry; !in_one_run && end != NO_INDEX;
         end = pieces_next(pieces, entry, end))
        find_span(work, end / 2);
    if (!settle(work, entry))
        cut_and_settle(work, entry);
    return true;
}

bool link_keep_order(link_plan *plan)
{
    ordering work = {.plan = plan,
                     .shapes = memory_zeroed(plan->drawing->shapes.count, sizeof *work.shapes),
                     .spans = memory_zeroed(plan->pieces.count, sizeof *work.spans)};
    bool sound = work.shapes && work.spans;
    if (sound)
        find_runs_and_walls(&work);
    for (size_t i = 0; i < plan->sources.count; i++)
        plan->sources.items[i].host = NO_INDEX;
    for (uint32_t i = 0; sound && i < plan->pieces.count; i++)
        if (plan->sources.items[i].host == NO_INDEX && piece_is_linked(&plan->pieces.items[i]))
            sound = place_stroke(&work, pieces_entry(plan->pieces, i));
    box_tree_fini(&work.tree);
    free(work.owners.items);
    free(work.shapes);
    free(work.spans);
    return sound;
}
