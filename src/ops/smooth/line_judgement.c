/* Measures each line on the page, surveys them together, and chooses the tolerance at each node. */
#include "base/limit.h"
#include "base/number.h"
#include "base/parallel.h"
#include "ops/smooth/pen_line.h"
#include "ops/smooth_options.h"

/* In widths: how far each side of a thin fill may be moved by itself. Two sides that move apart by
 * a sixth leave two thirds of it. A chosen tolerance may be larger, since its result is checked. */
static const double GIVEN_SIDE_SHARE = 1.0 / 6, CHOSEN_SIDE_SHARE = 1.0 / 4;

typedef struct {
    line_set *set;
    pen_line *lines;
    shake_measure *measures;
} line_judging;

static bool is_measured(const line_set *set, const pen_line *line)
{
    return line->role == LINE_FREE && (line_set_chooses(set) || line->origin != MADE_OF_SUBPATH);
}

static double mean_radius(const pen_line *line)
{
    const size_t count = line->radii ? line_node_count(line) : 0;
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += line->radii[i];
    return count ? sum / (double)count : line->radius;
}

static shake_view view_of(const line_set *set, const pen_line *line)
{
    const line_site *site = line->site;
    const double radius = mean_radius(line);
    const bool is_spine = line->origin == MADE_OF_FILL;
    const bool has_outline = is_spine && !site_is_in_pieces(site);
    return (shake_view){radius, greater(2 * radius, site->fill_width), is_spine,
                        has_outline ? &set->lines.items[site->first_line].given : NULL};
}

/* The sizes of its features wait in the line's `tolerances`, which they are turned into. */
static void measure_line(void *state, size_t index, size_t worker_number)
{
    const line_judging *work = state;
    pen_line *line = &work->lines[index];
    line_worker *worker = &work->set->workers[worker_number];
    if (!is_measured(work->set, line))
        return;
    subpath placed = {0};
    path_clear(&worker->path);
    path_add_subpath(&worker->path, line->given);
    path_transform(&worker->path, line->site->to_page);
    /* Far from the origin, the page may merge the ends of a closing line. */
    line->tolerances = memory_zeroed(line->given.verb_count + 2, sizeof *line->tolerances);
    const shake_view view = view_of(work->set, line);
    if (!line->tolerances || worker->path.status != BATTEN_OK ||
        !path_next_subpath(&worker->path, &placed) ||
        !shake_measure_of(&worker->wobble, placed, view, &work->measures[index], line->tolerances))
        path_fail(&line->fitted, BATTEN_ERROR_MEMORY);
}

double line_side_tolerance(const line_set *set, const line_site *site)
{
    const double share = line_set_chooses(set) ? CHOSEN_SIDE_SHARE : GIVEN_SIDE_SHARE;
    return site->fill_width > 0 ? share * site->fill_width : INFINITY;
}

static double side_tolerance(const line_set *set, const pen_line *line)
{
    return line->origin == MADE_OF_SUBPATH ? line_side_tolerance(set, line->site) : INFINITY;
}

/* It has two digits, so that it can be printed and given again. */
static double chosen(const pen_line *line, double tolerance)
{
    return number_rounded(clamp(tolerance, line->site->finest, LIMIT_COORDINATE), 2);
}

static void choose_tolerances(const line_set *set, pen_line *line, shake_verdict verdict)
{
    const size_t count = line_node_count(line);
    verdict.tolerance = lesser(verdict.tolerance, side_tolerance(set, line));
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        line->tolerances[i] = shake_tolerance_near(verdict, line->tolerances[i]);
        largest = greater(largest, line->tolerances[i]);
    }
    line->tolerance = chosen(line, largest);
    for (size_t i = 0; i < count; i++)
        line->tolerances[i] = clamp(line->tolerances[i],
                                    lesser(line->site->finest, line->tolerance), line->tolerance);
}

static void apply_verdict(const line_set *set, pen_line *line, shake_verdict verdict)
{
    const bool is_subpath = line->origin == MADE_OF_SUBPATH;
    line->is_shaky = verdict.shaky ||
                     (is_subpath && (!line_set_chooses(set) || smooth_refits_exact(&set->options)));
    line->is_pending = is_subpath || verdict.shaky;
    if (line_set_chooses(set) && verdict.shaky) {
        choose_tolerances(set, line, verdict);
        return;
    }
    free(line->tolerances);
    line->tolerances = NULL;
    line->tolerance =
        lesser(line_set_chooses(set) ? chosen(line, verdict.tolerance) : set->options.tolerance,
               greater(side_tolerance(set, line), line->site->finest));
}

batten_status lines_judge(line_set *set, size_t first, size_t end)
{
    const size_t count = end - first;
    if (count == 0)
        return BATTEN_OK;
    const bool measures = line_set_chooses(set) || first >= set->subpath_count;
    line_judging work = {set, set->lines.items + first,
                         memory_zeroed(measures ? count : 0, sizeof *work.measures)};
    if (!work.measures)
        return context_no_memory(set->context);
    batten_status status =
        measures ? parallel_try(set->context, NULL, count, measure_line, &work) : BATTEN_OK;
    if (status == BATTEN_OK)
        status = line_set_error(set);
    shake_survey survey = {0};
    bool sound = true;
    for (size_t i = 0; measures && sound && i < count; i++)
        sound = shake_survey_add(&survey, work.measures[i], work.lines[i].site->pen);
    if (status == BATTEN_OK && !(sound && shake_survey_finish(&survey)))
        status = context_no_memory(set->context);
    for (size_t i = 0; status == BATTEN_OK && i < count; i++)
        if (work.lines[i].role == LINE_FREE)
            apply_verdict(set, &work.lines[i],
                          measures ? shake_survey_verdict(&survey, i, set->options.strength)
                                   : (shake_verdict){0});
    shake_survey_fini(&survey);
    free(work.measures);
    return status;
}
