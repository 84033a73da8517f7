/* Branch and bound. The distance of any point of one path from the other is a lower bound. For an
 * upper bound, a piece is paired with the part of one segment between the feet of its ends:
 *  - Their points of equal t are no farther apart than their farthest pair of control points.
 *  - Or each is within its chord error of its chord, and the chords are farthest apart at an end.
 * Both exceed the truth by the square of the piece's length at most, and the second is exact for
 * lines. A piece is halved until its upper bound is within the accuracy of the best lower one. */
#include "geom/search/path_distance.h"

#include "geom/chord.h"

/* By then a piece is shorter than any accuracy that is allowed. */
enum { MOST_HALVINGS = 48 };

typedef struct {
    const path_index *to;
    double farthest, accuracy;
} farthest_search;

static path_foot measure(farthest_search *search, point p, uint32_t guess)
{
    const path_foot foot = path_index_nearest(search->to, p, guess);
    search->farthest = greater(search->farthest, foot.distance);
    return foot;
}

/* The feet are on one segment. */
static bool stays_near(const farthest_search *search, cubic piece, path_foot start, path_foot end)
{
    const double allowed = search->farthest + search->accuracy;
    const double at_ends = greater(start.distance, end.distance);
    if (at_ends > allowed)
        return false;
    cubic part = cubic_part(search->to->segments.items[start.segment].curve, lesser(start.t, end.t),
                            greater(start.t, end.t));
    if (end.t < start.t)
        part = cubic_reverse(part);
    return greater(point_distance(piece.p[1], part.p[1]), point_distance(piece.p[2], part.p[2])) <=
               allowed ||
           at_ends + chord_error(piece, piece.p[0], piece.p[3]) +
                   chord_error(part, part.p[0], part.p[3]) <=
               allowed;
}

static bool is_settled(const farthest_search *search, cubic piece, path_foot start, path_foot end)
{
    /* The distance changes no faster than the point moves. */
    const double length = point_distance(piece.p[0], piece.p[1]) +
                          point_distance(piece.p[1], piece.p[2]) +
                          point_distance(piece.p[2], piece.p[3]);
    if ((start.distance + end.distance + length) / 2 <= search->farthest + search->accuracy)
        return true;
    if (start.segment == end.segment)
        return stays_near(search, piece, start, end);
    return stays_near(search, piece, start,
                      path_index_project(search->to, start.segment, piece.p[3])) ||
           stays_near(search, piece, path_index_project(search->to, end.segment, piece.p[0]), end);
}

static void search_piece(farthest_search *search, cubic piece, path_foot start, path_foot end,
                         int halvings)
{
    if (halvings == MOST_HALVINGS || is_settled(search, piece, start, end))
        return;
    cubic first, second;
    cubic_split(piece, 0.5, &first, &second);
    const path_foot middle = measure(search, second.p[0], start.segment);
    search_piece(search, first, start, middle, halvings + 1);
    search_piece(search, second, middle, end, halvings + 1);
}

/* A sample of the path raises the lower bound early, so that most pieces settle at once. */
static void survey(farthest_search *search, const path_index *from)
{
    const size_t count = from->segments.count, stride = 1 + (size_t)sqrt((double)count);
    for (size_t i = 0; i < count; i += stride)
        measure(search, cubic_point(from->segments.items[i].curve, 0.5), 0);
}

double path_index_farthest(const path_index *from, const path_index *to, double floor,
                           double accuracy)
{
    farthest_search search = {to, floor, accuracy};
    survey(&search, from);
    path_foot end = {0};
    for (size_t i = 0; i < from->segments.count; i++) {
        const indexed_segment *next = &from->segments.items[i];
        const path_foot start =
            next->number ? end : measure(&search, next->curve.p[0], end.segment);
        end = measure(&search, next->curve.p[3], start.segment);
        search_piece(&search, next->curve, start, end, 0);
    }
    return search.farthest;
}

bool path_distance(const batten_path *a, const batten_path *b, double floor, double accuracy,
                   double *distance)
{
    path_index first = {0}, second = {0};
    const bool sound = path_index_init(&first, a) && path_index_init(&second, b);
    if (sound && first.segments.count && second.segments.count)
        *distance = path_index_farthest(
            &second, &first, path_index_farthest(&first, &second, floor, accuracy), accuracy);
    else if (sound)
        *distance = first.segments.count == second.segments.count ? floor : HUGE_VAL;
    path_index_fini(&first);
    path_index_fini(&second);
    return sound;
}
