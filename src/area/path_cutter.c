/* Splits what is left of a segment where it crosses a region's edges, and probes each part. A part
 * that runs along an edge may leave it without crossing it, and bisection finds where. */
#include "area/path_cutter.h"

/* In slacks. A probe beside the line must clear the slack and the polygon's error. A part as short
 * as a graze tells nothing, and goes or stays with its neighbours. */
static const double ASIDE = 2, GRAZE = 3;
/* Symmetric drawings touch at halves, thirds and quarters, so the probes are at none of those. */
static const double PROBES[2] = {0.29, 0.76};

enum { MOST_BISECTIONS = 40 };

typedef struct {
    line_sides sides;
    bool is_near;
} verdict;

void cutter_fini(path_cutter *work)
{
    ARRAY_FINI(&work->parts);
    ARRAY_FINI(&work->next);
    ARRAY_FINI(&work->runs);
    ARRAY_FINI(&work->kept.spans);
}

/* ---- Points ---- */

static bool holds(const path_cutter *work, region_cut cut, point p)
{
    for (size_t i = 0; i < cut.count; i++)
        if (!region_locate(cut.regions[i], p, work->search).is_inside)
            return false;
    return true;
}

static line_sides sides_held(const path_cutter *work, region_cut cut, double t)
{
    const point p = cubic_point(work->seg.curve, t);
    const point along = point_unit(cubic_velocity(work->seg.curve, t));
    const point aside = point_scale(
        point_perpendicular(point_is_zero(along) ? (point){PROBES[0], PROBES[1]} : along),
        ASIDE * work->slack);
    return (holds(work, cut, point_add(p, aside)) ? SIDE_LEFT : SIDE_NONE) |
           (holds(work, cut, point_sub(p, aside)) ? SIDE_RIGHT : SIDE_NONE);
}

static verdict probe(const path_cutter *work, region_cut cut, double t)
{
    const cut_rule *rule = cut.rule;
    const bool by_sides = rule->on_edge[SIDE_NONE] != rule->on_edge[SIDE_LEFT] ||
                          rule->on_edge[SIDE_NONE] != rule->on_edge[SIDE_BOTH];
    const point p = cubic_point(work->seg.curve, t);
    bool is_near = false;
    for (size_t i = 0; i < cut.count; i++) {
        const region_place place = region_locate(cut.regions[i], p, work->search);
        if (!place.is_inside && !place.is_near)
            return (verdict){rule->outside, false};
        is_near |= place.is_near && (i == 0 || by_sides);
    }
    if (!is_near)
        return (verdict){rule->inside, false};
    return (verdict){rule->on_edge[by_sides ? sides_held(work, cut, t) : SIDE_NONE], true};
}

/* ---- One cut ---- */

static void keep_part(path_cutter *work, double from, double to, line_sides sides)
{
    sided_part *last = work->next.count ? &work->next.items[work->next.count - 1] : NULL;
    if (last && last->to == from && last->sides == sides)
        last->to = to;
    else if (sides != SIDE_NONE)
        work->search->failed |= !ARRAY_PUSH(&work->next, (sided_part){from, to, sides});
}

/* Where between two probes the sides that get through stop being those at the first. */
static double find_change(const path_cutter *work, region_cut cut, span between, line_sides first)
{
    for (size_t i = 0; i < MOST_BISECTIONS &&
                       rough_length(work->seg.curve, between.from, between.to) > work->slack / 2;
         i++) {
        const double middle = (between.from + between.to) / 2;
        if (probe(work, cut, middle).sides == first)
            between.from = middle;
        else
            between.to = middle;
    }
    return (between.from + between.to) / 2;
}

