/* Cuts each branch back to where its junctions no longer bend it. Junctions with nothing left
 * between them are one crossing. There the stubs are paired, the least bent first; a stub that is
 * left over runs on to the line that it meets. */
#include "ops/ink/skeleton.h"

/* In its widest radii: the greatest extent of a crossing, so that a mesh of ink is not one. */
static const double CROSSING_EXTENT = 4;
/* At a tip the axis runs on into the corners of a cap while its radius falls by 0.7 of the way or
 * more, and along most strokes it falls by far less than the first. A short arm that tapers falls
 * faster, but by less than the second overall. */
static const double CAP_SLOPE = 1.0 / 3, STEEPEST_TAPER = 0.5;
/* A link that turns by a and b from its chord at the two ends bends by a^2 - a b + b^2, in radians.
 * This is an arc of 70 degrees, and a corner comes before any link that bends more. */
static const double SMOOTH_BEND = 0.37;
/* The shares of its radius that the pen must find along a smooth link, along any other, and ahead
 * of a stub that runs on. */
static const double SMOOTH_ROOM = 0.55, BENT_ROOM = 0.8, ROOM_AHEAD = 0.85;
/* Lines whose widths differ by more are not of one pen. */
static const double ONE_PEN_RATIO = 2.5;

enum { MOST_STUBS = 24, MOST_LINK_DISCS = 64 };

typedef struct {
    line_stub stub;
    uint32_t partner;      /* the end that the stroke goes on into, or NO_INDEX */
    uint32_t first, count; /* the skeleton's discs that lead on from this end */
    uint32_t next;         /* at the same crossing, or NO_INDEX */
} branch_end;

/* Junctions that are merged point to the one that stands for their crossing. */
typedef struct {
    uint32_t merged_into, first_end;
    box centres;
    double radius;
} ink_crossing;

typedef struct {
    skeleton *bones;
    branch_end *ends;
    ink_crossing *crossings;
} skeleton_tracer;

static uint32_t crossing_of(const skeleton_tracer *work, uint32_t junction)
{
    while (work->crossings[junction].merged_into != NO_INDEX)
        junction = work->crossings[junction].merged_into;
    return junction;
}

static bool merge_junctions(const skeleton_tracer *work, const uint32_t junctions[2])
{
    const uint32_t a = crossing_of(work, junctions[0]), b = crossing_of(work, junctions[1]);
    ink_crossing *first = &work->crossings[a], *second = &work->crossings[b];
    const box both = box_union(first->centres, second->centres);
    const double radius = greater(first->radius, second->radius);
    if (a != b && point_length(box_size(both)) <= CROSSING_EXTENT * radius) {
        *first = (ink_crossing){NO_INDEX, NO_INDEX, both, radius};
        second->merged_into = a;
        return true;
    }
    return a == b;
}

/* How many discs from a tip on grow faster than this. */
static size_t steep_discs(disc_row row, double slope)
{
    size_t best = 0;
    double along = 0, best_gain = 0;
    for (size_t i = 1; i < row.count; i++) {
        along += point_distance(row_at(row, i - 1)->centre, row_at(row, i)->centre);
        const double gain = row_at(row, i)->radius - row.first->radius - slope * along;
        best = gain > best_gain ? i : best;
        best_gain = greater(gain, best_gain);
    }
    return best;
}

/* How many discs to cut off at an end. */
static size_t bent_discs(const skeleton *bones, uint32_t end)
{
    const skeleton_branch *branch = &bones->branches.items[end / 2];
    const disc_row row = skeleton_row(bones, end);
    if (branch->junctions[end % 2] != NO_INDEX) {
        const disc at = bones->junctions.items[branch->junctions[end % 2]].at;
        return row_leave(row, 0, at.centre, JUNCTION_REACH * at.radius);
    }
    if (branch->closed || branch->turns_back)
        return 0;
    const size_t cut = steep_discs(row, CAP_SLOPE);
    const double length = row_length((disc_row){row.first, row.step, cut + 1});
    return row_at(row, cut)->radius - row.first->radius >= STEEPEST_TAPER * length
               ? cut
               : steep_discs(row, STEEPEST_TAPER);
}

