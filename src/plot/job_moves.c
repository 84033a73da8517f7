/* Lays a route's moves down one after another on the device's grid.
 *
 * The tip of a drag knife trails its axis, so the axis runs ahead along the cut's tangent, and at a
 * corner swings round the tip. The blade keeps its heading while it is lifted. */
#include "plot/job_moves.h"

#include "plot/plot_limits.h"
#include "plot/plot_options.h"

/* In steps of the grid. A lower arc is drawn as a line: rounding may move an arc by a step's
 * diagonal anyway. */
static const double LEAST_ARC_STEPS = 1.4;
/* In steps: a bound this near to a grid line is on it. */
static const double STEP_ROUNDING = 1e-6;
/* In radians: a knife swings round any sharper turn. */
static const double GENTLE_TURN = 0.35;
/* The most by which the chords of a steady curve differ, in length and in turn. */
static const double STEADY_RATIO = 1.3;

typedef struct {
    batten_job *job;
    double grid, per_millimetre;
    box reach;   /* in steps of the grid */
    point exact; /* where the pen, or the knife's tip, is before rounding */
    double knife, overcut;
    bool swings_in_arcs;
    point heading;    /* of the blade, as a unit vector; zero until the first cut */
    point tip;        /* it lags `exact` by moves that are too short to turn the blade for */
    double last_line; /* the length of the last cut if it was a line of this stroke, and else 0 */
    double last_turn; /* before that */
    size_t first;
    bool is_down, failed;
} pen_state;

static point on_grid(const pen_state *pen, point p)
{
    if (pen->grid == 0)
        return p;
    const double x = (double)llrint(p.x * pen->per_millimetre);
    const double y = (double)llrint(p.y * pen->per_millimetre);
    return (point){pen->grid * clamp(x, pen->reach.min.x, pen->reach.max.x),
                   pen->grid * clamp(y, pen->reach.min.y, pen->reach.max.y)};
}

static pen_state pen_for(batten_job *job, const batten_plot_options *options)
{
    pen_state pen = {.job = job,
                     .grid = job->budget.grid,
                     .knife = plot_knife(options),
                     .overcut = plot_overcut(options)};
    pen.swings_in_arcs = options->arcs && pen.knife > job->budget.least_radius;
    if (pen.grid > 0) {
        pen.per_millimetre = 1 / pen.grid;
        const point min = point_scale(job->place.reach.min, pen.per_millimetre);
        const point max = point_scale(job->place.reach.max, pen.per_millimetre);
        pen.reach = (box){{ceil(min.x - STEP_ROUNDING), ceil(min.y - STEP_ROUNDING)},
                          {floor(max.x + STEP_ROUNDING), floor(max.y + STEP_ROUNDING)}};
    }
    return pen;
}

static void lift(pen_state *pen)
{
    const polyarc *line = &pen->job->line;
    const stroke made = {line, (uint32_t)pen->first, (uint32_t)(line->points.count - pen->first)};
    pen->failed |= line->failed || (pen->is_down && !ARRAY_PUSH(&pen->job->strokes, made));
    pen->is_down = false;
}

static inline void move_axis(pen_state *pen, point to, double bulge)
{
    polyarc *line = &pen->job->line;
    if (line->failed)
        return;
    const arc move = {line->points.items[line->points.count - 1], on_grid(pen, to), bulge};
    /* A controller takes an arc whose ends round to one point for a full circle. */
    if (!point_equal(move.from, move.to))
        polyarc_add(line, move.to,
                    bulge != 0 && arc_height(move) > LEAST_ARC_STEPS * pen->grid ? bulge : 0);
}

static point axis_for(const pen_state *pen, point tip)
{
    return point_step(tip, pen->heading, pen->knife);
}

static void swing_to(pen_state *pen, point heading)
{
    polyarc *line = &pen->job->line;
    if (point_is_zero(pen->heading) && !line->failed) {
        pen->heading = heading;
        line->points.items[line->points.count - 1] = on_grid(pen, axis_for(pen, pen->tip));
        return;
    }
    arc swing = {axis_for(pen, pen->tip), .bulge = tan(point_turn(pen->heading, heading) / 4)};
    pen->heading = heading;
    swing.to = axis_for(pen, pen->tip);
    const size_t chords = arc_chord_count(swing, pen->job->budget.swing);
    for (size_t i = 1; i < chords && !pen->swings_in_arcs; i++)
        move_axis(pen, arc_point(swing, (double)i / (double)chords), 0);
    move_axis(pen, swing.to, pen->swings_in_arcs && chords > 1 ? swing.bulge : 0);
}

static bool are_alike(double a, double b)
{
    return a * b > 0 && greater(a / b, b / a) < STEADY_RATIO;
}

/* Between the chords of a curve, the axis goes by one point, half-way through the turn. At a lone
 * corner the tip then strays a little to each side; along a steady curve those errors cancel. */
