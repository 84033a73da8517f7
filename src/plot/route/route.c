/* Poses a pen's strokes as a tour with a few ports on each loop, lets a constraint reorder
 * it, and then finds the exact place at which to enter each loop. */
#include "plot/route/route.h"

#include "base/parallel.h"
#include "plot/route/tour.h"

/* A job of up to SMALL_JOB strokes gets all the effort. A kick helps only where it lands, so a
 * larger job gets fewer in all, and its time goes to the one descent that helps everywhere. */
enum { SMALL_JOB = 800, MIDDLING_JOB = 4000, KICKS_A_STROKE = 10 };
enum { FEW_PORTS = 4, FEW_NEIGHBOURS = 5, MANY_NEIGHBOURS = 8, ARC_SAMPLES = 16 };
_Static_assert((int)MANY_NEIGHBOURS <= TOUR_MOST_PORTS, "the tour has room for no more neighbours");

/* In tolerances: what entering between two points must save, since it costs one more move. */
static const double LEAST_SAVING = 10;

static point entry_of(route_step step)
{
    return stroke_point_at(step.drawn, step.entry);
}

static point exit_of(route_step step, const route_rule *rule)
{
    return stroke_is_loop(step.drawn) || rule->returns ? entry_of(step)
                                                       : stroke_end(step.drawn, step.entry == 0);
}

typedef struct {
    double length;
    point at;
    bool started;
} odometer;

static void drive(odometer *meter, route_step step, const route_rule *rule)
{
    if (meter->started || rule->from_home)
        meter->length += point_distance(meter->at, entry_of(step));
    meter->at = exit_of(step, rule);
    meter->started = true;
}

static double reading(odometer meter, const route_rule *rule)
{
    return meter.length + (rule->to_home ? point_length(meter.at) : 0);
}

double route_travel(route steps, const route_rule *rule)
{
    odometer meter = {0};
    for (size_t i = 0; i < steps.count; i++)
        drive(&meter, steps.items[i], rule);
    return reading(meter, rule);
}

double route_travel_unplanned(stroke_list strokes, const route_rule *rule)
{
    odometer meter = {0};
    for (size_t i = 0; i < strokes.count; i++)
        drive(&meter, (route_step){strokes.items[i], 0}, rule);
    return reading(meter, rule);
}

/* ---- The tour ---- */

static double place_of_port(stroke s, size_t port, size_t ports)
{
    const size_t moves = s.count - 1;
    if (!stroke_is_loop(s))
        return port ? (double)moves : 0;
    const double place = (double)(port * moves) / (double)ports;
    return moves >= ports ? floor(place) : place;
}

static tour_stop stop_of(stroke s, size_t first_port, const route_rule *rule)
{
    const uint8_t loop_ports = rule->job_strokes <= MIDDLING_JOB ? TOUR_MOST_PORTS : FEW_PORTS;
    const bool through = s.count > 1 && !stroke_is_loop(s) && !rule->returns;
    return (tour_stop){(uint32_t)first_port, stroke_is_loop(s) ? loop_ports : 1 + (s.count > 1),
                       through};
}

static size_t kicks_for(size_t strokes, const route_rule *rule)
{
    const double share = lesser(1, SMALL_JOB / (double)rule->job_strokes);
    return (size_t)(KICKS_A_STROKE * share * share * (double)strokes);
}

