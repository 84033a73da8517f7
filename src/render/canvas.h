/* A cairo context whose user space is the device's, and the part of it that is being painted. */
#ifndef BATTEN_CANVAS_H
#define BATTEN_CANVAS_H

#include <cairo.h>

#include "geom/path.h"

/* The largest coordinate given to cairo, whose fixed point wraps at 2^23 and whose products
 * overflow well before. The programs that show a PDF are no better. */
#define CANVAS_LIMIT 2e5

typedef struct {
    cairo_t *cairo;
    box view;
    bool has_pixels;   /* a unit of the device is one */
    double *work_left; /* in pixels, or NULL if work here is free */
} canvas;

/* Takes a line's end or a cubic's three further points. */
typedef void (*segment_sink)(void *state, const point *points, size_t count);
/* Hands the cubic on with its coordinates clamped to CANVAS_LIMIT, which keeps the winding numbers
 * and the look of all that is in view. */
void clamp_cubic(cubic curve, segment_sink add, void *state);
point clamp_point(point p);
bool needs_clamping(const batten_path *path, matrix m);

/* These add to cairo's path, and clamp it. */
void canvas_add_path(const canvas *on, const batten_path *path, matrix to_device);
void canvas_add_box(const canvas *on, box b, matrix to_device);
void canvas_set_color(const canvas *on, batten_color color);
void canvas_set_rule(const canvas *on, bool evenodd);
/* Turns cairo's status into an error, which is `blame` unless memory ran out. */
batten_status canvas_error(batten_context *context, cairo_status_t status, batten_status blame);

static inline bool canvas_shows(const canvas *on, box bounds)
{
    return box_overlaps(on->view, bounds);
}

/* The whole pixels in view of bounds that show. */
static inline box canvas_area(const canvas *on, box bounds)
{
    const box seen = box_intersection(bounds, on->view);
    return (box){{floor(seen.min.x), floor(seen.min.y)}, {ceil(seen.max.x), ceil(seen.max.y)}};
}

static inline double canvas_pixels(box area)
{
    return box_size(area).x * box_size(area).y;
}

/* Returns whether there is work left. */
static inline bool canvas_charge(const canvas *on, double work)
{
    return !on->work_left || (*on->work_left -= work) >= 0;
}

#endif
