/* The one cutter of paths against regions, for clips, hiding and kerf. Curves stay curves.
 *
 * A line has two sides, and is kept wherever one of them is left. So a line along the edge of one
 * cover still shows, and a line along the seam between two does not. */
#ifndef BATTEN_PATH_CUTTER_H
#define BATTEN_PATH_CUTTER_H

#include "area/region.h"
#include "geom/spans.h"

typedef enum { SIDE_NONE, SIDE_LEFT, SIDE_RIGHT, SIDE_BOTH } line_sides;

/* The sides of a line that get through, by where it lies. */
typedef struct {
    line_sides outside, inside;
    line_sides on_edge[SIDE_BOTH + 1]; /* by the sides that the region is on */
    /* Only a line that clearly runs along the edge is of interest, and mere crossings are not. */
    bool ignores_crossings;
} cut_rule;

/* The intersection of some regions, of which all but the first are clips. */
typedef struct {
    const region *const *regions;
    size_t count;
    const cut_rule *rule;
    bool is_own_edge; /* the line is an edge of the region, and meets no other */
} region_cut;

typedef struct {
    double from, to; /* in t */
    line_sides sides;
} sided_part;

typedef ARRAY(sided_part) part_list;

/* A stretch of a subpath that is kept or is not. */
typedef struct {
    span along;
    double length; /* until it is more than a graze */
    bool is_kept;
} cut_stretch;

/* One thread's scratch. It starts as {0} but for the first two fields. */
typedef struct {
    region_search *search;
    double slack; /* of the regions */
    segment seg;
    segment rest; /* from the first of it that is left to the last */
    box bounds;   /* of that */
    part_list parts, next;
    ARRAY(cut_stretch) runs;
    span_list kept;
} path_cutter;

void cutter_fini(path_cutter *work);

/* Calls cutter_apply() for each cut that may matter to work->seg. */
typedef void (*segment_cutting)(void *state, path_cutter *work);

/* Appends what gets through. Returns whether anything did not. */
bool cutter_run(path_cutter *work, const batten_path *path, segment_cutting apply, void *state,
                batten_path *out);
/* Returns whether anything of the segment is left. */
bool cutter_apply(path_cutter *work, region_cut cut);

/* Appends what lies inside the region or on its edge. Returns whether anything was cut away. */
bool clip_path(const region *area, const batten_path *path, region_search *search,
               batten_path *out);

#endif
