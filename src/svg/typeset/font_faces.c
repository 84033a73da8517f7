/* Parses the descriptors of each rule. */
#include "svg/typeset/font_faces.h"

#include "svg/typeset/text_values.h"
#include "svg/values/data_url.h"
#include "svg/values/scan.h"

enum { NORMAL_WEIGHT = 400, BOLD_WEIGHT = 700, MOST_WEIGHT = 1000, MOST_CODE_DIGITS = 6 };

/* Each of these returns false when memory runs out. */
static bool read_family(const char *text, embedded_font *font)
{
    buffer names = {0};
    text_value_list_families(text, &names);
    const char *first = buffer_string(&names);
    font->family = first ? memory_string(first, strcspn(first, "\n")) : NULL;
    buffer_fini(&names);
    return font->family != NULL;
}

static bool is_font(const uint8_t *file, size_t size)
{
    static const char *const TAGS[] = {"wOF2", "wOFF", "OTTO", "true", "\0\1\0\0"};
    for (size_t i = 0; size >= 4 && i < COUNT_OF(TAGS); i++)
        if (memcmp(file, TAGS[i], 4) == 0)
            return true;
    return false;
}

/* Takes the first source that is a font in a data: URL. */
static bool read_file(const char *at, embedded_font *font)
{
    for (; *at && !font->file; at = skip_until(at, ","), at += *at == ',') {
        const char *address = skip_prefix(skip_space(at), "url(");
        if (!address)
            continue;
        address = skip_space(address);
        const char stop[] = {(char)(*address == '"' || *address == '\'' ? *address++ : ')'), '\0'};
        const size_t length = strcspn(address, stop);
        char *text = memory_string(address, length);
        uint8_t *file = text ? memory_array(length + 1, 1) : NULL;
        font->size = file ? data_url_decode(text, file) : 0;
        free(text);
        if (!file)
            return false;
        if (is_font(file, font->size))
            font->file = file;
        else
            free(file);
    }
    return true;
}

static int scan_weight(const char **at, int fallback)
{
    double weight = fallback;
    if (scan_word(at, "bold"))
        return BOLD_WEIGHT;
    scan_number(at, &weight);
    return (int)clamp(weight, 1, MOST_WEIGHT);
}

/* A question mark stands for any digit. */
static code_range scan_code(const char **at)
{
    static const char DIGITS[] = "0123456789abcdef";
    code_range range = {0, 0};
    for (size_t i = 0;
         i < MOST_CODE_DIGITS && **at && (**at == '?' || strchr(DIGITS, ascii_lower(**at)));
         i++, ++*at) {
        const uint32_t digit =
            **at == '?' ? 0 : (uint32_t)(strchr(DIGITS, ascii_lower(**at)) - DIGITS);
        range =
            (code_range){range.first << 4 | digit, range.last << 4 | (**at == '?' ? 0xF : digit)};
    }
    return range;
}

static bool read_ranges(const char *at, embedded_font *font)
{
    for (const char *next = NULL; (next = skip_prefix(skip_space(at), "u+")); scan_char(&at, ',')) {
        at = next;
        code_range range = scan_code(&at);
        if (scan_char(&at, '-'))
            range.last = scan_code(&at).last;
        if (!ARRAY_PUSH(&font->ranges, range))
            return false;
    }
    return true;
}

static bool read_font(css_font_face rule, embedded_font *font)
{
    const char *weight = rule.descriptors[FACE_WEIGHT], *style = rule.descriptors[FACE_STYLE];
    font->lightest = scan_weight(&weight, NORMAL_WEIGHT);
    font->heaviest = (int)greater(scan_weight(&weight, font->lightest), font->lightest);
    font->is_italic = scan_word(&style, "italic") || scan_word(&style, "oblique");
    return read_family(rule.descriptors[FACE_FAMILY], font) &&
           read_file(rule.descriptors[FACE_SOURCE], font) &&
           read_ranges(rule.descriptors[FACE_RANGE], font);
}

void font_faces_embed(typesetter *setter)
{
    svg_guard *guard = setter->guard;
    const css_sheet *sheet = &setter->cascade->sheet;
    size_t bytes = 0, count = 0;
    for (size_t i = 0; i < sheet->font_faces.count && guard_ok(guard); i++) {
        const css_font_face rule = sheet->font_faces.items[i];
        embedded_font font = {0};
        if (guard_check_memory(guard, read_font(rule, &font)) && font.file) {
            bytes += size_min(embedded_font_unpacked_size(&font), LIMIT_EMBEDDED_BYTES + 1);
            if (guard_check_limit(guard, rule.line, ++count, LIMIT_EMBEDDED_FONTS,
                                  "embedded fonts") &&
                guard_check_limit(guard, rule.line, bytes, LIMIT_EMBEDDED_BYTES,
                                  "bytes of embedded fonts"))
                guard_check_memory(guard, fonts_embed(setter->fonts, &font));
        }
        embedded_font_fini(&font);
    }
}
