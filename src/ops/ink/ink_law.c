/* Cuts the strokes back to the ink, weighs them against their parts, and then looks for a stroke
 * near each triangle of the ink. */
#include "ops/ink/ink_law.h"

/* In a stroke's radii: the distances of the law. */
static const double STRAY_REACH = 0.5, COVER_REACH = 3, TAPER_REACH = 6;
/* In a stroke's radii: a line whose middle is farther from it would be missed. */
static const double CLEAR_REACH = 1.1;
/* The most by which the width may differ from its stroke's, on average, as a share of it. Pen
 * pressure and scans reach 0.25, a leaf has 0.42 and a wedge 0.5. A line that is surely one, such
 * as a letter from a nib, may have the second. */
static const double MOST_MISMATCH = 0.33, LINE_MISMATCH = 0.45;
/* A long step is checked at no more points. */
enum { MOST_SAMPLES = 64 };

void lawful_ink_fini(lawful_ink *ink)
{
    spines_fini(&ink->spines);
    free(ink->fates);
    *ink = (lawful_ink){0};
}

static size_t samples_along(double length, double spacing)
{
    return 1 + (size_t)lesser(length / spacing, MOST_SAMPLES);
}

/* ---- What strokes cover ---- */

typedef struct {
    point from, to;
    double radius; /* of its whole stroke */
} stroke_step;

/* Starts as {0}. */
typedef struct {
    ARRAY(stroke_step) steps;
    box_tree tree;
    /* The question that is being asked, and the step that answered the last. */
    point at;
    double reach, ink_radius;
    uint32_t last;
} stroke_cover;

static bool cover_build(stroke_cover *cover, const spine_set *spines)
{
    for (size_t i = 0; i < spines->lines.count; i++) {
        const disc_row row = spine_row(spines, i);
        const double radius = row_width(row) / 2;
        for (size_t k = row.count > 1 && !spines->lines.items[i].closed; k < row.count; k++) {
            const stroke_step step = {row_at(row, (k + row.count - 1) % row.count)->centre,
                                      row_at(row, k)->centre, radius};
            cover->tree.failed |= !ARRAY_PUSH(&cover->steps, step);
            box_tree_add(&cover->tree, box_grow(box_include((box){step.from, step.from}, step.to),
                                                TAPER_REACH * radius));
        }
    }
    return box_tree_build(&cover->tree);
}

static void cover_fini(stroke_cover *cover)
{
    free(cover->steps.items);
    box_tree_fini(&cover->tree);
}

static bool misses(void *state, uint32_t index)
{
    stroke_cover *cover = state;
    const stroke_step step = cover->steps.items[index];
    const double reach =
        step.radius * (2 * cover->ink_radius < step.radius ? TAPER_REACH : cover->reach);
    cover->last = index;
    return point_segment_distance_squared(cover->at, step.from, step.to) > reach * reach;
}

/* `reach` is in the strokes' radii. `ink_radius` is infinite unless a taper may reach farther. */
static bool covers(stroke_cover *cover, point at, double reach, double ink_radius)
{
    cover->at = at;
    cover->reach = reach;
    cover->ink_radius = ink_radius;
    return cover->steps.count > 0 && !(misses(cover, cover->last) &&
                                       box_tree_visit(&cover->tree, (box){at, at}, misses, cover));
}

/* A triangle is tried along the lines from its centroid to its corners. A blot counts as
 * covered only if strokes have scribbled over it. */
static bool covers_triangle(stroke_cover *cover, const ink_map *map, uint32_t index)
{
    point corners[3];
    ink_map_corners(map, index, corners);
    const point centre = point_lerp(point_lerp(corners[0], corners[1], 0.5), corners[2], 1.0 / 3);
    const bool is_line = map->kinds[index] == DISC_OF_LINE;
    const double radius = is_line ? map->axis.discs[index].radius : INFINITY;
    const double reach = is_line ? COVER_REACH : 1 + STRAY_REACH;
    const double spacing = 2 * map->parts.items[map->part_of[index]].pen_radius;
    for (size_t i = 0; i < 3; i++) {
        const size_t count = samples_along(point_distance(centre, corners[i]), spacing);
        for (size_t k = i > 0; k <= count; k++)
            if (!covers(cover, point_lerp(centre, corners[i], (double)k / (double)count), reach,
                        radius))
                return false;
    }
    return true;
}

/* ---- Strokes that lie in the ink ---- */

/* Sums along the strokes of one part, outside its blots. */
typedef struct {
    double area, mismatch, widths;
    disc_fate fate;
    bool has_strokes;
} part_tally;

typedef struct {
    const ink_map *map;
    spine_set kept;
    ARRAY(uint32_t) places; /* of each disc that is kept, in the map */
} stroke_vetting;