static void trim_branch(const skeleton_tracer *work, uint32_t index)
{
    skeleton *bones = work->bones;
    skeleton_branch *branch = &bones->branches.items[index];
    const bool is_free[2] = {branch->junctions[0] == NO_INDEX, branch->junctions[1] == NO_INDEX};
    size_t first = bent_discs(bones, 2 * index);
    size_t last = branch->count - 1 - bent_discs(bones, 2 * index + 1);
    if (first > last || (first == last && !is_free[0] && !is_free[1])) {
        if (!is_free[0] && !is_free[1] && merge_junctions(work, branch->junctions)) {
            branch->count = 0;
            return;
        }
        first = last = is_free[0] == is_free[1] ? (first + last) / 2 : is_free[0] ? first : last;
    }
    const disc_row whole = skeleton_row(bones, 2 * index);
    work->ends[2 * index].stub = stub_at(whole, first);
    work->ends[2 * index + 1].stub = stub_at(row_reversed(whole), whole.count - 1 - last);
    branch->first += (uint32_t)first;
    branch->count = (uint32_t)(last - first + 1);
    for (uint32_t end = 0; end < 2; end++) {
        branch_end *own = &work->ends[2 * index + end];
        if (branch->turns_back && branch->count == 1)
            own->stub.heading = (point){0, 0};
        if (branch->turns_back && is_free[end])
            own->partner =
                2 * branch->twin + (bones->branches.items[branch->twin].junctions[0] != NO_INDEX);
    }
}

/* ---- At a crossing ---- */

typedef struct {
    double cost;
    uint32_t from, to;
    bool is_corner;
    disc corner;
} stub_link;

static cubic link_curve(line_stub from, line_stub to)
{
    const double handle = point_distance(from.at.centre, to.at.centre) / 3;
    return (cubic){{from.at.centre, point_step(from.at.centre, from.heading, handle),
                    point_step(to.at.centre, to.heading, handle), to.at.centre}};
}

/* Enough that the curve cannot leave the ink between two of them. */
static size_t link_steps(line_stub from, line_stub to)
{
    const double radius = lesser(from.at.radius, to.at.radius);
    return (size_t)lesser(3 * point_distance(from.at.centre, to.at.centre) / radius,
                          MOST_LINK_DISCS) +
           2;
}

static bool link_has_room(skeleton *bones, line_stub from, line_stub to, double share)
{
    const cubic curve = link_curve(from, to);
    const size_t steps = link_steps(from, to);
    for (size_t i = 1; i < steps; i++)
        if (skeleton_clearance(bones, cubic_point(curve, (double)i / (double)steps)) <
            share * lesser(from.at.radius, to.at.radius))
            return false;
    return true;
}

/* Smooth links cost least, then corners, then other links; one that cannot be made is infinite. */
static stub_link weigh_link(const skeleton_tracer *work, uint32_t a, uint32_t b)
{
    const line_stub from = work->ends[a].stub, to = work->ends[b].stub;
    const point chord = point_sub(to.at.centre, from.at.centre);
    const double out = point_is_zero(from.heading) ? 0 : point_turn(from.heading, chord);
    const double in =
        point_is_zero(to.heading) ? 0 : point_turn(chord, point_scale(to.heading, -1));
    const double unlike = log(from.at.radius / to.at.radius);
    const double bend = out * out - out * in + in * in;
    stub_link link = {INFINITY, a, b, .is_corner = false};
    if (work->bones->branches.items[a / 2].twin == b / 2 || fabs(unlike) > log(ONE_PEN_RATIO))
        return link;
    if (bend < SMOOTH_BEND && link_has_room(work->bones, from, to, SMOOTH_ROOM)) {
        link.cost = bend + unlike * unlike / 4;
    } else if (stubs_meet(work->bones, from, to, &link.corner)) {
        link.cost = 2 * SMOOTH_BEND + fabs(out + in);
        link.is_corner = true;
    } else if (bend < PI * PI / 4 && link_has_room(work->bones, from, to, BENT_ROOM)) {
        link.cost = 2 * SMOOTH_BEND + PI + bend;
    }
    return link;
}

