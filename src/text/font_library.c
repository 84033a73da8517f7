/* Ranks the installed fonts for a request, and opens each face when it is first needed. */
#include "text/font_library.h"

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <limits.h>
#include FT_FREETYPE_H

#include "base/buffer.h"
#include "base/hash_map.h"
#include "base/string_pool.h"

typedef struct {
    FcPattern *font;
    font_face *face;               /* NULL until it is opened */
    bool named;                    /* the request names it */
    const embedded_font *embedded; /* in place of `font` */
    bool is_named_face;            /* and not just its family */
} ranked_font;

struct font_choice {
    ARRAY(ranked_font) ranked;
    FcFontSet *sorted; /* holds the patterns */
    font_request request;
    const char *wanted; /* the first family, or NULL if that is generic */
};

struct font_library {
    bool unites_contours; /* see face_source */
    FcConfig *config;
    FT_Library freetype;
    ARRAY(font_choice *) choices;
    ARRAY(font_face *) faces;
    ARRAY(embedded_font) embedded;
    hash_map choice_numbers;
    string_pool strings;
    buffer key;
    batten_status status;
};

static bool check_memory(font_library *fonts, bool enough)
{
    if (!enough && fonts->status == BATTEN_OK)
        fonts->status = BATTEN_ERROR_MEMORY;
    return enough;
}

font_library *fonts_create(bool unites_contours)
{
    font_library *fonts = memory_zeroed(1, sizeof *fonts);
    if (!fonts)
        return NULL;
    fonts->unites_contours = unites_contours;
    fonts->config = FcConfigCreate();
    if (!fonts->config || FT_Init_FreeType(&fonts->freetype) != 0) {
        fonts_destroy(fonts);
        return NULL;
    }
    /* FcInitLoadConfig() would print its complaints. Without settings there are no fonts. */
    FcConfigParseAndLoad(fonts->config, NULL, FcFalse);
    FcConfigBuildFonts(fonts->config);
    return fonts;
}

void fonts_destroy(font_library *fonts)
{
    if (!fonts)
        return;
    for (size_t i = 0; i < fonts->faces.count; i++) {
        face_fini(fonts->faces.items[i]);
        free(fonts->faces.items[i]);
    }
    for (size_t i = 0; i < fonts->choices.count; i++) {
        font_choice *choice = fonts->choices.items[i];
        if (choice->sorted)
            FcFontSetDestroy(choice->sorted);
        free(choice->ranked.items);
        free(choice);
    }
    for (size_t i = 0; i < fonts->embedded.count; i++)
        embedded_font_fini(&fonts->embedded.items[i]);
    free(fonts->embedded.items);
    free((void *)fonts->faces.items);
    free((void *)fonts->choices.items);
    hash_map_fini(&fonts->choice_numbers);
    pool_fini(&fonts->strings);
    buffer_fini(&fonts->key);
    FT_Done_FreeType(fonts->freetype);
    if (fonts->config)
        FcConfigDestroy(fonts->config);
    free(fonts);
}

bool fonts_embed(font_library *fonts, embedded_font *font)
{
    if (!ARRAY_PUSH(&fonts->embedded, *font))
        return false;
    *font = (embedded_font){0};
    return true;
}

batten_status fonts_status(const font_library *fonts)
{
    return fonts->status;
}

static const FcChar8 *fc_text(const char *text)
{
    return (const FcChar8 *)text;
}

/* NULL if the font has no such value. */
static const char *text_of(const FcPattern *font, const char *field, int index)
{
    FcChar8 *text = NULL;
    return FcPatternGetString(font, field, index, &text) == FcResultMatch ? (const char *)text
                                                                          : NULL;
}

static int number_of(const FcPattern *font, const char *field)
{
    int number = 0;
    FcPatternGetInteger(font, field, 0, &number);
    return number;
}

static bool is_set(const FcPattern *font, const char *field)
{
    FcBool set = FcFalse;
    FcPatternGetBool(font, field, 0, &set);
    return set;
}