/* `numbers` gets the index of each step's stroke. */
static bool sort_steps(batten_context *context, stroke_list strokes, const route_rule *rule,
                       route_step *steps, uint32_t *numbers)
{
    tour_stop *stops = memory_array(strokes.count, sizeof *stops);
    tour_visit *visits = memory_array(strokes.count, sizeof *visits);
    ARRAY(point) ports = {0};
    bool sound = stops && visits, has_direction = false;
    for (size_t i = 0; sound && i < strokes.count; i++) {
        const stroke s = strokes.items[i];
        stops[i] = stop_of(s, ports.count, rule);
        has_direction |= stops[i].through;
        for (size_t k = 0; sound && k < stops[i].port_count; k++)
            sound =
                ARRAY_PUSH(&ports, stroke_point_at(s, place_of_port(s, k, stops[i].port_count)));
    }
    const tour_problem problem = {.stops = stops,
                                  .ports = ports.items,
                                  .count = strokes.count,
                                  .reversible = rule->reverses || !has_direction,
                                  .from_home = rule->from_home,
                                  .to_home = rule->to_home,
                                  .breadth = rule->job_strokes <= MIDDLING_JOB ? MANY_NEIGHBOURS
                                                                               : FEW_NEIGHBOURS,
                                  .kicks = kicks_for(strokes.count, rule)};
    sound = sound && tour_solve(context, &problem, visits);
    for (size_t i = 0; sound && i < strokes.count; i++) {
        const tour_visit visit = visits[i];
        const stroke s = strokes.items[visit.stop];
        steps[i] = (route_step){s, place_of_port(s, visit.port, stops[visit.stop].port_count)};
        numbers[i] = visit.stop;
    }
    free(stops);
    free(visits);
    ARRAY_FINI(&ports);
    return sound;
}

/* ---- Constraints ---- */

/* A stroke that no longer follows the one that the tour put before it starts at its nearer end. */
static bool constrain_steps(route steps, const uint32_t *numbers, const route_rule *rule)
{
    uint32_t *allowed = memory_array(steps.count, sizeof *allowed);
    uint32_t *places = memory_array(steps.count, sizeof *places);
    route_step *wished = memory_copy(steps.items, steps.count, sizeof *wished);
    const bool sound = allowed && places && wished;
    if (sound)
        rule->constrain(rule->constraint_state, numbers, allowed);
    for (uint32_t i = 0; sound && i < steps.count; i++)
        places[numbers[i]] = i;
    for (size_t i = 0; sound && i < steps.count; i++) {
        route_step *step = &steps.items[i];
        *step = wished[places[allowed[i]]];
        if (i == 0 || places[allowed[i]] == places[allowed[i - 1]] + 1 || !rule->sorts ||
            !rule->reverses || !stroke_is_open(step->drawn))
            continue;
        const point here = exit_of(step[-1], rule);
        const bool turns = point_distance_squared(here, stroke_end(step->drawn, true)) <
                           point_distance_squared(here, stroke_end(step->drawn, false));
        step->entry = turns ? step->drawn.count - 1 : 0;
    }
    free(allowed);
    free(places);
    free(wished);
    return sound;
}

/* ---- Entries ---- */

/* Where the pen comes from and goes to. */
typedef struct {
    point from, to;
} passage;

static double way_through(passage way, point p)
{
    return point_distance(way.from, p) + point_distance(p, way.to);
}

/* Equal chords each turn by the same angle, which spares the trigonometry for each sample. */
static double best_share_of_arc(passage way, arc move)
{
    const double turn = 4 * atan(move.bulge) / ARC_SAMPLES, cosine = cos(turn), sine = sin(turn);
    point at = move.from, chord = point_sub(arc_point(move, 1.0 / ARC_SAMPLES), at);
    double best = 0, least = INFINITY;
    for (size_t i = 1; i < ARC_SAMPLES; i++) {
        at = point_add(at, chord);
        chord = point_rotate(chord, cosine, sine);
        const double length = way_through(way, at);
        best = length < least ? (double)i / ARC_SAMPLES : best;
        least = lesser(length, least);
    }
    return best;
}

/* On a line, the best point is where the way to a mirror image crosses it. */
static double best_share(passage way, arc move)
{
    if (move.bulge != 0)
        return best_share_of_arc(way, move);
    const point along = point_sub(move.to, move.from);
    const point from = point_sub(way.from, move.from), to = point_sub(way.to, move.from);
    const double near = fabs(point_cross(along, from)), far = fabs(point_cross(along, to));
    const point crossing = point_lerp(from, to, near + far > 0 ? near / (near + far) : 0.5);
    return clamp(point_dot(crossing, along) / point_dot(along, along), 0, 1);
}

