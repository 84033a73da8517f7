/* Which joins of a result may be left sharp. */
#ifndef BATTEN_CORNER_RULE_H
#define BATTEN_CORNER_RULE_H

#include "curve/fit/target_polyline.h"

typedef struct {
    double least_turn; /* see corner_least_turn() */
    /* Of a stroke with mitred joins, in the path's units. The width is 0 for any other. */
    double mitre_width, mitre_limit;
} corner_rule;

/* From a join between these directions of travel to the tip of its mitre, in half widths; zero
 * where it is cut off as a bevel. */
point corner_rule_mitre(const corner_rule *rule, point arriving, point leaving);
/* Whether a join near this vertex of the target, between these directions of travel, turns far
 * enough, and its mitre reaches no more than the tolerance beyond those of the target there. */
bool corner_rule_allows(const corner_rule *rule, const target_polyline *target, size_t vertex,
                        point arriving, point leaving);

#endif
