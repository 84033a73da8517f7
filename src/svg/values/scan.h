/* The small pieces of SVG's and CSS's value syntax. Each scan_ function starts on a token. If that
 * fits, it moves `*at` past the token and the space after it; if not, it returns false. */
#ifndef BATTEN_SCAN_H
#define BATTEN_SCAN_H

#include "base/ascii.h"
#include "base/memory.h"
#include "base/number.h"
#include "geom/point.h"

/* A larger number counts as an overflow, so that sums and products of a few stay finite. */
#define LARGEST_NUMBER 1e60

static inline bool is_space(char c)
{
    return c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f';
}

static inline bool is_name_char(char c)
{
    return is_letter(c) || is_digit(c) || c == '-' || c == '_' || (unsigned char)c > 0x7F;
}

static inline const char *skip_space(const char *at)
{
    while (is_space(*at))
        at++;
    return at;
}

static inline bool scan_char(const char **at, char c)
{
    if (**at != c)
        return false;
    *at = skip_space(*at + 1);
    return true;
}

/* Returns the end of the number at `at`, or NULL. */
static inline const char *read_bounded(const char *at, double *number)
{
    const char *end = number_read(at, number);
    return end && fabs(*number) <= LARGEST_NUMBER ? end : NULL;
}

static inline bool scan_number(const char **at, double *number)
{
    const char *end = read_bounded(*at, number);
    if (end)
        *at = skip_space(end);
    return end != NULL;
}

/* -1 for any other character. */
int hex_digit_value(char c);
size_t name_length(const char *at);
/* The length of the text up to the next space. */
size_t word_length(const char *at);
/* Words are given in lower case, and match in any. Returns the end of the prefix, or NULL. */
const char *skip_prefix(const char *at, const char *prefix);
bool scan_word(const char **at, const char *word);
/* One of `words`, which end with NULL. */
bool scan_choice(const char **at, const char *const *words, int *choice);
/* The name and its opening parenthesis. */
bool scan_function(const char **at, const char *name);
/* Whether `text`, which may be NULL, is this word and no more. */
bool text_is_word(const char *text, const char *word);
/* A number, or a percentage of `whole`. */
bool scan_share(const char **at, double whole, double *number);
/* A bare number is in degrees. */
bool scan_angle(const char **at, double *degrees);
/* url(...), with or without quotes. The address is not terminated. */
bool scan_url(const char **at, const char **address, size_t *length);
/* The first of `stops` that is outside strings, escapes and brackets, or else the terminator. */
const char *skip_until(const char *at, const char *stops);
/* Past the string whose quote is at `at`. A line's end cuts it short, as in CSS. */
const char *skip_string(const char *at);

#endif
