/* Fits a run of pieces as one stroke, and gives each piece the part of the curve between the feet
 * of its two ends. */
#include "base/parallel.h"
#include "curve/flatten/flatten.h"
#include "geom/spans.h"
#include "ops/ink/ink_smoothing.h"
#include "ops/ink/spine_match.h"
#include "ops/link/link.h"

/* Fewer pieces are the sides of some shape. Those of more segments, on average, are strokes that
 * happen to touch, and their ends stay. */
enum { LEAST_PIECES = 8, MOST_PIECE_SEGMENTS = 4 };
/* Of the tolerance: for flattening the pieces, and for the fit at each try. A piece must be near
 * its own part of the curve, which is a little more than the fit promises. */
static const double FLATTENING_SHARE = 0.01, FIT_SHARES[] = {0.97, 0.8, 0.5};

typedef struct {
    uint32_t first, count; /* among the pieces */
    batten_path line;      /* all of them as one subpath */
    bool is_smoothed;
} piece_run;

typedef struct {
    const batten_drawing *drawing;
    const smooth_plan *plan;
    smoother *workers;
    smoothed_ink *inks;
    piece_list pieces;
    source_list sources;
    uint32_t *parts; /* for each piece, its place in its outline's parts */
    ARRAY(piece_run) runs;
    shake_survey survey; /* of the runs */
} piece_smoothing;

static const drawing_shape *shape_of_piece(const piece_smoothing *work, size_t piece)
{
    return &work->drawing->shapes.items[work->sources.items[piece].shape];
}

static const drawing_outline *outline_of_piece(const piece_smoothing *work, size_t piece)
{
    return &work->drawing->outlines.items[shape_of_piece(work, piece)->outline];
}

static bool may_join(const piece_smoothing *work, uint32_t piece)
{
    return work->sources.items[piece].bar == BAR_NONE &&
           work->inks[shape_of_piece(work, piece)->outline].parts.count == 0;
}

static bool carries_on(const piece_smoothing *work, uint32_t piece)
{
    return work->pieces.items[piece].follows && may_join(work, piece) &&
           may_join(work, piece - 1) &&
           pieces_distance(work->pieces, 2 * piece - 1, 2 * piece) <= TOUCHING_GAP &&
           matrix_equal(shape_of_piece(work, piece - 1)->transform,
                        shape_of_piece(work, piece)->transform);
}

static bool list_runs(piece_smoothing *work)
{
    for (uint32_t first = 0, end = 1; first < work->pieces.count; first = end++) {
        while (end < work->pieces.count && carries_on(work, end))
            end++;
        size_t segments = 0;
        for (uint32_t i = first; i < end; i++)
            segments += work->sources.items[i].sub.verb_count;
        if (end - first >= LEAST_PIECES &&
            segments <= MOST_PIECE_SEGMENTS * (size_t)(end - first) &&
            !ARRAY_PUSH(&work->runs, (piece_run){first, end - first, .is_smoothed = false}))
            return false;
    }
    return true;
}

static bool survey_run(piece_smoothing *work, piece_run *run)
{
    path_move_to(&run->line, work->sources.items[run->first].sub.points[0]);
    for (uint32_t i = run->first; i < run->first + run->count; i++) {
        const subpath sub = work->sources.items[i].sub;
        smoothed_ink *ink = &work->inks[shape_of_piece(work, i)->outline];
        for (segment seg = {0}; subpath_next_segment(sub, &seg);)
            path_add_segment(&run->line, &seg);
        ink->has_idle_fill = style_has_fill(shape_style(work->drawing, shape_of_piece(work, i)));
        work->parts[i] = (uint32_t)ink->parts.count;
        if (!ARRAY_PUSH(&ink->parts, (smoothed_part){.old_points = sub.points}))
            return false;
    }
    subpath line = {0};
    return run->line.status == BATTEN_OK && path_next_subpath(&run->line, &line) &&
           shake_survey_add(&work->survey, line,
                            smooth_plan_source(work->plan, work->drawing,
                                               shape_of_piece(work, run->first)->outline));
}

static smoothed_part *part_of(const piece_smoothing *work, size_t piece)
{
    return &work->inks[shape_of_piece(work, piece)->outline].parts.items[work->parts[piece]];
}

