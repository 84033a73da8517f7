/* Smoothing while the pen moves: when to fit, and what the caller sees. */
#include "base/limit.h"
#include "curve/smooth/growing_spline.h"
#include "curve/smooth/smoother.h"
#include "ops/edit.h"
#include "ops/smooth_options.h"

/* The spline advances after a share of the vertices that it would fit again, so that a sample costs
 * about the same however dense they are. Tuned with `make bench`: shorter waits cost time, and
 * longer ones leave more of the tail unsmoothed. */
enum { REWORK_SHARE = 4, SHORTEST_WAIT = 8, LONGEST_WAIT = 32 };
/* The noise is read from the newest vertices, and again when half of them are new. */
enum { NOISE_VERTICES = 128 };
/* Repeated samples show that the pen slowed, and this many are all the evidence that counts. */
enum { MOST_REPEATS = 256 };

_Static_assert(BATTEN_MOST_TAIL_SEGMENTS == MOST_PROVISIONAL + LONGEST_WAIT, "the header's bound");

struct batten_stroke_smoother {
    growing_spline spline;
    double tolerance;
    bool pen_down;
    point pen;
    size_t repeats;    /* of the last vertex */
    size_t wait;       /* the vertices after which the spline advances */
    size_t noise_read; /* the vertices that the noise was read from */
    size_t noise_age;  /* those that came since */
    /* While the pen is down, its last subpath is the stroke's, if only as a move. */
    batten_path final;
    bool carries_on; /* its first subpath was partly taken */
    batten_path tail, recent;
};

batten_status batten_stroke_smoother_create(batten_context *context,
                                            const batten_smooth_options *options,
                                            batten_stroke_smoother **result)
{
    if (!options || options->tolerance == 0)
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "smoothing while the pen moves needs a tolerance, since choosing one "
                            "takes the whole stroke");
    batten_status status = smooth_check_options(context, options);
    if (status == BATTEN_OK)
        status = edit_check_path(context, &(batten_path){0}, options->tolerance);
    if (status != BATTEN_OK)
        return status;
    if (options->close_gap > 0)
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "a stroke cannot be closed while the pen moves, since its start is "
                            "final by then");
    batten_stroke_smoother *made = memory_zeroed(1, sizeof *made);
    /* With room for the longest tail, building one cannot fail. */
    if (!made || !path_reserve(&made->tail, BATTEN_MOST_TAIL_SEGMENTS + 1,
                               3 * BATTEN_MOST_TAIL_SEGMENTS + 1)) {
        batten_stroke_smoother_destroy(made);
        return context_no_memory(context);
    }
    made->tolerance = options->tolerance;
    made->spline.settings = smooth_settings_of(options, 1);
    *result = made;
    return BATTEN_OK;
}

void batten_stroke_smoother_destroy(batten_stroke_smoother *stream)
{
    if (!stream)
        return;
    growing_spline_fini(&stream->spline);
    path_fini(&stream->final);
    path_fini(&stream->tail);
    path_fini(&stream->recent);
    free(stream);
}

/* Reports the path's error, and takes it back to what it held before. */
static batten_status undo(batten_context *context, batten_path *path, batten_path before)
{
    const batten_status status = path->status;
    path->verb_count = before.verb_count;
    path->point_count = before.point_count;
    path->start = before.start;
    path->status = before.status;
    return path_error(context, status, 0);
}

static bool read_noise(batten_stroke_smoother *stream, size_t count)
{
    const target_polyline *target = &stream->spline.target;
    path_clear(&stream->recent);
    path_move_to(&stream->recent, target->vertices.items[target->vertices.count - count].at);
    for (size_t i = target->vertices.count - count + 1; i <= target->edges; i++)
        path_line_to(&stream->recent, target->vertices.items[i].at);
    subpath sub = {0};
    if (stream->recent.status != BATTEN_OK || !path_next_subpath(&stream->recent, &sub))
        return false;
    stream->spline.noise = refit_noise(sub, &stream->spline.settings);
    return true;
}

static batten_status advance(batten_context *context, batten_stroke_smoother *stream, bool ends)
{
    growing_spline *spline = &stream->spline;
    const batten_path before = stream->final;
    const double noise = spline->noise;
    const size_t age = stream->noise_age + spline->target.edges - spline->state.provisional.end;
    const size_t count = size_min(spline->target.vertices.count, NOISE_VERTICES);
    const bool reads = 2 * age >= stream->noise_read;
    if (reads && !read_noise(stream, count))
        return context_no_memory(context);
    growing_spline_advance(spline, ends, &stream->final);
    if (stream->final.status != BATTEN_OK) {
        spline->noise = noise;
        return undo(context, &stream->final, before);
    }
    stream->noise_read = reads ? count : stream->noise_read;
    stream->noise_age = reads ? 0 : age;
    stream->wait = size_min(size_max(growing_spline_rework(spline) / REWORK_SHARE, SHORTEST_WAIT),
                            LONGEST_WAIT);
    growing_spline_forget(spline, NOISE_VERTICES);

    path_clear(&stream->tail);
    path_move_to(&stream->tail, path_end(&stream->final));
    for (size_t i = 0; i < spline->state.provisional.count; i++)
        refit_add_segment(&spline->target, &spline->state.provisional.segments[i], &stream->tail);
    return BATTEN_OK;
}

