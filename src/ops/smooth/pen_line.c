/* Keeps the list of lines. */
#include "ops/smooth/pen_line.h"

#include "base/limit.h"
#include "base/parallel.h"
#include "ops/edit.h"
#include "ops/smooth_options.h"

bool line_set_init(line_set *set, batten_context *context, const batten_smooth_options *options,
                   size_t sites)
{
    *set = (line_set){context, options ? *options : batten_smooth_defaults(),
                      memory_zeroed(sites, sizeof *set->sites),
                      .worker_count = parallel_workers(context)};
    set->workers = memory_zeroed(set->worker_count, sizeof *set->workers);
    return set->sites && set->workers;
}

void line_set_fini(line_set *set)
{
    for (size_t i = 0; i < set->lines.count; i++) {
        pen_line *line = &set->lines.items[i];
        free(line->tolerances);
        free(line->radii);
        free(line->feet);
        path_fini(&line->storage);
        path_fini(&line->fitted);
    }
    for (size_t i = 0; set->workers && i < set->worker_count; i++) {
        line_worker *worker = &set->workers[i];
        smoother_fini(&worker->smoother);
        wobble_scratch_fini(&worker->wobble);
        spine_match_fini(&worker->match);
        path_fini(&worker->path);
        free(worker->shares.items);
        free(worker->nodes.items);
    }
    free(set->lines.items);
    free(set->workers);
    free(set->sites);
}

bool line_set_add_site(line_set *set, line_site *site, line_role role)
{
    site->first_line = (uint32_t)set->lines.count;
    for (subpath sub = {0}; path_next_subpath(site->path, &sub); site->line_count++)
        if (!ARRAY_PUSH(&set->lines,
                        (pen_line){sub, site, role, .origin = MADE_OF_SUBPATH,
                                   .radius = site->radius, .settings = site->settings}))
            return false;
    set->subpath_count = set->lines.count;
    return true;
}

pen_line *line_set_derive(line_set *set, const line_site *site, line_origin origin,
                          batten_path *path)
{
    pen_line line = {.site = site,
                     .role = LINE_FREE,
                     .origin = origin,
                     .radius = site->radius,
                     .settings = site->settings,
                     .storage = *path};
    line.settings.close_gap = 0;
    *path = (batten_path){0};
    if (line.storage.status == BATTEN_OK && path_next_subpath(&line.storage, &line.given) &&
        ARRAY_PUSH(&set->lines, line))
        return &set->lines.items[set->lines.count - 1];
    path_fini(&line.storage);
    return NULL;
}

batten_status line_set_error(const line_set *set)
{
    for (size_t i = 0; i < set->lines.count; i++) {
        const pen_line *line = &set->lines.items[i];
        if (line->fitted.status == BATTEN_ERROR_CANCELLED)
            return BATTEN_ERROR_CANCELLED;
        if (line->fitted.status != BATTEN_OK)
            return path_error(set->context, line->fitted.status, line->site->source_line);
    }
    return BATTEN_OK;
}

void line_scale_tolerance(pen_line *line, double factor)
{
    for (size_t i = 0, count = line->tolerances ? line_node_count(line) : 0; i < count; i++)
        line->tolerances[i] *= factor;
    line->tolerance *= factor;
    line->is_pending = line->role == LINE_FREE;
}

/* A chosen tolerance is large enough to see, and a hundredth of it is not. */
double line_rounding_share(const line_set *set)
{
    return line_set_chooses(set) ? LINE_ROUNDING_SHARE : CURVE_ROUNDING_SHARE;
}

double line_spendable(const line_set *set, const line_site *site, double tolerance)
{
    return lesser(tolerance * (1 - line_rounding_share(set)) / site->stretch, LIMIT_COORDINATE) -
           site->error;
}

double finest_tolerance(const batten_path *path)
{
    return SMOOTH_CLEAR_OF_LIMIT * LIMIT_RELATIVE_TOLERANCE * box_reach(path_hull(path));
}

bool can_be_followed(const batten_path *path, double tolerance)
{
    return tolerance > finest_tolerance(path) &&
           subpath_polygon_length(
               (subpath){.points = path->points, .point_count = path->point_count},
               matrix_identity()) < LIMIT_SEGMENTS * tolerance;
}