static void lead_on(const skeleton_tracer *work, uint32_t end, disc next)
{
    branch_end *own = &work->ends[end];
    if (own->count == 0)
        own->first = (uint32_t)work->bones->discs.count;
    if (ARRAY_PUSH(&work->bones->discs, next))
        own->count++;
    else
        work->bones->failed = true;
}

static void make_link(const skeleton_tracer *work, stub_link link)
{
    const line_stub from = work->ends[link.from].stub, to = work->ends[link.to].stub;
    work->ends[link.from].partner = link.to;
    work->ends[link.to].partner = link.from;
    if (link.is_corner)
        lead_on(work, link.from, link.corner);
    for (size_t i = 1, steps = link_steps(from, to); i < steps && !link.is_corner; i++) {
        const double t = (double)i / (double)steps;
        lead_on(work, link.from,
                (disc){cubic_point(link_curve(from, to), t),
                       from.at.radius + t * (to.at.radius - from.at.radius)});
    }
}

/* How far ahead of a stub the first link of its crossing lies. */
static double distance_to_link(const skeleton_tracer *work, line_stub stub, uint32_t first_end)
{
    double nearest = INFINITY;
    for (uint32_t end = first_end; end != NO_INDEX; end = work->ends[end].next) {
        const branch_end *own = &work->ends[end];
        point from = own->stub.at.centre;
        for (size_t i = 0; own->partner != NO_INDEX && own->count && i <= own->count; i++) {
            const point to = i < own->count ? work->bones->discs.items[own->first + i].centre
                                            : work->ends[own->partner].stub.at.centre;
            const point along = point_sub(to, from), offset = point_sub(from, stub.at.centre);
            const double across = point_cross(stub.heading, along);
            const double t = point_cross(offset, stub.heading) / across;
            const double ahead = point_cross(offset, along) / across;
            nearest = t >= 0 && t <= 1 && ahead > 0 ? lesser(nearest, ahead) : nearest;
            from = to;
        }
    }
    return nearest;
}

static void run_on(const skeleton_tracer *work, uint32_t end, const ink_crossing *crossing)
{
    const line_stub stub = work->ends[end].stub;
    const double step = (1 - ROOM_AHEAD) * stub.at.radius;
    const double farthest = point_length(box_size(crossing->centres)) + 2 * crossing->radius;
    const double link = distance_to_link(work, stub, crossing->first_end);
    const double most = lesser(link, farthest);
    double ahead = 0;
    for (size_t i = 1; i <= MOST_LINK_DISCS && ahead < most; i++) {
        const double next = lesser((double)i * step, most);
        if (skeleton_clearance(work->bones, point_step(stub.at.centre, stub.heading, next)) <
            ROOM_AHEAD * stub.at.radius) {
            ahead = greater(ahead - step / 2, 0);
            break;
        }
        ahead = next;
    }
    /* One that meets no line would leave a gap, so it ends in its junction. */
    const skeleton *bones = work->bones;
    const uint32_t junction = bones->branches.items[end / 2].junctions[end % 2];
    lead_on(work, end,
            (disc){ahead >= link - stub.at.radius ? point_step(stub.at.centre, stub.heading, ahead)
                                                  : bones->junctions.items[junction].at.centre,
                   stub.at.radius});
}

static void pair_stubs(const skeleton_tracer *work, const ink_crossing *crossing)
{
    uint32_t ends[MOST_STUBS];
    stub_link links[MOST_STUBS * MOST_STUBS / 2];
    size_t count = 0, link_count = 0;
    for (uint32_t end = crossing->first_end; end != NO_INDEX && count < MOST_STUBS;
         end = work->ends[end].next) {
        for (size_t i = 0; i < count; i++)
            links[link_count++] = weigh_link(work, ends[i], end);
        ends[count++] = end;
    }
    /* Two lines that share ink with no other are one stroke, whatever its shape. */
    if (count == 2 && isinf(links[0].cost))
        links[0] = (stub_link){0,
                               ends[0],
                               ends[1],
                               true,
                               {point_lerp(crossing->centres.min, crossing->centres.max, 0.5),
                                work->ends[ends[0]].stub.at.radius}};
    for (;;) {
        stub_link best = {.cost = INFINITY};
        for (size_t i = 0; i < link_count; i++)
            if (links[i].cost < best.cost && work->ends[links[i].from].partner == NO_INDEX &&
                work->ends[links[i].to].partner == NO_INDEX)
                best = links[i];
        if (isinf(best.cost))
            break;
        make_link(work, best);
    }
    for (uint32_t end = crossing->first_end; end != NO_INDEX; end = work->ends[end].next)
        if (work->ends[end].partner == NO_INDEX)
            run_on(work, end, crossing);
}

