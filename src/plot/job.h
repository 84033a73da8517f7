/* A finished job, as the writers see it: strokes on the device's grid, in the machine's space. */
#ifndef BATTEN_JOB_H
#define BATTEN_JOB_H

#include "plot/marks/marks.h"
#include "plot/placement.h"
#include "plot/plot_budget.h"
#include "plot/route/stroke.h"

typedef struct {
    char *name;
    batten_color color;
    tool_setting tool;
    size_t number; /* as batten_job_pen_number() gives it */
    size_t first_turn;
} job_pen;

/* What a pen draws before the next change of pen. Only a cutting order or an AxiDraw's codes give a
 * pen several. */
typedef struct {
    size_t pen;                        /* from 1 */
    size_t first_stroke, stroke_count; /* at least one */
    size_t next;                       /* the same pen's next turn, or 0 */
    batten_job_report inner;           /* from its first drop to its last lift */
    char *layer; /* a name with codes for an AxiDraw, or NULL for the pen's name */
} job_turn;

/* An empty layer that makes an AxiDraw pause. */
typedef struct {
    char *layer;
    size_t next_turn;
} job_pause;

struct batten_job {
    batten_device device; /* its format is BATTEN_FORMAT_UNKNOWN if there is none */
    plot_budget budget;
    bool has_settings; /* the options gave a feed or a power */
    placement place;
    double pen_width; /* as in the options */
    polyarc line;
    stroke_list strokes;
    point heading;       /* of a drag knife after the last of them, or zero */
    ARRAY(job_pen) pens; /* in the order of their numbers */
    ARRAY(job_turn) turns;
    ARRAY(job_pause) pauses;
};

/* Walks the turns of that pen, or of all for 0. At the end, the last one is left in *turn.
 *     for (const job_turn *turn = NULL; job_next_turn(job, pen, &turn);) */
bool job_next_turn(const batten_job *job, size_t pen, const job_turn **turn);
/* The number of the pen that draws first, or 0. */
size_t job_first_pen(const batten_job *job, size_t pen);
batten_status job_check_pen(batten_context *context, const batten_job *job, size_t pen);

static inline const job_pen *job_pen_numbered(const batten_job *job, size_t pen)
{
    return &job->pens.items[pen - 1];
}

static inline bool job_has_device(const batten_job *job)
{
    return job->device.format != BATTEN_FORMAT_UNKNOWN;
}

/* Calls `travel` for each pen-up move that lies outside a turn's own strokes: from the origin, to
 * it and between turns. */
typedef void (*travel_visitor)(void *state, point from, point to);
void job_visit_approaches(const batten_job *job, size_t pen, travel_visitor travel, void *state);
/* What stands for the names in the device's scripts while this pen draws; 0 is no pen. */
void job_script_values(const batten_job *job, size_t pen, double values[VALUE_KINDS]);

/* The last stages of making one. */
/* Makes a pen, with its feed and power, of each of the set that has a turn, and renumbers the turns
 * to match. */
batten_status job_add_pens(batten_context *context, batten_job *job,
                           const batten_plot_options *options, pen_set *set);
/* Fills in each turn's `inner`. */
batten_status job_estimate(batten_context *context, batten_job *job);

#endif
