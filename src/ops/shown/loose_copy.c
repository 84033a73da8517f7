/* An edit spares what its document could not hold, such as a clone or a marker. A copy has no
 * document, so it needs none of that care. */
#include "ops/shown/loose_copy.h"

#include "ops/shown/mask_clips.h"

batten_status loose_copy(batten_context *context, const batten_drawing *drawing,
                         double mask_tolerance, batten_drawing **copy)
{
    const batten_status status = batten_drawing_copy(context, drawing, copy);
    if (status != BATTEN_OK)
        return status;
    for (size_t i = 0; i < drawing->styles.count; i++)
        (*copy)->styles.items[i].by_box = false;
    for (size_t i = 0; i < drawing->effects.count; i++)
        (*copy)->effects.items[i].by_box = false;
    return mask_tolerance > 0 ? masks_to_clips(context, *copy, mask_tolerance) : BATTEN_OK;
}

bool loose_copy_detach(batten_drawing *copy, drawing_shape *shape, const batten_path *path)
{
    drawing_outline outline = copy->outlines.items[shape->outline];
    outline.path = (batten_path){0};
    outline.kind = OUTLINE_FREEFORM;
    outline.pinned = NULL;
    outline.marked = outline.sheds_markers = outline.is_later_part = false;
    outline.next_part = 0;
    path_add_path(&outline.path, path);
    if (outline.path.status != BATTEN_OK || !ARRAY_PUSH(&copy->outlines, outline)) {
        path_fini(&outline.path);
        return false;
    }
    shape->outline = (uint32_t)copy->outlines.count - 1;
    return true;
}
