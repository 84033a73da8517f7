/* Numbers and orders pens, and finds those that a word names. */
#include "plot/marks/pen_set.h"

#include <stdio.h>
#include <strings.h>

void pens_fini(pen_set *set)
{
    for (size_t i = 0; i < set->pens.count; i++)
        free(set->pens.items[i].name);
    ARRAY_FINI(&set->pens);
}

bool pens_add(pen_set *set, const batten_plot_options *options, const char *layer,
              batten_color color)
{
    char code[sizeof "#rrggbb"];
    snprintf(code, sizeof code, "#%06x", (unsigned)color_code(color) & 0xFFFFFFU);
    const char *name = layer && *layer ? layer : code;
    const plot_pen pen = {.name = memory_string(name, strlen(name)),
                          .color = {color.red, color.green, color.blue, 1},
                          .rank = SIZE_MAX,
                          .hatch = options->hatch,
                          .kerf = options->kerf,
                          .passes = options->passes};
    if (pen.name && ARRAY_PUSH(&set->pens, pen))
        return true;
    free(pen.name);
    return false;
}

void pens_number(pen_set *set)
{
    size_t highest = 0;
    for (size_t i = 0; i < set->pens.count; i++)
        highest = size_max(highest, set->pens.items[i].number);
    for (size_t i = 0; i < set->pens.count; i++)
        if (set->pens.items[i].number == 0 && !set->pens.items[i].is_idle)
            set->pens.items[i].number = ++highest;
}

static int compare_pens(const void *first, const void *second)
{
    const plot_pen *a = first, *b = second;
    if (a->stage != b->stage)
        return a->stage < b->stage ? -1 : 1;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

uint32_t *pens_sort(pen_set *set)
{
    plot_pen *pens = set->pens.items;
    uint32_t *places = memory_array(set->pens.count, sizeof *places);
    for (uint32_t i = 0; i < set->pens.count; i++)
        pens[i].index = i;
    if (set->pens.count > 1)
        qsort(pens, set->pens.count, sizeof *pens, compare_pens);
    for (uint32_t i = 0; places && i < set->pens.count; i++)
        places[pens[i].index] = i;
    return places;
}

/* ---- Names ---- */

typedef enum { KNOWN_BY_NUMBER, KNOWN_BY_NAME, KNOWN_BY_COLOR, KNOWN_WAYS } pen_naming;

static bool answers_to(const plot_pen *pen, const char *word, pen_naming way, bool by_color)
{
    double value = 0;
    batten_color color = {0}, own = pen->color;
    if (way == KNOWN_BY_NUMBER)
        return pen->number && batten_number_parse(word, &value) && value == (double)pen->number;
    if (way == KNOWN_BY_NAME) /* "#ff0000" also stands for the red pens of layers */
        return !(by_color && *word == '#' && batten_color_parse(word, &color)) &&
               strcasecmp(pen->name, word) == 0;
    return batten_color_parse(word, &color) && (by_color || batten_color_parse(pen->name, &own)) &&
           color_code(color) == color_code(own);
}

bool pens_choose(pen_set *set, const char *word, bool takes_idle)
{
    bool found = false;
    for (int way = 0; way < KNOWN_WAYS && !found; way++) {
        for (size_t i = 0; i < set->pens.count; i++) {
            plot_pen *pen = &set->pens.items[i];
            pen->is_chosen = (takes_idle || !pen->is_idle) &&
                             (!word || answers_to(pen, word, (pen_naming)way, set->by_color));
            found |= pen->is_chosen;
        }
        set->keeps_numbers |= word && found && way == KNOWN_BY_NUMBER;
    }
    return found || !word;
}

batten_status pens_refuse(batten_context *context, const pen_set *set, const char *word)
{
    enum { MOST_NAMED = 8 };
    buffer names = {0};
    size_t count = 0;
    for (size_t i = 0; i < set->pens.count; i++) {
        const plot_pen *pen = &set->pens.items[i];
        if (!pen->is_idle && ++count <= MOST_NAMED)
            buffer_add_format(&names, "%s%zu %.40s", count > 1 ? ", " : ": ", pen->number,
                              pen->name);
    }
    const char *list = buffer_string(&names);
    context_set_error(context, 0, "there is no pen \"%.60s\"; the job has %zu%s", word, count,
                      list ? list : "");
    buffer_fini(&names);
    return BATTEN_ERROR_ARGUMENT;
}

const char *pens_override(pen_set *set, const batten_plot_options *options, bool only_hatch)
{
    const char *unknown = NULL;
    for (size_t k = 0; k < options->override_count; k++) {
        const batten_pen_override given = options->overrides[k];
        if (!pens_choose(set, given.pen, true) && !unknown)
            unknown = given.pen;
        for (size_t i = 0; i < set->pens.count; i++) {
            plot_pen *pen = &set->pens.items[i];
            if (!pen->is_chosen)
                continue;
            pen->passes = given.passes && !only_hatch ? given.passes : pen->passes;
            pen->kerf = given.kerf >= 0 && !only_hatch ? given.kerf : pen->kerf;
            pen->hatch = given.hatch >= 0 ? given.hatch : pen->hatch;
        }
    }
    return unknown;
}

const char *pens_rank(pen_set *set, const char *const *order)
{
    for (size_t k = 0; order && order[k]; k++) {
        if (!pens_choose(set, order[k], true))
            return order[k];
        for (size_t i = 0; i < set->pens.count; i++)
            if (set->pens.items[i].is_chosen)
                set->pens.items[i].rank = size_min(set->pens.items[i].rank, k + 1);
    }
    return NULL;
}
