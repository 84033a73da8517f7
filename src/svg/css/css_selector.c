/* Parses selectors into chains of tests. */
#include "base/text_encoding.h"
#include "svg/css/css.h"
#include "svg/values/scan.h"

/* Together these bound the recursion of matching. */
enum { DEEPEST_LIST = 8, MOST_COMBINATORS = 64 };
/* Specificity is three counts of ten bits. */
enum { BY_TYPE = 1, BY_CLASS = 1 << 10, BY_ID = 1 << 20, MOST_SPECIFIC = (1 << 30) - 1 };

typedef struct {
    css_sheet *sheet;
    const char *at;
    size_t line;
    int depth, combinators;
    bool sensitive, positional;
    buffer word;
} selector_reader;

typedef struct {
    uint32_t test, specificity;
} parsed_selector;

static bool add_test(selector_reader *in, parsed_selector *so_far, css_test test,
                     uint32_t specificity)
{
    test.next = so_far->test;
    test.alternative = test.asked = NO_INDEX;
    so_far->test = (uint32_t)in->sheet->tests.count;
    so_far->specificity =
        (uint32_t)size_min((size_t)so_far->specificity + specificity, MOST_SPECIFIC);
    return guard_spend(in->sheet->guard, sizeof test) &&
           guard_check_memory(in->sheet->guard, ARRAY_PUSH(&in->sheet->tests, test));
}

/* `in->at` is past the backslash. */
static void read_escape(selector_reader *in)
{
    enum { REPLACEMENT = 0xFFFD, LAST_CODE = 0x10FFFF };
    uint32_t code = 0;
    size_t digits = 0;
    for (; digits < 6 && hex_digit_value(in->at[digits]) >= 0; digits++)
        code = code * 16 + (uint32_t)hex_digit_value(in->at[digits]);
    if (digits == 0) {
        buffer_add_char(&in->word, *in->at++);
        return;
    }
    text_add_code_point(&in->word, code == 0 || code > LAST_CODE ? REPLACEMENT : code);
    in->at += digits + is_space(in->at[digits]);
}

/* A name, or where `quotes` allows a string, without its escapes. */
static bool read_text(selector_reader *in, bool quotes, css_test *test)
{
    const char quote = (char)(quotes && (*in->at == '"' || *in->at == '\'') ? *in->at++ : 0);
    in->word.size = 0;
    while (*in->at && (quote ? *in->at != quote : is_name_char(*in->at) || *in->at == '\\')) {
        if (*in->at++ == '\\' && *in->at)
            read_escape(in);
        else
            buffer_add_char(&in->word, in->at[-1]);
    }
    if (quote ? *in->at != quote : in->word.size == 0 && !in->word.failed)
        return false;
    in->at += quote != 0;
    test->length = (uint32_t)in->word.size;
    test->text = buffer_string(&in->word)
                     ? pool_add(&in->sheet->tree->strings, in->word.data, in->word.size)
                     : NULL;
    return guard_check_memory(in->sheet->guard, test->text != NULL);
}

/* A name or "*", after any namespace prefix. A prefix counts only where it is a known one. */
static bool read_name(selector_reader *in, css_test *test)
{
    const char *bar = in->at + (*in->at == '*' ? 1 : name_length(in->at));
    const bool prefixed = bar[0] == '|' && bar[1] != '=';
    const bool linked = prefixed && skip_prefix(in->at, "xlink|");
    if (prefixed)
        in->at = bar + 1;
    if (test->kind == TEST_TYPE && *in->at == '*') {
        in->at++;
        test->kind = TEST_ALWAYS;
        return true;
    }
    if (!read_text(in, false, test))
        return false;
    test->name = tree_name(in->sheet->tree, test->text, test->length);
    if (linked && test->name == NAME_HREF)
        test->name = NAME_XLINK_HREF;
    in->sensitive |=
        test->kind == TEST_TYPE ? name_is_shape(test->name) : name_is_geometry(test->name);
    return guard_check_memory(in->sheet->guard, test->name != NO_INDEX);
}