/* fontconfig's name for one of CSS's generic families, or NULL. Inkscape also writes "Sans". */
static const char *generic_family(const char *name)
{
    static const char *const GENERIC[][2] = {
        {"serif", "serif"},           {"sans-serif", "sans-serif"}, {"sans", "sans-serif"},
        {"monospace", "monospace"},   {"cursive", "cursive"},       {"fantasy", "fantasy"},
        {"system-ui", "sans-serif"},  {"ui-serif", "serif"},        {"ui-sans-serif", "sans-serif"},
        {"ui-monospace", "monospace"}};
    for (size_t i = 0; i < COUNT_OF(GENERIC); i++)
        if (FcStrCmpIgnoreCase(fc_text(name), fc_text(GENERIC[i][0])) == 0)
            return GENERIC[i][1];
    return NULL;
}

/* The families before the first generic one, which always answers. */
typedef struct {
    const char *names[MOST_FAMILIES], *generic;
    size_t count;
} family_list;

static family_list split_families(font_library *fonts, const char *text)
{
    family_list list = {0};
    char *at = pool_add(&fonts->strings, text, strlen(text));
    check_memory(fonts, at != NULL);
    for (char *end = NULL;
         at && !list.generic && list.count < MOST_FAMILIES && (end = strchr(at, '\n'));
         at = end + 1) {
        *end = '\0';
        list.generic = generic_family(at);
        if (!list.generic)
            list.names[list.count++] = at;
    }
    return list;
}

static FcFontSet *sort_fonts(font_library *fonts, const family_list *families, font_request request)
{
    static const int SLANTS[] = {FC_SLANT_ROMAN, FC_SLANT_ITALIC, FC_SLANT_OBLIQUE};
    FcPattern *pattern = FcPatternCreate();
    bool sound = pattern != NULL;
    for (size_t i = 0; sound && i < families->count; i++)
        sound = FcPatternAddString(pattern, FC_FAMILY, fc_text(families->names[i]));
    /* The language "und" keeps fontconfig from adding the locale's. */
    sound = sound &&
            (!families->generic ||
             FcPatternAddString(pattern, FC_FAMILY, fc_text(families->generic))) &&
            FcPatternAddString(pattern, FC_LANG,
                               fc_text(*request.language ? request.language : "en")) &&
            FcPatternAddString(pattern, FC_LANG, fc_text("und")) &&
            FcPatternAddInteger(pattern, FC_WEIGHT, FcWeightFromOpenType(request.weight)) &&
            FcPatternAddInteger(pattern, FC_WIDTH, request.width) &&
            FcPatternAddInteger(pattern, FC_SLANT, SLANTS[request.slope]) &&
            FcConfigSubstitute(fonts->config, pattern, FcMatchPattern);
    FcFontSet *sorted = NULL;
    if (check_memory(fonts, sound)) {
        FcResult result = FcResultMatch;
        FcDefaultSubstitute(pattern);
        sorted = FcFontSort(fonts->config, pattern, FcFalse, NULL, &result);
    }
    if (pattern)
        FcPatternDestroy(pattern);
    return sorted;
}

/* Type 1 fonts cannot be shaped, and colour fonts have no one outline. A variable font is listed
 * again for each of its named instances. */
static bool is_usable(const FcPattern *font)
{
    const char *format = text_of(font, FC_FONTFORMAT, 0);
    return format && (strcmp(format, "TrueType") == 0 || strcmp(format, "CFF") == 0) &&
           text_of(font, FC_FILE, 0) && text_of(font, FC_FAMILY, 0) && is_set(font, FC_OUTLINE) &&
           !is_set(font, FC_COLOR) && !is_set(font, FC_VARIABLE);
}

/* Illustrator names a face as PostScript does: "MyriadPro-Bold". */
static bool answers_to(const FcPattern *font, const char *name)
{
    static const char *const FIELDS[] = {FC_FAMILY, FC_POSTSCRIPT_NAME, FC_FULLNAME};
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        const char *own = NULL;
        for (int k = 0; (own = text_of(font, FIELDS[i], k)); k++)
            if (FcStrCmpIgnoreCase(fc_text(own), fc_text(name)) == 0)
                return true;
    }
    return false;
}

