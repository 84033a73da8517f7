/* Reads and writes decimal numbers. The C library is only ever handed, or asked for, digits and an
 * exponent, so the locale's decimal mark cannot matter. */
#include "base/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <strings.h>

#include "base/ascii.h"
#include "base/memory.h"
#include "batten.h"

/* All of these are exact as doubles. */
static const double POWERS[NUMBER_MOST_DECIMALS + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

enum { EXACT_DIGITS = 15, ROUND_TRIP_DIGITS = 17, KEPT_DIGITS = 40, HUGE_EXPONENT = 1000000000 };

/* The value of the digits in [from, end), skipping a point, times 10^exponent. */
static double read_long(const char *from, const char *end, long long exponent)
{
    char digits[KEPT_DIGITS + NUMBER_SIZE] = "0";
    size_t count = 1;
    for (; from < end; from++) {
        if (*from == '.' || (*from == '0' && count == 1))
            continue;
        if (count < KEPT_DIGITS)
            digits[count++] = *from;
        else
            exponent++;
    }
    snprintf(digits + count, NUMBER_SIZE, "e%lld", exponent);
    return strtod(digits, NULL);
}

static const char *read_exponent(const char *at, long long *exponent)
{
    const char *digit = at + 1 + (at[1] == '-' || at[1] == '+');
    if (!is_digit(*digit))
        return at;
    long long size = 0;
    for (; is_digit(*digit); digit++)
        size = size < HUGE_EXPONENT ? size * 10 + (*digit - '0') : size;
    *exponent += at[1] == '-' ? -size : size;
    return digit;
}

const char *number_read(const char *text, double *value)
{
    const char *const first = text + (*text == '-' || *text == '+');
    const char *at = first;
    uint64_t mantissa = 0;
    for (; is_digit(*at); at++)
        mantissa = mantissa * 10 + (uint64_t)(*at - '0');
    ptrdiff_t digits = at - first;
    long long exponent = 0;
    if (*at == '.') {
        const char *const fraction = ++at;
        for (; is_digit(*at); at++)
            mantissa = mantissa * 10 + (uint64_t)(*at - '0');
        digits += at - fraction;
        exponent = fraction - at;
    }
    if (digits == 0)
        return NULL;
    const char *const last = at;
    if (*at == 'e' || *at == 'E')
        at = read_exponent(at, &exponent);

    double size = 0;
    if (digits <= EXACT_DIGITS && exponent <= 0 && exponent >= -NUMBER_MOST_DECIMALS) {
        size = (double)(int64_t)mantissa / POWERS[-exponent]; /* two exact values, one rounding */
    } else {
        size = read_long(first, last, exponent);
        if (!isfinite(size))
            return NULL;
    }
    *value = *text == '-' ? -size : size;
    return at;
}

/* Writes the last `count` digits of `number` so that they end at `end`; returns what is left. */
static uint64_t write_digits_before(char *end, uint64_t number, int count)
{
    static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    for (; count >= 2; count -= 2, number /= 100) {
        end -= 2;
        memcpy(end, PAIRS + 2 * (number % 100), 2);
    }
    if (count) {
        end[-1] = (char)('0' + number % 10);
        number /= 10;
    }
    return number;
}

char *number_write_fixed(char *to, double value, int decimals)
{
    const double size = fabs(value);
    /* Digits past the 18th are noise, and would not fit the integer. */
    while (decimals > 0 && size * POWERS[decimals] >= 1e18)
        decimals--;
    if (!(size < 1e18))
        return to + snprintf(to, NUMBER_SIZE, "%.0f", fmin(fmax(value, -1e20), 1e20));
    const int64_t scaled = llrint(size * POWERS[decimals]);
    *to = '-';
    to += value < 0 && scaled != 0;

    int whole = 1;
    while (whole + decimals < 18 && (double)scaled >= POWERS[whole + decimals])
        whole++;
    char *const mark = to + whole;
    char *end = mark + 1 + decimals;
    write_digits_before(mark, write_digits_before(end, (uint64_t)scaled, decimals), whole);
    *mark = '.';
    while (end[-1] == '0')
        end--;
    return end - (end[-1] == '.');
}

/* Fills `digits` with the first `count` digits of `size`; returns the exponent of the first. */
static int leading_digits(double size, int count, char digits[NUMBER_SIZE])
{
    char printed[NUMBER_SIZE];
    snprintf(printed, sizeof printed, "%.*e", count - 1, size);
    const char *at = printed;
    for (; *at && *at != 'e'; at++)
        if (is_digit(*at))
            *digits++ = *at;
    return *at ? (int)strtol(at + 1, NULL, 10) : 0;
}

static char *write_run(char *to, const char *digits, int count)
{
    memcpy(to, digits, (size_t)count);
    return to + count;
}

/* Lays out digits d.ddd times 10^exponent, with an exponent only where zeros would be many. */
static char *write_placed(char *to, const char *digits, int count, int exponent)
{
    static const char ZEROS[] = "00000000000000000";
    const bool scientific = exponent < -5 || exponent >= ROUND_TRIP_DIGITS;
    const int whole = scientific ? 1 : exponent + 1;
    if (whole <= 0)
        return write_run(write_run(write_run(to, "0.", 2), ZEROS, -whole), digits, count);
    if (count <= whole)
        to = write_run(write_run(to, digits, count), ZEROS, whole - count);
    else
        to = write_run(write_run(write_run(to, digits, whole), ".", 1), digits + whole,
                       count - whole);
    return scientific ? to + snprintf(to, 8, "e%d", exponent) : to;
}

/* Most numbers came from short decimals, which one multiplication recovers. Returns the number of
 * decimals with which `size` reads back, or -1. */
static int short_decimals(double size)
{
    if (size < 1e-4 || size >= POWERS[EXACT_DIGITS - 1])
        return -1;
    int decimals = EXACT_DIGITS - 1;
    while (size * POWERS[decimals] >= POWERS[EXACT_DIGITS - 1])
        decimals--;
    return (double)llrint(size * POWERS[decimals]) / POWERS[decimals] == size ? decimals : -1;
}

char *number_write_digits(char *to, double value, int digits)
{
    const double size = fabs(value);
    const int decimals = size == 0 ? 0 : digits >= EXACT_DIGITS ? short_decimals(size) : -1;
    if (decimals >= 0)
        return number_write_fixed(to, value, decimals);

    char text[NUMBER_SIZE] = "";
    int count = digits < EXACT_DIGITS ? digits : EXACT_DIGITS;
    int exponent = leading_digits(size, count, text);
    while (count < digits && count < ROUND_TRIP_DIGITS &&
           read_long(text, text + count, exponent - count + 1) != size)
        exponent = leading_digits(size, ++count, text);
    while (count > 1 && text[count - 1] == '0')
        count--;
    if (value < 0)
        *to++ = '-';
    return write_placed(to, text, count, exponent);
}

int number_decimals_for(double distance)
{
    static const double HALF_DIAGONAL = 0.70710678118654757;
    int decimals = 0;
    while (decimals < NUMBER_MOST_DECIMALS && HALF_DIAGONAL > distance * POWERS[decimals])
        decimals++;
    return decimals;
}

double number_rounded(double value, int digits)
{
    const double decimals = digits - 1 - floor(log10(value)), scale = pow(10, fabs(decimals));
    return decimals > 0 ? round(value * scale) / scale : round(value / scale) * scale;
}

number_string number_text(double value)
{
    number_string result = {""};
    if (isfinite(value))
        *number_write_digits(result.text, value, 6) = '\0';
    else
        snprintf(result.text, sizeof result.text, "%s", isnan(value) ? "NaN" : "infinity");
    return result;
}

bool batten_number_parse(const char *text, double *number)
{
    double value = 0;
    const char *end = number_read(text, &value);
    if (!end || *end)
        return false;
    *number = value;
    return true;
}

bool batten_length_parse(const char *text, double dpi, double *millimetres)
{
    const struct {
        const char *name;
        double millimetres;
    } units[] = {{"", 1},
                 {"mm", 1},
                 {"cm", 10},
                 {"m", 1000},
                 {"in", MM_PER_INCH},
                 {"pt", MM_PER_INCH / PT_PER_INCH},
                 {"px", MM_PER_INCH / (dpi > 0 ? dpi : PX_PER_INCH)}};
    double value = 0;
    const char *unit = number_read(text, &value);
    if (!unit)
        return false;
    unit += strspn(unit, " ");
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strcasecmp(unit, units[i].name) == 0 && isfinite(value * units[i].millimetres)) {
            *millimetres = value * units[i].millimetres;
            return true;
        }
    }
    return false;
}