static bool turns_gently(pen_state *pen, point heading, double length)
{
    polyarc *line = &pen->job->line;
    const plot_budget *budget = &pen->job->budget;
    const double turn = point_turn(pen->heading, heading);
    const bool is_steady =
        are_alike(turn, pen->last_turn) && are_alike(length, pen->last_line) && length > pen->knife;
    const double stray = fabs(turn) * lesser(pen->knife / 2, greater(pen->last_line, length) / 4);
    pen->last_turn = turn;
    if (pen->last_line == 0 || line->failed || line->points.count < pen->first + 2 ||
        fabs(turn) > GENTLE_TURN || stray > (is_steady ? budget->chord : budget->swing))
        return false;
    pen->heading = point_unit(point_add(pen->heading, heading));
    line->points.items[line->points.count - 1] = on_grid(pen, axis_for(pen, pen->tip));
    return true;
}

/* Ahead of an arc, the axis turns by the same angle about the same centre. */
static void drag_to(pen_state *pen, point to, double bulge)
{
    const arc cut = {pen->tip, to, bulge};
    if (point_distance(cut.from, cut.to) <= pen->job->budget.swing ||
        pen->job->line.points.count > LIMIT_SEGMENTS)
        return;
    const point heading = point_unit(arc_start_direction(cut));
    if (bulge != 0 || !turns_gently(pen, heading, arc_length(cut)))
        swing_to(pen, heading);
    pen->last_line = bulge == 0 ? arc_length(cut) : 0;
    pen->heading = point_unit(arc_end_direction(cut));
    pen->tip = to;
    move_axis(pen, axis_for(pen, to), bulge);
}

static inline void draw_to(pen_state *pen, point to, double bulge)
{
    pen->exact = to;
    if (pen->knife > 0)
        drag_to(pen, to, bulge);
    else
        move_axis(pen, to, bulge);
}

static void go_to(pen_state *pen, point to)
{
    const double join = pen->job->budget.join;
    if (pen->is_down && join > 0 && point_distance(pen->exact, to) <= join) {
        draw_to(pen, to, 0);
        return;
    }
    lift(pen);
    pen->first = pen->job->line.points.count;
    pen->exact = pen->tip = to;
    pen->is_down = true;
    pen->last_line = 0;
    polyarc_add(&pen->job->line, on_grid(pen, axis_for(pen, to)), 0);
}

static void draw_part(pen_state *pen, arc move, double from, double to)
{
    if (from < to) {
        const arc part = from == 0 && to == 1 ? move : arc_part(move, from, to);
        draw_to(pen, part.to, part.bulge);
    }
}

static void draw_loop(pen_state *pen, stroke loop, double entry)
{
    const size_t first = (size_t)entry, moves = loop.count - 1;
    draw_part(pen, stroke_move(loop, first), entry - (double)first, 1);
    for (size_t i = first + 1; i < first + moves; i++) {
        const arc move = stroke_move(loop, i < moves ? i : i - moves);
        draw_to(pen, move.to, move.bulge);
    }
    draw_part(pen, stroke_move(loop, first), 0, entry - (double)first);
}

/* It goes round once more at most. */
static void draw_overcut(pen_state *pen, stroke loop, double entry)
{
    const size_t first = (size_t)entry, moves = loop.count - 1;
    double left = lesser(pen->overcut, stroke_length(loop));
    for (size_t i = first; i <= first + moves && left > 0; i++) {
        const arc move = stroke_move(loop, i % moves);
        const double from = i == first ? entry - (double)first : 0, length = arc_length(move);
        draw_part(pen, move, from, lesser(from + left / length, 1));
        left -= (1 - from) * length;
    }
}

static void draw_open(pen_state *pen, stroke s, bool backwards)
{
    for (size_t i = 0; i + 1 < s.count; i++) {
        const arc move = stroke_move_along(s, i, backwards);
        draw_to(pen, move.to, move.bulge);
    }
}

/* Further passes go round a loop again, and back and forth along an open stroke if they may. */
static void draw_step(pen_state *pen, route_step step, size_t passes, bool reverses)
{
    const stroke s = step.drawn;
    const point entry = stroke_point_at(s, step.entry);
    go_to(pen, entry);
    for (size_t pass = 0; pass < passes; pass++) {
        if (stroke_is_loop(s)) {
            draw_loop(pen, s, step.entry);
            continue;
        }
        if (pass > 0 && (!reverses || s.count == 1)) {
            lift(pen);
            go_to(pen, entry);
        }
        draw_open(pen, s, (step.entry > 0) != (reverses && pass % 2));
    }
    if (pen->overcut > 0 && stroke_is_loop(s))
        draw_overcut(pen, s, step.entry);
}

batten_status job_add_turn(batten_job *job, size_t pen, route steps, size_t passes,
                           const batten_plot_options *options)
{
    job_turn turn = {.pen = pen, .first_stroke = job->strokes.count};
    pen_state state = pen_for(job, options);
    state.heading = job->heading;
    for (size_t i = 0; i < steps.count; i++)
        draw_step(&state, steps.items[i], passes, options->reverse);
    lift(&state);
    job->heading = state.heading;
    turn.stroke_count = job->strokes.count - turn.first_stroke;
    if (state.failed || (turn.stroke_count && !ARRAY_PUSH(&job->turns, turn)))
        return BATTEN_ERROR_MEMORY;
    return state.knife > 0 && job->line.points.count > LIMIT_SEGMENTS ? BATTEN_ERROR_LIMIT
                                                                      : BATTEN_OK;
}
