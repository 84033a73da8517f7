/* The first part takes the outline's place, through the driver of all edits. Each later one becomes
 * a new outline with the same source, and a new shape after each that draws the first. */
#include "ops/replace.h"

void replacement_add(outline_replacement *replacement, batten_path *path,
                     const drawing_style *style)
{
    if (!ARRAY_PUSH(&replacement->parts, (replacement_part){*path, *style})) {
        replacement->status = BATTEN_ERROR_MEMORY;
        path_fini(path);
    }
    *path = (batten_path){0};
}

void replacement_clear(outline_replacement *replacement)
{
    for (size_t i = 0; i < replacement->parts.count; i++)
        path_fini(&replacement->parts.items[i].path);
    ARRAY_FINI(&replacement->parts);
}

uint32_t *replace_find_styles(batten_context *context, const batten_drawing *drawing,
                              bool takes_text)
{
    const size_t count = drawing->outlines.count;
    bool *reached = edit_reach(drawing, true);
    uint32_t *styles = reached ? memory_array(count, sizeof *styles) : NULL;
    tally mixed = {0};
    for (size_t i = 0; styles && i < count; i++)
        styles[i] = NO_INDEX;
    for (size_t i = 0; styles && takes_text && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        const drawing_outline *outline = &drawing->outlines.items[shape->outline];
        reached[shape->outline] |=
            shape->selected && outline->lettering && outline->source != NO_INDEX;
    }
    for (size_t i = 0; styles && i < drawing->shapes.count; i++) {
        const drawing_shape *shape = &drawing->shapes.items[i];
        uint32_t *style = &styles[shape->outline];
        if (reached[shape->outline] && *style != NO_INDEX &&
            !style_equal(&drawing->styles.items[*style], shape_style(drawing, shape))) {
            reached[shape->outline] = false;
            tally_add(&mixed, drawing->outlines.items[shape->outline].line);
        }
        *style = reached[shape->outline] ? shape->style : NO_INDEX;
    }
    if (mixed.count)
        context_warn(context, mixed.first_line,
                     "%zu shape%s left unchanged because their clones are painted differently; "
                     "convert --plain takes them apart",
                     mixed.count, plural(mixed.count));
    free(reached);
    return styles;
}

typedef struct {
    outline_replacement *replacements;
    bool *changed; /* first those that are to be, and then those that were */
    ARRAY(drawing_shape) shapes;
} replacing;

static box later_parts_of(const void *state, size_t index)
{
    const outline_replacement *replacement = &((const replacing *)state)->replacements[index];
    box bounds = box_empty();
    for (size_t i = 1; i < replacement->parts.count; i++)
        bounds =
            box_union(bounds, path_bounds(&replacement->parts.items[i].path, matrix_identity()));
    return bounds;
}

static bool hand_over(void *state, const edit_task *task, batten_path *result)
{
    const outline_replacement *replacement = &((const replacing *)state)->replacements[task->index];
    path_fail(result, replacement->status);
    for (size_t i = 0; i < replacement->parts.count; i++)
        path_fail(result, replacement->parts.items[i].path.status);
    if (replacement->parts.count)
        path_add_path(result, &replacement->parts.items[0].path);
    return replacement->parts.count > 0;
}

/* Afterwards nothing can fail for want of memory. */
static bool make_room(batten_drawing *drawing, replacing *work)
{
    size_t outlines = drawing->outlines.count, shapes = 0, styles = drawing->styles.count;
    work->changed = memory_zeroed(outlines, sizeof *work->changed);
    for (size_t i = 0; work->changed && i < drawing->outlines.count; i++) {
        outlines += size_max(work->replacements[i].parts.count, 1) - 1;
        work->changed[i] = work->replacements[i].parts.count > 0;
    }
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const size_t parts = work->replacements[drawing->shapes.items[i].outline].parts.count;
        shapes += size_max(parts, 1);
        styles += parts;
    }
    return work->changed && ARRAY_RESERVE(&drawing->outlines, outlines) &&
           ARRAY_RESERVE(&drawing->styles, styles) && ARRAY_RESERVE(&work->shapes, shapes);
}

