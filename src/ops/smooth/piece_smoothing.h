/* Strokes that an application saved as a row of short pieces. Each is fitted as one line, and each
 * piece gets the part of the curve between the feet of its two ends. */
#ifndef BATTEN_PIECE_SMOOTHING_H
#define BATTEN_PIECE_SMOOTHING_H

#include "drawing/drawing.h"
#include "ops/smooth/pen_line.h"

typedef struct {
    uint32_t line;
    uint32_t first, count; /* among the pieces */
} piece_run;

/* Starts as {0}. */
typedef struct {
    ARRAY(uint32_t) pieces; /* the line of each */
    ARRAY(piece_run) runs;
} piece_runs;

/* Derives a line from each run. Returns false when memory runs out. */
bool pieces_find(line_set *set, const batten_drawing *drawing, piece_runs *found);
/* Once they are judged, lets the shaky runs take the place of their pieces. */
void pieces_take(line_set *set, const piece_runs *found);
/* Gives each piece its part of the fit. Returns the number of runs that changed. */
size_t pieces_hand_back(line_set *set, const piece_runs *found);
void piece_runs_fini(piece_runs *found);

#endif
