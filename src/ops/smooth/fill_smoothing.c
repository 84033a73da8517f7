/* No point moves farther than the warp allows, and a long subpath is then fitted finely, so each
 * stays within the sum of the two of what it was. */
#include "ops/smooth/fill_smoothing.h"

#include "base/number.h"
#include "base/parallel.h"
#include "curve/flatten/flatten.h"
#include "ops/ink/filled_ink.h"
#include "ops/smooth/ink_warp.h"
#include "ops/smooth_options.h"

/* In widths: the fit after the warp, and the rounding of a piece, are too fine to be seen. */
static const double FINE_FIT = 1.0 / 14, PIECE_ROUNDING = 1.0 / 40;
/* In widths: the edge is warped at points this far apart. */
static const double WARP_STEP = 0.3;
/* In widths: a piece that would move by less stays, as nobody would see the gain. */
static const double LEAST_MOVE = 1.0 / 8;
/* A subpath with no more segments is a piece, and keeps them. */
enum { MOST_PIECE_SEGMENTS = 24 };

bool fills_add(spined_fills *found, const line_site *site)
{
    return ARRAY_PUSH(&found->fills, (spined_fill){.site = site});
}

void spined_fills_fini(spined_fills *found)
{
    for (size_t i = 0; i < found->fills.count; i++)
        spines_fini(&found->fills.items[i].spines);
    ARRAY_FINI(&found->fills);
}

static void find_spines(void *state, size_t index, size_t worker)
{
    (void)worker;
    spined_fill *fill = &((const spined_fills *)state)->fills.items[index];
    filled_ink_find_passes(fill->site->path, &fill->spines);
}

/* The fine fit's share of a given tolerance, in the site's units. */
static double fine_tolerance(const line_set *set, const spined_fill *fill)
{
    const double fine = FINE_FIT * spines_width(&fill->spines);
    return line_set_chooses(set)
               ? fine
               : lesser(fine, line_spendable(set, fill->site, set->options.tolerance) / 2);
}

static bool derive_lines(line_set *set, spined_fill *fill)
{
    const line_site *site = fill->site;
    fill->first_line = (uint32_t)set->lines.count;
    for (size_t i = 0; i < fill->spines.lines.count; i++) {
        const disc_row row = spine_row(&fill->spines, i);
        batten_path path = {0};
        path_add_spine(&path, &fill->spines, i);
        pen_line *line = line_set_derive(set, site, MADE_OF_FILL, &path);
        if (!line || !(line->radii = memory_array(line_node_count(line), sizeof *line->radii)))
            return false;
        line->settings.corners.mitre_width = 0;
        for (size_t k = 0, count = line_node_count(line); k < count; k++)
            line->radii[k] = site->radius + matrix_mean_scale(site->to_page) *
                                                row_at(row, size_min(k, row.count - 1))->radius;
    }
    for (size_t i = fill->spines.lines.count; i > 0 && i < site->line_count; i++)
        set->lines.items[site->first_line + i].is_later_piece = true;
    return !fill->spines.failed;
}

batten_status fills_trace(line_set *set, spined_fills *found)
{
    found->set = set;
    const batten_status status =
        parallel_try(set->context, "tracing", found->fills.count, find_spines, found);
    for (size_t i = 0; status == BATTEN_OK && i < found->fills.count; i++)
        if (found->fills.items[i].spines.failed || !derive_lines(set, &found->fills.items[i]))
            return context_no_memory(set->context);
    return status;
}

/* A spine that may move by less than the sides of its outline may is left to those. */
static bool is_worth_warping(const line_set *set, const spined_fill *fill, const pen_line *line)
{
    const double least = site_is_in_pieces(fill->site) ? LEAST_MOVE : 2 * LEAST_MOVE;
    return line->is_shaky &&
           line->tolerance > least * spines_width(&fill->spines) * fill->site->stretch &&
           can_be_followed(fill->site->path, fine_tolerance(set, fill) / 8);
}

void fills_take(const spined_fills *found)
{
    const line_set *set = found->set;
    for (size_t i = 0; i < found->fills.count; i++) {
        spined_fill *fill = &found->fills.items[i];
        pen_line *spines = set->lines.items + fill->first_line;
        for (size_t k = 0; k < fill->spines.lines.count; k++) {
            spines[k].is_pending = is_worth_warping(set, fill, &spines[k]);
            fill->is_shaky |= spines[k].is_pending;
            if (!line_set_chooses(set))
                spines[k].tolerance -= fine_tolerance(set, fill) * fill->site->stretch;
        }
        for (size_t k = 0; k < fill->spines.lines.count; k++)
            spines[k].role = spines[k].is_pending ? LINE_FREE
                             : fill->is_shaky     ? LINE_FIXED
                                                  : LINE_TAKEN;
        for (size_t k = 0; fill->is_shaky && k < fill->site->line_count; k++)
            set->lines.items[fill->site->first_line + k].role = LINE_TAKEN;
    }
}

typedef struct {
    smoother *smoother;
    smooth_settings settings;
    ink_warp warp;
    double width, fine, rounding_share;
    bool must_refit; /* every subpath is to have the continuity */
    batten_path flat, moved;
} fill_warping;

