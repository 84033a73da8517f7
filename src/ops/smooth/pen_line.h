/* Smoothing works on lines. Every subpath is one at first. Where the pen's path is not a subpath,
 * a derived line takes the place of some: a run of pieces, the spine of a thin fill, or a border
 * that two shapes share. Its fit is handed back to those subpaths at the end. */
#ifndef BATTEN_PEN_LINE_H
#define BATTEN_PEN_LINE_H

#include "curve/smooth/shake_survey.h"
#include "curve/smooth/smoother.h"
#include "ops/smooth/spine_match.h"

/* What the lines of one outline have in common. Tolerances and radii are on the page. */
typedef struct {
    const batten_path *path;
    matrix to_page;        /* of the shape that draws it largest */
    double stretch, error; /* see drawing_outline */
    double finest;         /* tolerance that may be chosen */
    double radius;         /* of its stroke, or 0 */
    double fill_width;     /* of a fill that is long and thin, with any stroke of its paint; or 0 */
    smooth_settings settings;
    uint32_t pen; /* equal for outlines that are painted alike */
    uint32_t first_line, line_count;
    size_t source_line;
    bool is_filled, is_hidden;
    bool is_faint;  /* it hides nothing, so touching it closes no gap */
    bool is_pinned; /* its change will be refused */
} line_site;

typedef enum {
    LINE_FREE,  /* it is fitted */
    LINE_FIXED, /* it stays, and others must keep their distance */
    LINE_TAKEN, /* others are fitted in its place */
    LINE_COPY   /* it stays, and repeats a line that is fitted */
} line_role;

typedef enum { MADE_OF_SUBPATH, MADE_OF_PIECES, MADE_OF_FILL, MADE_OF_BORDER } line_origin;

/* The change of one subpath, on the page. All 0 if it is exact and stays. */
typedef struct {
    double largest, usual; /* of the tolerances along it */
    double rounding;       /* that it can afford */
} line_outcome;

typedef struct {
    subpath given; /* in its site's units */
    const line_site *site;
    line_role role;
    line_origin origin;
    bool is_shaky, is_pending;
    bool is_later_piece; /* of the same stroke of the pen as the subpath before */
    double tolerance;    /* the largest along it */
    double *tolerances;  /* at each node, or NULL if they are all that */
    double radius;       /* of its pen */
    double *radii;       /* at each node, or NULL if they are all that */
    smooth_settings settings;
    batten_path storage; /* of a derived line's `given` */
    batten_path fitted;  /* empty if it stays; it has any error */
    curve_foot *feet;    /* where each node went, for a line of pieces or a spine that is fitted */
    line_outcome outcome;
} pen_line;

/* Working memory for one thread. */
typedef struct {
    smoother smoother;
    wobble_scratch wobble;
    spine_match match;
    batten_path path;
    ARRAY(float) shares;
    ARRAY(uint32_t) nodes;
} line_worker;

typedef struct {
    batten_context *context;
    batten_smooth_options options;
    line_site *sites;
    ARRAY(pen_line) lines; /* the subpaths, site by site, and then the derived lines */
    size_t subpath_count;
    line_worker *workers;
    size_t worker_count;
} line_set;

/* Returns false when memory runs out. Call line_set_fini() either way. */
bool line_set_init(line_set *set, batten_context *context, const batten_smooth_options *options,
                   size_t sites);
void line_set_fini(line_set *set);
/* Adds a line for each subpath of the site. Returns false when memory runs out. */
bool line_set_add_site(line_set *set, line_site *site, line_role role);
/* Adds a free line for the one subpath of `path`, which it takes over even on failure. Returns NULL
 * when memory runs out. Other lines may move. */
pen_line *line_set_derive(line_set *set, const line_site *site, line_origin origin,
                          batten_path *path);
/* The first error in a line's fit. */
batten_status line_set_error(const line_set *set);

static inline bool line_set_chooses(const line_set *set)
{
    return set->options.tolerance == 0;
}

/* Of a thin fill: a letter has up to three subpaths, and more are a row of discs and slabs. */
static inline bool site_is_in_pieces(const line_site *site)
{
    return site->line_count > 3;
}

static inline size_t line_node_count(const pen_line *line)
{
    return subpath_segment_count(line->given) + 1;
}

static inline bool line_changes(const pen_line *line)
{
    return line->fitted.verb_count > 0;
}

static inline double line_tolerance_at(const pen_line *line, size_t node)
{
    return line->tolerances ? line->tolerances[node] : line->tolerance;
}

/* Judges the free lines from `first` to before `end`, and gives them their tolerances. With a given
 * tolerance a subpath counts as shaky, but a derived line must still show it. */
batten_status lines_judge(line_set *set, size_t first, size_t end);
/* The most by which each side of a thin fill may be moved by itself; infinite for any other shape.
 */
double line_side_tolerance(const line_set *set, const line_site *site);
/* Fits the lines that are pending. */
batten_status lines_fit(line_set *set, const char *stage);
/* Scales all of a line's tolerances, and makes it pending. */
void line_scale_tolerance(pen_line *line, double factor);
/* What is left to spend of a tolerance on the page, in the site's units. */
double line_spendable(const line_set *set, const line_site *site, double tolerance);
/* Of the tolerance: what is kept for rounding in the written file. */
double line_rounding_share(const line_set *set);
/* Whether points so near each other along the path are within the limits. */
bool can_be_followed(const batten_path *path, double tolerance);
/* In the path's units. */
double finest_tolerance(const batten_path *path);

#endif
