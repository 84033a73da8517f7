/* The stages that decide how many segments a spline has, and where they meet. */
#ifndef BATTEN_KNOTS_H
#define BATTEN_KNOTS_H

#include "curve/fit/corner_rule.h"
#include "curve/fit/segment_list.h"

/* Starts as {0}. A stage that runs out of memory sets fit.out_of_memory. */
typedef struct {
    segment_list spline;
    fit_window fit;
    corner_rule corners;
    double miss; /* the squared error of the last trial, as a multiple of what it was allowed */
    size_t most_edges; /* of the target that seeding and trimming give a segment; 0 for any */
} knot_search;

/* Lays stale segments along the target, closer together where it turns. */
void knots_seed(knot_search *search, target_polyline *target);
/* The same after the spline's last segment, which is stale and starts on the target's edge `first`.
 */
void knots_seed_rest(knot_search *search, target_polyline *target);
/* Fits and splits until every segment is certified. Returns false if that takes more than `most`
 * segments, or too many rounds. */
bool knots_refine(knot_search *search, size_t most);
/* These keep every segment certified. The first settles their number. The second lets corners move
 * into the middle of the noise, and makes true lines and circles. */
void knots_trim(knot_search *search);
void knots_polish(knot_search *search);
/* The same where a spline that was polished has changed since. */
void knots_polish_unsettled(knot_search *search);

/* The segments on either side of a change that are fitted again with it. */
static inline size_t knots_margin(const knot_search *search)
{
    return continuity_is_second_order(search->fit.continuity) ? 3 : 1;
}

/* Whether the join at the start of `leaving` may be a corner. */
static inline bool knots_allow_corner(const knot_search *search, const spline_segment *arriving,
                                      const spline_segment *leaving)
{
    return corner_rule_allows(&search->corners, search->spline.target, leaving->start.edge,
                              cubic_end_direction(arriving->curve),
                              cubic_start_direction(leaving->curve));
}

#endif
