/* Times adaptive flattening against cairo_copy_path_flat() on one thread, on a drawing's cubics. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "batten-cairo.h"

enum { ROUNDS = 9 };

/* cairo's grid is 1/256 of a unit, so it works in tenths of a millimetre. */
static const double CAIRO_SCALE = 10;

static double seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static size_t count_cubics(const batten_path *path)
{
    size_t cubics = 0;
    batten_verb verb = BATTEN_MOVE;
    batten_point p[3];
    for (batten_path_cursor cursor = {0, 0}; batten_path_next(path, &cursor, &verb, p);)
        cubics += verb == BATTEN_CUBIC;
    return cubics;
}

static bool race(batten_context *context, const batten_path *path, double tolerance)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, CAIRO_SCALE, CAIRO_SCALE);
    cairo_set_tolerance(cairo, CAIRO_SCALE * tolerance);
    const double cubics = (double)count_cubics(path);
    batten_flatten_options options = batten_flatten_defaults();
    options.tolerance = tolerance;
    double ours = 1e9, theirs = 1e9;
    bool sound = batten_path_to_cairo(context, path, cairo) == BATTEN_OK;
    for (int round = 0; round < ROUNDS; round++) {
        batten_path *flat = NULL;
        const double start = seconds_now();
        sound &= batten_path_flatten(context, path, &options, &flat) == BATTEN_OK;
        const double middle = seconds_now();
        cairo_path_t *copy = cairo_copy_path_flat(cairo);
        const double end = seconds_now();
        sound &= copy->status == CAIRO_STATUS_SUCCESS;
        ours = middle - start < ours ? middle - start : ours;
        theirs = end - middle < theirs ? end - middle : theirs;
        cairo_path_destroy(copy);
        batten_path_destroy(flat);
    }
    printf("adaptive flattening at %-4g mm / cairo_copy_path_flat  %6.2f   (%.0f and %.0f ns a "
           "cubic)\n",
           tolerance, ours / theirs, 1e9 * ours / cubics, 1e9 * theirs / cubics);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    return sound;
}

int main(int argc, char **argv)
{
    batten_context *context = batten_context_create();
    batten_drawing *drawing = NULL;
    batten_path *path = NULL;
    const bool sound = argc == 2 && context &&
                       batten_drawing_load(context, argv[1], NULL, &drawing) == BATTEN_OK &&
                       batten_drawing_to_path(context, drawing, &path) == BATTEN_OK &&
                       race(context, path, 0.1) && race(context, path, 0.01);
    if (!sound)
        fprintf(stderr, "usage: flatten_cubics DRAWING\n%s\n",
                context ? batten_context_error(context) : "");
    batten_path_destroy(path);
    batten_drawing_destroy(drawing);
    batten_context_destroy(context);
    return sound ? EXIT_SUCCESS : EXIT_FAILURE;
}
