/* Coordinates are rounded first and subtracted afterwards, so relative ones gather no error. */
#include "svg/write/short_path_data.h"

#include "base/ascii.h"
#include "base/number.h"
#include "svg/values/figure.h"
#include "svg/values/scan.h"

/* Sums of a file's relative coordinates are good to so many digits. */
enum { SUMMED_DIGITS = 13, MORE_END_DECIMALS = 6 };

/* What the last bytes were, which decides the separator. */
typedef struct {
    char command; /* that may be left out when it repeats */
    bool after_number, after_fraction;
} data_state;

typedef struct {
    char text[6 * (NUMBER_SIZE + 1) + 1];
    size_t length;
    data_state state;
} data_command;

typedef struct {
    buffer *out;
    data_state state;
    point here; /* as a reader will have it */
    bool knows_here;
    int decimals;
    double scale;
} data_writer;

static void add_number(data_command *command, double value, int decimals)
{
    char digits[NUMBER_SIZE];
    const char *end = number_write_fixed(digits, value, decimals), *from = digits;
    const bool is_negative = *from == '-';
    from += is_negative;
    from += from[0] == '0' && from + 1 < end;
    char *to = command->text + command->length;
    if (is_negative)
        *to++ = '-';
    else if (command->state.after_number && !(*from == '.' && command->state.after_fraction))
        *to++ = ' ';
    memcpy(to, from, (size_t)(end - from));
    command->length = (size_t)(to - command->text) + (size_t)(end - from);
    command->state.after_number = true;
    command->state.after_fraction = memchr(from, '.', (size_t)(end - from)) != NULL;
}

static void spell(data_command *command, const data_writer *writer, char letter,
                  const point *points, size_t count, point origin, int decimals)
{
    command->length = 0;
    command->state = writer->state;
    if (letter != writer->state.command) {
        command->text[command->length++] = letter;
        command->state = (data_state){letter, false, false};
        if (ascii_lower(letter) == 'm')
            command->state.command = '\0';
    }
    for (size_t i = 0; i < count; i++) {
        if (ascii_lower(letter) != 'v')
            add_number(command, points[i].x - origin.x, decimals);
        if (ascii_lower(letter) != 'h')
            add_number(command, points[i].y - origin.y, decimals);
    }
}

static point rounded(point p, double scale)
{
    return (point){rint(p.x * scale) / scale, rint(p.y * scale) / scale};
}

/* The end of a stroke stays where its author put it, so it keeps the digits that it had. One that
 * was computed has no such end to its digits. */
static int decimals_of_end(const data_writer *writer, point end)
{
    const double noise = pow(10, -SUMMED_DIGITS) * greater(fabs(end.x), fabs(end.y));
    for (int more = 0; more <= MORE_END_DECIMALS && writer->decimals + more <= NUMBER_MOST_DECIMALS;
         more++)
        if (point_distance(rounded(end, pow(10, writer->decimals + more)), end) <= noise)
            return writer->decimals + more;
    return writer->decimals;
}

static void add_command(data_writer *writer, char letter, const point *exact, size_t count,
                        bool is_end)
{
    const int decimals = is_end ? decimals_of_end(writer, exact[count - 1]) : writer->decimals;
    point points[3] = {0};
    for (size_t i = 0; i < count; i++)
        points[i] = rounded(exact[i], is_end && i + 1 == count ? pow(10, decimals) : writer->scale);
    if (letter == 'L' && points[0].y == writer->here.y)
        letter = 'H';
    else if (letter == 'L' && points[0].x == writer->here.x)
        letter = 'V';
    data_command absolute, relative;
    spell(&absolute, writer, letter, points, count, (point){0, 0}, decimals);
    spell(&relative, writer, ascii_lower(letter), points, count, writer->here, decimals);
    const data_command *shorter =
        writer->knows_here && relative.length < absolute.length ? &relative : &absolute;
    buffer_add(writer->out, shorter->text, shorter->length);
    writer->state = shorter->state;
    writer->here = points[count - 1];
    writer->knows_here = decimals == writer->decimals;
}

static void add_subpath(data_writer *writer, subpath sub)
{
    add_command(writer, 'M', sub.points, 1, !sub.closed);
    const point start = writer->here, *next = sub.points + 1;
    for (size_t i = 0; i < sub.verb_count; i++) {
        const size_t count = sub.verbs[i] == VERB_LINE ? 1 : 3;
        add_command(writer, count == 1 ? 'L' : 'C', next, count,
                    !sub.closed && i + 1 == sub.verb_count);
        next += count;
    }
    if (sub.closed) {
        buffer_add_char(writer->out, 'Z');
        writer->state = (data_state){0};
        writer->here = start;
    }
}

