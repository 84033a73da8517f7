/* Sorts areas by paint and place, and unites each run in its top. On the way up an area loses what
 * other areas cover. Where that cannot be told exactly, the shape is its ceiling, and it is united
 * only with those that have the same. */
#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "base/parallel.h"
#include "drawing/idle_clips.h"
#include "geom/search/box_tree.h"
#include "ops/outline/painted_area.h"

/* The last is the ceiling. */
enum { KEY_SIZE = 8 };

typedef struct {
    double key[KEY_SIZE];
    uint32_t area;
} weld_entry;

typedef struct {
    const batten_drawing *drawing;
    area_list areas;
    double grid;
    weld_entry *entries; /* by key, and then in painting order */
    uint32_t *tops;      /* for each area, the one that it is welded into */
    uint32_t *walls;     /* for each shape, the next whose ink has no known bounds, or NO_INDEX */
    batten_path *visible;
    box_tree tree; /* of the areas, and then of the shapes that no area stands for */
} welding;

static drawing_style paint_of(const welding *work, uint32_t index)
{
    const painted_area *area = &work->areas.items[index];
    drawing_style paint = {0};
    style_take_paint(&paint, ROLE_FILL,
                     shape_style(work->drawing, &work->drawing->shapes.items[area->shape]),
                     area->role);
    return paint;
}

