/* Lists a path's segments, and searches the tree of their bounds for the nearest. */
#include "geom/search/path_index.h"

static bool add_indexed(path_index *index, indexed_segment added)
{
    box_tree_add(&index->tree, added.is_line ? cubic_hull(added.curve) : cubic_bounds(added.curve));
    return ARRAY_PUSH(&index->segments, added);
}

bool path_index_init(path_index *index, const batten_path *path)
{
    *index = (path_index){0};
    bool sound = true;
    uint32_t drawn = 0;
    for (subpath sub = {0}; sound && path_next_subpath(path, &sub);) {
        uint32_t count = 0;
        for (segment seg = {0}; sound && subpath_next_segment(sub, &seg); count++)
            sound = add_indexed(
                index, (indexed_segment){seg.curve, drawn, count, !verb_is_cubic(seg.verb)});
        if (count == 0 && sub.closed)
            sound = add_indexed(index, (indexed_segment){cubic_from_line(*sub.points, *sub.points),
                                                         drawn, 0, true});
        drawn += subpath_is_drawn(sub);
    }
    return sound && box_tree_build(&index->tree);
}

void path_index_fini(path_index *index)
{
    ARRAY_FINI(&index->segments);
    box_tree_fini(&index->tree);
}

path_foot path_index_project(const path_index *index, uint32_t number, point p)
{
    const indexed_segment *on = &index->segments.items[number];
    if (!on->is_line) {
        const cubic_foot foot = cubic_nearest(on->curve, p);
        return (path_foot){number, foot.t, foot.distance};
    }
    const point along = point_sub(on->curve.p[3], on->curve.p[0]);
    const point offset = point_sub(p, on->curve.p[0]);
    const double squared = point_dot(along, along);
    const double t = squared > 0 ? clamp(point_dot(offset, along) / squared, 0, 1) : 0;
    return (path_foot){number, t, point_distance(offset, point_scale(along, t))};
}

typedef struct {
    const path_index *index;
    point from;
    path_foot best;
} foot_search;

static double try_segment(void *state, uint32_t number)
{
    foot_search *search = state;
    if (number != search->best.segment) {
        const path_foot foot = path_index_project(search->index, number, search->from);
        if (foot.distance < search->best.distance)
            search->best = foot;
    }
    return search->best.distance;
}

path_foot path_index_nearest(const path_index *index, point p, uint32_t guess)
{
    foot_search search = {index, p, path_index_project(index, guess, p)};
    box_tree_visit_near(&index->tree, p, search.best.distance, try_segment, &search);
    return search.best;
}
