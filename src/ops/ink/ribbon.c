/* Zips a ring shut from its start, where apps put a cap: two walkers set off in opposite
 * directions, and dynamic programming picks whose turn it is so that the squared distances between
 * them add up to least. Where they face each other across the ink, their midpoint is on the spine.
 */
#include "ops/ink/ribbon.h"

#include "base/limit.h"

/* In widths. BEAM steps cover five widths to either side of the best pairing so far. */
static const double STEP = 1.0 / 3;
enum { BEAM = 32 };
/* In mean widths: the most that pressure widens a stroke. */
static const double WIDEST = 2.5;
/* The cosine of the angle by which two sides that face each other may differ: 25 degrees. */
static const double FACING = 0.9;
/* The share of a ribbon's length along which they must. */
static const double LEAST_FACING = 0.5;
/* In widths. A cap or the tip of a corner is within one of the last pair that faced. */
static const double LONGEST_JUMP = 1.5;
/* In widths: a piece whose spine would be shorter is a blot, and stands for its middle. */
static const double BLOT_LENGTH = 0.6;
/* In mean widths: a thinner ring is a sliver between two pieces, and would take countless steps. */
static const double SLIVER = 0.01;

/* After k steps the first walker has taken base + b of them, for a b in the beam. */
typedef struct {
    int32_t base;
    uint32_t first_moved; /* bit b: the last step to there was the first walker's */
} zip_step;

typedef struct {
    ARRAY(point) ring; /* at even steps */
    ARRAY(zip_step) steps;
    disc_list piece;
    double width, winding;
    size_t joints, reversals;
    bool failed;
} zipper;

static point ring_at(const zipper *zip, int32_t index)
{
    const int32_t count = (int32_t)zip->ring.count;
    return zip->ring.items[(index % count + count) % count];
}

static bool sample_ring(zipper *zip, subpath sub, double perimeter)
{
    const double count = ceil(perimeter / (STEP * zip->width));
    if (!(count <= LIMIT_SEGMENTS))
        return false;
    zip->failed |= !ARRAY_RESERVE(&zip->ring, (size_t)count) ||
                   !ARRAY_RESERVE(&zip->steps, (size_t)count + 1) ||
                   !ARRAY_RESERVE(&zip->piece, (size_t)count + 1);
    zip->ring.count = 0;
    double passed = 0;
    for (size_t i = 0; i < sub.point_count && !zip->failed && zip->ring.items; i++) {
        const point from = sub.points[i], to = sub.points[(i + 1) % sub.point_count];
        const double length = point_distance(from, to);
        while (zip->ring.count < (size_t)count) {
            const double along = (double)zip->ring.count * perimeter / count - passed;
            if (along >= length)
                break;
            zip->ring.items[zip->ring.count++] = point_lerp(from, to, along / length);
        }
        passed += length;
    }
    return !zip->failed;
}

/* Returns the place in the beam at which the walkers meet again, or BEAM if they cannot. */
static size_t zip_ring(zipper *zip)
{
    const double limit = WIDEST * WIDEST * zip->width * zip->width;
    /* The beam lies at 1 to BEAM, between two ends that are never reached. */
    double costs[BEAM + 2] = {[0] = INFINITY, [BEAM + 1] = INFINITY};
    size_t best = BEAM / 2;
    zip->steps.items[0] = (zip_step){-BEAM / 2, 0};
    for (int32_t k = 1; k <= (int32_t)zip->ring.count; k++) {
        const size_t shift = best >= BEAM / 2;
        zip_step step = {zip->steps.items[k - 1].base + (int32_t)shift, 0};
        double next[BEAM];
        for (size_t b = 0; b < BEAM; b++) {
            const double by_first = costs[b + shift], by_second = costs[b + shift + 1];
            const int32_t first = step.base + (int32_t)b;
            next[b] = lesser(by_first, by_second);
            if (next[b] < INFINITY) {
                const double squared =
                    point_distance_squared(ring_at(zip, first), ring_at(zip, first - k));
                next[b] = squared <= limit ? next[b] + squared : INFINITY;
            }
            step.first_moved |= (uint32_t)(by_first < by_second) << b;
            best = b == 0 || next[b] < next[best] ? b : best;
        }
        if (isinf(next[best]))
            return BEAM;
        memcpy(costs + 1, next, sizeof next);
        zip->steps.items[k] = step;
    }
    return best;
}

static point side_direction(const zipper *zip, int32_t index)
{
    return point_unit(point_sub(ring_at(zip, index + 1), ring_at(zip, index - 1)));
}

/* Returns whether the walkers face each other. Where they do not, as at a corner, the spine goes
 * straight on, but never far. */
