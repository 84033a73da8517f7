/* The parts of a text are outlines in a row, and its stand-in follows their shapes. */
#include "ops/outline/lettering.h"

void lettering_keep_whole(const batten_drawing *drawing, uint32_t *styles)
{
    const drawing_outline *outlines = drawing->outlines.items;
    for (size_t i = 0; i < drawing->outlines.count; i++)
        if (outlines[i].lettering && outlines[i].next_part && styles[i] == NO_INDEX)
            styles[outlines[i].next_part] = NO_INDEX;
    for (size_t i = drawing->outlines.count; i-- > 0;)
        if (outlines[i].lettering && outlines[i].next_part &&
            styles[outlines[i].next_part] == NO_INDEX)
            styles[i] = NO_INDEX;
}

static bool is_adopted(const drawing_outline *outline)
{
    return outline->lettering && outline->changed;
}

/* Moves the faults of the adopted texts to the end of the list, tells them, and drops them. */
static void tell_faults(batten_context *context, batten_drawing *drawing)
{
    text_fault *faults = drawing->text_faults.items;
    size_t kept = 0;
    for (size_t i = 0; i < drawing->text_faults.count; i++) {
        const text_fault own = faults[i];
        if (!is_adopted(&drawing->outlines.items[own.outline])) {
            faults[i] = faults[kept];
            faults[kept++] = own;
        }
    }
    if (kept < drawing->text_faults.count)
        text_faults_warn(context, drawing, faults + kept, drawing->text_faults.count - kept);
    drawing->text_faults.count = kept;
}

void lettering_adopt(batten_context *context, batten_drawing *drawing)
{
    drawing_outline *outlines = drawing->outlines.items;
    size_t count = 0;
    bool follows_adopted = false;
    for (size_t i = 0; i < drawing->shapes.count; i++) {
        const drawing_outline *outline = &outlines[drawing->shapes.items[i].outline];
        if (!follows_adopted || outline->stands_for != OMITTED_TEXT)
            drawing->shapes.items[count++] = drawing->shapes.items[i];
        follows_adopted = is_adopted(outline);
    }
    drawing->shapes.count = count;
    tell_faults(context, drawing);
    for (size_t i = 0; i < drawing->outlines.count; i++)
        outlines[i].lettering &= !outlines[i].changed;
}
