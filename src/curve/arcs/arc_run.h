/* A chain without a corner, while arcs are fitted to it. */
#ifndef BATTEN_ARC_RUN_H
#define BATTEN_ARC_RUN_H

#include "geom/arc.h"
#include "geom/chain.h"

/* In radians: the turn that may be left where arcs meet something whose tangent is given. An arc
 * through the usual four-cubic circle is off by up to 0.0013. */
#define ARC_TANGENT_SLACK 0.002

typedef struct {
    cubic_chain chain;
    double tolerance, most_radius;
    bool free_end; /* it ends at a corner, or the subpath does */
    double place;  /* how far the arcs have come */
    point heading; /* that the next arc must start with; zero at a corner */
    polyarc *out;
} arc_run;

/* One or two arcs from the run's place, which are certified. */
typedef struct {
    arc arcs[2];
    size_t count; /* 0 if nothing fits */
    double end;
} arc_fit;

point run_direction(const arc_run *run, double place);
/* Where between two places the curve crosses the line through `origin` across `direction`. */
double run_place_across(const arc_run *run, double low, double high, point origin, point direction,
                        double slack);
/* The farthest that one fit may go, which bounds the work on a run of very many cubics. */
double run_horizon(const arc_run *run);

/* A line instead, if the radius would be too large. */
arc run_arc(const arc_run *run, point from, point to, double half_sweep);
bool run_holds(const arc_run *run, arc a, double from, double to);
/* The arc of this sweep from the run's place to `end`. */
arc_fit run_fit_sweep(const arc_run *run, double end, double half_sweep);

typedef arc_fit (*arc_fitter)(const arc_run *run, double end);
/* About the longest fit of a kind. There is none where the curve is tighter than any arc. */
arc_fit run_fit_longest(const arc_run *run, arc_fitter make);
/* A step so short that its chord is within the tolerance, whatever the curve does. */
arc_fit run_fit_speck(const arc_run *run);
/* Appends a fit, and moves the place and the heading on. */
void run_take(arc_run *run, arc_fit fit);

/* Takes the fewest arcs that it can find for the next stretch. Returns how many. */
size_t run_take_planned(arc_run *run);

static inline point run_point(const arc_run *run, double place)
{
    return chain_point(run->chain, place);
}

/* The last place. */
static inline double run_end(const arc_run *run)
{
    return (double)run->chain.count;
}

static inline bool run_is_at_corner(const arc_run *run)
{
    return point_is_zero(run->heading);
}

static inline bool directions_agree(point a, point b, double sine)
{
    return point_dot(a, b) > 0 && fabs(point_cross(a, b)) <= sine;
}

#endif
