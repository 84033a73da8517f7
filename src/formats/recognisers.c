/* A table's title may be any words, so a text format is known by its structure, never by its first
 * word alone. */
#include "formats/recognisers.h"

#include <math.h>

#include "base/ascii.h"
#include "base/text_encoding.h"
#include "formats/bare_path.h"
#include "formats/postscript/postscript.h"

static const char SPACE[] = " \t\r\n", DIGITS[] = "0123456789";

void input_sample_init(input_sample *input, batten_bytes bytes)
{
    input->bytes = bytes;
    size_t at = 0, used = 0;
    /* strchr() matches zero bytes too. */
    while (at < bytes.size && strchr(" \t\r\n\xEF\xBB\xBF\xFE\xFF", bytes.data[at]))
        at++;
    for (; at < bytes.size && used < INPUT_HEAD_SIZE - 1; at++)
        if (bytes.data[at])
            input->head[used++] = bytes.data[at];
    input->head[used] = '\0';
}

static bool has_bytes(const input_sample *input, size_t offset, const char *magic, size_t length)
{
    return input->bytes.size >= offset + length &&
           memcmp(input->bytes.data + offset, magic, length) == 0;
}

#define HAS_MAGIC(input, offset, magic) has_bytes(input, offset, magic, sizeof(magic) - 1)

static bool starts_with(const char *text, const char *word)
{
    return strncmp(text, word, strlen(word)) == 0;
}

static bool is_among(char c, const char *set)
{
    return c && strchr(set, c);
}

/* The next line that is not blank, without its indent. */
static const char *next_line(const char *line)
{
    line += strcspn(line, "\r\n");
    return line + strspn(line, SPACE);
}

static bool line_is(const char *line, const char *word)
{
    return starts_with(line, word) && strchr(SPACE, line[strlen(word)]);
}

bool input_is_empty(const input_sample *input)
{
    return input->head[0] == '\0';
}

bool input_is_xml(const input_sample *input)
{
    return input->head[0] == '<';
}

bool input_is_png(const input_sample *input)
{
    return HAS_MAGIC(input, 0, "\x89PNG");
}

bool input_is_jpeg(const input_sample *input)
{
    return HAS_MAGIC(input, 0, "\xFF\xD8\xFF");
}

/* Moves *at past the next whole number of a Netpbm file, or else returns -1. */
static double netpbm_number(batten_bytes bytes, size_t *at)
{
    for (bool comment = false; *at < bytes.size; ++*at) {
        const char c = bytes.data[*at];
        comment = c == '#' || (comment && c != '\n');
        if (!comment && !is_among(c, SPACE))
            break;
    }
    double number = -1;
    for (; *at < bytes.size && is_among(bytes.data[*at], DIGITS); ++*at)
        number = 10 * fmax(number, 0) + (bytes.data[*at] - '0');
    return number;
}

/* "P1" could be the title of a table, so the pixels have to come out even. */
static bool is_netpbm(batten_bytes bytes)
{
    if (bytes.size < 3 || bytes.data[0] != 'P' || !is_among(bytes.data[1], "123456"))
        return false;
    const int kind = bytes.data[1] - '0';
    const bool is_bilevel = kind % 3 == 1, is_raw = kind > 3;
    size_t at = 2;
    const double width = netpbm_number(bytes, &at), height = netpbm_number(bytes, &at);
    const double brightest = is_bilevel ? 1 : netpbm_number(bytes, &at);
    if (width <= 0 || height <= 0 || brightest <= 0)
        return false;
    const double values = width * height * (kind % 3 == 0 ? 3 : 1);
    if (is_raw)
        return (double)(bytes.size - at) - 1 ==
               (is_bilevel ? ceil(width / 8) * height : values * (brightest > 255 ? 2 : 1));
    double found = 0;
    for (; at < bytes.size; at++)
        found += is_among(bytes.data[at], DIGITS) &&
                 (is_bilevel || !is_among(bytes.data[at - 1], DIGITS));
    return found == values;
}

bool input_is_other_bitmap(const input_sample *input)
{
    return HAS_MAGIC(input, 0, "GIF87a") || HAS_MAGIC(input, 0, "GIF89a") ||
           (HAS_MAGIC(input, 0, "BM") && HAS_MAGIC(input, 6, "\0\0\0\0")) ||
           HAS_MAGIC(input, 0, "II*\0") || HAS_MAGIC(input, 0, "MM\0*") ||
           (HAS_MAGIC(input, 0, "RIFF") && HAS_MAGIC(input, 8, "WEBP")) ||
           HAS_MAGIC(input, 4, "ftypheic") || HAS_MAGIC(input, 4, "ftypavif") ||
           starts_with(input->head, "/* XPM */") ||
           (starts_with(input->head, "#define ") && strstr(input->head, "_bits[]")) ||
           is_netpbm(input->bytes);
}

bool input_is_zip(const input_sample *input)
{
    return HAS_MAGIC(input, 0, "PK\x03\x04");
}