/* The part crosses no edge. Its very ends lie on one, so they are not probed. */
static void cut_part(path_cutter *work, region_cut cut, sided_part part)
{
    const double width = part.to - part.from;
    double times[4] = {0, part.from + PROBES[0] * width, part.from + PROBES[1] * width, 0};
    verdict found[4] = {[1] = probe(work, cut, times[1])};
    /* A line often runs on past a round corner, but a curve seldom shares only some of its length.
     */
    found[2] =
        found[1].is_near || !verb_is_cubic(work->seg.verb) ? probe(work, cut, times[2]) : found[1];
    const bool is_along = cut.rule->ignores_crossings ? found[1].is_near && found[2].is_near
                                                      : found[1].is_near || found[2].is_near;
    if (!is_along && (cut.rule->ignores_crossings || found[1].sides == found[2].sides)) {
        keep_part(work, part.from, part.to, part.sides & found[found[1].is_near ? 2 : 1].sides);
        return;
    }
    const double inset = GRAZE * work->slack / rough_length(work->seg.curve, part.from, part.to);
    const bool has_room = inset < 1 - PROBES[1];
    times[0] = has_room ? part.from + inset * width : times[1];
    times[3] = has_room ? part.to - inset * width : times[2];
    found[0] = has_room ? probe(work, cut, times[0]) : found[1];
    found[3] = has_room ? probe(work, cut, times[3]) : found[2];
    for (size_t i = 0; i < 3; i++) {
        if (found[i].sides == found[i + 1].sides)
            continue;
        const double to = find_change(work, cut, (span){times[i], times[i + 1]}, found[i].sides);
        keep_part(work, part.from, to, part.sides & found[i].sides);
        part.from = to;
    }
    keep_part(work, part.from, part.to, part.sides & found[3].sides);
}

static void cut_parts(path_cutter *work, region_cut cut)
{
    region_sort_crossings(work->search);
    const double *times = work->search->times.items;
    const size_t count = work->search->times.count;
    for (size_t i = 0, next = 0; i < work->parts.count; i++) {
        sided_part rest = work->parts.items[i];
        for (; next < count && times[next] < rest.to; next++) {
            if (times[next] <= rest.from)
                continue;
            cut_part(work, cut, (sided_part){rest.from, times[next], rest.sides});
            rest.from = times[next];
        }
        cut_part(work, cut, rest);
    }
}

/* Returns false, and leaves the crossings in the search, unless one answer holds for all of the
 * segment. */
static bool judge_whole(path_cutter *work, region_cut cut, line_sides *sides)
{
    *sides = cut.rule->outside;
    for (size_t i = 0; i < cut.count; i++)
        if (!cut.regions[i]->nodes || !box_overlaps(cut.regions[i]->nodes[1].bounds, work->bounds))
            return true;
    if (cut.is_own_edge) {
        const line_sides held = sides_held(work, cut, PROBES[0]);
        *sides = cut.rule->on_edge[held];
        if (held == SIDE_LEFT || held == SIDE_RIGHT)
            return true;
    }
    /* Crossings with a curve are dear. */
    if (cut.rule->ignores_crossings && verb_is_cubic(work->seg.verb) &&
        !probe(work, cut, PROBES[0]).is_near && !probe(work, cut, PROBES[1]).is_near)
        return true;
    bool touched = false;
    work->search->times.count = 0;
    for (size_t i = 0; i < cut.count; i++)
        touched |= region_find_crossings(cut.regions[i], &work->rest, work->search);
    const double from = work->parts.items[0].from;
    const double width = work->parts.items[work->parts.count - 1].to - from;
    for (size_t i = 0; i < work->search->times.count; i++)
        work->search->times.items[i] = from + width * work->search->times.items[i];
    if (!touched)
        *sides = probe(work, cut, from + PROBES[0] * width).sides;
    return !touched;
}

bool cutter_apply(path_cutter *work, region_cut cut)
{
    line_sides sides = SIDE_NONE;
    if (work->parts.count == 0 || ++work->search->steps > work->search->most_steps)
        return false;
    const bool is_whole = judge_whole(work, cut, &sides);
    if (is_whole && sides == SIDE_BOTH)
        return true;
    work->next.count = 0;
    for (size_t i = 0; is_whole && i < work->parts.count; i++) {
        const sided_part part = work->parts.items[i];
        keep_part(work, part.from, part.to, part.sides & sides);
    }
    if (!is_whole)
        cut_parts(work, cut);
    const part_list left = work->next;
    work->next = work->parts;
    work->parts = left;
    if (left.count == 0)
        return false;
    work->rest.curve =
        cubic_part(work->seg.curve, left.items[0].from, left.items[left.count - 1].to);
    work->bounds = cubic_hull(work->rest.curve);
    return true;
}