/* All of a family's fonts that match best count, the last first, since each may hold some of its
 * characters. */
static void rank_embedded(font_library *fonts, font_choice *choice, const char *family)
{
    const font_request request = choice->request;
    int best = INT_MAX;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = fonts->embedded.count; i-- > 0;) {
            const embedded_font *font = &fonts->embedded.items[i];
            if (FcStrCmpIgnoreCase(fc_text(font->family), fc_text(family)) != 0)
                continue;
            const int distance =
                embedded_font_distance(font, request.weight, request.slope != SLOPE_UPRIGHT);
            best = distance < best ? distance : best;
            if (pass && distance == best)
                check_memory(fonts, ARRAY_PUSH(&choice->ranked,
                                               (ranked_font){.named = true, .embedded = font}));
        }
    }
}

/* fontconfig ranks a look-alike of the first family above the second itself, and CSS does not. So
 * the best face of each named family comes first. */
static void rank_fonts(font_library *fonts, font_choice *choice, const family_list *families)
{
    const size_t count = choice->sorted ? (size_t)choice->sorted->nfont : 0;
    for (size_t family = 0; family <= families->count; family++) {
        const bool named = family < families->count;
        if (named)
            rank_embedded(fonts, choice, families->names[family]);
        for (size_t i = 0; i < count; i++) {
            FcPattern *font = choice->sorted->fonts[i];
            if ((named && !answers_to(font, families->names[family])) || !is_usable(font))
                continue;
            check_memory(
                fonts,
                ARRAY_PUSH(&choice->ranked,
                           (ranked_font){font, NULL, named, NULL,
                                         named && FcStrCmpIgnoreCase(
                                                      fc_text(text_of(font, FC_FAMILY, 0)),
                                                      fc_text(families->names[family])) != 0}));
            if (named)
                break;
        }
    }
}

static font_choice *add_choice(font_library *fonts, font_request request)
{
    font_choice *choice = memory_zeroed(1, sizeof *choice);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the array holds pointers */
    if (!check_memory(fonts, choice && ARRAY_PUSH(&fonts->choices, choice))) {
        free(choice);
        return NULL;
    }
    const family_list families = split_families(fonts, request.families);
    choice->request =
        (font_request){.weight = request.weight, .width = request.width, .slope = request.slope};
    choice->wanted = families.names[0];
    choice->sorted = sort_fonts(fonts, &families, request);
    rank_fonts(fonts, choice, &families);
    return choice;
}

font_choice *fonts_choose(font_library *fonts, font_request request)
{
    buffer *key = &fonts->key;
    key->size = 0;
    buffer_add_format(key, "%d %d %d %s\n%s", request.weight, request.width, (int)request.slope,
                      request.language, request.families);
    if (!check_memory(fonts, !key->failed) || fonts->status != BATTEN_OK)
        return NULL;
    const uint32_t count = (uint32_t)fonts->choices.count;
    const uint32_t known =
        hash_map_find(&fonts->choice_numbers, hash_key_of(0, key->data, key->size));
    if (known != NO_INDEX)
        return fonts->choices.items[known];
    if (count == LIMIT_FONT_REQUESTS) {
        fonts->status = BATTEN_ERROR_LIMIT;
        return NULL;
    }
    font_choice *choice = add_choice(fonts, request);
    const char *kept = pool_add(&fonts->strings, key->data, key->size);
    check_memory(fonts, kept && hash_map_add(&fonts->choice_numbers,
                                             hash_key_of(0, kept, key->size), count) == count);
    return fonts->status == BATTEN_OK ? choice : NULL;
}

