/* Makes a first spline, and adds segments until it holds the tolerance. */
#include "curve/fit/knots.h"

/* The first guess is read from a polygon that is about a tolerance from the target. */
static const double SEED_SLACK = 0.97;
/* The factors in segments_needed(). Tuned: less leaves more to splitting, which spaces knots
 * badly, and more leaves more to trimming, which is slow. */
static const double FIRST_ORDER_RATE = 0.25, SECOND_ORDER_RATE = 0.4;
/* Spreads the segments of a loop that shows no turn. */
static const double LEAST_NEEDED = 1e-6;
/* A segment is not split beside one that is more than twice as long. See STRIDE for the 0.03. */
static const double MOST_LENGTH_RATIO = 2.03;
/* Nor while its error is below this share of a neighbour's and below FAR_OFF. Tuned: less splits
 * needlessly, and more takes more rounds. */
static const double WAITING_SHARE = 0.9, FAR_OFF = 3;
/* Tuned, as are the limits of the other stages: more steps find slightly fewer segments, slowly. */
static const fit_limits LIMITS = {
    .least_steps = 2, .most_steps = 10, .give_up_error = 4, .keep_failure = true};

/* Halving takes the longest segment down to the tolerance in fewer rounds than this. */
enum { MOST_ROUNDS = 64 };
/* A closed B-spline needs four control points. */
enum { LEAST_IN_LOOP = 4 };
/* How many segments away from the one that failed a split may be. */
enum { MOST_MOVES = 3 };

/* How many segments a polygon's edge calls for. The error of n cubics on an arc is proportional to
 * length * turn^3 / n^4, so n = rate * (length * turn^3)^(1/4). */
static double segments_needed(const knot_search *search, const target_polyline *target,
                              size_t before, size_t from, size_t to)
{
    const target_vertex *vertices = target->vertices.items;
    const point edge = point_sub(vertices[to].at, vertices[from].at);
    double turn = 0;
    if (before != from && !vertices[from].corner)
        turn += fabs(point_rough_turn(point_sub(vertices[from].at, vertices[before].at), edge)) / 2;
    if (to < target->edges && !vertices[to].corner) {
        const point next = vertices[target_next_kept(target, to)].at;
        turn += fabs(point_rough_turn(edge, point_sub(next, vertices[to].at))) / 2;
    }
    const double rate =
        continuity_is_second_order(search->fit.continuity) ? SECOND_ORDER_RATE : FIRST_ORDER_RATE;
    return rate * sqrt(sqrt(point_length(edge) / vertices[from].tolerance * turn * turn * turn)) +
           LEAST_NEEDED * point_length(edge) / target_length(target);
}

static void append_seed(knot_search *search, target_place start, bool corner)
{
    if (!segment_list_append(&search->spline,
                             (spline_segment){.start = start, .corner = corner, .stale = true}))
        search->fit.out_of_memory = true;
}

/* Divides the last segment, which is to end here, so that no part has too many edges. Returns false
 * if it does not start before. */
static bool end_seed_at(knot_search *search, target_place end)
{
    if (search->spline.count == 0)
        return true;
    const target_place start = segment_list_at(&search->spline, search->spline.count - 1)->start;
    if (!place_precedes(start, end))
        return false;
    const size_t edges = end.edge - start.edge;
    const size_t parts = search->most_edges ? edges / search->most_edges + 1 : 1;
    for (size_t i = 1; i < parts; i++)
        append_seed(search, (target_place){start.edge + edges * i / parts, 0}, false);
    return true;
}

static void seed_segment(knot_search *search, target_place start, bool corner)
{
    if (end_seed_at(search, start))
        append_seed(search, start, corner);
}

