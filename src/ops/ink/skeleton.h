/* The stages from a medial axis to pen strokes. The skeleton is the axis without the spurs that
 * caps, corners and rough edges cause: branches that run between junctions and free tips. */
#ifndef BATTEN_SKELETON_H
#define BATTEN_SKELETON_H

#include "geom/search/point_tree.h"
#include "ops/ink/spine.h"

/* Within this many radii of a junction's centre, the axis bends towards the other arms. The bend
 * ends abreast of the inner corner between two arms, which is 1.04 radii out for a T and for a
 * narrow Y.
 */
#define JUNCTION_REACH 1.1

/* Branch b has the ends 2b, where it starts, and 2b + 1. At first it has its junctions' discs. */
typedef struct {
    uint32_t first, count;   /* in the skeleton's discs; no discs once it is gone */
    uint32_t junctions[2];   /* NO_INDEX at a free tip */
    uint32_t twin;           /* the branch that runs beside it in the same ink, or NO_INDEX */
    bool closed, turns_back; /* the pen turned at its free tip, and came back along its twin */
} skeleton_branch;

typedef struct {
    disc at;
    uint32_t ends[3];
} skeleton_junction;

/* Starts with `axis` set, and zeros. */
typedef struct {
    const medial_axis *axis;
    disc_list discs;
    ARRAY(skeleton_branch) branches;
    ARRAY(skeleton_junction) junctions;
    point_tree edge; /* built on the first question about clearance */
    bool failed;
} skeleton;

/* `pen_radii` has about the pen's radius for each disc of the axis, or 0 to leave it out. */
void skeleton_build(skeleton *bones, const double *pen_radii);
/* Gives a twin to each branch in which two passes of the pen have run together. */
void skeleton_split_passes(skeleton *bones);
/* Carries the branches through the junctions, and appends the strokes. */
void skeleton_trace(skeleton *bones, spine_set *spines);
/* Makes the last spine's corners sharp again, where the ink has room for that. */
void skeleton_sharpen(skeleton *bones, spine_set *spines);
void skeleton_fini(skeleton *bones);

/* The distance to the ink's edge. */
double skeleton_clearance(skeleton *bones, point at);

/* The discs of a branch, from one of its ends. */
static inline disc_row skeleton_row(const skeleton *bones, uint32_t end)
{
    const skeleton_branch *branch = &bones->branches.items[end / 2];
    const disc_row row = {bones->discs.items + branch->first, 1, branch->count};
    return end % 2 ? row_reversed(row) : row;
}

/* Where a line is cut short of a junction or corner, and which way it was heading. */
typedef struct {
    disc at;
    point heading; /* zero if the line is too short to tell */
} line_stub;

/* At one disc of a row that leads away from the junction. */
line_stub stub_at(disc_row row, size_t index);
/* Whether the two, carried straight on, meet where the pen has room; if so, sets *corner. */
bool stubs_meet(skeleton *bones, line_stub a, line_stub b, disc *corner);

#endif