/* Notes where each piece ends among the points. */
static void flatten_run(const piece_smoothing *work, const piece_run *run, double tolerance,
                        batten_path *rough, uint32_t *ends)
{
    batten_path flat = {0};
    path_move_to(rough, run->line.points[0]);
    for (uint32_t i = 0; i < run->count; i++) {
        path_clear(&flat);
        flatten_subpath(work->sources.items[run->first + i].sub,
                        &(batten_flatten_options){.tolerance = tolerance}, &flat);
        path_fail(rough, flat.status);
        for (size_t k = 1; k < flat.point_count; k++)
            path_line_to(rough, flat.points[k]);
        ends[i] = rough->point_count - 1;
    }
    path_fini(&flat);
}

static void hand_out(const piece_smoothing *work, const piece_run *run, const spine_match *match,
                     const uint32_t *ends, double tolerance)
{
    span_walk walk = {0};
    path_next_subpath(&match->smooth, &walk.sub);
    for (uint32_t i = 0; i < run->count; i++) {
        smoothed_part *part = part_of(work, run->first + i);
        span_cut(
            &walk,
            (span){i ? match->feet.items[ends[i - 1]].place : 0, match->feet.items[ends[i]].place},
            true, &part->path);
        part->tolerance = part->detail = tolerance;
    }
}

static void smooth_run(void *state, size_t index, size_t worker)
{
    const piece_smoothing *work = state;
    piece_run *run = &work->runs.items[index];
    const shake_verdict verdict = smooth_plan_judge(work->plan, &work->survey, index);
    double tolerance = INFINITY;
    for (uint32_t i = run->first; i < run->first + run->count; i++)
        tolerance =
            lesser(tolerance, smooth_spendable(verdict.tolerance, outline_of_piece(work, i)));
    if (!verdict.shaky || !smooth_can_follow(&run->line, FLATTENING_SHARE * tolerance))
        return;
    smooth_settings settings =
        work->plan->outlines[shape_of_piece(work, run->first)->outline].settings;
    settings.close_gap = 0;
    uint32_t *ends = memory_array(run->count, sizeof *ends);
    batten_path rough = {.status = ends ? BATTEN_OK : BATTEN_ERROR_MEMORY};
    spine_match match = {0};
    subpath line = {0};
    path_next_subpath(&run->line, &line);
    if (ends)
        flatten_run(work, run, FLATTENING_SHARE * tolerance, &rough, ends);
    for (size_t i = 0; i < COUNT_OF(FIT_SHARES) && !run->is_smoothed && rough.status == BATTEN_OK;
         i++) {
        path_clear(&match.smooth);
        if (smoother_run_subpath(&work->workers[worker], line,
                                 (shake_verdict){true, FIT_SHARES[i] * tolerance}, &settings,
                                 &match.smooth))
            spine_match_points(&match, rough.points, rough.point_count, tolerance);
        path_fail(&rough, match.smooth.status);
        run->is_smoothed = rough.status == BATTEN_OK && match.feet.count &&
                           match.distance <= (1 - 2 * FLATTENING_SHARE) * tolerance;
    }
    if (run->is_smoothed && ends)
        hand_out(work, run, &match, ends, verdict.tolerance);
    path_fail(&part_of(work, run->first)->path, rough.status);
    spine_match_fini(&match);
    path_fini(&rough);
    free(ends);
}

batten_status ink_smooth_pieces(batten_context *context, const batten_drawing *drawing,
                                const smooth_plan *plan, smoother *workers, smoothed_ink *inks,
                                size_t *strokes)
{
    piece_smoothing work = {drawing, plan, workers, inks, .parts = NULL};
    bool sound =
        link_gather(drawing, 0, GATHER_TO_BEND, &work.pieces, &work.sources) && list_runs(&work);
    work.parts = memory_array(work.pieces.count, sizeof *work.parts);
    sound = sound && work.parts;
    for (size_t i = 0; sound && i < work.runs.count; i++)
        sound = survey_run(&work, &work.runs.items[i]);
    sound = sound && shake_survey_finish(&work.survey);
    const batten_status status =
        sound ? parallel_try(context, "smoothing pieces", work.runs.count, smooth_run, &work)
              : context_no_memory(context);
    for (size_t i = 0; i < work.runs.count; i++) {
        *strokes += work.runs.items[i].is_smoothed;
        path_fini(&work.runs.items[i].line);
    }
    shake_survey_fini(&work.survey);
    free(work.runs.items);
    free(work.parts);
    free(work.pieces.items);
    free(work.sources.items);
    return status;
}