static bool add_midpoint(zipper *zip, int32_t first, int32_t second)
{
    const point a = side_direction(zip, first), b = side_direction(zip, second);
    const point from = ring_at(zip, first), chord = point_sub(ring_at(zip, second), from);
    const double across = zip->winding * point_cross(point_unit(point_sub(a, b)), chord);
    const bool facing = -point_dot(a, b) >= FACING && across > FACING * point_length(chord);
    const disc middle = {point_step(from, chord, 0.5), (facing ? across : zip->width) / 2};
    if (facing || (zip->piece.count && point_distance(zip->piece.items[zip->piece.count - 1].centre,
                                                      middle.centre) > LONGEST_JUMP * zip->width))
        zip->piece.items[zip->piece.count++] = middle;
    return facing;
}

/* Fills zip->piece. A blot gives one disc. */
static bool trace_ring(zipper *zip, subpath sub, double area)
{
    const double perimeter =
        subpath_length(sub) +
        (sub.closed ? 0 : point_distance(sub.points[0], subpath_last_point(sub)));
    zip->width = ribbon_width(area, perimeter);
    if (!sample_ring(zip, sub, perimeter))
        return false;
    zip->piece.count = 0;
    const double length = (perimeter - PI * zip->width) / 2;
    const size_t end = length < BLOT_LENGTH * zip->width ? BEAM : zip_ring(zip);
    size_t facing = 0;
    int32_t first = end < BEAM ? zip->steps.items[zip->ring.count].base + (int32_t)end : 0;
    for (int32_t k = (int32_t)zip->ring.count; end < BEAM && k > 0; k--) {
        facing += add_midpoint(zip, first, first - k);
        const zip_step step = zip->steps.items[k];
        first -= (int32_t)(step.first_moved >> (first - step.base) & 1);
    }
    if (facing && (double)facing >= LEAST_FACING * 2 * length / (STEP * zip->width)) {
        row_flip((disc_row){zip->piece.items, 1, zip->piece.count});
        return true;
    }
    disc middle = {.radius = zip->width / 2};
    for (size_t i = 0; i < zip->ring.count; i++)
        middle.centre = point_step(middle.centre, zip->ring.items[i], 1 / (double)zip->ring.count);
    zip->piece.items[0] = middle;
    zip->piece.count = 1;
    return length < 2 * zip->width;
}

static double end_gap(disc_row a, disc_row b)
{
    const disc *from = row_at(a, a.count - 1);
    return point_distance(from->centre, b.first->centre) / (from->radius + b.first->radius);
}

/* A piece that starts at the end of the last spine carries it on. Each may need turning round, the
 * spine only while it is one piece. */
static void add_piece(zipper *zip, spine_set *spines, bool *is_one_piece)
{
    static const double TOUCHING = 1.5; /* in widths */
    disc_row piece = {zip->piece.items, 1, zip->piece.count};
    bool goes_on = spines->lines.count > 0;
    if (goes_on) {
        const disc_row last = spine_row(spines, spines->lines.count - 1), back = row_reversed(last);
        const disc_row other = row_reversed(piece);
        const bool turns = *is_one_piece && lesser(end_gap(back, piece), end_gap(back, other)) <
                                                lesser(end_gap(last, piece), end_gap(last, other));
        const disc_row before = turns ? back : last;
        const disc_row after = end_gap(before, other) < end_gap(before, piece) ? other : piece;
        goes_on = end_gap(before, after) <= TOUCHING;
        if (goes_on) {
            zip->joints++;
            zip->reversals +=
                point_dot(row_direction(before, before.count - 1), row_direction(after, 0)) < 0;
            piece = after;
        }
        if (goes_on && turns)
            row_flip(last);
    }
    *is_one_piece = !goes_on;
    if (!goes_on)
        spines_begin(spines);
    for (size_t i = 0; i < piece.count; i++)
        spines_add(spines, *row_at(piece, i));
}

bool ribbons_trace(const batten_path *polygons, spine_set *spines)
{
    zipper zip = {0};
    double total = 0, edge = 0;
    for (subpath sub = {0}; path_next_subpath(polygons, &sub);) {
        total += subpath_polygon_area(sub);
        edge += subpath_length(sub);
    }
    zip.winding = total < 0 ? -1 : 1;
    bool sound = true, is_one_piece = false;
    for (subpath sub = {0}; sound && !spines->failed && path_next_subpath(polygons, &sub);) {
        const double area = zip.winding * subpath_polygon_area(sub);
        if (fabs(area) * edge <= SLIVER * fabs(total) * subpath_length(sub))
            continue;
        sound = area > 0 && trace_ring(&zip, sub, area);
        if (sound)
            add_piece(&zip, spines, &is_one_piece);
    }
    free(zip.ring.items);
    free(zip.steps.items);
    free(zip.piece.items);
    /* Pieces that are wider than long have been zipped across the stroke. */
    sound &= 2 * zip.reversals <= zip.joints + 1;
    if (!sound)
        spines->discs.count = spines->lines.count = 0;
    spines->failed |= zip.failed;
    return sound;
}
