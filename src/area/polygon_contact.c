/* Tests the pairs of edges whose boxes meet. */
#include "area/polygon_contact.h"

#include "base/limit.h"
#include "geom/search/box_tree.h"

typedef struct {
    point from, to;
    uint32_t first; /* the first edge of its ring */
} ring_edge;

typedef struct {
    ARRAY(ring_edge) edges;
    double gap;
    size_t tests;
} contact_search;

static bool is_straddled(const ring_edge *line, const ring_edge *by)
{
    const point along = point_sub(line->to, line->from);
    return point_cross(along, point_sub(by->from, line->from)) *
               point_cross(along, point_sub(by->to, line->from)) <
           0;
}

static bool follows(const contact_search *search, uint32_t edge, uint32_t before)
{
    const ring_edge *edges = search->edges.items;
    const bool is_last =
        before + 1 == search->edges.count || edges[before + 1].first != edges[before].first;
    return edge == (is_last ? edges[before].first : before + 1);
}

/* Every vertex starts an edge, so trying the starts tries them all. */
static bool keep_clear(void *state, uint32_t first, uint32_t second)
{
    contact_search *search = state;
    const ring_edge *a = &search->edges.items[first], *b = &search->edges.items[second];
    if (follows(search, first, second) || follows(search, second, first))
        return true;
    const double gap = a->first == b->first ? 0 : search->gap;
    return ++search->tests <= LIMIT_EDGE_TESTS && !(is_straddled(a, b) && is_straddled(b, a)) &&
           point_segment_distance_squared(a->from, b->from, b->to) > gap * gap &&
           point_segment_distance_squared(b->from, a->from, a->to) > gap * gap;
}

bool polygons_find_contact(const batten_path *polygons, double gap, bool *touch)
{
    contact_search search = {.gap = gap};
    box_tree tree = {0};
    bool sound = polygons->status == BATTEN_OK;
    for (subpath sub = {0}; sound && path_next_subpath(polygons, &sub);) {
        ring_edge edge = {.to = subpath_last_point(sub), .first = (uint32_t)search.edges.count};
        for (size_t i = 0; sound && i < sub.point_count; i++) {
            if (point_equal(edge.to, sub.points[i]))
                continue;
            edge = (ring_edge){edge.to, sub.points[i], edge.first};
            box_tree_add(&tree,
                         box_grow(box_include((box){edge.from, edge.from}, edge.to), gap / 2));
            sound = ARRAY_PUSH(&search.edges, edge);
        }
    }
    sound = sound && box_tree_build(&tree);
    *touch = sound && !box_tree_visit_pairs(&tree, keep_clear, &search);
    box_tree_fini(&tree);
    ARRAY_FINI(&search.edges);
    return sound;
}
