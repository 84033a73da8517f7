/* Tells of replaced fonts and missing characters, in one warning for each message. */
#include <stdio.h>

#include "base/text_encoding.h"
#include "drawing/drawing.h"

enum { MOST_LISTED = 12 };

static int by_message_and_character(const void *first, const void *second)
{
    const text_fault *a = first, *b = second;
    if (a->message != b->message)
        return a->message < b->message ? -1 : 1;
    return (a->character > b->character) - (a->character < b->character);
}

/* The faults have one message, and are sorted. */
static void warn(batten_context *context, const batten_drawing *drawing, const text_fault *faults,
                 size_t count)
{
    char list[MOST_LISTED * (UTF8_MOST_BYTES + sizeof ",  (U+FFFFFFFF)")] = "";
    size_t line = SIZE_MAX, characters = 0, used = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t code = faults[i].character;
        line = size_min(line, drawing->outlines.items[faults[i].outline].line);
        if (code == 0 || (i > 0 && code == faults[i - 1].character) || ++characters > MOST_LISTED)
            continue;
        char bytes[UTF8_MOST_BYTES];
        const int length = (int)text_encode_code_point(code, bytes);
        used += (size_t)snprintf(list + used, sizeof list - used, "%s%.*s (U+%04X)",
                                 characters == 1 ? ": " : ", ", length, bytes, (unsigned)code);
    }
    const char *message = drawing_name(drawing, faults->message);
    if (characters > MOST_LISTED)
        context_warn(context, line, "%s%s and %zu more", message, list, characters - MOST_LISTED);
    else
        context_warn(context, line, "%s%s", message, list);
}

void text_faults_warn(batten_context *context, const batten_drawing *drawing, text_fault *faults,
                      size_t count)
{
    qsort(faults, count, sizeof *faults, by_message_and_character);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && faults[end].message == faults[first].message)
            end++;
        warn(context, drawing, faults + first, end - first);
    }
}

batten_status drawing_warn_of_text(batten_context *context, const batten_drawing *drawing,
                                   const bool *shown)
{
    text_fault *faults = memory_array(drawing->text_faults.count, sizeof *faults);
    if (!faults)
        return context_no_memory(context);
    size_t count = 0;
    for (size_t i = 0; i < drawing->text_faults.count; i++)
        if (shown[drawing->text_faults.items[i].outline])
            faults[count++] = drawing->text_faults.items[i];
    text_faults_warn(context, drawing, faults, count);
    free(faults);
    return BATTEN_OK;
}
