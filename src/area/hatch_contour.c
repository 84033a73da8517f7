/* An inset is taken from an earlier one: the k-th from that whose number is k without its lowest
 * bit. Each from the one before would split the accuracy so many ways that the grid's noise counts
 * as corners, which multiply. Each from the edge would make the far sides of every narrow part
 * cross each other. */
#include "area/hatch_contour.h"

#include "area/edge_fit.h"
#include "area/offset.h"

double hatch_contour_estimate(box bounds, double spacing)
{
    return floor(lesser(box_size(bounds).x, box_size(bounds).y) / 2 / spacing);
}

void hatch_contours(const batten_path *path, fill_rule rule, double spacing, double tolerance,
                    smoother *fitter, batten_path *out)
{
    /* Without a fit, the two steps that make the polygons share the tolerance. */
    const double accuracy = (fitter ? EDGE_POLYGON_SHARE : 0.5) * tolerance;
    const size_t most =
        (size_t)lesser(hatch_contour_estimate(path_hull(path), spacing), UINT32_MAX);
    const double most_steps = ceil(log2((double)most + 1));
    batten_path insets[32 + 1] = {0}; /* the last of each number of steps from the edge */
    area_of_fill(path, rule, 0, accuracy, &insets[0]);
    path_fail(out, insets[0].status);
    for (size_t k = 1; k <= most && out->status == BATTEN_OK; k++) {
        batten_path *inset = &insets[__builtin_popcountl(k)];
        const size_t lowest_bit = k & ~(k - 1);
        path_clear(inset);
        area_offset(inset - 1, -spacing * (double)lowest_bit, JOIN_ROUND, accuracy / most_steps,
                    inset);
        if (fitter)
            edge_fit(fitter, inset, tolerance, out);
        else
            path_add_path(out, inset);
        if (inset->verb_count == 0)
            break;
    }
    for (size_t i = 0; i < COUNT_OF(insets); i++)
        path_fini(&insets[i]);
}
