/* Grows each stroke in turn, forwards and then backwards, by the nearest free end in a k-d tree. */
#include "geom/search/end_match.h"

#include "geom/search/point_tree.h"

/* The radii of MATCH_NEAREST as shares of the gap. Rounds spare it a list of all pairs. */
static const double ROUND_SHARES[] = {0, 1.0 / 64, 1.0 / 8, 0.25, 0.5, 0.75, 1};

/* The tree is flat, so an end in space is indexed by an oblique projection: z counts along this
 * unit vector, at 1 radian, which keeps stacked ends apart. That lengthens a distance by sqrt(2) at
 * most, and may shorten it, so several hits are measured in space. */
static const point DEPTH_AXIS = {0.5403023058681398, 0.8414709848078965};
enum { HITS_IN_SPACE = 32 };

/* What is known at a free end. */
typedef struct {
    double size;       /* of its stroke */
    double clearance;  /* no other end is nearer, so a round of smaller radius need not search */
    uint32_t opposite; /* the stroke's other end */
    bool taken;        /* in this round; a linked end always is */
} free_end;

typedef struct {
    piece_list pieces;
    match_rule rule;
    free_end *ends;
    double radius;
    bool in_space, searches;
    point_tree trees[2]; /* the starts and the ends of one group's pieces, tagged by piece */
    uint32_t *indexes;   /* each piece's in those */
} end_matcher;

double pieces_distance(piece_list pieces, uint32_t end, uint32_t other)
{
    const open_piece *a = &pieces.items[end / 2], *b = &pieces.items[other / 2];
    const double depth = a->depths[end % 2] - b->depths[other % 2];
    return sqrt(point_distance_squared(a->ends[end % 2], b->ends[other % 2]) + depth * depth);
}

uint32_t pieces_entry(piece_list pieces, uint32_t piece)
{
    uint32_t end = 2 * piece;
    while (pieces_partner(pieces, end) != NO_INDEX) {
        end = pieces_partner(pieces, end) ^ 1;
        if (end == 2 * piece)
            break;
    }
    return end;
}

static point projection_of(const end_matcher *work, uint32_t end)
{
    const open_piece *piece = &work->pieces.items[end / 2];
    return point_step(piece->ends[end % 2], DEPTH_AXIS, piece->depths[end % 2]);
}

static bool is_in_reach(const end_matcher *work, uint32_t end)
{
    return work->searches && work->ends[end].clearance <= work->radius;
}

static void take_end(end_matcher *work, uint32_t end)
{
    work->ends[end].taken = true;
    if (is_in_reach(work, end))
        point_tree_remove(&work->trees[end % 2], work->indexes[end / 2]);
}

static void take_stroke(end_matcher *work, uint32_t end)
{
    take_end(work, end);
    take_end(work, work->ends[end].opposite);
}

static void link_ends(end_matcher *work, uint32_t a, uint32_t b)
{
    free_end *ends = work->ends;
    const uint32_t far_a = ends[a].opposite, far_b = ends[b].opposite;
    ends[far_a].size = ends[far_b].size = ends[a].size + ends[b].size;
    ends[far_a].opposite = far_b;
    ends[far_b].opposite = far_a;
    work->pieces.items[a / 2].partner[a % 2] = b;
    work->pieces.items[b / 2].partner[b % 2] = a;
}

typedef struct {
    uint32_t end; /* or NO_INDEX */
    double gap;   /* to that, or else the radius */
} end_candidate;

static void consider(const end_matcher *work, uint32_t tip, uint32_t end, end_candidate *best)
{
    const double gap = pieces_distance(work->pieces, tip, end);
    if (best->end == NO_INDEX ? gap <= best->gap : gap < best->gap)
        *best = (end_candidate){end, gap};
}

/* Considers the starts (side 0) or the ends (side 1) that are near `tip`. The tree is asked for
 * `most` of them if it is flat. */
static void search_side(const end_matcher *work, uint32_t tip, uint32_t side, size_t most,
                        end_candidate *best)
{
    tree_hit hits[HITS_IN_SPACE];
    const size_t count = point_tree_nearest(&work->trees[side], projection_of(work, tip),
                                            work->in_space ? sqrt(2) * best->gap : best->gap, hits,
                                            work->in_space ? HITS_IN_SPACE : most);
    for (size_t i = 0; i < count; i++)
        if (2 * hits[i].tag + side != tip)
            consider(work, tip, 2 * hits[i].tag + side, best);
}

/* A tie goes to the next piece in the file, and then to one that keeps its direction. */
static end_candidate find_next(const end_matcher *work, uint32_t tip, bool forwards)
{
    end_candidate best = {NO_INDEX, work->radius};
    const uint32_t next = tip / 2 + 1;
    if (forwards && next < work->pieces.count && work->pieces.items[next].follows &&
        !work->ends[2 * (size_t)next].taken)
        consider(work, tip, 2 * next, &best);
    for (uint32_t turned = 0;
         turned <= work->rule.reverses && best.gap > 0 && is_in_reach(work, tip); turned++)
        search_side(work, tip, forwards ? turned : 1 - turned, 1, &best);
    return best;
}

static bool closes_within(const end_matcher *work, uint32_t tip, double gap)
{
    return work->ends[tip].size > work->rule.least_ring &&
           pieces_distance(work->pieces, tip, work->ends[tip].opposite) <= gap;
}

