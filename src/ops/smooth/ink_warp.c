/* Finds a point's place on the old spine, moves it as that place moves, and then measures it
 * against the new spine. */
#include "ops/smooth/ink_warp.h"

/* In radii: the radius is a mean over this far to either side, which is longer than a hand's shake
 * and shorter than a change of pressure. */
static const double EVENING_REACH = 4;
/* In radii: a point this near the edge is put on it, and one twice as far is left. */
static const double ON_EDGE = 0.3;

void ink_warp_fini(ink_warp *warp)
{
    ARRAY_FINI(&warp->stations);
    point_tree_fini(&warp->tree);
}

/* The window shrinks towards the ends, so that a taper stays. */
static double even_radius(disc_row row, size_t index)
{
    const disc at = *row_at(row, index);
    double sum = at.radius, passed = 0;
    size_t reach = 0;
    for (; reach < index && index + reach + 1 < row.count && passed < EVENING_REACH * at.radius;
         reach++) {
        sum += row_at(row, index - reach - 1)->radius + row_at(row, index + reach + 1)->radius;
        passed += point_distance(row_at(row, index + reach)->centre,
                                 row_at(row, index + reach + 1)->centre);
    }
    return sum / (double)(2 * reach + 1);
}

void ink_warp_add(ink_warp *warp, disc_row row, const curve_foot *feet)
{
    for (size_t i = 0; i < row.count && !warp->failed; i++) {
        const point old = row_at(row, i)->centre;
        point_tree_add(&warp->tree, old, (uint32_t)warp->stations.count);
        warp->failed = !ARRAY_PUSH(&warp->stations, (warp_station){old, feet ? feet[i].at : old,
                                                                   feet ? even_radius(row, i) : 0,
                                                                   i == 0, i + 1 == row.count});
    }
}

bool ink_warp_build(ink_warp *warp)
{
    return !warp->failed && point_tree_build(&warp->tree);
}

/* A place between two stations. */
typedef struct {
    const warp_station *from, *to;
    double t, squared;
} spine_place;

static spine_place place_after(const warp_station *from, point p, bool on_new)
{
    const warp_station *to = from + !from->ends;
    const point a = on_new ? from->centre : from->old_centre,
                b = on_new ? to->centre : to->old_centre;
    const double t =
        clamp(point_dot(point_sub(p, a), point_sub(b, a)) / point_distance_squared(a, b), 0, 1);
    return (spine_place){from, to, t, point_distance_squared(p, point_lerp(a, b, t))};
}

/* The nearest place that can be reached from a station without first going much farther away. */
static spine_place descend(const warp_station *start, point p, bool on_new)
{
    enum { PATIENCE = 6 };
    spine_place best = place_after(start, p, on_new);
    for (ptrdiff_t step = -1; step <= 1; step += 2) {
        const warp_station *at = start;
        for (size_t misses = 0; misses < PATIENCE && !(step < 0 ? at->starts : at->ends);
             misses++) {
            at += step;
            const spine_place next = place_after(at, p, on_new);
            if (next.squared < best.squared) {
                best = next;
                misses = 0;
            }
        }
    }
    return best;
}

static spine_place find_place(ink_warp *warp, point p)
{
    const warp_station *stations = warp->stations.items;
    spine_place place = {.squared = INFINITY};
    if (warp->is_in_order)
        place = descend(stations + warp->last, p, false);
    if (!warp->is_in_order || sqrt(place.squared) > (1 + 2 * ON_EDGE) * place.from->radius) {
        tree_hit hit = {0};
        point_tree_nearest(&warp->tree, p, INFINITY, &hit, 1);
        place = descend(stations + hit.tag, p, false);
    }
    warp->last = (uint32_t)(place.from - stations);
    return place;
}

point ink_warp_shift(ink_warp *warp, point p)
{
    const spine_place old = find_place(warp, p);
    point shift = point_lerp(point_sub(old.from->centre, old.from->old_centre),
                             point_sub(old.to->centre, old.to->old_centre), old.t);
    const spine_place now = descend(old.from, point_add(p, shift), true);
    const point arm =
        point_sub(point_add(p, shift), point_lerp(now.from->centre, now.to->centre, now.t));
    const double radius = now.from->radius + now.t * (now.to->radius - now.from->radius);
    const double beyond = point_length(arm) - radius;
    /* Past an end lies a cap, whose shape is the app's. */
    const bool is_cap =
        (now.from->starts && now.t == 0) || now.from->ends || (now.to->ends && now.t == 1);
    if (!is_cap && radius > 0)
        shift = point_step(shift, point_unit(arm),
                           -beyond * clamp(2 - fabs(beyond) / (ON_EDGE * radius), 0, 1));
    const double length = point_length(shift);
    return length > warp->most_shift ? point_scale(shift, warp->most_shift / length) : shift;
}
