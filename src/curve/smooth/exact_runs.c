/* Cuts a subpath into runs at the nodes that were meant, and refits each run by itself. */
#include "curve/smooth/exact_runs.h"

/* A vertex that turns by the corner angle may yet be part of a coarse arc, like the nose of an
 * airfoil: up to this many corner angles, if both its neighbours turn the same way by EVEN_TURN of
 * it. An octagon's vertices are just beyond that at the usual 30 degrees. */
static const double COARSEST_ARC = 1.45;
/* A vertex whose neighbours both turn by less than this share of it is a bend that was meant. Where
 * a tessellated arc leaves its tangent the share is 0.5. */
static const double EVEN_TURN = 0.4;
/* A smaller turn, in radians, is the rounding of coordinates. Below NO_TURN it is that of doubles.
 */
static const double SLIGHT_TURN = 0.02, NO_TURN = 1e-9;
/* A line is a straight side if it is the first multiple of both its neighbours, or the second of
 * one. The chords of a tessellation that halves its steps differ by 2. */
static const double LONGER_THAN_BOTH = 2.2, LONGER_THAN_ONE = 4.4;
/* A cubic that bends more, in radians, is one that somebody drew. */
static const double MOST_CUBIC_BEND = 0.45;
/* A run's tolerance is this many times the sag of its chords: the true arc is one sag from them,
 * and the rest is for the cubics. It is at least LEAST_CHORD_SHARE of the longest chord. */
static const double SAGS = 2, LEAST_CHORD_SHARE = 0.005;
/* For lines it is also at least this share of the run's size, so that a quarter circle takes one or
 * two cubics however finely it was divided. */
static const double LEAST_SIZE_SHARE = 6e-4;

/* In radians: a little over a quarter circle. */
static const double MOST_FOR_ONE_CUBIC = 1.8;

/* In segments. A fine run has so small a tolerance that the search starts with several cubics. */
enum { LEAST_RUN = 3, FINE_RUN = 12 };

struct exact_segment {
    cubic curve;
    path_verb verb;
    double length, turn; /* of its chord; at its start, or 0 if that is a free end */
    bool starts_run;
    point heading; /* that both runs share at its start, or zero */
};

void exact_runs_fini(exact_runs *work)
{
    ARRAY_FINI(&work->segments);
    path_fini(&work->run);
    path_fini(&work->made);
}

static double turn_between(cubic arriving, cubic leaving)
{
    return point_turn(cubic_end_direction(arriving), cubic_start_direction(leaving));
}

/* Leaves out the segments of no length, and merges lines that continue each other. Returns how many
 * there were before that merging. */
static size_t gather_segments(exact_runs *work, subpath sub)
{
    exact_segment *all = work->segments.items;
    size_t count = 0, given = 0;
    for (segment seg = {0}; subpath_next_segment(sub, &seg);) {
        if (points_extent(seg.curve.p, 4) == 0)
            continue;
        given++;
        double turn = count > 0 ? turn_between(all[count - 1].curve, seg.curve) : 0;
        if (count > 0 && fabs(turn) < NO_TURN && !verb_is_cubic(seg.verb) &&
            !verb_is_cubic(all[count - 1].verb)) {
            count--;
            turn = all[count].turn;
            seg.curve = cubic_from_line(all[count].curve.p[0], seg.curve.p[3]);
        }
        all[count++] = (exact_segment){.curve = seg.curve,
                                       .verb = seg.verb,
                                       .length = point_distance(seg.curve.p[0], seg.curve.p[3]),
                                       .turn = turn};
    }
    if (sub.closed && count > 0)
        all[0].turn = turn_between(all[count - 1].curve, all[0].curve);
    work->segments.count = count;
    return given;
}

/* Goes round at the ends. */
static const exact_segment *neighbour(const exact_runs *work, size_t index, bool forwards)
{
    const size_t count = work->segments.count;
    return &work->segments.items[(index + (forwards ? 1 : count - 1)) % count];
}

