/* A job's pens: their names and turns, and their feeds and powers. */
#include "plot/job.h"

#include "plot/marks/axidraw_layers.h"

size_t batten_job_pen_count(const batten_job *job)
{
    return job->pens.count;
}

const char *batten_job_pen_name(const batten_job *job, size_t pen)
{
    return pen >= 1 && pen <= job->pens.count ? job_pen_numbered(job, pen)->name : NULL;
}

size_t batten_job_pen_number(const batten_job *job, size_t pen)
{
    return pen >= 1 && pen <= job->pens.count ? job_pen_numbered(job, pen)->number : 0;
}

bool job_next_turn(const batten_job *job, size_t pen, const job_turn **turn)
{
    size_t next = *turn ? (size_t)(*turn - job->turns.items) + 1 : 0;
    if (pen > job->pens.count || (pen && *turn && (*turn)->next == 0))
        return false;
    if (pen)
        next = *turn ? (*turn)->next : job_pen_numbered(job, pen)->first_turn;
    if (next == job->turns.count)
        return false;
    *turn = &job->turns.items[next];
    return true;
}

size_t job_first_pen(const batten_job *job, size_t pen)
{
    const job_turn *turn = NULL;
    return job_next_turn(job, pen, &turn) ? turn->pen : 0;
}

batten_status job_check_pen(batten_context *context, const batten_job *job, size_t pen)
{
    if (pen <= job->pens.count)
        return BATTEN_OK;
    return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0, "there is no pen %zu; the job has %zu",
                        pen, job->pens.count);
}

void job_script_values(const batten_job *job, size_t pen, double values[VALUE_KINDS])
{
    const tool_setting tool = pen ? job_pen_numbered(job, pen)->tool : job->device.tools[0];
    values[VALUE_FEED] = tool.feed;
    values[VALUE_TRAVEL_FEED] = job->device.travel_feed;
    values[VALUE_POWER] = tool.power;
    values[VALUE_PEN] = (double)size_max(batten_job_pen_number(job, pen), 1);
    values[VALUE_TOLERANCE] = job->budget.tolerance;
}

/* ---- Feed and power ---- */

static void override(tool_setting *tool, double feed, double power)
{
    tool->feed = feed >= 0 ? feed : tool->feed;
    tool->power = power >= 0 ? power : tool->power;
}

static batten_status apply_setting(batten_context *context, pen_set *set,
                                   batten_pen_setting setting)
{
    if (!pens_choose(set, setting.pen, false))
        return pens_refuse(context, set, setting.pen);
    for (size_t i = 0; i < set->pens.count; i++)
        if (set->pens.items[i].is_chosen)
            override(&set->pens.items[i].tool, setting.feed, setting.power);
    return BATTEN_OK;
}

/* The settings for all pens come first, and then those for one. */
static batten_status set_tools(batten_context *context, const batten_device *device,
                               const batten_plot_options *options, pen_set *set)
{
    for (size_t i = 0; i < set->pens.count; i++) {
        plot_pen *pen = &set->pens.items[i];
        pen->tool = device->tools[0];
        if (pen->number <= DEVICE_PEN_SECTIONS)
            override(&pen->tool, device->tools[pen->number].feed, device->tools[pen->number].power);
    }
    batten_status status = BATTEN_OK;
    for (int named = 0; named < 2; named++)
        for (size_t k = 0; k < options->setting_count && status == BATTEN_OK; k++)
            if ((options->settings[k].pen != NULL) == named)
                status = apply_setting(context, set, options->settings[k]);
    return status;
}

static void limit_feeds(batten_context *context, batten_job *job)
{
    const double least = job->device.min_feed;
    const double most = job->device.max_feed > 0 ? job->device.max_feed : DEVICE_MOST_VALUE;
    double asked = 0;
    for (size_t i = 0; i < job->pens.count; i++) {
        double *feed = &job->pens.items[i].tool.feed;
        if (*feed > 0 && (*feed < least || *feed > most)) {
            asked = *feed;
            *feed = clamp(asked, least, most);
        }
    }
    if (asked > 0)
        context_warn(context, 0,
                     "a feed of %s mm a minute is past the device's limit, so %s is used",
                     number_text(asked).text, number_text(clamp(asked, least, most)).text);
}

/* ---- Numbers ---- */

static char *copy_name(const plot_pen *pen)
{
    return memory_string(pen->name, strlen(pen->name));
}

/* Gives each turn the name of its own layer, and lists the layers that pause but draw nothing. */
static bool keep_codes(batten_job *job, const pen_set *set)
{
    const plot_pen *pens = set->pens.items;
    for (size_t i = 0; i < job->turns.count; i++)
        if (!(job->turns.items[i].layer = copy_name(&pens[job->turns.items[i].pen])))
            return false;
    for (size_t i = 0, turn = 0; i < set->pens.count; i++) {
        while (turn < job->turns.count && job->turns.items[turn].pen < i)
            turn++;
        if (pens[i].is_idle && axidraw_pauses(pens[i].stage) &&
            !(ARRAY_PUSH(&job->pauses, (job_pause){NULL, turn}) &&
              (job->pauses.items[job->pauses.count - 1].layer = copy_name(&pens[i]))))
            return false;
    }
    return true;
}

/* Puts the set in the order of the numbers, and tells each turn its pen's place among those that
 * have one. Of several with one number, the first stands for all. */
static bool number_turns(batten_job *job, pen_set *set)
{
    plot_pen *pens = set->pens.items;
    for (size_t i = 0; i < set->pens.count; i++)
        pens[i].is_idle = true;
    for (size_t i = 0; i < job->turns.count; i++)
        pens[job->turns.items[i].pen].is_idle = false;
    if (set->has_codes && !keep_codes(job, set))
        return false;
    for (size_t i = 0; i < set->pens.count; i++) {
        pens[i].rank = SIZE_MAX;
        pens[i].stage = 0;
    }
    uint32_t *places = pens_sort(set), count = 0;
    for (size_t i = 0, last_number = 0; places && i < set->pens.count; i++) {
        pens[i].is_idle |= set->has_codes && pens[i].number == last_number;
        last_number = pens[i].is_idle ? last_number : pens[i].number;
        count += !pens[i].is_idle;
        places[pens[i].index] = count;
        pens[i].number = set->keeps_numbers ? pens[i].number : count;
    }
    for (size_t i = 0; places && i < job->turns.count; i++)
        job->turns.items[i].pen = places[job->turns.items[i].pen];
    const bool sound = places != NULL;
    free(places);
    return sound;
}

batten_status job_add_pens(batten_context *context, batten_job *job,
                           const batten_plot_options *options, pen_set *set)
{
    if (!number_turns(job, set) || !ARRAY_RESERVE(&job->pens, set->pens.count))
        return context_no_memory(context);
    const batten_status status = set_tools(context, &job->device, options, set);
    if (status != BATTEN_OK)
        return status;
    for (size_t i = 0; i < set->pens.count; i++) {
        plot_pen *pen = &set->pens.items[i];
        if (pen->is_idle)
            continue;
        job->pens.items[job->pens.count++] =
            (job_pen){pen->name, pen->color, pen->tool, pen->number, 0};
        pen->name = NULL;
    }
    for (size_t i = job->turns.count; job->pens.count && i-- > 0;) {
        job_pen *pen = &job->pens.items[job->turns.items[i].pen - 1];
        job->turns.items[i].next = pen->first_turn;
        pen->first_turn = i;
    }
    limit_feeds(context, job);
    return BATTEN_OK;
}
