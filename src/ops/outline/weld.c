/* Sorts areas by paint and place, and unites each run in its top. On the way up an area loses what
 * other areas cover. Where that cannot be told exactly, the shape is its ceiling, and it is united
 * only with those that have the same. */
#include "ops/outline/weld.h"

#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "area/offset.h"
#include "area/polygon_union.h"
#include "base/parallel.h"
#include "drawing/idle_clips.h"

/* The last is the ceiling. */
enum { KEY_SIZE = 8 };

typedef struct {
    double key[KEY_SIZE];
    uint32_t area;
} weld_entry;

typedef struct {
    const batten_drawing *drawing;
    area_stack *stack;
    painted_area *areas;
    size_t count;
    double gap;
    weld_entry *entries; /* by key, and then in painting order */
    uint32_t *tops;      /* for each area, the one that it is welded into */
    uint32_t *barriers;  /* for each shape, the next whose ink has no known bounds, or NO_INDEX */
    batten_path *visible;
    box_tree tree; /* of the areas, and then of the shapes that no area stands for */
} welding;

bool areas_are_alike(const batten_drawing *drawing, const painted_area *a, const painted_area *b)
{
    const drawing_shape *shapes = drawing->shapes.items;
    return style_paints_equal(shape_style(drawing, &shapes[a->paint.shape]), a->paint.role,
                              shape_style(drawing, &shapes[b->paint.shape]), b->paint.role);
}

/* ---- Unions ---- */

/* Growing and shrinking again closes the gaps. Only what that adds is used, so that the rest of the
 * edge stays exactly as it is. */
static void close_gaps(batten_path *area, double gap, double accuracy)
{
    batten_path grown = {0}, added = {0};
    area_offset(area, gap / 2, JOIN_MITER, accuracy, &grown);
    area_offset(&grown, -gap / 2, JOIN_MITER, accuracy, &added);
    area_subtract(&added, area, accuracy);
    path_clear(&grown);
    path_fail(area, added.status);
    /* Slivers of about a step of the grid are its rounding. The rest overlaps the area a little. */
    const double grid = EDGE_GRID_SHARE * accuracy;
    for (subpath ring = {0}; path_next_subpath(&added, &ring);)
        if (fabs(subpath_polygon_area(ring)) > grid * subpath_length(ring))
            path_add_subpath(&grown, ring);
    if (grown.verb_count && area->status == BATTEN_OK) {
        path_clear(&added);
        area_offset(&grown, 2 * grid, JOIN_MITER, accuracy, &added);
        path_add_path(&added, area);
        path_clear(area);
        fill_edge(&added, COVER_POSITIVE, grid, area);
    }
    path_fail(area, grown.status);
    path_fini(&grown);
    path_fini(&added);
}

uint32_t areas_weld_all(area_stack *stack, double gap)
{
    polygon_union all = {EDGE_GRID_SHARE * stack->accuracy, .count = 0};
    uint32_t top = NO_INDEX;
    for (uint32_t i = 0; i < stack->areas.count; i++) {
        painted_area *area = &stack->areas.items[i];
        if (area->stands_apart)
            continue;
        top = area->edge.verb_count || top == NO_INDEX ? i : top;
        polygon_union_add(&all, &area->edge);
        path_fini(&area->edge);
    }
    if (top != NO_INDEX) {
        polygon_union_finish(&all, &stack->areas.items[top].edge);
        close_gaps(&stack->areas.items[top].edge, gap, stack->accuracy);
    }
    return top;
}

/* ---- Each paint by itself ---- */

static drawing_style paint_of(const welding *work, uint32_t index)
{
    const painted_area *area = &work->areas[index];
    drawing_style paint = {0};
    style_take_paint(&paint, ROLE_FILL,
                     shape_style(work->drawing, &work->drawing->shapes.items[area->paint.shape]),
                     area->paint.role);
    return paint;
}

static const drawing_shape *shape_of_area(const welding *work, uint32_t index)
{
    return &work->drawing->shapes.items[work->areas[index].paint.shape];
}

/* A gradient lies on its own shape's units. The others are hidden, or drawn elsewhere too, or their
 * change may yet be refused. */
static bool stays_alone(const welding *work, uint32_t index)
{
    const batten_drawing *drawing = work->drawing;
    const drawing_shape *shape = shape_of_area(work, index);
    const drawing_outline *outline = &drawing->outlines.items[shape->outline];
    const drawing_style *style = shape_style(drawing, shape);
    const bool splits =
        style_has_fill(style) && style_has_stroke(style) && !style_is_one_paint(style);
    return work->areas[index].stands_apart || outline->pinned || outline->marked || style->by_box ||
           (splits && drawing->keeps_elements) || paint_of(work, index).fill_server != NO_INDEX;
}

