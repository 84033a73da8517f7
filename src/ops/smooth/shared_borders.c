/* Sorts segments into classes by their middles, follows the classes into chains, and cuts the
 * subpaths. */
#include "ops/smooth/shared_borders.h"

#include "geom/search/box_tree.h"
#include "ops/edit.h"

/* Of the tolerance: segments that are so near are the same, as relative coordinates leave them. */
static const double SAME_SHARE = 0.01;
/* In tolerances: strokes on a pixel grid have shorter stretches in common by chance. */
static const double LEAST_SHARED_STROKE = 8;

/* A segment with a length. Those of one line follow each other. */
typedef struct {
    uint32_t line, node, start; /* the node at which it starts, and that node's point */
    uint32_t previous, next;    /* along its line, or NO_INDEX */
    uint32_t leader;            /* of its class, which is its first member */
    uint32_t next_member;
    uint32_t members; /* of a leader's class */
    uint32_t border;  /* of a leader's class, or NO_INDEX if it is not shared */
    bool is_reversed; /* against its leader */
    bool goes_on[2];  /* a leader's class stays together before its start, and after its end */
} placed_segment;

typedef struct {
    uint32_t line;  /* NO_INDEX until it is derived */
    uint32_t first; /* the segment with which that starts */
} shared_border;

typedef struct {
    line_set *set;
    ARRAY(placed_segment) segments;
    ARRAY(shared_border) borders;
    uint32_t leader; /* of the class that is being gathered */
    border_list *uses;
} border_search;

static pen_line *line_of(const border_search *work, uint32_t index)
{
    return &work->set->lines.items[work->segments.items[index].line];
}

static segment segment_of(const border_search *work, uint32_t index)
{
    const placed_segment *own = &work->segments.items[index];
    segment seg = {.next_verb = own->node, .next_point = own->start};
    subpath_next_segment(line_of(work, index)->given, &seg);
    return seg;
}

static cubic on_page(const border_search *work, uint32_t index)
{
    return cubic_transform(segment_of(work, index).curve, line_of(work, index)->site->to_page);
}

static bool list_segments(border_search *work, uint32_t index)
{
    const pen_line *line = &work->set->lines.items[index];
    const uint32_t first = (uint32_t)work->segments.count;
    uint32_t node = 0, start = 0;
    for (segment seg = {0}; subpath_next_segment(line->given, &seg);
         node++, start = (uint32_t)seg.next_point) {
        const uint32_t own = (uint32_t)work->segments.count;
        if (points_extent(seg.curve.p, 4) <= RELATIVE_ROUNDING * point_length(seg.curve.p[0]))
            continue;
        if (!ARRAY_PUSH(&work->segments, (placed_segment){index, node, start, own - 1, own + 1,
                                                          NO_INDEX, NO_INDEX, .border = NO_INDEX}))
            return false;
    }
    const uint32_t end = (uint32_t)work->segments.count;
    if (end > first) {
        work->segments.items[first].previous = line->given.closed ? end - 1 : NO_INDEX;
        work->segments.items[end - 1].next = line->given.closed ? first : NO_INDEX;
    }
    return true;
}

/* ---- Classes ---- */

static double slack_of(const pen_line *line)
{
    return SAME_SHARE * line->tolerance;
}

static bool is_near(cubic a, cubic b, double slack)
{
    for (size_t i = 0; i < 4; i++)
        if (point_distance_squared(a.p[i], b.p[i]) > slack * slack)
            return false;
    return true;
}

static bool try_member(void *state, uint32_t index)
{
    const border_search *work = state;
    placed_segment *leader = &work->segments.items[work->leader],
                   *own = &work->segments.items[index];
    const pen_line *first = line_of(work, work->leader), *line = line_of(work, index);
    const double slack =
        line->role == LINE_FREE ? lesser(slack_of(first), slack_of(line)) : slack_of(first);
    if (own->leader != NO_INDEX || line->site->is_hidden != first->site->is_hidden)
        return true;
    const cubic curve = on_page(work, index), wanted = on_page(work, work->leader);
    own->is_reversed = !is_near(curve, wanted, slack);
    if (!own->is_reversed || is_near(cubic_reverse(curve), wanted, slack)) {
        own->leader = work->leader;
        own->next_member = leader->next_member;
        leader->next_member = index;
        leader->members++;
    }
    return true;
}

static box middle_of(const border_search *work, uint32_t index)
{
    const point middle = matrix_apply(line_of(work, index)->site->to_page,
                                      cubic_point(segment_of(work, index).curve, 0.5));
    return (box){middle, middle};
}

