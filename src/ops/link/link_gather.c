/* Finds the subpaths that may be linked, and sorts them by where and how they are painted. */
#include "drawing/outline_use.h"
#include "ops/edit.h"
#include "ops/link/link.h"

/* How much pen pressure may change the width and the hue from one piece to the next. */
static const double PRESSURE_WIDTH_RATIO = 4, PRESSURE_HUE_STEP = 0.15;

enum { PLACE_KEYS = 4, PAINT_KEYS = PLACE_KEYS + 11 };

typedef struct {
    double key[PAINT_KEYS];
    uint32_t first_piece, piece_count;
} shape_key;

typedef struct {
    const batten_drawing *drawing;
    gather_rule rule;
    bool *reached;
    outline_use *uses;
    ARRAY(shape_key) keys;
    source_list *sources;
} gathering;

/* Six digits, so that lengths which came through different transforms compare equal. */
static double rounded(double value)
{
    int exponent = 0;
    const double mantissa = frexp(value, &exponent);
    return isfinite(value) ? ldexp(rint(mantissa * 0x1p20), exponent) : 0;
}

/* Whether it is stroked and its subpaths are single lines, so that its fill shows nowhere. */
static bool can_drop_fill(const batten_drawing *drawing, const outline_use *use)
{
    const drawing_shape *shape = &drawing->shapes.items[use->largest];
    for (subpath sub = {0}; path_next_subpath(shape_path(drawing, shape), &sub);)
        if (sub.point_count > 2)
            return false;
    return use->count == 1 && style_has_stroke(shape_style(drawing, shape));
}

static bool counts_as_filled(const gathering *work, const outline_use *use)
{
    return use->filled && !(work->rule == GATHER_TO_BEND && can_drop_fill(work->drawing, use));
}

static shape_key key_of(const gathering *work, const drawing_shape *shape)
{
    const batten_drawing *drawing = work->drawing;
    const drawing_style *style = shape_style(drawing, shape);
    const outline_use *use = &work->uses[shape->outline];
    const matrix m = shape->transform;
    matrix inverse;
    const bool alone = use->count > 1 || counts_as_filled(work, use) || style->by_box ||
                       !matrix_invert(m, &inverse);
    /* The pen's ellipse on the page is the same when these three are. */
    const double squared = style->stroke_width * style->stroke_width;
    const double across = m.a * m.a + m.c * m.c, down = m.b * m.b + m.d * m.d;
    /* To six digits, like the others. */
    const double slant = alone ? 0 : rint(1e6 * (m.a * m.b + m.c * m.d) / (across + down));
    return (shape_key){
        .key = {alone ? shape->outline : NO_INDEX, shape->layer, shape->hidden,
                drawing_acting_group(drawing, shape->group), style->stroke.red, style->stroke.green,
                style->stroke.blue, style->stroke.alpha, style->stroke_server,
                rounded(squared * across), rounded(squared * down), isfinite(slant) ? slant : 0,
                3 * style->cap + style->join, style->join == JOIN_MITER ? style->miter_limit : 0,
                style->dash_count > 0}};
}

static link_bar bar_of(const batten_drawing *drawing, const drawing_outline *outline,
                       const outline_use *use)
{
    if (outline->marked)
        return BAR_MARKED;
    if (use->dashed)
        return BAR_DASHED;
    return use->filled && !can_drop_fill(drawing, use) ? BAR_FILLED : BAR_NONE;
}

static open_piece piece_of(subpath sub, matrix transform, bool follows)
{
    return (open_piece){.ends = {matrix_apply(transform, sub.points[0]),
                                 matrix_apply(transform, subpath_last_point(sub))},
                        .size = subpath_polygon_length(sub, transform),
                        .follows = follows};
}

