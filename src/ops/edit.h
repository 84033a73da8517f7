/* Runs an operation over the outlines that an edit reaches: all of them or none. */
#ifndef BATTEN_EDIT_H
#define BATTEN_EDIT_H

#include "ops/box_guard.h"

/* The shares of the tolerance that are kept for rounding in the written file. Curves get a finer
 * grid, so that their continuity survives. */
#define LINE_ROUNDING_SHARE 0.01
#define CURVE_ROUNDING_SHARE 0.001

/* An outline that would upset a box is done again at half the tolerance, so many times. */
enum { MOST_BOX_HALVINGS = 4 };

typedef struct {
    const drawing_outline *outline;
    size_t index;     /* of the outline in the drawing */
    double tolerance; /* what is left to spend, in the outline's units */
    size_t worker;    /* see parallel_task */
} edit_task;

/* Fills the empty `result` and returns true, or returns false to leave the outline as it is. Errors
 * go in result->status. It runs on any thread. */
typedef bool (*edit_function)(void *state, const edit_task *task, batten_path *result);

typedef struct {
    const char *stage; /* for the progress bar: "flattening" */
    double tolerance;  /* in millimetres; 0 if the operation has none */
    double rounding_share;
    bool takes_primitives;
    const bool *also_reached; /* NULL, or a flag for each outline: one that is taken anyway */
    bool flattens;            /* so its nodes are not the author's corners */
    /* NULL unless the edit gives the same ink another geometry. Then it returns the bounds of the
     * other paths that an outline's element is to have. */
    box (*later_parts)(const void *state, size_t index);
    edit_function apply;
    void *state;
    bool *changed; /* NULL, or a flag for each outline, which is set if it changed */
} edit_plan;

/* One flag an outline, for the caller to free: whether a selected shape draws it and its kind may
 * be edited. Pinned outlines are among them. NULL when memory runs out. */
bool *edit_reach(const batten_drawing *drawing, bool takes_primitives);
/* Refuses a tolerance, in millimetres, that is not positive or is past the limit. */
batten_status edit_check_tolerance(batten_context *context, double tolerance);
/* The same for a bare path and a tolerance in its units; also reports the path's own error. */
batten_status edit_check_path(batten_context *context, const batten_path *path, double tolerance);
/* What an operation may spend on this outline, in its units. */
double edit_tolerance(const edit_plan *plan, const drawing_outline *outline);
/* Before outlines change for the first time, warns of the unselected shapes that draw them too.
 * There is a proposal for each outline. */
void edit_warn_of_clones(batten_context *context, const batten_drawing *drawing,
                         const proposed_outline *proposals);
/* Leaves an outline as it is, with a warning, if it is pinned or its change would upset a box (see
 * box_guard.h). Before that, `apply` may be called on it again with finer tolerances. `report` may
 * be NULL. */
batten_status edit_drawing(batten_context *context, batten_drawing *drawing, const edit_plan *plan,
                           batten_report *report);

#endif
