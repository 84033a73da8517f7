/* Splits style sheets into rules, and rules and style attributes into declarations. Both are read
 * from a copy without comments, which is then cut into terminated pieces. */
#include "svg/css/css.h"
#include "svg/css/css_property.h"
#include "svg/values/scan.h"

enum { DEEPEST_CONDITION = 16 };

static char *copy_without_comments(css_sheet *sheet, const char *text, size_t length)
{
    char *const copy = pool_add(&sheet->tree->strings, text, length);
    if (!guard_check_memory(sheet->guard, copy != NULL))
        return NULL;
    if (!strstr(text, "/*"))
        return copy;
    char *to = copy;
    for (const char *at = text; *at;) {
        const char *end = at + 1;
        if (at[0] == '/' && at[1] == '*') {
            end = strstr(at + 2, "*/");
            at = end ? end + 2 : "";
            if (to > copy && is_name_char(to[-1]) && is_name_char(*at))
                *to++ = ' ';
            continue;
        }
        if (*at == '"' || *at == '\'')
            end = skip_string(at);
        else if (skip_prefix(at, "url("))
            end = at + 4 + strcspn(at + 4, ")\"'");
        memcpy(to, at, (size_t)(end - at));
        to += end - at;
        at = end;
    }
    *to = '\0';
    return copy;
}

static char *trim(char *start, char *end)
{
    while (end > start && is_space(end[-1]))
        end--;
    *end = '\0';
    return start + (skip_space(start) - start);
}

/* Cuts off and returns the trimmed text up to one of `stops`, which is stored in `stop`. */
static char *cut(char **at, const char *stops, char *stop)
{
    char *const start = *at, *const end = start + (skip_until(start, stops) - start);
    *stop = *end;
    *at = end + (*end != '\0');
    return trim(start, end);
}

const char *css_find_variable(const char *text)
{
    for (const char *at = strchr(text, '('); at; at = strchr(at + 1, '('))
        if (at - text >= 3 && skip_prefix(at - 3, "var") &&
            (at - text == 3 || !is_name_char(at[-4])))
            return at - 3;
    return NULL;
}

static void add_longhand(css_sheet *sheet, uint32_t name, const char *value, uint64_t rank)
{
    /* A sheet keeps one declaration of each property, so an invalid one must go now. */
    if (!(rank & RANK_INLINE) && name < PROPERTIES && !css_find_variable(value) &&
        !property_is_valid(name, value))
        return;
    const css_declaration made = {value, name, (uint32_t)strlen(value),
                                  rank | (sheet->declarations.count + 1)};
    if (guard_spend(sheet->guard, sizeof made))
        guard_check_memory(sheet->guard, ARRAY_PUSH(&sheet->declarations, made));
}

/* The size is the word of the `font` shorthand that comes before the line height or the family. */
static const char *size_in_font(char *value)
{
    for (char stop = ' '; is_space(stop);) {
        const char *word = cut(&value, " \t\n/", &stop);
        double weight = 0;
        if (*word && !batten_number_parse(word, &weight) && property_is_valid(NAME_FONT_SIZE, word))
            return word;
    }
    return "";
}

static void add_declaration(css_sheet *sheet, char *spelling, char *value, uint64_t rank)
{
    const bool custom = is_custom_property(spelling);
    const size_t length = strlen(spelling);
    for (size_t i = 0; !custom && i < length; i++)
        spelling[i] = ascii_lower(spelling[i]);
    /* A property that is unknown matters in a style attribute only if a sheet sets it too. */
    uint32_t name = hash_map_find(&sheet->tree->name_numbers, hash_key_of(0, spelling, length));
    if (name == NO_INDEX && (custom || !(rank & RANK_INLINE))) {
        name = tree_name(sheet->tree, spelling, length);
        guard_check_memory(sheet->guard, name != NO_INDEX);
    }
    if (name == NAME_MARKER) {
        for (uint32_t part = NAME_MARKER_START; part <= NAME_MARKER_END; part++)
            add_longhand(sheet, part, value, rank);
    } else if (name == NAME_FONT) {
        /* The rest of it is read with the other properties of text. */
        const char *whole = pool_add(&sheet->tree->strings, value, strlen(value));
        if (guard_check_memory(sheet->guard, whole != NULL))
            add_longhand(sheet, NAME_FONT, whole, rank);
        add_longhand(sheet, NAME_FONT_SIZE, size_in_font(value), rank);
    } else if (name != NO_INDEX) {
        add_longhand(sheet, name == NAME_BACKGROUND ? NAME_BACKGROUND_COLOR : name, value, rank);
    }
}