static double best_entry(route_step step, passage way, double least_saving)
{
    const stroke loop = step.drawn;
    double best = step.entry, before = way_through(way, stroke_end(loop, false));
    double least = way_through(way, entry_of(step)) + (best == floor(best) ? 0 : least_saving);
    for (size_t i = 0; i + 1 < loop.count; i++) {
        const arc move = stroke_move(loop, i);
        const double after = way_through(way, move.to);
        if (before < least) {
            least = before;
            best = (double)i;
        }
        /* The way changes by at most twice the distance moved, and a half turn is pi / 2 chords,
         * whose square is below 2.5. */
        const double excess = (before + after) / 2 + least_saving - least;
        const double reach =
            point_distance_squared(move.from, move.to) * (move.bulge != 0 ? 2.5 : 1);
        if (excess < 0 || excess * excess < reach) {
            const double share = best_share(way, move);
            const double length = way_through(way, arc_point(move, share)) + least_saving;
            best = length < least ? (double)i + share : best;
            least = lesser(length, least);
        }
        before = after;
    }
    return best < loop.count - 1 ? best : 0;
}

typedef struct {
    route steps;
    const route_rule *rule;
    size_t parity; /* every other step changes at once, while its neighbours stand still */
} entry_sweep;

static void enter_loop(void *state, size_t index, size_t worker)
{
    (void)worker;
    const entry_sweep *sweep = state;
    const route_rule *rule = sweep->rule;
    route_step *step = &sweep->steps.items[2 * index + sweep->parity];
    const bool first = step == sweep->steps.items;
    const bool last = step == &sweep->steps.items[sweep->steps.count - 1];
    if (!stroke_is_loop(step->drawn) || (first && last && !rule->from_home))
        return;
    passage way = {first ? (point){0, 0} : exit_of(step[-1], rule),
                   last ? (point){0, 0} : entry_of(step[1])};
    if (first && !rule->from_home)
        way.from = way.to;
    if (last && !rule->to_home)
        way.to = way.from;
    step->entry = best_entry(*step, way, LEAST_SAVING * rule->tolerance);
}

static void enter_loops(batten_context *context, route steps, const route_rule *rule)
{
    const size_t half_sweeps = rule->job_strokes <= MIDDLING_JOB ? 12 : 3;
    for (size_t i = 0; i < half_sweeps; i++)
        parallel_for(context, NULL, (steps.count + 1 - i % 2) / 2, enter_loop,
                     &(entry_sweep){steps, rule, i % 2});
}

static void keep_order(stroke_list strokes, route_step *steps, uint32_t *numbers)
{
    for (uint32_t i = 0; i < strokes.count; i++) {
        steps[i] = (route_step){strokes.items[i], 0};
        numbers[i] = i;
    }
}

batten_status route_plan(batten_context *context, stroke_list strokes, const route_rule *rule,
                         route *steps)
{
    if (strokes.count == 0)
        return BATTEN_OK;
    uint32_t *numbers = memory_array(strokes.count, sizeof *numbers);
    if (!numbers || !ARRAY_RESERVE(steps, strokes.count) ||
        (rule->sorts && !sort_steps(context, strokes, rule, steps->items, numbers))) {
        free(numbers);
        return context_no_memory(context);
    }
    steps->count = strokes.count;
    if (rule->sorts)
        enter_loops(context, *steps, rule);
    if (!rule->sorts || !(route_travel(*steps, rule) < route_travel_unplanned(strokes, rule)))
        keep_order(strokes, steps->items, numbers);
    const bool sound = !rule->constrain || constrain_steps(*steps, numbers, rule);
    if (sound && rule->constrain && rule->sorts)
        enter_loops(context, *steps, rule);
    free(numbers);
    return sound ? BATTEN_OK : context_no_memory(context);
}