static weld_entry entry_of(const welding *work, uint32_t index)
{
    const drawing_shape *shape = shape_of_area(work, index);
    const batten_color color = paint_of(work, index).fill;
    return (weld_entry){{stays_alone(work, index) ? index : NO_INDEX, shape->layer,
                         drawing_acting_group(work->drawing, shape->group), color.red, color.green,
                         color.blue, color.alpha, NO_INDEX},
                        .area = index};
}

static int compare_keys(const weld_entry *a, const weld_entry *b)
{
    for (size_t i = 0; i < KEY_SIZE; i++)
        if (a->key[i] != b->key[i])
            return a->key[i] < b->key[i] ? -1 : 1;
    return 0;
}

static int compare_entries(const void *first, const void *second)
{
    const weld_entry *a = first, *b = second;
    const int order = compare_keys(a, b);
    return order ? order : (a->area > b->area) - (a->area < b->area);
}

static void find_tops(welding *work)
{
    const size_t count = work->count;
    qsort(work->entries, count, sizeof *work->entries, compare_entries);
    for (size_t i = count; i > 0; i--) {
        const weld_entry *entry = &work->entries[i - 1];
        const bool is_top = i == count || compare_keys(entry, entry + 1) != 0;
        work->tops[entry->area] = is_top ? entry->area : work->tops[entry[1].area];
    }
}

/* An area on its way up. */
typedef struct {
    const welding *work;
    uint32_t area, ceiling;
    batten_path polygons; /* keeps any error */
} area_rise;

/* Whether it looks the same over the area as under it. */
static bool has_same_paint(const area_rise *rise, const drawing_style *style)
{
    const drawing_style own = paint_of(rise->work, rise->area);
    for (paint_role role = ROLE_FILL; role <= ROLE_STROKE; role++)
        if (style_has_paint(style, role) && !style_paints_equal(style, role, &own, ROLE_FILL))
            return false;
    return true;
}

static bool lower_ceiling(void *state, uint32_t item)
{
    area_rise *rise = state;
    const welding *work = rise->work;
    const bool is_area = item < work->count;
    const uint32_t index = is_area ? work->areas[item].paint.shape : item - (uint32_t)work->count;
    const drawing_shape *shape = &work->drawing->shapes.items[index];
    if (index >= rise->ceiling ||
        (is_area ? item <= rise->area || item > work->tops[rise->area]
                 : index < work->areas[rise->area].paint.shape ||
                       index > work->areas[work->tops[rise->area]].paint.shape))
        return true;
    const drawing_style style = is_area ? paint_of(work, item) : *shape_style(work->drawing, shape);
    if (has_same_paint(rise, &style) ||
        (is_area && paint_covers(work->areas[item].paint, work->areas[rise->area].paint.shape)))
        return true;
    batten_path common = {0};
    path_add_path(&rise->polygons, &work->areas[rise->area].edge);
    if (is_area)
        path_add_path(&rise->polygons, &work->areas[item].edge);
    else
        path_add_box(&rise->polygons, shape_ink_bounds(work->drawing, shape));
    fill_edge(&rise->polygons, COVER_TWICE, EDGE_GRID_SHARE * work->stack->accuracy, &common);
    if (common.verb_count)
        rise->ceiling = index;
    path_clear(&rise->polygons);
    path_fail(&rise->polygons, common.status);
    path_fini(&common);
    return rise->polygons.status == BATTEN_OK;
}

static void find_ceiling(void *state, size_t index, size_t worker)
{
    (void)worker;
    const welding *work = state;
    weld_entry *entry = &work->entries[index];
    const uint32_t barrier = work->barriers[work->areas[entry->area].paint.shape];
    const bool meets_barrier = barrier <= work->areas[work->tops[entry->area]].paint.shape;
    area_rise rise = {work, entry->area, meets_barrier ? barrier : NO_INDEX, .polygons = {0}};
    if (work->tops[rise.area] != rise.area)
        box_tree_visit(&work->tree, path_hull(&work->areas[rise.area].edge), lower_ceiling, &rise);
    entry->key[KEY_SIZE - 1] = rise.ceiling;
    path_fail(&work->visible[rise.area], rise.polygons.status);
    path_fini(&rise.polygons);
}

static bool is_passed(const void *state, uint32_t lower, uint32_t upper)
{
    const welding *work = state;
    return work->tops[upper] < work->tops[lower] &&
           !areas_are_alike(work->drawing, &work->areas[lower], &work->areas[upper]);
}