static font_face *find_face(font_library *fonts, face_source source)
{
    for (size_t i = 0; i < fonts->faces.count; i++) {
        const face_source *other = &fonts->faces.items[i]->source;
        if (other->index == source.index && other->slanted == source.slanted &&
            other->emboldened == source.emboldened && other->weight == source.weight &&
            other->width == source.width && other->bytes == source.bytes &&
            strcmp(other->file, source.file) == 0)
            return fonts->faces.items[i];
    }
    font_face *face = memory_zeroed(1, sizeof *face);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the array holds pointers */
    if (!check_memory(fonts, face && ARRAY_PUSH(&fonts->faces, face))) {
        free(face);
        return NULL;
    }
    source.unites_contours = fonts->unites_contours;
    return check_memory(fonts, face_init(face, fonts->freetype, source)) ? face : NULL;
}

static face_source source_of(const font_choice *choice, const ranked_font *entry)
{
    enum { LIGHTEST_BOLD = 600, INSTANCE_SHIFT = 16 };
    const font_request request = choice->request;
    const bool is_slanted = request.slope != SLOPE_UPRIGHT,
               is_bold = request.weight >= LIGHTEST_BOLD;
    const embedded_font *own = entry->embedded;
    if (own)
        return (face_source){"",
                             own->family,
                             own->file,
                             own->size,
                             (int)clamp(request.weight, own->lightest, own->heaviest),
                             request.width,
                             .slanted = is_slanted && !own->is_italic,
                             .emboldened = is_bold && own->heaviest < LIGHTEST_BOLD};
    const FcPattern *font = entry->font;
    /* A face that is asked for by its own name has its own weight. */
    const bool varies = number_of(font, FC_INDEX) >> INSTANCE_SHIFT && !entry->is_named_face;
    return (face_source){text_of(font, FC_FILE, 0),
                         text_of(font, FC_FAMILY, 0),
                         .weight = varies ? request.weight : 0,
                         .width = varies ? request.width : 0,
                         .index = number_of(font, FC_INDEX),
                         .slanted = is_slanted && number_of(font, FC_SLANT) == FC_SLANT_ROMAN,
                         .emboldened = is_bold && number_of(font, FC_WEIGHT) <= FC_WEIGHT_MEDIUM};
}

/* NULL if the file cannot be read. */
static font_face *open_face(font_library *fonts, const font_choice *choice, ranked_font *entry)
{
    if (!entry->face && fonts->status == BATTEN_OK) {
        const face_source source = source_of(choice, entry);
        entry->face = source.file ? find_face(fonts, source) : NULL;
    }
    return entry->face && entry->face->outlines ? entry->face : NULL;
}

static bool has_characters(const FcPattern *font, const uint32_t *codes, size_t count)
{
    FcCharSet *characters = NULL;
    if (FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) != FcResultMatch)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!FcCharSetHasChar(characters, codes[i]))
            return false;
    return true;
}

static bool embeds_characters(font_library *fonts, const font_choice *choice, ranked_font *entry,
                              const uint32_t *codes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!embedded_font_is_for(entry->embedded, codes[i]) || !open_face(fonts, choice, entry) ||
            !face_has_character(entry->face, codes[i]))
            return false;
    return true;
}

bool choice_has_in_color(const font_choice *choice, uint32_t code)
{
    for (int i = 0; choice->sorted && i < choice->sorted->nfont; i++)
        if (is_set(choice->sorted->fonts[i], FC_COLOR) &&
            has_characters(choice->sorted->fonts[i], &code, 1))
            return true;
    return false;
}

font_face *fonts_face_with(font_library *fonts, font_choice *choice, const uint32_t *codes,
                           size_t count)
{
    for (size_t i = 0; i < choice->ranked.count; i++) {
        ranked_font *entry = &choice->ranked.items[i];
        if ((entry->embedded ? embeds_characters(fonts, choice, entry, codes, count)
                             : has_characters(entry->font, codes, count)) &&
            open_face(fonts, choice, entry))
            return entry->face;
    }
    return NULL;
}

font_face *fonts_first_face(font_library *fonts, font_choice *choice)
{
    return fonts_face_with(fonts, choice, NULL, 0);
}

const char *choice_replaced_family(const font_choice *choice, const font_face *face)
{
    for (size_t i = 0; i < choice->ranked.count && choice->ranked.items[i].named; i++)
        if (choice->ranked.items[i].face == face)
            return NULL;
    return choice->wanted;
}
