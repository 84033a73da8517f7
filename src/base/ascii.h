/* Classes of ASCII characters. Those of <ctype.h> depend on the locale. */
#ifndef BATTEN_ASCII_H
#define BATTEN_ASCII_H

#include <stdbool.h>

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

static inline char ascii_lower(char c)
{
    return (char)(is_capital(c) ? c - 'A' + 'a' : c);
}

static inline char ascii_upper(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

static inline bool is_letter(char c)
{
    return is_capital(ascii_upper(c));
}

#endif