static bool find_classes(border_search *work)
{
    placed_segment *segments = work->segments.items;
    box_tree tree = {0};
    for (uint32_t i = 0; i < work->segments.count; i++)
        box_tree_add(&tree, middle_of(work, i));
    const bool sound = box_tree_build(&tree);
    for (uint32_t i = 0; sound && i < work->segments.count; i++) {
        if (segments[i].leader != NO_INDEX || line_of(work, i)->role != LINE_FREE)
            continue;
        work->leader = segments[i].leader = i;
        segments[i].members = 1;
        segments[i].is_reversed = false;
        box_tree_visit(&tree, box_grow(middle_of(work, i), slack_of(line_of(work, i))), try_member,
                       work);
    }
    box_tree_fini(&tree);
    return sound;
}

/* The segment that a member's line comes to from its leader's end, or from its leader's start. */
static uint32_t segment_beyond(const placed_segment *member, bool at_end)
{
    return at_end != member->is_reversed ? member->next : member->previous;
}

static bool stays_together(const border_search *work, uint32_t leader, bool at_end)
{
    const placed_segment *segments = work->segments.items;
    const uint32_t beyond = segment_beyond(&segments[leader], at_end);
    const uint32_t next = beyond == NO_INDEX ? NO_INDEX : segments[beyond].leader;
    if (next == NO_INDEX || segments[next].members != segments[leader].members ||
        (next == leader && beyond != leader))
        return false;
    for (uint32_t i = leader; i != NO_INDEX; i = segments[i].next_member) {
        const uint32_t own = segment_beyond(&segments[i], at_end);
        if (own == NO_INDEX || segments[own].leader != next)
            return false;
    }
    return true;
}

/* ---- Borders ---- */

static bool is_joined_to_next(const border_search *work, uint32_t index)
{
    const placed_segment *segments = work->segments.items, *own = &segments[index];
    if (own->next == NO_INDEX || own->leader == NO_INDEX || segments[own->next].leader == NO_INDEX)
        return false;
    const placed_segment *next = &segments[own->next];
    return segments[own->leader].goes_on[!own->is_reversed] &&
           segments[next->leader].goes_on[next->is_reversed];
}

/* Consecutive segments of one line. */
typedef struct {
    uint32_t first, count;
} segment_run;

static segment_run chain_through(const border_search *work, uint32_t index)
{
    const placed_segment *segments = work->segments.items;
    segment_run chain = {index, 1};
    while (segments[chain.first].previous != NO_INDEX &&
           is_joined_to_next(work, segments[chain.first].previous) &&
           (chain.first = segments[chain.first].previous) != index)
        continue;
    for (uint32_t i = chain.first; is_joined_to_next(work, i) && segments[i].next != chain.first;
         i = segments[i].next)
        chain.count++;
    return chain;
}

/* A stroke that goes over itself shares nothing. Nor does a whole copy of a stroke that is left out
 * of the edit: it is there to be compared, and is no neighbour either. */
static bool is_border(const border_search *work, segment_run chain)
{
    const placed_segment *segments = work->segments.items,
                         *leader = &segments[segments[chain.first].leader];
    const pen_line *line = line_of(work, chain.first);
    double length = 0;
    uint32_t last = chain.first;
    for (uint32_t i = chain.first, left = chain.count; left > 0; left--, i = segments[i].next) {
        length += cubic_length(on_page(work, i));
        last = i;
    }
    const bool is_whole = line->given.closed ? is_joined_to_next(work, last)
                                             : segments[chain.first].previous == NO_INDEX &&
                                                   segments[last].next == NO_INDEX;
    size_t fills = 0;
    bool has_other = false;
    for (uint32_t i = leader->leader; i != NO_INDEX; i = segments[i].next_member) {
        pen_line *member = line_of(work, i);
        const bool is_copy = is_whole && member->role != LINE_FREE && !member->site->is_filled;
        if (is_copy && member->role == LINE_FIXED &&
            member->given.point_count == line->given.point_count)
            member->role = LINE_COPY;
        fills += member->site->is_filled;
        has_other |= member != line && !is_copy;
    }
    return fills > 1 || (has_other && length >= LEAST_SHARED_STROKE * line->tolerance);
}