static bool stays_inside(const ink_map *map, disc from, disc to, double radius)
{
    const size_t count = samples_along(point_distance(from.centre, to.centre), 2 * radius);
    for (size_t i = 1; i < count; i++)
        if (ink_map_locate(map, point_lerp(from.centre, to.centre, (double)i / (double)count),
                           STRAY_REACH * radius) == NO_INDEX)
            return false;
    return true;
}

/* In a blot, a stroke keeps the width of its pen. */
static void keep_stretches(stroke_vetting *work, disc_row row, bool closed)
{
    const ink_map *map = work->map;
    const double radius = row_width(row) / 2;
    const size_t first = work->kept.discs.count, lines = work->kept.lines.count;
    bool goes_on = false;
    for (size_t i = 0; i < row.count && !work->kept.failed; i++) {
        disc at = *row_at(row, i);
        const uint32_t place =
            ink_map_locate(map, at.centre, STRAY_REACH * greater(radius, at.radius));
        if (place != NO_INDEX && !(goes_on && stays_inside(map, *row_at(row, i - 1), at, radius)))
            spines_begin(&work->kept);
        goes_on = place != NO_INDEX && !work->kept.failed;
        if (!goes_on)
            continue;
        if (map->kinds[place] != DISC_OF_LINE)
            at.radius = lesser(at.radius, map->parts.items[map->part_of[place]].pen_radius);
        work->kept.failed = !ARRAY_PUSH(&work->kept.discs, at) || !ARRAY_PUSH(&work->places, place);
        work->kept.lines.items[work->kept.lines.count - 1].count++;
    }
    if (work->kept.lines.count == lines + 1 && work->kept.discs.count == first + row.count)
        work->kept.lines.items[lines].closed = closed;
}

/* Keeps each stretch that is not under the ink of other strokes, if it goes well clear of it. */
static void keep_undrawn(stroke_vetting *work, stroke_cover *drawn, disc_row row, bool closed)
{
    for (size_t first = 0, end = 0; first < row.count; first = ++end) {
        bool is_clear = false;
        for (; end < row.count && !covers(drawn, row_at(row, end)->centre, STRAY_REACH, INFINITY);
             end++)
            is_clear |= !covers(drawn, row_at(row, end)->centre, CLEAR_REACH, INFINITY);
        if (is_clear)
            keep_stretches(work, (disc_row){row_at(row, first), 1, end - first},
                           closed && end - first == row.count);
    }
}

/* Returns the part that the stroke is in, or NO_INDEX if it lies all in blots, which need none. */
static uint32_t part_of_stroke(const stroke_vetting *work, size_t index)
{
    const spine line = work->kept.lines.items[index];
    for (uint32_t i = 0; i < line.count; i++) {
        const uint32_t place = work->places.items[line.first + (line.count / 2 + i) % line.count];
        if (work->map->kinds[place] == DISC_OF_LINE)
            return work->map->part_of[place];
    }
    return NO_INDEX;
}

static void tally_stroke(disc_row row, part_tally *sums)
{
    const double radius = row_width(row) / 2;
    sums->has_strokes = true;
    sums->area += radius * radius; /* of its ends */
    for (size_t i = 1; i < row.count; i++) {
        const disc from = *row_at(row, i - 1), to = *row_at(row, i);
        const double step = point_distance(from.centre, to.centre);
        sums->area += step * radius;
        sums->widths += step / (2 * radius);
        sums->mismatch += step * (fabs(from.radius - radius) + fabs(to.radius - radius)) / 2;
    }
}

/* ---- The whole law ---- */

static void keep_all_undrawn(stroke_vetting *work, const spine_set *spare)
{
    stroke_cover drawn = {0};
    work->kept.failed = work->kept.failed || !cover_build(&drawn, &work->kept);
    for (size_t i = 0; i < spare->lines.count && !work->kept.failed; i++)
        keep_undrawn(work, &drawn, spine_row(spare, i), spare->lines.items[i].closed);
    cover_fini(&drawn);
}

static bool vet_strokes(stroke_vetting *work, stroke_proposal proposal, double max_width)
{
    for (size_t i = 0; i < proposal.lines->lines.count; i++) {
        const disc_row row = spine_row(proposal.lines, i);
        if (row_length(row) >= row_width(row) && row_width(row) <= max_width)
            keep_stretches(work, row, proposal.lines->lines.items[i].closed);
    }
    keep_all_undrawn(work, proposal.traced);
    keep_all_undrawn(work, proposal.bridges);
    return !work->kept.failed;
}