/* A control point moves as the point of its curve does, so the curve moves no farther than they. */
static void move_piece(fill_warping *work, subpath sub, batten_path *out)
{
    path_move_to(out, point_add(sub.points[0], ink_warp_shift(&work->warp, sub.points[0])));
    subpath open = sub;
    open.closed = false;
    for (segment seg = {0}; subpath_next_segment(open, &seg);) {
        segment moved = seg;
        for (size_t i = verb_is_cubic(seg.verb) ? 1 : 3; i < 4; i++)
            moved.curve.p[i] = point_add(
                seg.curve.p[i], ink_warp_shift(&work->warp, cubic_point(seg.curve, (double)i / 3)));
        path_add_segment(out, &moved);
    }
    if (sub.closed)
        path_close(out);
}

static void move_edge(fill_warping *work, subpath sub, batten_path *out)
{
    subpath flat = {0};
    path_clear(&work->flat);
    flatten_subpath(sub, &(batten_flatten_options){.tolerance = work->fine / 8}, &work->flat);
    path_fail(out, work->flat.status);
    if (out->status != BATTEN_OK || !path_next_subpath(&work->flat, &flat))
        return;
    path_move_to(out, point_add(flat.points[0], ink_warp_shift(&work->warp, flat.points[0])));
    for (segment seg = {0}; subpath_next_segment(flat, &seg);) {
        const size_t steps = 1 + (size_t)(point_distance(seg.curve.p[0], seg.curve.p[3]) /
                                          (WARP_STEP * work->width));
        for (size_t i = 1; i <= steps && out->status == BATTEN_OK; i++) {
            const point p =
                i < steps ? point_lerp(seg.curve.p[0], seg.curve.p[3], (double)i / (double)steps)
                          : seg.curve.p[3];
            path_line_to(out, point_add(p, ink_warp_shift(&work->warp, p)));
        }
    }
    if (sub.closed)
        path_close(out);
}

static double farthest_move(subpath from, const batten_path *to)
{
    double farthest = 0;
    for (size_t i = 0; i < to->point_count; i++)
        farthest = greater(farthest, point_distance(from.points[i], to->points[i]));
    return farthest;
}

/* Returns the rounding that the result can afford. */
static double warp_subpath(fill_warping *work, subpath sub, batten_path *out)
{
    const bool is_piece = sub.verb_count <= MOST_PIECE_SEGMENTS;
    subpath moved = {0};
    path_clear(&work->moved);
    (is_piece ? move_piece : move_edge)(work, sub, &work->moved);
    path_fail(out, work->moved.status);
    if (out->status != BATTEN_OK || !path_next_subpath(&work->moved, &moved))
        return 0;
    if (is_piece && !work->must_refit) {
        if (farthest_move(sub, &work->moved) > LEAST_MOVE * work->width)
            path_add_subpath(out, moved);
        return PIECE_ROUNDING * work->width;
    }
    smooth_shaky(work->smoother, moved, (fit_tolerance){.most = work->fine * 7 / 8},
                 &work->settings, out);
    return work->rounding_share * work->fine;
}

static void warp_fill(void *state, size_t index, size_t worker)
{
    const spined_fills *found = state;
    const line_set *set = found->set;
    const spined_fill *fill = &found->fills.items[index];
    const line_site *site = fill->site;
    if (!fill->is_shaky)
        return;
    fill_warping work = {&set->workers[worker].smoother,
                         site->settings,
                         .width = spines_width(&fill->spines),
                         .fine = fine_tolerance(set, fill),
                         .rounding_share = line_rounding_share(set),
                         .must_refit =
                             !line_set_chooses(set) || smooth_refits_exact(&set->options)};
    work.settings.close_gap = 0;
    line_outcome outcome = {0};
    for (size_t i = 0; i < fill->spines.lines.count; i++) {
        const pen_line *line = &set->lines.items[fill->first_line + i];
        ink_warp_add(&work.warp, spine_row(&fill->spines, i),
                     line_changes(line) ? line->feet : NULL);
        if (line_changes(line) && line->tolerance > outcome.largest)
            outcome = line->outcome;
    }
    const bool moves = outcome.largest > 0, sound = !moves || ink_warp_build(&work.warp);
    work.warp.most_shift = line_spendable(set, site, outcome.largest);
    /* A chosen one has two digits, and that rounding may take a twentieth. */
    if (!line_set_chooses(set))
        outcome.largest = outcome.usual = set->options.tolerance;
    else if (moves)
        outcome.largest = number_rounded(1.06 * (outcome.largest + work.fine * site->stretch), 2);
    for (size_t i = 0; i < site->line_count; i++) {
        pen_line *line = &set->lines.items[site->first_line + i];
        path_fini(&line->fitted);
        path_fail(&line->fitted, sound ? BATTEN_OK : BATTEN_ERROR_MEMORY);
        line->outcome = outcome;
        if (moves && sound)
            line->outcome.rounding =
                site->stretch * warp_subpath(&work, line->given, &line->fitted);
    }
    ink_warp_fini(&work.warp);
    path_fini(&work.flat);
    path_fini(&work.moved);
}

batten_status fills_hand_back(spined_fills *found)
{
    return parallel_try(found->set->context, "moving ink", found->fills.count, warp_fill, found);
}
