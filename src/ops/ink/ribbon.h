/* Reads the pen's path out of an outline as a drawing app made it: a ribbon, which runs up one side
 * of the stroke and back down the other, or a row of small ones. Unlike the medial axis, this keeps
 * apart the passes of a pen that goes over its own ink. */
#ifndef BATTEN_RIBBON_H
#define BATTEN_RIBBON_H

#include "ops/ink/spine.h"

/* `polygons` is made of lines. Fills the empty `spines` and returns true if every subpath is a
 * ribbon or a blot, and all wind the same way. */
bool ribbons_trace(const batten_path *polygons, spine_set *spines);
/* The same for a path of bands, each of which carries the last one on if it starts on its end. */
bool bands_trace(const batten_path *path, spine_set *spines);

/* The width of the round-ended line that has this area and this length of edge. */
static inline double ribbon_width(double area, double perimeter)
{
    return (perimeter - sqrt(greater(perimeter * perimeter - 4 * PI * area, 0))) / PI;
}

#endif