/* Numbers the borders from 1. */
static bool find_borders(border_search *work)
{
    placed_segment *segments = work->segments.items;
    for (uint32_t i = 0; i < work->segments.count; i++)
        for (size_t end = 0; end < 2 && segments[i].members > 1; end++)
            segments[i].goes_on[end] = stays_together(work, i, end);
    for (uint32_t i = 0; i < work->segments.count; i++) {
        if (segments[i].members < 2 || segments[i].border != NO_INDEX)
            continue;
        const segment_run chain = chain_through(work, i);
        const bool counts = is_border(work, chain);
        if (counts && !ARRAY_PUSH(&work->borders, (shared_border){NO_INDEX, 0}))
            return false;
        for (uint32_t k = chain.first, left = chain.count; left > 0; left--, k = segments[k].next)
            segments[segments[k].leader].border = counts ? (uint32_t)work->borders.count : 0;
    }
    return true;
}

static uint32_t border_of(const border_search *work, uint32_t index)
{
    const placed_segment *segments = work->segments.items;
    const uint32_t leader = segments[index].leader;
    return leader == NO_INDEX || segments[leader].border == NO_INDEX ? 0 : segments[leader].border;
}

/* ---- Cutting ---- */

static bool is_cut_after(const border_search *work, uint32_t index)
{
    const uint32_t next = work->segments.items[index].next, border = border_of(work, index);
    return next == NO_INDEX || border != border_of(work, next) ||
           (border && !is_joined_to_next(work, index));
}

/* Takes the least tolerance and the widest pen of all that share a segment, and is exact or fixed
 * if any of them is. Some tolerance is kept for the differences between them. */
static void take_limits(const border_search *work, uint32_t index, bool is_shared, size_t node,
                        pen_line *line)
{
    const placed_segment *segments = work->segments.items;
    for (uint32_t i = is_shared ? segments[index].leader : index; i != NO_INDEX;
         i = is_shared ? segments[i].next_member : NO_INDEX) {
        const pen_line *member = line_of(work, i);
        const size_t flip = segments[i].is_reversed != segments[index].is_reversed;
        corner_rule *corners = &line->settings.corners;
        line->radius = greater(line->radius, member->radius);
        corners->mitre_width =
            greater(corners->mitre_width, member->settings.corners.mitre_width *
                                              member->site->stretch / line->site->stretch);
        corners->mitre_limit = greater(corners->mitre_limit, member->settings.corners.mitre_limit);
        if (member->role == LINE_FIXED || (is_shared && member->site->is_pinned)) {
            line->role = LINE_FIXED;
            continue;
        }
        line->is_shaky &= member->is_shaky;
        line->tolerance = lesser(line->tolerance, (1 - 2 * SAME_SHARE) * member->tolerance);
        for (size_t end = 0; line->tolerances && end < 2; end++)
            line->tolerances[node + end] =
                lesser(line->tolerances[node + end],
                       line_tolerance_at(member, segments[i].node + (end ^ flip)));
    }
}

static bool derive_line(border_search *work, segment_run run, bool is_loop)
{
    const placed_segment *segments = work->segments.items;
    const pen_line whole = *line_of(work, run.first);
    batten_path path = {0};
    path_move_to(&path, segment_of(work, run.first).curve.p[0]);
    for (uint32_t i = run.first, left = run.count; left > 0; left--, i = segments[i].next)
        path_add_segment(&path, (segment[]){segment_of(work, i)});
    if (is_loop)
        path_close(&path);
    pen_line *line = line_set_derive(work->set, whole.site, MADE_OF_BORDER, &path);
    if (!line ||
        (whole.tolerances && !(line->tolerances = memory_array(run.count + 2, sizeof(double)))))
        return false;
    line->is_shaky = true;
    line->tolerance = whole.tolerance;
    for (size_t i = 0; line->tolerances && i < run.count + 2; i++)
        line->tolerances[i] = whole.tolerance;
    for (uint32_t i = run.first, node = 0; node < run.count; node++, i = segments[i].next)
        take_limits(work, i, border_of(work, i) > 0, node, line);
    line->is_pending = line->role == LINE_FREE;
    return true;
}

static bool runs_against(const border_search *work, segment_run run, uint32_t other)
{
    const placed_segment *segments = work->segments.items;
    uint32_t index = run.first;
    for (uint32_t left = run.count; left > 1 && segments[index].leader != segments[other].leader;
         left--)
        index = segments[index].next;
    return segments[index].is_reversed != segments[other].is_reversed;
}

static bool add_use(border_search *work, segment_run run, bool is_loop)
{
    const uint32_t number = border_of(work, run.first);
    shared_border alone = {NO_INDEX, 0},
                  *border = number ? &work->borders.items[number - 1] : &alone;
    if (border->line == NO_INDEX) {
        *border = (shared_border){(uint32_t)work->set->lines.count, run.first};
        if (!derive_line(work, run, is_loop))
            return false;
    }
    return ARRAY_PUSH(work->uses,
                      (border_use){work->segments.items[run.first].line, border->line,
                                   number && runs_against(work, run, border->first), number > 0});
}