bool input_is_office(const input_sample *input)
{
    return HAS_MAGIC(input, 0, "\xD0\xCF\x11\xE0");
}

/* Whether "moveto" is there, but only in a remark or a cell, as a table may have it. */
static bool only_mentions_moveto(const char *head)
{
    for (const char *line = head; *line; line = next_line(line)) {
        const size_t code = starts_with(line, "//") ? 0 : strcspn(line, "#%,;\r\n");
        for (size_t i = 0; i < code; i++)
            if (starts_with(line + i, "moveto"))
                return false;
    }
    return strstr(head, "moveto") && !strstr(head, "%!") && !strstr(head, "%PDF");
}

bool input_is_postscript(const input_sample *input)
{
    return is_postscript_or_pdf(input->bytes) && !only_mentions_moveto(input->head);
}

bool input_is_dxf(const input_sample *input)
{
    const char *line = input->head;
    while (line_is(line, "999")) /* a comment follows */
        line = next_line(next_line(line));
    return (line_is(line, "0") && line_is(next_line(line), "SECTION")) ||
           HAS_MAGIC(input, 0, "AutoCAD Binary DXF") ||
           (HAS_MAGIC(input, 0, "AC10") && HAS_MAGIC(input, 6, "\0\0\0\0\0"));
}

/* Whether the line, up to any comment, is all letters with numbers, among them G and an axis. */
static bool is_gcode_move(const char *at)
{
    bool has_mode = false, has_axis = false;
    for (; !strchr("\r\n;(*", *at); at += strspn(at, " \t")) {
        const size_t number = strspn(at + 1, "+-.0123456789");
        if (number == 0 || !is_among(*at, "ABCEFGIJKMNPRSTXYZabcefgijkmnprstxyz"))
            return false;
        has_mode |= is_among(*at, "Gg");
        has_axis |= is_among(*at, "XYZxyz");
        at += 1 + number;
    }
    return has_mode && has_axis;
}

bool input_is_gcode(const input_sample *input)
{
    const char *line = input->head;
    while (*line && !is_gcode_move(line))
        line = next_line(line);
    return *line != '\0';
}

static bool starts_with_any(const char *text, const char *const *words)
{
    while (*words && !starts_with(text, *words))
        words++;
    return *words != NULL;
}

/* It opens with an instruction or a device-control escape, and later moves the pen. */
bool input_is_hpgl(const input_sample *input)
{
    static const char *const OPENINGS[] = {"\x1B", ";",  "BP", "CO", "DF", "IN", "IP", "LT", "PA",
                                           "PD",   "PR", "PS", "PU", "SC", "SP", "VS", NULL};
    if (!starts_with_any(input->head, OPENINGS))
        return false;
    for (const char *at = input->head; (at = strchr(at, 'P')); at++) {
        if (at[1] == 'E' && is_among(at[2], "<=7"))
            return true; /* HP-GL/2's encoded polyline */
        if (!is_among(at[1], "ADRU"))
            continue;
        const char *x = at + 2 + strspn(at + 2, " ");
        const size_t length = strspn(x, "-.0123456789");
        if (length > 0 && is_among(x[length], ", ") && is_among(x[length + 1], "-0123456789") &&
            strchr(x, ';'))
            return true;
    }
    return false;
}

bool input_is_binary(const input_sample *input)
{
    const text_encoding encoding =
        text_encoding_of(input->bytes.data, size_min(input->bytes.size, INPUT_HEAD_SIZE));
    if (encoding == TEXT_UTF16_LE || encoding == TEXT_UTF16_BE)
        return false;
    const char *at = input->head;
    while ((unsigned char)*at >= '\t')
        at++;
    return *at != '\0';
}

/* "M6" could be the title of a table, so a second command or a second point has to follow. */
bool input_is_path_data(const input_sample *input)
{
    static const char COMMANDS[] = "MmZzLlHhVvCcSsQqTtAa";
    const char *at = bare_path_start(input->head);
    if (!is_among(*at++, "Mm"))
        return false;
    size_t numbers = 0;
    for (const char *end;
         (end = number_read(at + strspn(at, numbers ? " \t," : " \t"), &(double){0})); numbers++)
        at = end;
    at += strspn(at, " \t\r\n,.+-0123456789");
    return numbers >= 4 ? !*at || is_among(*at, COMMANDS) || is_among(*at, "\"'eE")
                        : numbers == 2 && is_among(*at, COMMANDS) &&
                              strchr(" \t\r\n.+-0123456789\"'Mm", at[1]);
}

bool input_is_table(const input_sample *input)
{
    if (is_among(input->head[0], "[{"))
        return true;
    bool starts_cell = true;
    for (size_t i = 0; i < input->bytes.size; i++) {
        const char c = input->bytes.data[i];
        if (starts_cell && is_among(c, "0123456789xX"))
            return true;
        if (c) /* else half of a character of UTF-16 */
            starts_cell = !is_letter(c);
    }
    return false;
}
