/* Quantiles of a series of any length, from an even selection of it. */
#ifndef BATTEN_MEDIAN_H
#define BATTEN_MEDIAN_H

#include <stddef.h>

enum { MOST_SELECTED = 126 };

/* Starts with `count`, `seen` and `skipped` at 0. */
typedef struct {
    size_t count, seen, skipped; /* it skips so many values after each that it takes */
    double values[MOST_SELECTED];
} value_selection;

void selection_add(value_selection *selection, double value);
/* 0 if it is empty. It reorders the values, so none may be added afterwards. */
double selection_quantile(value_selection *selection, size_t percent);

#endif