static declaration_run parse_declarations(css_sheet *sheet, char *at, uint64_t rank, size_t line)
{
    const uint32_t first = (uint32_t)sheet->declarations.count;
    for (char stop = ';'; stop && guard_ok(sheet->guard);) {
        char *value = cut(&at, ";{", &stop), colon = 0;
        if (stop == '{') {
            cut(&at, "}", &stop);
            if (!(rank & RANK_INLINE))
                tally_add(&sheet->unread, line);
            continue;
        }
        char *name = cut(&value, ":", &colon), *mark = strrchr(value, '!');
        const bool important = mark && text_is_word(mark + 1, "important");
        value = trim(value, important ? mark : value + strlen(value));
        if (colon && *name && !name[name_length(name)])
            add_declaration(sheet, name, value, important ? rank | RANK_IMPORTANT : rank);
    }
    return (declaration_run){first, (uint32_t)sheet->declarations.count - first};
}

declaration_run css_parse_attribute(css_sheet *sheet, const char *text, size_t length)
{
    char *copy = copy_without_comments(sheet, text, length);
    return copy ? parse_declarations(sheet, copy, RANK_INLINE, 0) : (declaration_run){0};
}

/* NO_INDEX if the text is no selector. */
static uint32_t selector_number(css_sheet *sheet, const char *text, size_t line)
{
    const hash_key key = hash_key_of(0, text, strlen(text));
    const uint32_t known = hash_map_find(&sheet->selector_numbers, key);
    css_selector selector = {.last_block = NO_INDEX};
    if (known != NO_INDEX || !css_parse_selector(sheet, text, line, &selector))
        return known;
    const uint32_t number = (uint32_t)sheet->selectors.count;
    return guard_check_memory(sheet->guard,
                              ARRAY_PUSH(&sheet->selectors, selector) &&
                                  hash_map_add(&sheet->selector_numbers, key, number) == number)
               ? number
               : NO_INDEX;
}

static void add_rule(css_sheet *sheet, char *selectors, char *body, size_t line)
{
    const declaration_run run = parse_declarations(sheet, body, 0, line);
    for (char stop = ','; stop && run.count && guard_spend(sheet->guard, sizeof(css_block));) {
        const uint32_t number = selector_number(sheet, cut(&selectors, ",", &stop), line);
        if (number == NO_INDEX)
            continue;
        css_selector *selector = &sheet->selectors.items[number];
        if (guard_check_memory(sheet->guard,
                               ARRAY_PUSH(&sheet->blocks, (css_block){run, selector->last_block})))
            selector->last_block = (uint32_t)sheet->blocks.count - 1;
    }
}

static void add_font_face(css_sheet *sheet, char *at, size_t line)
{
    static const char *const NAMES[FACE_DESCRIPTORS] = {"font-family", "src", "font-weight",
                                                        "font-style", "unicode-range"};
    css_font_face rule = {{"", "", "", "", ""}, line};
    for (char stop = ';'; stop;) {
        char *value = cut(&at, ";", &stop), colon = 0;
        const char *name = cut(&value, ":", &colon);
        for (size_t i = 0; i < FACE_DESCRIPTORS; i++)
            rule.descriptors[i] =
                text_is_word(name, NAMES[i]) ? skip_space(value) : rule.descriptors[i];
    }
    guard_check_memory(sheet->guard, ARRAY_PUSH(&sheet->font_faces, rule));
}

/* Whether the rules inside an at-rule apply. `at` is past its "@". */
static bool condition_holds(const css_sheet *sheet, const char *at)
{
    if (scan_word(&at, "media"))
        return css_media_applies(at, &sheet->units);
    if (scan_word(&at, "supports"))
        return !scan_word(&at, "not");
    return scan_word(&at, "layer");
}

static void parse_rules(css_sheet *sheet, char *at, int depth, size_t line)
{
    for (char stop = ';'; stop && guard_ok(sheet->guard);) {
        at += skip_space(at) - at;
        if (skip_prefix(at, "<!--") || skip_prefix(at, "-->")) {
            at += *at == '<' ? 4 : 3;
            continue;
        }
        char *const prelude = cut(&at, *at == '@' ? "{;" : "{", &stop);
        if (stop != '{') {
            /* Imports from font services are common, and have no bearing on shapes. */
            if (skip_prefix(prelude, "@import") && !strstr(prelude, "font"))
                tally_add(&sheet->tree->other_files, line);
            continue;
        }
        char *const body = cut(&at, "}", &stop);
        if (*prelude != '@')
            add_rule(sheet, prelude, body, line);
        else if (text_is_word(prelude + 1, "font-face"))
            add_font_face(sheet, body, line);
        else if (depth < DEEPEST_CONDITION && condition_holds(sheet, prelude + 1))
            parse_rules(sheet, body, depth + 1, line);
    }
}

void css_parse_sheet(css_sheet *sheet, const char *text, size_t line)
{
    char *copy = copy_without_comments(sheet, text, strlen(text));
    if (copy)
        parse_rules(sheet, copy, 0, line);
}