static bool list_pieces(gathering *work, double gap, piece_list *pieces)
{
    const batten_drawing *drawing = work->drawing;
    bool follows = false;
    for (uint32_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const drawing_outline *outline = &drawing->outlines.items[shape->outline];
        const outline_use *use = &work->uses[shape->outline];
        if (!work->reached[shape->outline] || outline->pinned || use->largest != i) {
            follows = false;
            continue;
        }
        const uint32_t first = (uint32_t)pieces->count;
        const link_bar bar = bar_of(drawing, outline, use);
        const bool is_filled = counts_as_filled(work, use);
        for (subpath sub = {0}; path_next_subpath(&outline->path, &sub);) {
            if (!subpath_is_drawn(sub))
                continue;
            const open_piece piece = piece_of(sub, shape->transform, follows);
            /* A filled subpath that comes back to its start is a whole region, not a piece. */
            follows =
                !sub.closed && !(is_filled && point_distance(piece.ends[0], piece.ends[1]) <= gap);
            if (follows && !(ARRAY_PUSH(pieces, piece) &&
                             ARRAY_PUSH(work->sources, (link_source){sub, i, 0, NO_INDEX, bar})))
                return false;
        }
        shape_key key = key_of(work, shape);
        key.first_piece = first;
        key.piece_count = (uint32_t)pieces->count - first;
        if (key.piece_count && !ARRAY_PUSH(&work->keys, key))
            return false;
    }
    return true;
}

static size_t first_difference(const shape_key *a, const shape_key *b)
{
    size_t at = 0;
    while (at < PAINT_KEYS && a->key[at] == b->key[at])
        at++;
    return at;
}

static int compare_keys(const void *first, const void *second)
{
    const shape_key *a = first, *b = second;
    const size_t at = first_difference(a, b);
    return at == PAINT_KEYS ? 0 : a->key[at] < b->key[at] ? -1 : 1;
}

static void number_paints(gathering *work, piece_list *pieces)
{
    shape_key *keys = work->keys.items;
    if (work->keys.count)
        qsort(keys, work->keys.count, sizeof *keys, compare_keys);
    uint32_t place = 0, paint = 0;
    for (size_t i = 0; i < work->keys.count; i++) {
        const size_t difference = i ? first_difference(&keys[i - 1], &keys[i]) : PAINT_KEYS;
        place += difference < PLACE_KEYS;
        paint += difference < PAINT_KEYS;
        for (size_t k = 0; k < keys[i].piece_count; k++) {
            work->sources->items[keys[i].first_piece + k].place = place;
            pieces->items[keys[i].first_piece + k].group = paint;
        }
    }
}

static bool differ_by_pressure(const batten_drawing *drawing, const link_source *first,
                               const link_source *second)
{
    const drawing_shape *a = &drawing->shapes.items[first->shape];
    const drawing_shape *b = &drawing->shapes.items[second->shape];
    const drawing_style *one = shape_style(drawing, a), *other = shape_style(drawing, b);
    const double red = one->stroke.red - other->stroke.red;
    const double green = one->stroke.green - other->stroke.green;
    const double blue = one->stroke.blue - other->stroke.blue;
    const double ratio = link_width(drawing, a) / link_width(drawing, b);
    return first->place == second->place && style_has_stroke(one) && style_has_stroke(other) &&
           one->cap == other->cap && one->join == other->join &&
           one->stroke_server == other->stroke_server && !one->dash_count && !other->dash_count &&
           ratio <= PRESSURE_WIDTH_RATIO && ratio >= 1 / PRESSURE_WIDTH_RATIO &&
           fabs(red - green) <= PRESSURE_HUE_STEP && fabs(blue - green) <= PRESSURE_HUE_STEP;
}

static void part_unlike_pieces(const gathering *work, piece_list pieces)
{
    const link_source *sources = work->sources->items;
    for (uint32_t i = 1; i < pieces.count; i++)
        if (pieces.items[i].follows && pieces.items[i].group != pieces.items[i - 1].group)
            pieces.items[i].follows =
                work->rule >= GATHER_BY_PRESSURE &&
                pieces_distance(pieces, 2 * i - 1, 2 * i) <= TOUCHING_GAP &&
                differ_by_pressure(work->drawing, &sources[i - 1], &sources[i]);
}

bool link_gather(const batten_drawing *drawing, double gap, gather_rule rule, piece_list *pieces,
                 source_list *sources)
{
    gathering work = {.drawing = drawing,
                      .rule = rule,
                      .sources = sources,
                      .reached = edit_reach(drawing, true),
                      .uses = drawing_find_uses(drawing)};
    const bool done = work.reached && work.uses && list_pieces(&work, gap, pieces);
    if (done) {
        number_paints(&work, pieces);
        part_unlike_pieces(&work, *pieces);
    }
    free(work.reached);
    free(work.uses);
    free(work.keys.items);
    return done;
}
