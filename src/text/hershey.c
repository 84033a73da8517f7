/* A glyph is five columns of a number that is of no use here, three that count its pairs of
 * letters, and those pairs, which may be wrapped over lines. A letter is a coordinate, counted from
 * "R". The first pair gives the left and right edges, the others are points, and " R" lifts the
 * pen. */
#include "text/hershey.h"

#include "base/ascii.h"

enum { NUMBER_COLUMNS = 5, COUNT_COLUMNS = 3, ORIGIN = 'R' };
/* Of the fonts of normal size, in which y grows downwards from the middle of the line. */
enum { BASELINE = 9, CAP_HEIGHT = 21 };
/* The last of the 96 places holds a spare glyph, and not DEL's. */
enum { LAST_CHARACTER = '~', DOS_END_OF_FILE = 0x1A };

typedef struct {
    const char *at, *end;
    size_t line;
} hershey_cursor;

static void skip_line_ends(hershey_cursor *in)
{
    for (; in->at < in->end && (*in->at == '\n' || *in->at == '\r'); in->at++)
        in->line += *in->at == '\n';
}

/* Goes to the start of the next line that is not blank. Returns false if there is none. */
static bool find_glyph(hershey_cursor *in)
{
    for (const char *at = in->at; at < in->end; at++) {
        if (*at == '\n' || *at == '\r')
            in->at = at + 1;
        else if (*at != ' ' && *at != '\t' && *at != DOS_END_OF_FILE)
            return true;
        in->line += *at == '\n';
    }
    return false;
}

/* A number that is padded with spaces, or -1. */
static int read_columns(hershey_cursor *in, int columns)
{
    int number = -1;
    for (; columns > 0; columns--, in->at++) {
        if (in->at == in->end)
            return -1;
        if (is_digit(*in->at))
            number = 10 * (number < 0 ? 0 : number) + (*in->at - '0');
        else if (*in->at != ' ' || number >= 0)
            return -1;
    }
    return number;
}

static bool read_pair(hershey_cursor *in, point *pair)
{
    double values[2];
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        skip_line_ends(in);
        if (in->at == in->end || *in->at < ' ' || *in->at > '~')
            return false;
        values[i] = *in->at++ - ORIGIN;
    }
    *pair = (point){values[0], values[1]};
    return true;
}

static bool read_glyph(hershey_cursor *in, stroke_glyph *glyph)
{
    static const point PEN_UP = {' ' - ORIGIN, 0};
    const int count = read_columns(in, NUMBER_COLUMNS) < 0 ? -1 : read_columns(in, COUNT_COLUMNS);
    point edges = {0, 0}, pair = {0, 0};
    if (count < 1 || !read_pair(in, &edges))
        return false;
    glyph->advance = edges.y - edges.x;
    bool down = false;
    for (int i = 1; i < count; i++) {
        if (!read_pair(in, &pair))
            return false;
        const point to = {pair.x - edges.x, pair.y - BASELINE};
        const bool lifts = point_equal(pair, PEN_UP);
        if (!lifts && down)
            path_line_to(&glyph->path, to);
        else if (!lifts)
            path_move_to(&glyph->path, to);
        down = !lifts;
    }
    return true;
}

batten_status hershey_read(batten_context *context, const char *text, size_t size,
                           stroke_font *font)
{
    hershey_cursor in = {text, text + size, 1};
    batten_status status = BATTEN_OK;
    for (uint32_t code = ' '; status == BATTEN_OK && code <= LAST_CHARACTER && find_glyph(&in);
         code++) {
        const size_t line = in.line;
        stroke_glyph glyph = {.code = code};
        if (!read_glyph(&in, &glyph)) {
            path_fini(&glyph.path);
            return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, line,
                                "this is no glyph of a Hershey font (.jhf), and the file is no SVG "
                                "font");
        }
        status = stroke_font_add(context, font, glyph, line);
    }
    return status == BATTEN_OK ? stroke_font_finish(context, font, CAP_HEIGHT) : status;
}
