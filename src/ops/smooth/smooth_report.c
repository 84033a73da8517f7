/* Counts what smoothing did, for the report and the notes. */
#include "base/number.h"
#include "ops/smooth/smoothing.h"
#include "ops/smooth_options.h"

typedef struct {
    double tolerance, weight;
} weighed_tolerance;

static int by_tolerance(const void *first, const void *second)
{
    const weighed_tolerance *a = first, *b = second;
    return a->tolerance != b->tolerance
               ? (a->tolerance > b->tolerance) - (a->tolerance < b->tolerance)
               : (a->weight > b->weight) - (a->weight < b->weight);
}

bool smoothing_usual_tolerance(const line_set *set, double *usual)
{
    ARRAY(weighed_tolerance) all = {0};
    double total = 0;
    bool sound = true;
    for (size_t i = 0; sound && line_set_chooses(set) && i < set->subpath_count; i++) {
        const pen_line *line = &set->lines.items[i];
        if (!line_changes(line))
            continue;
        const weighed_tolerance own = {line->outcome.usual,
                                       subpath_polygon_length(line->given, line->site->to_page)};
        sound = ARRAY_PUSH(&all, own);
        total += own.weight;
    }
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, by_tolerance);
    *usual = set->options.tolerance;
    for (size_t i = 0; i < all.count && total >= 0; i++) {
        *usual = all.items[i].tolerance > 0 ? number_rounded(all.items[i].tolerance, 2) : 0;
        total -= 2 * all.items[i].weight;
    }
    free(all.items);
    return sound;
}

/* A border's share of a tolerance, or half of one, has more digits than are worth printing. */
static double two_digits_up(double tolerance)
{
    const double rounded = number_rounded(tolerance, 2);
    return rounded >= tolerance ? rounded
                                : number_rounded(rounded + pow(10, floor(log10(tolerance)) - 1), 2);
}

void smoothing_sum_up(const smoothing *job, const bool *reached, batten_report *report)
{
    const line_set *set = &job->set;
    bool proposed = false, shortens_exact = false, is_left_alone = false;
    report->strokes = report->left_alone = 0;
    report->tolerance = set->options.tolerance;
    for (size_t i = 0; i < set->subpath_count; i++) {
        const pen_line *line = &set->lines.items[i];
        const size_t outline = (size_t)(line->site - set->sites);
        if (!subpath_is_drawn(line->given) || !(reached[outline] || line->role == LINE_TAKEN))
            continue;
        if (!line->is_later_piece || report->strokes == 0) {
            report->strokes++;
            report->left_alone++;
            is_left_alone = true;
        }
        if (is_left_alone && line_changes(line) && job->changed[outline]) {
            report->left_alone--;
            is_left_alone = false;
        }
        proposed |= line_changes(line);
        shortens_exact |= line_changes(line) && line->role == LINE_FREE && !line->is_shaky;
        report->tolerance = greater(report->tolerance, line->outcome.largest);
    }
    if (line_set_chooses(set) && report->tolerance > 0)
        report->tolerance = two_digits_up(report->tolerance);
    report->usual_tolerance = lesser(report->usual_tolerance, report->tolerance);
    if (!proposed)
        smooth_note_no_change(set->context, report->strokes, report->tolerance);
    else if (shortens_exact && !matrix_equal(job->drawing->frame, matrix_identity()))
        context_note(set->context,
                     "points that show no shake keep their bends; --continuity g2 rounds "
                     "those under the corner angle");
    if (job->runs_changed)
        context_note(set->context,
                     "%zu stroke%s saved in pieces, which keep their own widths; --gap 0 merges "
                     "each into one path, if they have no fill",
                     job->runs_changed, job->runs_changed == 1 ? " is" : "s are");
}
