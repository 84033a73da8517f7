/* The state of one run of smoothing, which its stages share. */
#ifndef BATTEN_SMOOTHING_H
#define BATTEN_SMOOTHING_H

#include "ops/smooth/fill_smoothing.h"
#include "ops/smooth/piece_smoothing.h"
#include "ops/smooth/shared_borders.h"

typedef struct {
    line_set set;
    piece_runs runs;
    spined_fills fills;
    border_list borders;
    size_t runs_changed;
    batten_drawing *drawing;
    batten_path *made; /* for each outline; empty if it stays */
    bool *changed;     /* first those that are to be, and then those that were */
} smoothing;

/* Adds a site and its lines for each outline that is drawn. Those that are not `reached` stay.
 * Returns false when memory runs out. */
bool smoothing_list_sites(smoothing *job, const bool *reached);
/* The median over the length of the subpaths that change. Returns false when memory runs out. */
bool smoothing_usual_tolerance(const line_set *set, double *usual);
/* Completes the edit's report, and gives the notes. */
void smoothing_sum_up(const smoothing *job, const bool *reached, batten_report *report);

#endif
