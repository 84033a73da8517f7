/* Words, numbers, angles and addresses in attribute values and CSS. */
#include "svg/values/scan.h"

int hex_digit_value(char c)
{
    const char lower = ascii_lower(c);
    return is_digit(c) ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

size_t name_length(const char *at)
{
    size_t length = 0;
    while (is_name_char(at[length]))
        length++;
    return length;
}

size_t word_length(const char *at)
{
    return strcspn(at, " \n\t\r\f");
}

const char *skip_prefix(const char *at, const char *prefix)
{
    for (; *prefix; at++, prefix++)
        if (ascii_lower(*at) != *prefix)
            return NULL;
    return at;
}

bool scan_word(const char **at, const char *word)
{
    const char *end = skip_prefix(*at, word);
    if (!end || is_name_char(*end))
        return false;
    *at = skip_space(end);
    return true;
}

bool scan_choice(const char **at, const char *const *words, int *choice)
{
    for (int i = 0; words[i]; i++) {
        if (scan_word(at, words[i])) {
            *choice = i;
            return true;
        }
    }
    return false;
}

bool scan_function(const char **at, const char *name)
{
    const char *end = skip_prefix(*at, name);
    if (!end || !scan_char(&end, '('))
        return false;
    *at = end;
    return true;
}

bool text_is_word(const char *text, const char *word)
{
    const char *at = skip_space(text ? text : "");
    return scan_word(&at, word) && !*at;
}

bool scan_share(const char **at, double whole, double *number)
{
    const char *end = read_bounded(*at, number);
    if (!end)
        return false;
    if (*end == '%') {
        *number = *number * whole / 100;
        end++;
    }
    *at = skip_space(end);
    return true;
}

bool scan_angle(const char **at, double *degrees)
{
    static const char *const UNITS[] = {"deg", "grad", "rad", "turn", NULL};
    static const double DEGREES[] = {1, 0.9, 1 / RADIANS_PER_DEGREE, 360};
    const char *end = read_bounded(*at, degrees);
    int unit = 0;
    if (!end || (is_letter(*end) && !scan_choice(&end, UNITS, &unit)))
        return false;
    *degrees *= DEGREES[unit];
    *at = skip_space(end);
    return true;
}

bool scan_url(const char **at, const char **address, size_t *length)
{
    const char *start = *at;
    if (!scan_function(&start, "url"))
        return false;
    const bool quoted = *start == '"' || *start == '\'';
    const char *end = quoted ? strchr(start + 1, *start) : strchr(start, ')');
    const char *after = end ? skip_space(end + quoted) : "";
    if (!end || !scan_char(&after, ')'))
        return false;
    start = skip_space(start + quoted);
    while (end > start && is_space(end[-1]))
        end--;
    *address = start;
    *length = (size_t)(end - start);
    *at = after;
    return true;
}

const char *skip_string(const char *at)
{
    const char quote = *at++;
    for (; *at && *at != quote && *at != '\n'; at++)
        at += *at == '\\' && at[1];
    return at + (*at == quote);
}

const char *skip_until(const char *at, const char *stops)
{
    size_t depth = 0;
    while (*at && (depth || is_name_char(*at) || !strchr(stops, *at))) {
        if (*at == '"' || *at == '\'') {
            at = skip_string(at);
            continue;
        }
        if (*at == '(' || *at == '[' || *at == '{')
            depth++;
        else if (depth && (*at == ')' || *at == ']' || *at == '}'))
            depth--;
        at += *at == '\\' && at[1] ? 2 : 1;
    }
    return at;
}