/* ---- Strokes ---- */

static void add_row(spine_set *spines, disc_row row)
{
    for (size_t i = 0; i < row.count; i++)
        spines_add(spines, *row_at(row, i));
}

static void add_lead(const skeleton_tracer *work, uint32_t end, bool inwards, spine_set *spines)
{
    const disc_row row = {work->bones->discs.items + work->ends[end].first, 1,
                          work->ends[end].count};
    if (row.count)
        add_row(spines, inwards ? row_reversed(row) : row);
}

static void add_stroke(const skeleton_tracer *work, uint32_t entry, spine_set *spines)
{
    skeleton_branch *branches = work->bones->branches.items;
    const bool closed = branches[entry / 2].closed || work->ends[entry].partner != NO_INDEX;
    spines_begin(spines);
    for (uint32_t end = entry; end != NO_INDEX && branches[end / 2].count;
         end = work->ends[end ^ 1].partner) {
        add_lead(work, end, true, spines);
        add_row(spines, skeleton_row(work->bones, end));
        add_lead(work, end ^ 1, false, spines);
        branches[end / 2].count = 0;
    }
    if (spines->failed)
        return;
    spine *line = &spines->lines.items[spines->lines.count - 1];
    line->closed = closed && line->count > 2;
    skeleton_sharpen(work->bones, spines);
}

static void trace_all(const skeleton_tracer *work, spine_set *spines)
{
    skeleton *bones = work->bones;
    const uint32_t ends = 2 * (uint32_t)bones->branches.count;
    for (size_t i = 0; i < bones->junctions.count; i++) {
        const disc at = bones->junctions.items[i].at;
        work->crossings[i] = (ink_crossing){NO_INDEX, NO_INDEX, {at.centre, at.centre}, at.radius};
    }
    for (uint32_t end = 0; end < ends; end++)
        work->ends[end] = (branch_end){.partner = NO_INDEX, .next = NO_INDEX};
    for (uint32_t i = 0; i < ends / 2; i++)
        trim_branch(work, i);
    for (uint32_t end = 0; end < ends; end++) {
        const skeleton_branch *branch = &bones->branches.items[end / 2];
        if (branch->count == 0 || branch->junctions[end % 2] == NO_INDEX)
            continue;
        ink_crossing *crossing = &work->crossings[crossing_of(work, branch->junctions[end % 2])];
        work->ends[end].next = crossing->first_end;
        crossing->first_end = end;
    }
    for (size_t i = 0; i < bones->junctions.count; i++) {
        if (work->crossings[i].first_end != NO_INDEX) {
            pair_stubs(work, &work->crossings[i]);
        } else if (work->crossings[i].merged_into == NO_INDEX) {
            spines_begin(spines); /* a blot with pinholes */
            spines_add(spines, bones->junctions.items[i].at);
        }
    }
    for (int loops = 0; loops < 2; loops++)
        for (uint32_t end = 0; end < ends && !bones->failed; end++)
            if (bones->branches.items[end / 2].count &&
                (loops || work->ends[end].partner == NO_INDEX))
                add_stroke(work, end, spines);
}

void skeleton_trace(skeleton *bones, spine_set *spines)
{
    const skeleton_tracer work = {bones, memory_array(2 * bones->branches.count, sizeof *work.ends),
                                  memory_array(bones->junctions.count, sizeof *work.crossings)};
    if (work.ends && work.crossings && !bones->failed)
        trace_all(&work, spines);
    spines->failed |= !work.ends || !work.crossings || bones->failed;
    free(work.ends);
    free(work.crossings);
}