static const drawing_shape *shape_of_area(const welding *work, uint32_t index)
{
    return &work->drawing->shapes.items[work->areas.items[index].shape];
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
    return work->areas.items[index].is_shared || shape->hidden || outline->pinned ||
           outline->marked || style->by_box || (splits && drawing->keeps_elements) ||
           paint_of(work, index).fill_server != NO_INDEX;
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
    const size_t count = work->areas.count;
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

static bool covers_exactly(const area_rise *rise, uint32_t other)
{
    const welding *work = rise->work;
    const drawing_style paint = paint_of(work, other);
    /* On a flat box, a stroke's gradient paints nothing. */
    const bool may_vanish = work->areas.items[other].role == ROLE_STROKE &&
                            shape_style(work->drawing, shape_of_area(work, other))->by_box;
    return !may_vanish && style_is_opaque(work->drawing, &paint, ROLE_FILL) &&
           drawing_acting_group(work->drawing, shape_of_area(work, other)->group) ==
               drawing_acting_group(work->drawing, shape_of_area(work, rise->area)->group);
}

static bool lower_ceiling(void *state, uint32_t item)
{
    area_rise *rise = state;
    const welding *work = rise->work;
    const bool is_area = item < work->areas.count;
    const uint32_t index =
        is_area ? work->areas.items[item].shape : item - (uint32_t)work->areas.count;
    const drawing_shape *shape = &work->drawing->shapes.items[index];
    if (index >= rise->ceiling ||
        (is_area ? item <= rise->area || item > work->tops[rise->area]
                 : index < work->areas.items[rise->area].shape ||
                       index > work->areas.items[work->tops[rise->area]].shape))
        return true;
    const drawing_style style = is_area ? paint_of(work, item) : *shape_style(work->drawing, shape);
    if (has_same_paint(rise, &style) || (is_area && covers_exactly(rise, item)))
        return true;
    batten_path common = {0};
    path_add_path(&rise->polygons, &work->areas.items[rise->area].edge);
    if (is_area)
        path_add_path(&rise->polygons, &work->areas.items[item].edge);
    else
        path_add_box(&rise->polygons, shape_ink_bounds(work->drawing, shape));
    fill_edge(&rise->polygons, COVER_TWICE, work->grid, &common);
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
    const uint32_t wall = work->walls[work->areas.items[entry->area].shape];
    const bool meets_wall = wall <= work->areas.items[work->tops[entry->area]].shape;
    area_rise rise = {work, entry->area, meets_wall ? wall : NO_INDEX, .polygons = {0}};
    if (work->tops[rise.area] != rise.area)
        box_tree_visit(&work->tree, path_hull(&work->areas.items[rise.area].edge), lower_ceiling,
                       &rise);
    entry->key[KEY_SIZE - 1] = rise.ceiling;
    path_fail(&work->visible[rise.area], rise.polygons.status);
    path_fini(&rise.polygons);
}

static bool subtract_if_passed(void *state, uint32_t other)
{
    area_rise *rise = state;
    const welding *work = rise->work;
    if (other > rise->area && other < work->areas.count &&
        work->tops[other] < work->tops[rise->area] && covers_exactly(rise, other) &&
        !has_same_paint(rise, (drawing_style[]){paint_of(work, other)}))
        path_add_path(&rise->polygons, &work->areas.items[other].edge);
    return true;
}

static void find_visible(void *state, size_t index, size_t worker)
{
    (void)worker;
    const welding *work = state;
    const batten_path *edge = &work->areas.items[index].edge;
    area_rise rise = {work, (uint32_t)index, NO_INDEX, .polygons = {0}};
    box_tree_visit(&work->tree, path_hull(edge), subtract_if_passed, &rise);
    if (rise.polygons.verb_count || rise.polygons.status != BATTEN_OK) {
        polygons_reverse(&rise.polygons);
        path_add_path(&rise.polygons, edge);
        fill_edge(&rise.polygons, COVER_POSITIVE, work->grid, &work->visible[index]);
    } else {
        path_add_path(&work->visible[index], edge);
    }
    path_fini(&rise.polygons);
}

static void unite_run(void *state, size_t index, size_t worker)
{
    (void)worker;
    const welding *work = state;
    const uint32_t top = work->entries[index].area;
    if (work->tops[top] != top)
        return;
    path_fail(&work->areas.items[top].edge, work->visible[top].status);
    if (index == 0 || work->tops[work->entries[index - 1].area] != top)
        return;
    batten_path all = {0};
    for (size_t i = index + 1; i > 0 && work->tops[work->entries[i - 1].area] == top; i--) {
        path_add_path(&all, &work->visible[work->entries[i - 1].area]);
        path_fini(&work->areas.items[work->entries[i - 1].area].edge);
    }
    fill_edge(&all, COVER_POSITIVE, work->grid, &work->areas.items[top].edge);
    path_fini(&all);
}

/* A clone is many shapes, and a hidden one covers nothing. */
static bool build_tree(welding *work)
{
    const batten_drawing *drawing = work->drawing;
    const area_list areas = work->areas;
    for (uint32_t i = 0; i < areas.count; i++)
        box_tree_add(&work->tree, areas.items[i].is_shared || shape_of_area(work, i)->hidden
                                      ? box_empty()
                                      : path_hull(&areas.items[i].edge));
    for (size_t i = 0, next = 0; i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        bool is_listed = shape->hidden;
        for (; next < areas.count && areas.items[next].shape == i; next++)
            is_listed |= !areas.items[next].is_shared;
        box_tree_add(&work->tree, is_listed ? box_empty() : shape_ink_bounds(drawing, shape));
    }
    return box_tree_build(&work->tree);
}

/* A filter may paint anywhere, and so may what batten cannot draw. */
static void find_walls(const welding *work)
{
    const batten_drawing *drawing = work->drawing;
    const drawing_shape *shapes = drawing->shapes.items;
    for (uint32_t i = (uint32_t)drawing->shapes.count, wall = NO_INDEX; i-- > 0;) {
        const drawing_outline *outline = &drawing->outlines.items[shapes[i].outline];
        const bool is_undrawn = outline->stands_for != OMITTED_NOTHING &&
                                outline->stands_for != OMITTED_TEXT &&
                                outline->path.verb_count == 0;
        work->walls[i] = wall;
        if (!shapes[i].hidden &&
            (is_undrawn || (i > 0 && drawing_filter_group(drawing, shapes[i].group) !=
                                         drawing_filter_group(drawing, shapes[i - 1].group))))
            wall = i;
    }
}

static void note_ceilings(batten_context *context, const welding *work)
{
    size_t held = 0;
    for (size_t i = 0; i < work->areas.count; i++)
        held += work->entries[i].key[KEY_SIZE - 1] != NO_INDEX;
    if (held)
        context_note(
            context,
            "%zu shape%s not welded to those above, since an image or a filtered, translucent, "
            "clipped, cloned or unselected shape lies between",
            held, plural(held));
}

bool areas_weld(batten_context *context, const batten_drawing *drawing, area_list areas,
                double accuracy)
{
    const size_t count = areas.count;
    welding work = {drawing,
                    areas,
                    EDGE_GRID_SHARE * accuracy,
                    memory_array(count, sizeof *work.entries),
                    memory_array(count, sizeof *work.tops),
                    memory_array(drawing->shapes.count, sizeof *work.walls),
                    memory_zeroed(count, sizeof *work.visible),
                    .tree = {.failed = false}};
    const bool sound = work.entries && work.tops && work.walls && work.visible && build_tree(&work);
    if (sound) {
        for (uint32_t i = 0; i < count; i++)
            work.entries[i] = entry_of(&work, i);
        find_walls(&work);
        find_tops(&work);
        parallel_for(context, NULL, count, find_ceiling, &work);
        note_ceilings(context, &work);
        find_tops(&work);
        parallel_for(context, "welding", count, find_visible, &work);
        parallel_for(context, NULL, count, unite_run, &work);
    }
    for (size_t i = 0; work.visible && i < count; i++)
        path_fini(&work.visible[i]);
    box_tree_fini(&work.tree);
    free(work.entries);
    free(work.tops);
    free(work.walls);
    free(work.visible);
    return sound;
}