/* A closed subpath starts again at its first junction. */
static bool cut_line(border_search *work, uint32_t first, uint32_t end)
{
    const placed_segment *segments = work->segments.items;
    uint32_t start = first;
    bool has_border = false;
    for (uint32_t i = first; i < end; i++)
        has_border |= border_of(work, i) > 0;
    if (!has_border || line_of(work, first)->role != LINE_FREE)
        return true;
    while (start < end && segments[start].previous != NO_INDEX &&
           !is_cut_after(work, segments[start].previous))
        start++;
    if (start == end)
        return add_use(work, (segment_run){first, end - first}, true);
    segment_run run = {start, 0};
    for (uint32_t i = start, left = end - first; left > 0; left--, i = segments[i].next) {
        run.count++;
        if (is_cut_after(work, i)) {
            if (!add_use(work, run, false))
                return false;
            run = (segment_run){segments[i].next, 0};
        }
    }
    return true;
}

bool borders_find(line_set *set, border_list *uses)
{
    border_search work = {set, .uses = uses};
    bool sound = true;
    for (uint32_t i = 0; sound && i < set->subpath_count; i++)
        sound = set->lines.items[i].role == LINE_TAKEN || list_segments(&work, i);
    sound = sound && find_classes(&work) && find_borders(&work);
    for (uint32_t first = 0, end = 0; sound && work.borders.count && first < work.segments.count;
         first = end) {
        while (end < work.segments.count &&
               work.segments.items[end].line == work.segments.items[first].line)
            end++;
        sound = cut_line(&work, first, end);
    }
    for (size_t i = 0; i < uses->count; i++) {
        pen_line *line = &set->lines.items[uses->items[i].subpath];
        line->role = LINE_TAKEN;
        line->is_pending = false;
    }
    free(work.segments.items);
    free(work.borders.items);
    return sound;
}

/* ---- Putting them together ---- */

static void add_stretch(const pen_line *line, bool is_reversed, const line_site *site,
                        batten_path *out)
{
    matrix change = matrix_identity();
    if (!matrix_equal(site->to_page, line->site->to_page) && matrix_invert(site->to_page, &change))
        change = matrix_multiply(change, line->site->to_page);
    subpath sub = {0};
    path_next_subpath(line_changes(line) ? &line->fitted : &line->storage, &sub);
    for (segment seg = {0};
         (is_reversed ? subpath_next_reversed : subpath_next_segment)(sub, &seg);) {
        segment placed = seg;
        placed.curve = cubic_transform(seg.curve, change);
        if (out->verb_count == 0)
            path_move_to(out, placed.curve.p[0]);
        path_add_segment(out, &placed);
    }
}

/* The ends of an open subpath stay exactly, and closing draws a closed one's last line. */
static void finish_subpath(pen_line *line)
{
    batten_path *out = &line->fitted;
    if (out->status != BATTEN_OK)
        return;
    if (!line->given.closed)
        out->points[0] = line->given.points[0];
    out->points[out->point_count - 1] =
        line->given.closed ? out->points[0] : subpath_last_point(line->given);
    if (line->given.closed && out->verb_count > 2 && out->verbs[out->verb_count - 1] == VERB_LINE)
        path_drop_lines(out, 1);
    if (subpath_closed_within(line->given, line->settings.close_gap).closed)
        path_close(out);
}

void borders_hand_back(line_set *set, border_list uses)
{
    for (size_t first = 0, end = 0; first < uses.count; first = end) {
        pen_line *whole = &set->lines.items[uses.items[first].subpath];
        bool changes = subpath_closed_within(whole->given, whole->settings.close_gap).closed !=
                       whole->given.closed;
        line_outcome sum = {.rounding = CURVE_ROUNDING_SHARE * whole->tolerance};
        for (; end < uses.count && uses.items[end].subpath == uses.items[first].subpath; end++) {
            const pen_line *part = &set->lines.items[uses.items[end].line];
            if (line_changes(part))
                sum.rounding =
                    changes ? lesser(sum.rounding, part->outcome.rounding) : part->outcome.rounding;
            changes |= line_changes(part);
            sum.usual = greater(sum.usual, part->outcome.usual);
        }
        sum.largest = sum.usual > 0 || changes ? whole->tolerance : 0;
        whole->outcome = sum;
        path_fini(&whole->fitted);
        for (size_t i = first; changes && i < end; i++)
            add_stretch(&set->lines.items[uses.items[i].line], uses.items[i].is_reversed,
                        whole->site, &whole->fitted);
        if (changes)
            finish_subpath(whole);
    }
}
