/* A full selection keeps every third value, which does not beat with a zigzag as every second
 * would.
 */
#include "curve/smooth/median.h"

enum { THINNING = 3 };

void selection_add(value_selection *selection, double value)
{
    if (selection->seen++ % (selection->skipped + 1) != 0)
        return;
    if (selection->count == MOST_SELECTED) {
        selection->count /= THINNING;
        for (size_t i = 0; i < selection->count; i++)
            selection->values[i] = selection->values[THINNING * i];
        selection->skipped = THINNING * (selection->skipped + 1) - 1;
    }
    selection->values[selection->count++] = value;
}

/* Hoare's selection. */
double selection_quantile(value_selection *selection, size_t percent)
{
    double *values = selection->values;
    const ptrdiff_t wanted = (ptrdiff_t)(selection->count * percent / 100);
    for (ptrdiff_t low = 0, high = (ptrdiff_t)selection->count - 1; low < high;) {
        const double pivot = values[wanted];
        ptrdiff_t i = low, k = high;
        while (i <= k) {
            while (values[i] < pivot)
                i++;
            while (pivot < values[k])
                k--;
            if (i <= k) {
                const double swapped = values[i];
                values[i++] = values[k];
                values[k--] = swapped;
            }
        }
        low = k < wanted ? i : low;
        high = wanted < i ? k : high;
    }
    return selection->count > 0 ? values[wanted] : 0;
}