/* ---- Subpaths that stay ---- */

/* Moves past one of the author's segments, which may be an arc of several cubics. Returns how many.
 */
static size_t pass_segment(subpath sub, size_t *verb, const point **end)
{
    size_t count = 0;
    do {
        *end += sub.verbs[(*verb)++] == VERB_LINE ? 1 : 3;
        count++;
    } while (*verb < sub.verb_count && sub.verbs[*verb] == VERB_CUBIC_CONTINUED);
    return count;
}

/* The old one's arcs were read as few cubics as can be. No fit makes an arc, so one that still has
 * its ends is as it was. */
static bool is_unchanged(subpath now, subpath old)
{
    const point *a = now.points, *b = old.points;
    size_t i = 0, k = 0;
    bool same = now.closed == old.closed && point_equal(*a, *b);
    while (same && i < now.verb_count && k < old.verb_count) {
        const bool is_line = now.verbs[i] == VERB_LINE;
        same = is_line == (old.verbs[k] == VERB_LINE);
        const size_t cubics = pass_segment(now, &i, &a), old_cubics = pass_segment(old, &k, &b);
        same = same && point_equal(*a, *b) &&
               (is_line || cubics > 1 ||
                (old_cubics == 1 && point_equal(a[-1], b[-1]) && point_equal(a[-2], b[-2])));
    }
    return same && i == now.verb_count && k == old.verb_count;
}

static const char *next_move(const char *at)
{
    return at + strcspn(at, "Mm");
}

/* A relative move is made absolute if the subpath before it no longer ends where it did. */
static void add_old_text(data_writer *writer, const char *from, const char *end, point start,
                         bool follows_old)
{
    if (*from == 'm' && !follows_old) {
        buffer_add_char(writer->out, 'M');
        buffer_add_digits(writer->out, start.x, SUMMED_DIGITS);
        buffer_add_char(writer->out, ' ');
        buffer_add_digits(writer->out, start.y, SUMMED_DIGITS);
        from = skip_space(from + 1);
        for (size_t i = 0; i < 2; i++) {
            scan_number(&from, &(double){0});
            scan_char(&from, ',');
        }
        if (from < end && !is_letter(*from))
            buffer_add_char(writer->out, 'l');
    }
    buffer_add(writer->out, from, (size_t)(end - from));
    writer->state = (data_state){0};
    writer->knows_here = false;
}

/* Whether it has a move for each subpath of both, and so can be cut into them. */
static bool read_old(const char *text, const batten_path *path, figure *old)
{
    size_t moves = 0, subpaths[2] = {0};
    for (const char *at = next_move(text); *at; at = next_move(at + 1))
        moves++;
    if (figure_add_path_data(old, text) || old->path.status != BATTEN_OK)
        return false;
    for (size_t i = 0; i < 2; i++)
        for (subpath sub = {0}; path_next_subpath(i ? path : &old->path, &sub);)
            subpaths[i]++;
    return moves == subpaths[0] && moves == subpaths[1];
}

void svg_add_short_path_data(buffer *out, const batten_path *path, path_data_source source)
{
    subpath first = {0}, old_sub = {0};
    const bool has_several =
        path_next_subpath(path, &first) && first.point_count < path->point_count;
    char *text = has_several && source.old ? memory_string(source.old, source.old_length) : NULL;
    figure old = {.accuracy = INFINITY};
    const bool has_old = text && read_old(text, path, &old);
    out->failed |= (has_several && source.old && !text) || old.path.status == BATTEN_ERROR_MEMORY;
    data_writer writer = {out, .decimals = has_old || !has_several ? source.decimals
                                                                   : source.unchanged_decimals};
    writer.scale = pow(10, writer.decimals);
    const char *from = has_old ? next_move(text) : NULL;
    bool follows_old = true;
    for (subpath sub = {0}; path_next_subpath(path, &sub);) {
        const char *end = has_old ? next_move(from + 1) : NULL;
        const bool stays =
            has_old && path_next_subpath(&old.path, &old_sub) && is_unchanged(sub, old_sub);
        if (stays)
            add_old_text(&writer, from, end, sub.points[0], follows_old);
        else
            add_subpath(&writer, sub);
        follows_old = stays;
        from = end;
    }
    path_fini(&old.path);
    free(text);
}