/* ---- Subpaths ---- */

static bool is_graze(const path_cutter *work, size_t index)
{
    return index < work->runs.count && work->runs.items[index].length <= GRAZE * work->slack;
}

static void add_run(path_cutter *work, double index, span part, bool is_kept)
{
    if (!(part.from < part.to))
        return;
    if ((work->runs.count == 0 || work->runs.items[work->runs.count - 1].is_kept != is_kept) &&
        !ARRAY_PUSH(&work->runs, (cut_stretch){{index + part.from, 0}, 0, is_kept})) {
        work->search->failed = true;
        return;
    }
    cut_stretch *last = &work->runs.items[work->runs.count - 1];
    last->along.to = index + part.to;
    if (is_graze(work, work->runs.count - 1))
        last->length += rough_length(work->seg.curve, part.from, part.to);
}

static void find_runs(path_cutter *work, subpath sub, segment_cutting apply, void *state)
{
    work->runs.count = 0;
    work->seg = (segment){0};
    for (size_t count = 0; subpath_next_segment(sub, &work->seg); count++) {
        const double index = (double)count;
        const size_t runs = work->runs.count;
        /* A repeated point has no sides to tell. */
        if (runs && point_is_zero(cubic_start_direction(work->seg.curve))) {
            work->runs.items[runs - 1].along.to = index + 1;
            continue;
        }
        work->parts.count = 0;
        work->search->failed |= !ARRAY_PUSH(&work->parts, (sided_part){0, 1, SIDE_BOTH});
        work->rest = work->seg;
        work->bounds = cubic_hull(work->seg.curve);
        apply(state, work);
        double reached = 0;
        for (size_t i = 0; i < work->parts.count; i++) {
            const sided_part part = work->parts.items[i];
            add_run(work, index, (span){reached, part.from}, false);
            add_run(work, index, (span){part.from, part.to}, true);
            reached = part.to;
        }
        add_run(work, index, (span){reached, 1}, false);
    }
}

/* A graze is never drawn alone, and is no gap in a line. */
static bool keeps_run(const path_cutter *work, size_t index)
{
    const bool is_kept = work->runs.items[index].is_kept;
    if (work->runs.count == 1 || !is_graze(work, index))
        return is_kept;
    return !is_kept && !(index > 0 && is_graze(work, index - 1)) && !is_graze(work, index + 1);
}

bool cutter_run(path_cutter *work, const batten_path *path, segment_cutting apply, void *state,
                batten_path *out)
{
    bool is_cut = false;
    path_fail(out, path->status);
    for (subpath sub = {0}; out->status == BATTEN_OK && path_next_subpath(path, &sub);) {
        find_runs(work, sub, apply, state);
        for (size_t i = 0; i < work->runs.count; i++)
            if (keeps_run(work, i))
                spans_add(&work->kept, work->runs.items[i].along.from,
                          work->runs.items[i].along.to);
        is_cut |= work->runs.count && !spans_cover(&work->kept, sub);
        spans_cut(&work->kept, sub, out);
        path_fail(out, work->search->failed ? BATTEN_ERROR_MEMORY : BATTEN_OK);
    }
    return is_cut;
}

static void keep_inside(void *state, path_cutter *work)
{
    static const cut_rule INSIDE = {SIDE_NONE, SIDE_BOTH,
                                    .on_edge = {SIDE_BOTH, SIDE_BOTH, SIDE_BOTH, SIDE_BOTH}};
    cutter_apply(work, (region_cut){(const region *const *)state, 1, &INSIDE, false});
}

bool clip_path(const region *area, const batten_path *path, region_search *search, batten_path *out)
{
    path_cutter work = {search, .slack = area->slack};
    const bool is_cut = cutter_run(&work, path, keep_inside, (void *)&area, out);
    cutter_fini(&work);
    return is_cut;
}