/* Whether it is a straight side, a proper curve or part of a true arc, and so a run by itself. */
static bool stands_alone(const exact_runs *work, size_t index, bool closed)
{
    const exact_segment *own = &work->segments.items[index];
    const point *p = own->curve.p, chord = point_sub(p[3], p[0]);
    if (verb_is_cubic(own->verb))
        return own->length == 0 || own->verb == VERB_CUBIC_CONTINUED ||
               neighbour(work, index, true)->verb == VERB_CUBIC_CONTINUED ||
               fabs(point_turn(cubic_start_direction(own->curve), chord)) +
                       fabs(point_turn(chord, cubic_end_direction(own->curve))) >
                   MOST_CUBIC_BEND;
    const double before = closed || index > 0 ? neighbour(work, index, false)->length : 0;
    const double after =
        closed || index + 1 < work->segments.count ? neighbour(work, index, true)->length : 0;
    return own->length > LONGER_THAN_BOTH * greater(before, after) ||
           (lesser(before, after) > 0 && own->length > LONGER_THAN_ONE * lesser(before, after));
}

/* Whether the turn at the start of a segment was meant. */
static bool is_bend(const exact_runs *work, size_t index, double least_turn)
{
    const exact_segment *own = &work->segments.items[index],
                        *before = neighbour(work, index, false);
    const double turn = fabs(own->turn), side = copysign(1, own->turn);
    const double back = side * before->turn, on = side * neighbour(work, index, true)->turn;
    if (turn >= least_turn)
        return turn >= COARSEST_ARC * least_turn || lesser(back, on) < EVEN_TURN * turn ||
               verb_is_cubic(own->verb) || verb_is_cubic(before->verb);
    if (verb_is_cubic(own->verb) && verb_is_cubic(before->verb))
        return turn > SLIGHT_TURN;
    return turn > SLIGHT_TURN && greater(fabs(back), fabs(on)) < EVEN_TURN * turn;
}

/* The direction in which a run leaves a side or a curve that it is tangent to, or zero. A chord of
 * an arc turns from the tangent by half of what it turns from the next chord. */
static point shared_heading(const exact_runs *work, size_t index)
{
    const exact_segment *own = &work->segments.items[index],
                        *before = neighbour(work, index, false);
    const bool own_leads = verb_is_cubic(own->verb) != verb_is_cubic(before->verb)
                               ? verb_is_cubic(own->verb)
                               : own->length > before->length;
    const double next = own_leads ? before->turn : neighbour(work, index, true)->turn;
    if (fabs(own->turn) > 0.75 * fabs(next) + SLIGHT_TURN)
        return (point){0, 0};
    return point_unit(own_leads ? cubic_start_direction(own->curve)
                                : cubic_end_direction(before->curve));
}

/* Returns false for a loop that is one run. */
static bool mark_runs(exact_runs *work, bool closed, double least_turn)
{
    exact_segment *all = work->segments.items;
    const size_t count = work->segments.count;
    bool any = !closed, before_alone = stands_alone(work, count - 1, closed);
    for (size_t i = 0; i < count; i++) {
        const bool alone = stands_alone(work, i, closed);
        const bool sharp = (i == 0 && !closed) || is_bend(work, i, least_turn);
        all[i].starts_run =
            sharp || alone || before_alone ||
            verb_is_cubic(all[i].verb) != verb_is_cubic(neighbour(work, i, false)->verb);
        if (all[i].starts_run && !sharp)
            all[i].heading = shared_heading(work, i);
        any = any || all[i].starts_run;
        before_alone = alone;
    }
    if (!all[0].starts_run) /* the start stays, and splits its run without a kink */
        all[0].heading = point_unit(point_add(point_unit(cubic_end_direction(all[count - 1].curve)),
                                              point_unit(cubic_start_direction(all[0].curve))));
    return any;
}

static void add_segment(batten_path *path, const exact_segment *own)
{
    path_add_segment(path, &(segment){.curve = own->curve, .verb = own->verb});
}

