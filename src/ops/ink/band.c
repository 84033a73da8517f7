/* A band is a piece with two curved sides and two straight ends. Its spine is the mean of its
 * sides, which holds even where they have twisted round each other and the fill has a waist or a
 * hole. */
#include "ops/ink/ribbon.h"

/* In radii: the length of a step along a band, and the most by which the next band may miss it. */
static const double BAND_STEP = 1, BAND_GAP = 1;
enum { LEAST_STEPS = 4, MOST_STEPS = 256 };

/* Both sides run the way of the first. */
static bool read_band(subpath sub, cubic sides[2])
{
    size_t count = 0;
    sub.closed = true;
    for (segment seg = {0}; subpath_next_segment(sub, &seg); count++) {
        if (count > 3 || verb_is_cubic(seg.verb) != (count % 2 == 0))
            return false;
        if (count % 2 == 0)
            sides[count / 2] = count ? cubic_reverse(seg.curve) : seg.curve;
    }
    return count >= 3;
}

static disc band_disc(const cubic sides[2], double t)
{
    const point left = cubic_point(sides[0], t), right = cubic_point(sides[1], t);
    return (disc){point_lerp(left, right, 0.5), point_distance(left, right) / 2};
}

bool bands_trace(const batten_path *path, spine_set *spines)
{
    bool sound = true;
    for (subpath sub = {0}; sound && !spines->failed && path_next_subpath(path, &sub);) {
        cubic sides[2] = {0};
        if (sub.verb_count == 0 || !(sound = read_band(sub, sides)))
            continue;
        const disc start = band_disc(sides, 0), middle = band_disc(sides, 0.5);
        if (spines->lines.count == 0 ||
            point_distance(spines->discs.items[spines->discs.count - 1].centre, start.centre) >
                BAND_GAP * start.radius)
            spines_begin(spines);
        const double length = (cubic_length(sides[0]) + cubic_length(sides[1])) / 2;
        const size_t steps =
            (size_t)clamp(length / (BAND_STEP * middle.radius), LEAST_STEPS, MOST_STEPS);
        for (size_t i = 0; i <= steps; i++)
            spines_add(spines, band_disc(sides, (double)i / (double)steps));
    }
    /* Ends that are longer than the sides are the sides of some other shape. */
    double length = 0, width = 0;
    for (size_t i = 0; sound && !spines->failed && i < spines->lines.count; i++) {
        length += row_length(spine_row(spines, i));
        width += row_width(spine_row(spines, i));
    }
    sound = sound && width > 0 && length >= width;
    if (!sound)
        spines->discs.count = spines->lines.count = 0;
    return spines->lines.count > 0;
}