static void copy_strokes(const stroke_vetting *work, const part_tally *tallies, spine_set *out)
{
    out->discs.count = out->lines.count = 0;
    for (size_t i = 0; i < work->kept.lines.count; i++) {
        const uint32_t part = part_of_stroke(work, i);
        if (part != NO_INDEX && tallies[part].fate == FATE_STROKED)
            spines_copy(out, &work->kept, i);
    }
}

/* Ink that no stroke came near stays filled right up to the strokes, so that it is no crumb. */
static bool grow_blots(const ink_map *map, stroke_cover *cover, uint8_t *fates)
{
    ARRAY(uint32_t) waiting = {0};
    bool sound = true;
    for (uint32_t i = 0; sound && i < map->axis.count; i++)
        sound = fates[i] != FATE_BLOT || ARRAY_PUSH(&waiting, i);
    while (sound && waiting.count) {
        const uint32_t own = waiting.items[--waiting.count];
        for (uint32_t side = 0; sound && side < 3; side++) {
            const uint32_t next = medial_neighbour(&map->axis, own, side);
            const point middle = point_lerp(medial_contact(&map->axis, own, side),
                                            medial_contact(&map->axis, own, side + 1), 0.5);
            if (next == NO_INDEX || fates[next] != FATE_STROKED ||
                (map->kinds[next] == DISC_OF_LINE && covers(cover, middle, 1, INFINITY)))
                continue;
            fates[next] = FATE_BLOT;
            sound = ARRAY_PUSH(&waiting, next);
        }
    }
    free(waiting.items);
    return sound;
}

static void find_fates(const ink_map *map, const part_tally *tallies, lawful_ink *result)
{
    stroke_cover cover = {0};
    result->spines.failed = result->spines.failed || !cover_build(&cover, &result->spines);
    for (size_t i = 0; i < map->axis.count && !result->spines.failed; i++) {
        const uint32_t own = map->order[i];
        const disc_fate fate = tallies[map->part_of[own]].fate;
        result->fates[own] =
            (uint8_t)(fate == FATE_STROKED && !covers_triangle(&cover, map, own) ? FATE_BLOT
                                                                                 : fate);
    }
    result->spines.failed = result->spines.failed || !grow_blots(map, &cover, result->fates);
    cover_fini(&cover);
}

/* A part with blots stays whole if it is wide, has no strokes, or is mostly blots. Returns whether
 * any does, since its strokes must then go. */
static bool keep_blotted_parts(const ink_map *map, part_tally *tallies, lawful_ink *result)
{
    bool has_changed = false;
    result->filled_area = 0;
    for (size_t first = 0, end = 0; first < map->axis.count; first = end) {
        const uint32_t part = map->part_of[map->order[first]];
        double area = 0, filled = 0;
        for (; end < map->axis.count && map->part_of[map->order[end]] == part; end++) {
            const double own = ink_map_area(map, map->order[end]);
            area += own;
            filled += result->fates[map->order[end]] == FATE_STROKED ? 0 : own;
        }
        result->filled_area += filled;
        const bool is_wide = map->parts.items[part].is_wide;
        if (tallies[part].fate == FATE_STROKED &&
            filled > (is_wide || !tallies[part].has_strokes ? 0 : area / 2)) {
            tallies[part].fate = is_wide ? FATE_WIDE : FATE_UNLIKE;
            has_changed = true;
        }
    }
    return has_changed;
}

bool ink_law_enforce(const ink_map *map, stroke_proposal proposal, double max_width,
                     lawful_ink *result)
{
    stroke_vetting work = {.map = map};
    part_tally *tallies = memory_zeroed(map->parts.count, sizeof *tallies);
    result->fates = memory_array(map->axis.count, sizeof *result->fates);
    const bool sound = tallies && result->fates && vet_strokes(&work, proposal, max_width);
    for (size_t i = 0; sound && i < work.kept.lines.count; i++) {
        const uint32_t part = part_of_stroke(&work, i);
        if (part != NO_INDEX)
            tally_stroke(spine_row(&work.kept, i), &tallies[part]);
    }
    for (size_t i = 0; sound && i < map->parts.count; i++) {
        if (map->parts.items[i].is_wide && !tallies[i].has_strokes)
            tallies[i].fate = FATE_WIDE;
        else if (tallies[i].mismatch >
                 (tallies[i].widths < LINE_LENGTH ? MOST_MISMATCH : LINE_MISMATCH) *
                     tallies[i].area)
            tallies[i].fate = FATE_UNLIKE;
    }
    for (bool goes_on = sound; goes_on;) {
        copy_strokes(&work, tallies, &result->spines);
        find_fates(map, tallies, result);
        goes_on = !result->spines.failed && keep_blotted_parts(map, tallies, result);
    }
    spines_fini(&work.kept);
    free(work.places.items);
    free(tallies);
    return sound && !result->spines.failed;
}