static double run_tolerance(const exact_segment *run, size_t count)
{
    double tolerance = LEAST_CHORD_SHARE * run[0].length;
    for (size_t i = 1; i < count; i++) {
        const double sag = fabs(run[i].turn) * (run[i - 1].length + run[i].length) / 16;
        if (!verb_is_cubic(run[i].verb))
            tolerance = greater(
                tolerance, LEAST_SIZE_SHARE * point_distance(run[0].curve.p[0], run[i].curve.p[3]));
        tolerance = greater(tolerance, greater(SAGS * sag, LEAST_CHORD_SHARE * run[i].length));
    }
    return tolerance;
}

/* Returns whether refit->made is shorter than the segments from `first` to before `end`. */
static bool refit_run(exact_runs *work, refitter *refit, size_t first, size_t end, bool loop,
                      double tolerance, batten_continuity continuity)
{
    const exact_segment *all = work->segments.items;
    if (end - first < LEAST_RUN)
        return false;
    path_clear(&work->run);
    path_move_to(&work->run, all[first].curve.p[0]);
    for (size_t i = first; i < end; i++)
        add_segment(&work->run, &all[i]);
    if (loop)
        path_close(&work->run);
    path_fail(&work->made, work->run.status);
    subpath run = {0};
    if (work->made.status != BATTEN_OK || !path_next_subpath(&work->run, &run))
        return false;
    const point headings[2] = {all[first].heading,
                               point_scale(all[end % work->segments.count].heading, -1)};
    tolerance = lesser(tolerance, run_tolerance(all + first, end - first));
    double turning = 0;
    for (size_t i = first + 1; i < end; i++)
        turning += fabs(all[i].turn);
    /* One cubic has every continuity, and the search finds it more surely in the first order. */
    const bool one_may_do = end - first >= FINE_RUN && turning < MOST_FOR_ONE_CUBIC;
    smooth_settings plain = {.continuity = one_may_do ? BATTEN_G1 : continuity,
                             .corners = {.least_turn = INFINITY}};
    refit_subpath(refit, run, (fit_tolerance){.most = tolerance}, &plain, loop ? NULL : headings);
    if (plain.continuity != continuity && refit->made.status == BATTEN_OK &&
        path_segment_count(&refit->made) > 1) {
        plain.continuity = continuity;
        refit_subpath(refit, run, (fit_tolerance){.most = tolerance}, &plain,
                      loop ? NULL : headings);
    }
    path_fail(&work->made, refit->made.status);
    const size_t made = work->made.status == BATTEN_OK ? path_segment_count(&refit->made) : 0;
    return made > 0 && made < end - first;
}

static void add_runs(exact_runs *work, refitter *refit, double tolerance,
                     batten_continuity continuity)
{
    const exact_segment *all = work->segments.items;
    const size_t count = work->segments.count;
    path_move_to(&work->made, all[0].curve.p[0]);
    for (size_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && !all[end].starts_run;)
            end++;
        subpath fitted = {0};
        if (refit_run(work, refit, first, end, false, tolerance, continuity) &&
            path_next_subpath(&refit->made, &fitted)) {
            for (segment seg = {0}; subpath_next_segment(fitted, &seg);)
                path_add_segment(&work->made, &seg);
        } else {
            for (size_t i = first; i < end && all[i].verb != VERB_CLOSE; i++)
                add_segment(&work->made, &all[i]);
        }
    }
}

bool exact_runs_shorten(exact_runs *work, refitter *refit, subpath sub, double tolerance,
                        const smooth_settings *settings)
{
    path_clear(&work->made);
    if (!ARRAY_RESERVE(&work->segments, sub.verb_count + 1)) {
        path_fail(&work->made, BATTEN_ERROR_MEMORY);
        return false;
    }
    const size_t given = gather_segments(work, sub), count = work->segments.count;
    if (given < 2)
        return false;
    if (!mark_runs(work, sub.closed, settings->corners.least_turn)) {
        if (!refit_run(work, refit, 0, count, true, tolerance, settings->continuity))
            return false;
        path_add_path(&work->made, &refit->made);
        return true;
    }
    add_runs(work, refit, tolerance, settings->continuity);
    if (sub.closed)
        path_close(&work->made);
    return work->made.status == BATTEN_OK && path_segment_count(&work->made) < given;
}
