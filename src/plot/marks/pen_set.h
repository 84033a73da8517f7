/* The pens of a plot in the making, and how options name them. */
#ifndef BATTEN_PEN_SET_H
#define BATTEN_PEN_SET_H

#include "drawing/drawing.h"
#include "plot/device/device.h"

typedef struct {
    char *name;         /* of its layer, or its colour as "#rrggbb" */
    batten_color color; /* of its first mark */
    size_t number;      /* 0 until it has one */
    size_t rank;        /* its place in the order that was asked for, from 1; else SIZE_MAX */
    uint32_t stage;     /* see axidraw_codes */
    double hatch, kerf;
    size_t passes;
    tool_setting tool;
    bool is_idle; /* it has turned out to draw nothing */
    bool is_chosen;
    uint32_t index; /* before the last sort */
} plot_pen;

/* At first in the order in which the drawing uses them. It starts as {0}. */
typedef struct {
    ARRAY(plot_pen) pens;
    bool by_color;      /* each pen has one colour */
    bool keeps_numbers; /* layers gave them or an option has used one, so gaps are not closed */
    bool has_codes;     /* for an AxiDraw, so that several pens may have one number */
} pen_set;

void pens_fini(pen_set *set);
/* Adds one with the options' values. `layer` is a name or NULL. Returns false without memory. */
bool pens_add(pen_set *set, const batten_plot_options *options, const char *layer,
              batten_color color);
/* Gives the next free number to each pen that draws and has none. */
void pens_number(pen_set *set);
/* Sorts by stage, rank and number. Returns each pen's new index, for the caller to free, or NULL
 * without memory. */
uint32_t *pens_sort(pen_set *set);

/* Sets `is_chosen` by a number, or failing that a name, or failing that a colour; NULL is all pens.
 * Returns whether any is chosen. */
bool pens_choose(pen_set *set, const char *word, bool takes_idle);
batten_status pens_refuse(batten_context *context, const pen_set *set, const char *word);

/* Applies the overrides whose pens can be told so far. Returns the first that cannot, or NULL.
 * Before the pens have numbers, a layer named "2" would pass for pen 2, so then take `only_hatch`.
 */
const char *pens_override(pen_set *set, const batten_plot_options *options, bool only_hatch);
/* The same for the ranks. */
const char *pens_rank(pen_set *set, const char *const *order);

#endif
