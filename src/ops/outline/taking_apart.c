/* Looks for masks, clips and clones that stand in the way. */
#include "ops/outline/taking_apart.h"

#include "area/edge_fit.h"
#include "drawing/idle_clips.h"
#include "drawing/outline_use.h"
#include "geom/search/box_tree.h"
#include "ops/shown/loose_copy.h"
#include "ops/shown/mask_clips.h"
#include "ops/shown/shape_view.h"

typedef struct {
    const batten_drawing *drawing;
    outline_use *uses;
    bool hides;
} clone_search;

static bool is_clone(const clone_search *search, uint32_t shape)
{
    return search->uses[search->drawing->shapes.items[shape].outline].count > 1;
}

static bool can_stay_apart(void *state, uint32_t first, uint32_t second)
{
    const clone_search *search = state;
    const drawing_style *a = shape_style(search->drawing, &search->drawing->shapes.items[first]);
    const drawing_style *b = shape_style(search->drawing, &search->drawing->shapes.items[second]);
    bool meet = search->hides;
    for (paint_role in_a = ROLE_FILL; in_a <= ROLE_STROKE; in_a++)
        for (paint_role in_b = ROLE_FILL; in_b <= ROLE_STROKE; in_b++)
            meet |= style_has_paint(a, in_a) && style_has_paint(b, in_b) &&
                    style_paints_equal(a, in_a, b, in_b);
    return !meet || (!is_clone(search, first) && !is_clone(search, second));
}

/* Returns false when memory runs out. */
static bool find_touching_clones(const batten_drawing *drawing,
                                 const batten_outline_options *options, bool *found)
{
    clone_search search = {drawing, drawing_find_uses(drawing), options->hide != 0};
    box_tree tree = {0};
    bool has_clones = false;
    for (uint32_t i = 0; search.uses && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const bool counts = shape_is_plotted(drawing, shape) &&
                            !shape_is_background(drawing, shape) &&
                            drawing->outlines.items[shape->outline].source != NO_INDEX;
        has_clones |= counts && is_clone(&search, i);
        box_tree_add(&tree, counts ? box_grow(shape_ink_bounds(drawing, shape), options->tolerance)
                                   : box_empty());
    }
    const bool sound = search.uses && box_tree_build(&tree);
    *found = sound && has_clones && !box_tree_visit_pairs(&tree, can_stay_apart, &search);
    box_tree_fini(&tree);
    free(search.uses);
    return sound;
}

/* Sets *reason to what stands in the way, or to NULL. Returns false when memory runs out. */
static bool find_obstacle(const batten_drawing *drawing, const batten_outline_options *options,
                          const char **reason)
{
    bool has_clones = false;
    if ((options->weld || options->hide) && !find_touching_clones(drawing, options, &has_clones))
        return false;
    *reason = has_clones ? "clones" : NULL;
    for (size_t i = 0; !*reason && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        if (!shape_is_plotted(drawing, shape))
            continue;
        if (shape_has_plain_mask(drawing, shape))
            *reason = "masks";
        else if (options->offset > 0 && shape_is_clipped(drawing, shape))
            *reason = "clips";
    }
    return true;
}

/* A weld is not worth the loss of what only the document can hold. */
static bool find_loss(const batten_drawing *drawing, bool *has_loss)
{
    tally counts[OMITTED_KINDS] = {0};
    const bool sound = drawing_count_omitted(drawing, false, counts);
    *has_loss = counts[OMITTED_FLOWED_TEXT].count || counts[OMITTED_FOREIGN_OBJECT].count ||
                counts[OMITTED_FILTER].count || counts[OMITTED_PAGE].count;
    return sound;
}

/* The first shape of an outline keeps it, since the faults of a text refer to that. */
static bool detach_shapes(batten_drawing *copy)
{
    bool *is_taken = memory_zeroed(copy->outlines.count, sizeof *is_taken);
    bool sound = is_taken != NULL;
    for (size_t i = 0; sound && i < copy->shapes.count; i++) {
        drawing_shape *shape = &copy->shapes.items[i];
        const uint32_t index = shape->outline;
        drawing_outline *outline = &copy->outlines.items[index];
        const bool keeps_own = outline->lettering && !is_taken[index];
        is_taken[index] = true;
        if (keeps_own)
            outline->pinned = NULL;
        else if (outline->stands_for == OMITTED_NOTHING)
            sound = loose_copy_detach(copy, shape, &outline->path);
    }
    free(is_taken);
    return sound;
}

batten_status outline_take_apart(batten_context *context, const batten_drawing *drawing,
                                 const batten_outline_options *options, batten_drawing **copy)
{
    const char *reason = NULL;
    bool has_loss = false;
    if (!options->silhouette) {
        if (!find_obstacle(drawing, options, &reason) ||
            (reason && !options->hide && options->offset <= 0 && !find_loss(drawing, &has_loss)))
            return context_no_memory(context);
        if (!reason || has_loss)
            return BATTEN_OK;
    }
    const batten_status status =
        loose_copy(context, drawing, EDGE_POLYGON_SHARE * options->tolerance, copy);
    if (status != BATTEN_OK)
        return status;
    if (reason && drawing->document)
        context_note(
            context,
            "the result is plain SVG, without the editor's own data, since %s had to be taken "
            "apart",
            reason);
    return detach_shapes(*copy) ? BATTEN_OK : context_no_memory(context);
}

bool outline_tidy_copy(batten_drawing *copy)
{
    /* 1 if only outlined shapes are in a group, and 2 if any other is. */
    uint8_t *holds = memory_zeroed(copy->groups.count, sizeof *holds);
    size_t count = 0;
    for (size_t i = 0; holds && i < copy->shapes.count; i++) {
        const drawing_shape shape = copy->shapes.items[i];
        const drawing_outline *outline = &copy->outlines.items[shape.outline];
        for (uint32_t k = shape.group; k != NO_INDEX; k = copy->groups.items[k].parent)
            holds[k] |= outline->replaced ? 1 : 2;
        if (!outline->replaced || outline->path.verb_count)
            copy->shapes.items[count++] = shape;
    }
    for (size_t i = 0; holds && i < copy->groups.count; i++)
        copy->groups.items[i].clip = holds[i] == 1 ? NO_INDEX : copy->groups.items[i].clip;
    copy->shapes.count = holds ? count : copy->shapes.count;
    const bool sound = holds != NULL;
    free(holds);
    return sound;
}