static void add_later_parts(batten_drawing *drawing, const replacing *work, batten_report *report)
{
    report->strokes = 0;
    for (size_t i = 0, count = drawing->outlines.count; i < count; i++) {
        drawing_outline *outline = &drawing->outlines.items[i];
        outline_replacement *replacement = &work->replacements[i];
        if (!work->changed[i]) {
            replacement_clear(replacement);
            continue;
        }
        outline->kind = OUTLINE_FREEFORM;
        outline->replaced = true;
        outline->rounding = CURVE_ROUNDING_SHARE * replacement->tolerance;
        report->strokes += path_subpath_count(&outline->path);
        for (size_t k = 1; k < replacement->parts.count; k++) {
            drawing_outline *later = &drawing->outlines.items[drawing->outlines.count];
            *later = *outline;
            later->path = replacement->parts.items[k].path;
            later->is_later_part = true;
            replacement->parts.items[k].path = (batten_path){0};
            report->strokes += path_subpath_count(&later->path);
            report->segments_after += path_segment_count(&later->path);
            outline->next_part = (uint32_t)drawing->outlines.count++;
            outline = later;
        }
    }
}

static void restyle_shapes(batten_drawing *drawing, replacing *work)
{
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_shape old = drawing->shapes.items[i];
        const outline_replacement *replacement = &work->replacements[old.outline];
        uint32_t outline = old.outline;
        for (size_t k = 0; k < size_max(replacement->parts.count, 1); k++) {
            drawing_shape *shape = &work->shapes.items[work->shapes.count++];
            *shape = old;
            shape->outline = outline = k ? drawing->outlines.items[outline].next_part : outline;
            if (replacement->parts.count &&
                (replacement->parts.count > 1 || drawing->outlines.items[old.outline].lettering ||
                 !style_equal(shape_style(drawing, shape), &replacement->parts.items[k].style)))
                drawing_restyle(drawing, shape, &replacement->parts.items[k].style);
        }
    }
    free(drawing->shapes.items);
    drawing->shapes.items = work->shapes.items;
    drawing->shapes.count = work->shapes.count;
    drawing->shapes.capacity = work->shapes.capacity;
    work->shapes.items = NULL;
}

static void refuse_misfits(batten_context *context, const batten_drawing *drawing,
                           outline_replacement *replacements)
{
    tally refused = {0};
    for (size_t i = 0; drawing->document && i < drawing->outlines.count; i++) {
        const drawing_outline *outline = &drawing->outlines.items[i];
        if (outline->pinned)
            continue; /* the edit gives its own reason */
        if ((replacements[i].parts.count > 1 && drawing->keeps_elements) ||
            (replacements[i].parts.count && outline->marked && !outline->sheds_markers)) {
            replacement_clear(&replacements[i]);
            tally_add(&refused, outline->line);
        }
    }
    if (refused.count)
        context_warn(context, refused.first_line,
                     "%zu shape%s left unchanged because they would become two or more, which the "
                     "style sheet does "
                     "not allow, or would upset their markers or animations; convert --plain first",
                     refused.count, plural(refused.count));
}

batten_status replace_outlines(batten_context *context, batten_drawing *drawing,
                               outline_replacement *replacements, batten_report *report)
{
    batten_report done = {0};
    replacing work = {replacements, .changed = NULL};
    refuse_misfits(context, drawing, replacements);
    batten_status status = make_room(drawing, &work) ? BATTEN_OK : context_no_memory(context);
    const edit_plan plan = {.takes_primitives = true,
                            .later_parts = later_parts_of,
                            .also_reached = work.changed,
                            .apply = hand_over,
                            .state = &work,
                            .changed = work.changed};
    if (status == BATTEN_OK)
        status = edit_drawing(context, drawing, &plan, &done);
    if (status == BATTEN_OK) {
        add_later_parts(drawing, &work, &done);
        restyle_shapes(drawing, &work);
    }
    if (status == BATTEN_OK && report)
        *report = done;
    free(work.changed);
    free(work.shapes.items);
    return status;
}

void replacements_free(outline_replacement *replacements, size_t count)
{
    for (size_t i = 0; replacements && i < count; i++)
        replacement_clear(&replacements[i]);
    free(replacements);
}