/* Spaces the segments between two corners so that each covers an equal part of the need. */
static void seed_run(knot_search *search, const target_polyline *target, size_t first, size_t last)
{
    const target_vertex *vertices = target->vertices.items;
    double total = 0;
    for (size_t before = first, from = first, to; from < last; before = from, from = to) {
        to = target_next_kept(target, from);
        total += segments_needed(search, target, before, from, to);
    }
    const bool whole_loop = target->closed && last - first == target->edges;
    const size_t count = size_max((size_t)lround(total), whole_loop ? LEAST_IN_LOOP : 1);
    seed_segment(search, (target_place){first, 0}, vertices[first].corner || !target->closed);
    double met = 0;
    for (size_t before = first, from = first, to, made = 1; from < last && made < count;
         before = from, from = to) {
        to = target_next_kept(target, from);
        const double needed = segments_needed(search, target, before, from, to);
        for (; made < count && total * (double)made / (double)count < met + needed; made++) {
            const double share = (total * (double)made / (double)count - met) / needed;
            const double length = vertices[to].along - vertices[from].along;
            seed_segment(search, target_find(target, vertices[from].along + share * length, from),
                         false);
        }
        met += needed;
    }
}

static point seed_point(const target_polyline *target, target_place place, bool corner)
{
    const target_vertex *vertex = &target->vertices.items[place.edge % target->edges];
    return corner && vertex->corner ? vertex->apex : target_point(target, place);
}

void knots_seed_rest(knot_search *search, target_polyline *target)
{
    const segment_list *spline = &search->spline;
    const size_t given = spline->count;
    target_simplify(target, SEED_SLACK);
    for (size_t first = target->first, i = first + 1; i <= target->edges; i++) {
        if (i == target->edges || target->vertices.items[i].corner) {
            seed_run(search, target, first, i);
            first = i;
        }
    }
    end_seed_at(search, (target_place){target->edges, 0});
    for (size_t node = given > 0 ? given - 1 : 0; node < spline->count; node++) {
        const spline_segment *next = segment_list_at(spline, segment_list_next(spline, node));
        const target_place end = segment_list_end_of(spline, node);
        spline_segment *seed = segment_list_at(spline, node);
        const point from =
            node < given ? seed->curve.p[0] : seed_point(target, seed->start, seed->corner);
        seed->curve = cubic_from_line(from, seed_point(target, end, next->corner));
    }
}

void knots_seed(knot_search *search, target_polyline *target)
{
    segment_list_reset(&search->spline, target);
    knots_seed_rest(search, target);
}

/* The stale segments from `node` on, as many as a window takes, with a margin on both sides. */
static segment_range stale_range(const knot_search *search, size_t node)
{
    const segment_list *spline = &search->spline;
    const size_t margin = knots_margin(search);
    segment_range range = {node, node, 1};
    segment_list_widen_back(spline, &range, margin, false);
    for (size_t fresh = 0; fresh < margin && segment_list_widen_on(spline, &range, 1, false);)
        fresh = segment_list_at(spline, range.last)->stale ? 0 : fresh + 1;
    return range;
}

/* Returns false if a window cannot be fitted at all. */
static bool fit_stale(knot_search *search)
{
    segment_list *spline = &search->spline;
    fit_window *fit = &search->fit;
    for (size_t node = spline->head, fresh = 0; fresh < spline->count;) {
        if (!segment_list_at(spline, node)->stale) {
            node = segment_list_next(spline, node);
            fresh++;
            continue;
        }
        const segment_range range = stale_range(search, node);
        segment_list_lift(spline, range, fit);
        /* A loop's one corner is held like any other. A fit that failed could leave it out of
         * tolerance, and no shorter window would bring it back. */
        fit->periodic &= !fit->segments[0].corner;
        window_fit(fit, LIMITS);
        if (fit->segments[0].stale)
            return false;
        /* An end that was left loose is joined by a later window. */
        if (!fit->periodic) {
            fit->segments[0].stale = !fit->before && !fit->segments[0].corner;
            fit->segments[fit->count - 1].stale |=
                !fit->after &&
                !segment_list_at(spline, segment_list_next(spline, range.last))->corner;
        }
        segment_list_put_back(spline, range, fit);
        node = range.last;
        fresh = 0;
    }
    return true;
}

