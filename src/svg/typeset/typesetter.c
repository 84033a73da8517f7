/* Finds the fonts for a document's texts, and keeps note of what they lack. */
#include "svg/typeset/typesetter.h"

#include <stdarg.h>
#include <stdio.h>
#include <wctype.h>

#include "svg/typeset/font_faces.h"
#include "svg/typeset/stroke_font_file.h"
#include "svg/typeset/text_values.h"
#include "svg/values/scan.h"

void typesetter_prepare(typesetter *setter, const batten_read_options *options)
{
    svg_guard *guard = setter->guard;
    setter->drawing->text = options->text;
    setter->stroke_font_name = options->font ? options->font : DEFAULT_STROKE_FONT;
    if (guard_ok(guard) && (unsigned)options->text > BATTEN_TEXT_SKIP)
        guard->status =
            CONTEXT_FAIL(guard->context, BATTEN_ERROR_ARGUMENT, 0, "the mode of text is unknown");
    if (guard_ok(guard) && options->text == BATTEN_TEXT_STROKE &&
        (options->font || setter->tree->characters.count))
        guard->status =
            stroke_font_load(guard->context, setter->stroke_font_name, &setter->stroke_letters);
}

void typesetter_fini(typesetter *setter)
{
    fonts_destroy(setter->fonts);
    if (setter->unicode)
        freelocale(setter->unicode);
    stroke_font_fini(&setter->stroke_letters);
    for (size_t i = 0; i < setter->traced.count; i++)
        path_fini(&setter->traced.items[i].lines);
    ARRAY_FINI(&setter->traced);
    text_styles_fini(&setter->styles);
    node_map_fini(&setter->latest_outlines);
    hash_map_fini(&setter->messages);
    pool_fini(&setter->strings);
    buffer_fini(&setter->scratch);
}

const char *typesetter_language(const text_style *style)
{
    const size_t length = strnlen(style->language, LANGUAGE_SIZE);
    for (size_t i = 0; i < length; i++)
        if (!is_letter(style->language[i]) && style->language[i] != '-')
            return "";
    return length < LANGUAGE_SIZE ? style->language : "";
}

font_choice *typesetter_choose_font(typesetter *setter, const text_style *style, size_t line)
{
    svg_guard *guard = setter->guard;
    if (!guard_spend(guard, 4 * strlen(style->families)))
        return NULL;
    if (!setter->fonts &&
        (setter->fonts = fonts_create(setter->drawing->text == BATTEN_TEXT_OUTLINE)))
        font_faces_embed(setter);
    setter->scratch.size = 0;
    text_value_list_families(style->families, &setter->scratch);
    const font_request request = {buffer_string(&setter->scratch), typesetter_language(style),
                                  style->weight, style->width, (font_slope)style->slope};
    if (!guard_check_memory(guard, setter->fonts && request.families))
        return NULL;
    font_choice *choice = fonts_choose(setter->fonts, request);
    if (fonts_status(setter->fonts) == BATTEN_ERROR_LIMIT)
        guard_check_limit(guard, line, SIZE_MAX, LIMIT_FONT_REQUESTS, "different fonts");
    guard_check_memory(guard, choice != NULL);
    return choice;
}

uint32_t typesetter_change_case(typesetter *setter, uint32_t code, bool upper)
{
    /* The last, which every system has, knows ASCII alone. */
    static const char *const LOCALES[] = {"C.UTF-8", "en_US.UTF-8", "C"};
    for (size_t i = 0; !setter->unicode && i < COUNT_OF(LOCALES); i++)
        setter->unicode = newlocale(LC_CTYPE_MASK, LOCALES[i], (locale_t)0);
    if (!guard_check_memory(setter->guard, setter->unicode != (locale_t)0))
        return code;
    return upper ? towupper_l(code, setter->unicode) : towlower_l(code, setter->unicode);
}

static uint32_t message_name(typesetter *setter, const char *message)
{
    const size_t length = strlen(message);
    const uint32_t known = hash_map_find(&setter->messages, hash_key_of(0, message, length));
    if (known != NO_INDEX)
        return known;
    const char *kept = pool_add(&setter->strings, message, length);
    const uint32_t name = kept ? drawing_add_name(setter->drawing, message) : NO_INDEX;
    return name == NO_INDEX ? name
                            : hash_map_add(&setter->messages, hash_key_of(0, kept, length), name);
}

void typesetter_add_fault(typesetter *setter, uint32_t character, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    const text_fault fault = {NO_INDEX, message_name(setter, message), character};
    guard_check_memory(setter->guard, fault.message != NO_INDEX &&
                                          ARRAY_PUSH(&setter->drawing->text_faults, fault));
}