static bool read_attribute(selector_reader *in, parsed_selector *so_far)
{
    css_test test = {.kind = TEST_ATTRIBUTE};
    if (!scan_char(&in->at, '[') || !read_name(in, &test))
        return false;
    in->at = skip_space(in->at);
    if (*in->at && strchr("=~|^$*", *in->at)) {
        test.sign = *in->at;
        in->at += test.sign != '=';
        if (!scan_char(&in->at, '=') || !read_text(in, true, &test))
            return false;
        in->at = skip_space(in->at);
        test.any_case = !scan_word(&in->at, "s") && scan_word(&in->at, "i");
    }
    if (*in->at != ']')
        return false;
    in->at++;
    return add_test(in, so_far, test, BY_CLASS);
}

/* An optional sign and digits; `value` is left alone, but for the sign, without digits. */
static bool scan_integer(const char **at, int32_t *value)
{
    enum { LARGEST = 100000000 };
    const int32_t sign = !scan_char(at, '+') && scan_char(at, '-') ? -1 : 1;
    const bool found = is_digit(**at);
    if (found)
        *value = 0;
    for (; is_digit(**at); ++*at)
        *value = *value < LARGEST ? *value * 10 + (**at - '0') : *value;
    *value *= sign;
    return found;
}

/* "odd", "even", or "An+B" with either part. */
static bool scan_positions(const char **at, css_test *test)
{
    test->step = 2;
    test->offset = scan_word(at, "odd");
    if (test->offset || scan_word(at, "even"))
        return true;
    int32_t first = 1;
    const bool has_digits = scan_integer(at, &first);
    if (scan_char(at, 'n') || scan_char(at, 'N')) {
        test->step = first;
        return **at == ')' || scan_integer(at, &test->offset);
    }
    test->step = 0;
    test->offset = first;
    return has_digits;
}

static bool read_close(selector_reader *in)
{
    in->at = skip_space(in->at);
    const bool closed = *in->at == ')';
    in->at += closed;
    return closed;
}

/* Unlike scan_word(), this leaves the space after the word, which is a combinator. */
static bool read_word(selector_reader *in, const char *word)
{
    const char *end = skip_prefix(in->at, word);
    if (!end || is_name_char(*end))
        return false;
    in->at = end;
    return true;
}

static bool read_prefix(selector_reader *in, const char *prefix)
{
    const char *end = skip_prefix(in->at, prefix);
    if (end)
        in->at = end;
    return end != NULL;
}

/* :first-child, :nth-last-of-type() and their kin. */
static bool read_position(selector_reader *in, parsed_selector *so_far)
{
    css_test test = {.kind = TEST_POSITION, .offset = 1};
    const bool counted = read_prefix(in, "nth-"), only = !counted && read_prefix(in, "only-");
    test.from_end = !read_prefix(in, "first-") && read_prefix(in, "last-");
    test.of_type = read_word(in, "of-type");
    if ((!test.of_type && !read_word(in, "child")) ||
        (counted && !(scan_char(&in->at, '(') && scan_positions(&in->at, &test) && read_close(in))))
        return false;
    in->positional = true;
    in->sheet->entangled |= test.of_type;
    if (!add_test(in, so_far, test, BY_CLASS))
        return false;
    test.from_end = true;
    return !only || add_test(in, so_far, test, 0);
}

static bool read_chain(selector_reader *in, parsed_selector *made);

static bool read_list(selector_reader *in, parsed_selector *so_far, test_kind kind, bool counts)
{
    css_test test = {.kind = kind, .argument = NO_INDEX};
    size_t specificity = 0;
    if (++in->depth > DEEPEST_LIST)
        return false;
    do {
        parsed_selector one = {0};
        if (!read_chain(in, &one))
            return false;
        in->sheet->tests.items[one.test].alternative = test.argument;
        test.argument = one.test;
        specificity = size_max(specificity, one.specificity);
    } while (scan_char(&in->at, ','));
    in->depth--;
    return read_close(in) && add_test(in, so_far, test, counts ? (uint32_t)specificity : 0);
}

