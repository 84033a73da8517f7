/* Sorts areas by paint and place, and unites each run. */
#include "area/edge_fit.h"
#include "area/fill_edge.h"
#include "base/parallel.h"
#include "geom/search/box_tree.h"
#include "ops/outline/painted_area.h"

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
    batten_path *visible;
    box_tree tree;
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

/* A clone stays alone, and so does a gradient, which lies on its own shape's units. */
static weld_entry entry_of(const welding *work, uint32_t index)
{
    const painted_area *area = &work->areas.items[index];
    const drawing_shape *shape = &work->drawing->shapes.items[area->shape];
    const drawing_outline *outline = &work->drawing->outlines.items[shape->outline];
    const drawing_style paint = paint_of(work, index);
    const bool is_alone =
        area->is_shared || outline->pinned || outline->marked || paint.fill_server != NO_INDEX;
    return (weld_entry){{is_alone ? index : NO_INDEX, shape->layer, shape->hidden,
                         drawing_acting_group(work->drawing, shape->group), paint.fill.red,
                         paint.fill.green, paint.fill.blue, paint.fill.alpha},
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

typedef struct {
    const welding *work;
    uint32_t area;
    batten_path polygons;
} area_cut;

static bool subtract_if_passed(void *state, uint32_t other)
{
    area_cut *cut = state;
    const welding *work = cut->work;
    const uint32_t top = work->tops[cut->area];
    if (other <= cut->area || work->tops[other] >= top || paint_of(work, other).fill.alpha < 1 ||
        work->drawing->shapes.items[work->areas.items[other].shape].hidden)
        return true;
    path_add_path(&cut->polygons, &work->areas.items[other].edge);
    return true;
}

static void find_visible(void *state, size_t index, size_t worker)
{
    (void)worker;
    const welding *work = state;
    const batten_path *edge = &work->areas.items[index].edge;
    area_cut cut = {work, (uint32_t)index, .polygons = {0}};
    box_tree_visit(&work->tree, path_hull(edge), subtract_if_passed, &cut);
    if (cut.polygons.verb_count || cut.polygons.status != BATTEN_OK) {
        polygons_reverse(&cut.polygons);
        path_add_path(&cut.polygons, edge);
        fill_edge(&cut.polygons, COVER_POSITIVE, work->grid, &work->visible[index]);
    } else {
        path_add_path(&work->visible[index], edge);
    }
    path_fini(&cut.polygons);
}

static void unite_run(void *state, size_t index, size_t worker)
{
    (void)worker;
    const welding *work = state;
    const uint32_t top = work->entries[index].area;
    if (work->tops[top] != top || index == 0 || work->tops[work->entries[index - 1].area] != top)
        return;
    batten_path all = {0};
    for (size_t i = index + 1; i > 0 && work->tops[work->entries[i - 1].area] == top; i--) {
        path_add_path(&all, &work->visible[work->entries[i - 1].area]);
        path_fini(&work->areas.items[work->entries[i - 1].area].edge);
    }
    fill_edge(&all, COVER_POSITIVE, work->grid, &work->areas.items[top].edge);
    path_fini(&all);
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
                    memory_zeroed(count, sizeof *work.visible),
                    .tree = {.failed = false}};
    for (size_t i = 0; i < count; i++)
        box_tree_add(&work.tree, path_hull(&areas.items[i].edge));
    const bool sound = work.entries && work.tops && work.visible && box_tree_build(&work.tree);
    if (sound) {
        for (uint32_t i = 0; i < count; i++)
            work.entries[i] = entry_of(&work, i);
        qsort(work.entries, count, sizeof *work.entries, compare_entries);
        for (size_t i = count; i > 0; i--) {
            const weld_entry *entry = &work.entries[i - 1];
            const bool is_top = i == count || compare_keys(entry, entry + 1) != 0;
            work.tops[entry->area] = is_top ? entry->area : work.tops[entry[1].area];
        }
        parallel_for(context, "welding", count, find_visible, &work);
        parallel_for(context, NULL, count, unite_run, &work);
    }
    for (size_t i = 0; work.visible && i < count; i++)
        path_fini(&work.visible[i]);
    box_tree_fini(&work.tree);
    free(work.entries);
    free(work.tops);
    free(work.visible);
    return sound;
}