static batten_status start_stroke(batten_context *context, batten_stroke_smoother *stream, point at)
{
    if (!target_begin(&stream->spline.target, at, stream->tolerance))
        return context_no_memory(context);
    const batten_path before = stream->final;
    path_move_to(&stream->final, at);
    if (stream->final.status != BATTEN_OK)
        return undo(context, &stream->final, before);
    growing_spline_reset(&stream->spline);
    path_move_to(&stream->tail, at);
    stream->pen_down = true;
    stream->repeats = stream->noise_read = stream->noise_age = 0;
    stream->wait = SHORTEST_WAIT;
    return BATTEN_OK;
}

static batten_status add_sample(batten_context *context, batten_stroke_smoother *stream, point at)
{
    target_polyline *target = &stream->spline.target;
    const size_t edges = target->edges;
    const point end = target->end;
    if (!target_add(target, at,
                    target->vertices.items[edges].sample + (uint32_t)stream->repeats + 1))
        return context_no_memory(context);
    if (target->edges == edges) {
        stream->repeats = size_min(stream->repeats + 1, MOST_REPEATS);
        return BATTEN_OK;
    }
    batten_status status = BATTEN_OK;
    if (target->edges - stream->spline.state.provisional.end < stream->wait)
        path_line_to(&stream->tail, at);
    else
        status = advance(context, stream, false);
    if (status == BATTEN_OK) {
        stream->repeats = 0;
    } else {
        target->vertices.count = edges + 1;
        target->edges = edges;
        target->end = end;
    }
    return status;
}

batten_status batten_stroke_smoother_push(batten_context *context, batten_stroke_smoother *stream,
                                          batten_point sample)
{
    batten_status status =
        limit_check_range(context, "x of a sample", sample.x, -LIMIT_COORDINATE, LIMIT_COORDINATE);
    if (status == BATTEN_OK)
        status = limit_check_range(context, "y of a sample", sample.y, -LIMIT_COORDINATE,
                                   LIMIT_COORDINATE);
    if (status == BATTEN_OK)
        status = edit_check_path(context, &(batten_path){.points = &sample, .point_count = 1},
                                 stream->tolerance);
    if (status == BATTEN_OK)
        status = stream->pen_down ? add_sample(context, stream, sample)
                                  : start_stroke(context, stream, sample);
    if (status == BATTEN_OK)
        stream->pen = sample;
    return status;
}

batten_status batten_stroke_smoother_finish(batten_context *context, batten_stroke_smoother *stream)
{
    if (!stream->pen_down)
        return BATTEN_OK;
    const batten_path before = stream->final;
    if (stream->spline.target.edges > 0) {
        const batten_status status = advance(context, stream, true);
        if (status != BATTEN_OK)
            return status;
    }
    /* The last vertex stands for the samples that are next to it. */
    batten_path *final = &stream->final;
    if (final->point_count > before.point_count)
        final->points[final->point_count - 1] = stream->pen;
    else if (stream->spline.target.edges == 0)
        path_line_to(final, stream->pen);
    if (final->status != BATTEN_OK)
        return undo(context, final, before);
    stream->pen_down = false;
    path_clear(&stream->tail);
    return BATTEN_OK;
}

batten_status batten_stroke_smoother_take(batten_context *context, batten_stroke_smoother *stream,
                                          batten_path *path)
{
    const batten_path before = *path;
    bool first = true, carries_on = stream->carries_on;
    for (subpath sub = {0}; path_next_subpath(&stream->final, &sub); first = false) {
        const bool joins = first && stream->carries_on && path->verb_count > 0 &&
                           path->verbs[path->verb_count - 1] != VERB_CLOSE &&
                           point_equal(path_end(path), sub.points[0]);
        carries_on = sub.verb_count > 0 || (first && stream->carries_on);
        if (sub.verb_count > 0 && !joins)
            path_move_to(path, sub.points[0]);
        for (segment seg = {0}; subpath_next_segment(sub, &seg);)
            path_add_segment(path, &seg);
    }
    if (path->status != BATTEN_OK)
        return undo(context, path, before);
    path_clear(&stream->final);
    if (stream->pen_down)
        path_move_to(&stream->final, stream->tail.points[0]);
    stream->carries_on = stream->pen_down && carries_on;
    return BATTEN_OK;
}

const batten_path *batten_stroke_smoother_tail(const batten_stroke_smoother *stream)
{
    return &stream->tail;
}