/* Links strokes on until none fits, or closing a ring fits as well. Returns the new tip. */
static uint32_t extend(end_matcher *work, uint32_t tip, bool forwards)
{
    for (;;) {
        const end_candidate next = find_next(work, tip, forwards);
        if (next.end == NO_INDEX || closes_within(work, tip, next.gap))
            return tip;
        const uint32_t far = work->ends[next.end].opposite;
        take_stroke(work, next.end);
        link_ends(work, tip, next.end);
        tip = far;
    }
}

/* A piece's group in the upper half, so that these sort by it, and its index in the lower. */
typedef uint64_t group_member;

static void match_round(end_matcher *work, const group_member *members, size_t count)
{
    for (size_t side = 0; side < 2 && work->searches; side++)
        point_tree_restore(&work->trees[side]);
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t end = 2 * (uint32_t)members[i / 2] + i % 2;
        work->ends[end].taken = false;
        if (pieces_partner(work->pieces, end) != NO_INDEX)
            take_end(work, end);
    }
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t end = 2 * (uint32_t)members[i / 2] + i % 2;
        if (work->ends[end].taken)
            continue;
        take_stroke(work, end);
        const uint32_t front = extend(work, end % 2 ? end : work->ends[end].opposite, true);
        const uint32_t back = extend(work, work->ends[front].opposite, false);
        if (closes_within(work, back, work->radius))
            link_ends(work, back, front);
    }
}

/* In the trees' own order, which keeps each search in the cache. A linked end stays at 0. */
static void measure_clearances(end_matcher *work)
{
    for (uint32_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < work->trees[side].points.count; i++) {
            const uint32_t end = 2 * work->trees[side].points.items[i].tag + side;
            if (pieces_partner(work->pieces, end) != NO_INDEX)
                continue;
            end_candidate best = {NO_INDEX, greater(work->rule.gap, TOUCHING_GAP)};
            search_side(work, end, side, 2, &best); /* one of the two is the end itself */
            if (best.gap > 0)
                search_side(work, end, 1 - side, 1, &best);
            work->ends[end].clearance = best.end == NO_INDEX ? INFINITY : best.gap;
        }
    }
}

static bool match_group(end_matcher *work, const group_member *members, size_t count)
{
    work->searches = work->rule.order != MATCH_CONSECUTIVE && count > 1;
    bool sound = true;
    for (uint32_t side = 0; side < 2 && work->searches && sound; side++) {
        for (uint32_t i = 0; i < count; i++) {
            const uint32_t piece = (uint32_t)members[i];
            work->indexes[piece] = i;
            point_tree_add(&work->trees[side], projection_of(work, 2 * piece + side), piece);
        }
        sound = point_tree_build(&work->trees[side]);
    }
    const bool in_rounds = work->rule.order == MATCH_NEAREST;
    if (sound && in_rounds && work->searches)
        measure_clearances(work);
    for (size_t round = 0; sound && round < (in_rounds ? COUNT_OF(ROUND_SHARES) : 1); round++) {
        work->radius = in_rounds ? greater(ROUND_SHARES[round] * work->rule.gap, TOUCHING_GAP)
                                 : work->rule.gap;
        match_round(work, members, count);
    }
    point_tree_fini(&work->trees[0]);
    point_tree_fini(&work->trees[1]);
    return sound;
}

static int compare_members(const void *first, const void *second)
{
    const group_member a = *(const group_member *)first, b = *(const group_member *)second;
    return (a > b) - (a < b);
}

static bool match_groups(end_matcher *work, group_member *members)
{
    const piece_list pieces = work->pieces;
    bool has_groups = false, sound = true;
    for (uint32_t i = 0; i < pieces.count; i++) {
        const uint32_t group = work->rule.order == MATCH_CONSECUTIVE ? 0 : pieces.items[i].group;
        members[i] = (group_member)group << 32 | i;
        has_groups |= group != 0;
    }
    if (has_groups)
        qsort(members, pieces.count, sizeof *members, compare_members);
    for (size_t first = 0, end = 0; first < pieces.count && sound; first = end) {
        while (end < pieces.count && members[end] >> 32 == members[first] >> 32)
            end++;
        sound = match_group(work, members + first, end - first);
    }
    return sound;
}

/* Every end starts as taken, so that none is linked before its group's turn. */
static void start_matching(end_matcher *work)
{
    const piece_list pieces = work->pieces;
    for (uint32_t end = 0; end < 2 * pieces.count; end++) {
        open_piece *piece = &pieces.items[end / 2];
        piece->partner[end % 2] = NO_INDEX;
        work->ends[end] = (free_end){piece->size, 0, end ^ 1, true};
        work->in_space |= piece->depths[end % 2] != 0;
    }
    /* Where several ends meet, the order in the file says which belong together. */
    for (uint32_t i = 1; i < pieces.count && work->rule.order == MATCH_NEAREST; i++)
        if (pieces.items[i].follows && pieces.items[i].group == pieces.items[i - 1].group &&
            pieces_distance(pieces, 2 * i - 1, 2 * i) <= TOUCHING_GAP)
            link_ends(work, 2 * i - 1, 2 * i);
}

bool pieces_match(piece_list pieces, match_rule rule)
{
    end_matcher work = {.pieces = pieces,
                        .rule = rule,
                        .ends = memory_array(2 * pieces.count, sizeof *work.ends),
                        .indexes = memory_array(pieces.count, sizeof *work.indexes)};
    group_member *members = memory_array(pieces.count, sizeof *members);
    bool sound = work.ends && work.indexes && members;
    if (sound) {
        start_matching(&work);
        sound = match_groups(&work, members);
    }
    free(work.ends);
    free(work.indexes);
    free(members);
    return sound;
}