static bool read_pseudo_class(selector_reader *in, parsed_selector *so_far)
{
    static const char *const POSITIONS[] = {"nth-", "first-", "last-", "only-"};
    css_test test = {.kind = TEST_NEVER};
    for (size_t i = 0; i < COUNT_OF(POSITIONS); i++)
        if (skip_prefix(in->at, POSITIONS[i]))
            return read_position(in, so_far);
    if (scan_function(&in->at, "not"))
        return read_list(in, so_far, TEST_NONE_OF, true);
    const bool counts = scan_function(&in->at, "is");
    if (counts || scan_function(&in->at, "where"))
        return read_list(in, so_far, TEST_ANY_OF, counts);
    if (scan_function(&in->at, "lang")) {
        test = (css_test){.kind = TEST_LANGUAGE, .sign = '|', .any_case = true};
        return read_text(in, true, &test) && read_close(in) && add_test(in, so_far, test, BY_CLASS);
    }
    if (skip_prefix(in->at, "has("))
        tally_add(&in->sheet->unread, in->line);
    if (read_word(in, "root") || read_word(in, "scope"))
        test.kind = TEST_ROOT;
    else if (read_word(in, "empty"))
        test.kind = TEST_EMPTY;
    else if (read_word(in, "link") || read_word(in, "any-link"))
        test = (css_test){.kind = TEST_TYPE, .name = NAME_A};
    else
        in->at += name_length(in->at);
    return add_test(in, so_far, test, BY_CLASS);
}

static bool read_compound(selector_reader *in, parsed_selector *so_far)
{
    const uint32_t before = so_far->test;
    css_test test = {.kind = TEST_TYPE};
    if ((is_name_char(*in->at) || *in->at == '*' || *in->at == '|' || *in->at == '\\') &&
        !(read_name(in, &test) && add_test(in, so_far, test, test.kind == TEST_TYPE ? BY_TYPE : 0)))
        return false;
    for (bool good = true; good;) {
        const bool id = *in->at == '#';
        if (id || *in->at == '.') {
            test = (css_test){
                .kind = TEST_ATTRIBUTE, .name = id ? NAME_ID : NAME_CLASS, .sign = id ? '=' : '~'};
            in->at++;
            good = read_text(in, false, &test) && add_test(in, so_far, test, id ? BY_ID : BY_CLASS);
        } else if (*in->at == '[') {
            good = read_attribute(in, so_far);
        } else if (read_prefix(in, ":")) {
            good = read_pseudo_class(in, so_far);
        } else {
            return so_far->test != before;
        }
    }
    return false;
}

static bool read_chain(selector_reader *in, parsed_selector *made)
{
    *made = (parsed_selector){NO_INDEX, 0};
    while (read_compound(in, made)) {
        const bool spaced = is_space(*in->at);
        in->at = skip_space(in->at);
        if (!*in->at || *in->at == ',' || *in->at == ')')
            return true;
        css_test test = {.kind = TEST_COMBINATOR, .sign = *in->at};
        if (scan_char(&in->at, '+') || scan_char(&in->at, '~'))
            in->positional = true;
        else if (!scan_char(&in->at, '>'))
            test.sign = ' ';
        if ((test.sign == ' ' && !spaced) || ++in->combinators > MOST_COMBINATORS ||
            !add_test(in, made, test, 0))
            return false;
        /* What stands left of this combinator may be a shape that an edit changes. */
        in->sheet->entangled |= in->sensitive && (test.sign == '+' || test.sign == '~');
    }
    return false;
}

bool css_parse_selector(css_sheet *sheet, const char *text, size_t line, css_selector *selector)
{
    selector_reader in = {.sheet = sheet, .at = text, .line = line};
    parsed_selector made = {0};
    const bool good = read_chain(&in, &made) && !*in.at;
    buffer_fini(&in.word);
    sheet->positional |= in.positional;
    selector->test = made.test;
    selector->specificity = made.specificity;
    selector->sensitive = in.sensitive;
    return good;
}