static void find_visible(void *state, size_t index, size_t worker)
{
    (void)worker;
    const welding *work = state;
    area_stack_find_shown(work->stack, (uint32_t)index, is_passed, work, &work->visible[index]);
}

static void unite_run(void *state, size_t index, size_t worker)
{
    (void)worker;
    const welding *work = state;
    const uint32_t top = work->entries[index].area;
    if (work->tops[top] != top)
        return;
    path_fail(&work->areas[top].edge, work->visible[top].status);
    if (index == 0 || work->tops[work->entries[index - 1].area] != top)
        return;
    const double accuracy = work->stack->accuracy;
    polygon_union all = {EDGE_GRID_SHARE * accuracy, .count = 0};
    for (size_t i = index + 1; i > 0 && work->tops[work->entries[i - 1].area] == top; i--) {
        polygon_union_add(&all, &work->visible[work->entries[i - 1].area]);
        path_fini(&work->areas[work->entries[i - 1].area].edge);
    }
    polygon_union_finish(&all, &work->areas[top].edge);
    close_gaps(&work->areas[top].edge, work->gap, accuracy);
}

/* A clone is many shapes, and a hidden one covers nothing. */
static bool build_tree(welding *work)
{
    const batten_drawing *drawing = work->drawing;
    const painted_area *areas = work->areas;
    for (uint32_t i = 0; i < work->count; i++)
        box_tree_add(&work->tree, areas[i].stands_apart ? box_empty() : path_hull(&areas[i].edge));
    for (size_t i = 0, next = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        bool is_listed = shape->hidden;
        for (; next < work->count && areas[next].paint.shape == i; next++)
            is_listed |= !areas[next].stands_apart;
        box_tree_add(&work->tree, is_listed ? box_empty() : shape_ink_bounds(drawing, shape));
    }
    return box_tree_build(&work->tree) && area_stack_index(work->stack);
}

/* A filter may paint anywhere, and so may what batten cannot draw. */
static void find_barriers(const welding *work)
{
    const batten_drawing *drawing = work->drawing;
    const drawing_shape *shapes = drawing->shapes.items;
    for (uint32_t i = (uint32_t)drawing->shapes.count, barrier = NO_INDEX; i-- > 0;) {
        const drawing_outline *outline = &drawing->outlines.items[shapes[i].outline];
        const bool is_undrawn = outline->stands_for != OMITTED_NOTHING &&
                                outline->stands_for != OMITTED_TEXT &&
                                outline->path.verb_count == 0;
        work->barriers[i] = barrier;
        if (!shapes[i].hidden &&
            (is_undrawn || (i > 0 && drawing_filter_group(drawing, shapes[i].group) !=
                                         drawing_filter_group(drawing, shapes[i - 1].group))))
            barrier = i;
    }
}

static void note_ceilings(batten_context *context, const welding *work)
{
    size_t held = 0;
    for (size_t i = 0; i < work->count; i++)
        held += work->entries[i].key[KEY_SIZE - 1] != NO_INDEX;
    if (held)
        context_note(
            context,
            "%zu shape%s not welded to those above, since an image or a filtered, translucent, "
            "cloned or unselected shape lies between",
            held, plural(held));
}

batten_status areas_weld(batten_context *context, const batten_drawing *drawing, area_stack *stack,
                         double gap)
{
    const size_t count = stack->areas.count;
    welding work = {drawing,
                    stack,
                    stack->areas.items,
                    count,
                    gap,
                    memory_array(count, sizeof *work.entries),
                    memory_array(count, sizeof *work.tops),
                    memory_array(drawing->shapes.count, sizeof *work.barriers),
                    memory_zeroed(count, sizeof *work.visible),
                    .tree = {.failed = false}};
    const bool sound =
        work.entries && work.tops && work.barriers && work.visible && build_tree(&work);
    batten_status status = sound ? BATTEN_OK : context_no_memory(context);
    if (sound) {
        for (uint32_t i = 0; i < count; i++)
            work.entries[i] = entry_of(&work, i);
        find_barriers(&work);
        find_tops(&work);
        status = parallel_try(context, "sorting", count, find_ceiling, &work);
    }
    if (sound && status == BATTEN_OK) {
        note_ceilings(context, &work);
        find_tops(&work);
        status = parallel_try(context, "welding", count, find_visible, &work);
    }
    if (sound && status == BATTEN_OK)
        status = parallel_try(context, "uniting", count, unite_run, &work);
    for (size_t i = 0; work.visible && i < count; i++)
        path_fini(&work.visible[i]);
    box_tree_fini(&work.tree);
    free(work.entries);
    free(work.tops);
    free(work.barriers);
    free(work.visible);
    return status;
}