static bool split(knot_search *search, size_t node)
{
    segment_list *spline = &search->spline;
    spline_segment *first = segment_list_at(spline, node);
    const target_place end = segment_list_end_of(spline, node);
    const double from = target_along(spline->target, first->start);
    const double along = (from + target_along(spline->target, end)) / 2;
    spline_segment second = {.start = target_find(spline->target, along, first->start.edge),
                             .error = first->error,
                             .stale = true};
    if (!place_precedes(first->start, second.start) || !place_precedes(second.start, end))
        return false;
    cubic_split(first->curve, 0.5, &first->curve, &second.curve);
    first->stale = true;
    first->needed = 0;
    if (!segment_list_insert_after(spline, node, second))
        search->fit.out_of_memory = true;
    return !search->fit.out_of_memory;
}

static double length_of(const segment_list *spline, size_t node)
{
    return target_along(spline->target, segment_list_end_of(spline, node)) -
           target_along(spline->target, segment_list_at(spline, node)->start);
}

/* A much longer neighbour dictates a segment's shape, so it is the one to split. */
static size_t segment_to_split(const knot_search *search, size_t node)
{
    const segment_list *spline = &search->spline;
    for (size_t step = 0; step < MOST_MOVES; step++) {
        const size_t before = segment_list_previous(spline, node),
                     after = segment_list_next(spline, node);
        const bool cut_off =
            segment_list_at(spline, node)->corner || segment_list_is_frozen(spline, before);
        const double back = cut_off ? 0 : length_of(spline, before);
        const double on = segment_list_at(spline, after)->corner ? 0 : length_of(spline, after);
        if (greater(back, on) <= MOST_LENGTH_RATIO * length_of(spline, node))
            break;
        node = back > on ? before : after;
    }
    return node;
}

/* Splitting a segment helps its neighbours, so they wait if theirs is much the smaller error. */
static bool has_worse_neighbour(const segment_list *spline, size_t node)
{
    const spline_segment *own = segment_list_at(spline, node);
    const spline_segment *before = segment_list_at(spline, segment_list_previous(spline, node));
    const spline_segment *after = segment_list_at(spline, segment_list_next(spline, node));
    const double rival = greater(own->corner || before->certified ? 0 : before->error,
                                 after->corner || after->certified ? 0 : after->error);
    return own->error < WAITING_SHARE * rival && own->error < FAR_OFF;
}

/* Makes smooth joins of the corners that came out too blunt, or with too long a mitre. Returns
 * whether there were any. */
static bool dissolve_corners(knot_search *search)
{
    const segment_list *spline = &search->spline;
    bool any = false;
    for (size_t node = 0; node < spline->count; node++) {
        spline_segment *own = segment_list_at(spline, node);
        spline_segment *before = segment_list_at(spline, segment_list_previous(spline, node));
        if (own->corner && !segment_list_starts_at(spline, node) && own->certified &&
            before->certified && !knots_allow_corner(search, before, own)) {
            own->corner = own->straight = false;
            any = own->stale = true;
            if (!segment_list_is_frozen(spline, segment_list_previous(spline, node))) {
                before->straight = false;
                before->stale = true;
            }
        }
    }
    return any;
}

bool knots_refine(knot_search *search, size_t most)
{
    const segment_list *spline = &search->spline;
    for (size_t round = 0; round < MOST_ROUNDS && spline->count <= most; round++) {
        if (!fit_stale(search))
            return false;
        bool done = !dissolve_corners(search);
        while (!done && spline->target->closed && spline->count < LEAST_IN_LOOP)
            if (!split(search, spline->count - 2))
                return false;
        for (size_t node = 0, count = spline->count; node < count; node++) {
            if (segment_list_at(spline, node)->certified)
                continue;
            done = false;
            const size_t chosen = segment_to_split(search, node);
            if (!has_worse_neighbour(spline, node) && !segment_list_at(spline, chosen)->stale &&
                !split(search, chosen))
                return false;
        }
        if (done)
            return true;
    }
    return false;
}
