/* Writes a job as G-code that GRBL, Marlin and LinuxCNC all take. The tool is raised before
 * anything else moves, and every stroke ends by raising it, so it is never down in a travel, at a
 * pause or at the end. */
#include "base/ascii.h"
#include "formats/machine/machine.h"

enum { LINE_ROOM = 6 * NUMBER_SIZE, LONGEST_NAME = 40, SETTING_DECIMALS = 3 };

/* The text that is the same for each stroke of a pen. */
typedef struct {
    const stroke *strokes;
    int decimals;
    buffer down, dot, up;
    buffer feed, travel_feed; /* words that end a line, or nothing */
} pen_text;

static char *write_word(char *to, char letter, double value, int decimals)
{
    to[0] = ' ';
    to[1] = letter;
    return number_write_fixed(to + 2, value, decimals);
}

/* `last_word` may be NULL. The centre comes from the rounded ends, so both radii agree. */
static void add_move(buffer *out, char code, arc move, int decimals, const buffer *last_word)
{
    char *to = buffer_room(out, LINE_ROOM);
    if (!to)
        return;
    *to++ = 'G';
    *to++ = (char)(move.bulge == 0 ? code : move.bulge > 0 ? '3' : '2');
    to = write_word(write_word(to, 'X', move.to.x, decimals), 'Y', move.to.y, decimals);
    if (move.bulge != 0) {
        const point centre = point_sub(arc_centre(move), move.from);
        to = write_word(write_word(to, 'I', centre.x, decimals), 'J', centre.y, decimals);
    }
    if (last_word && last_word->size) {
        memcpy(to, last_word->data, last_word->size);
        to += last_word->size;
    }
    *to++ = '\n';
    buffer_end(out, to);
}

static void add_stroke(const void *state, size_t index, buffer *out)
{
    const pen_text *text = state;
    const stroke s = text->strokes[index];
    const arc start = {.to = stroke_end(s, false)};
    add_move(out, '0', start, text->decimals, &text->travel_feed);
    buffer_add_buffer(out, s.count == 1 && text->dot.size ? &text->dot : &text->down);
    /* Lowering the tool may have set another feed. A dot is a move of no length. */
    add_move(out, '1', s.count > 1 ? stroke_move(s, 0) : start, text->decimals, &text->feed);
    for (size_t i = 1; i + 1 < s.count; i++)
        add_move(out, '1', stroke_move(s, i), text->decimals, NULL);
    buffer_add_buffer(out, &text->up);
}

static void add_script(buffer *out, const batten_job *job, script_kind kind, size_t pen)
{
    const batten_device *device = &job->device;
    double values[VALUE_KINDS];
    job_script_values(job, pen, values);
    script_write(out, device->scripts[kind], values);
    if (device->dwell > 0 && (kind == SCRIPT_TOOL_UP || kind == SCRIPT_TOOL_DOWN)) {
        const bool milliseconds = device->dwell_in_milliseconds;
        buffer_add_text(out, "G4 P");
        buffer_add_fixed(out, device->dwell * (milliseconds ? 1000 : 1),
                         milliseconds ? 0 : SETTING_DECIMALS);
        buffer_add_char(out, '\n');
    }
}

/* Controllers act on some characters even in a comment, and on comments that start with certain
 * words. So a name comes after our own words, and only from a list of harmless characters. */
static void add_pen_comment(buffer *out, const batten_job *job, size_t pen)
{
    const char *name = job_pen_numbered(job, pen)->name;
    buffer_add_format(out, "; pen %zu: ", job_pen_numbered(job, pen)->number);
    for (size_t i = 0; name[i] && i < LONGEST_NAME; i++) {
        const char c = name[i];
        const bool harmless = is_letter(c) || is_digit(c) || strchr(" #-.", c);
        buffer_add_char(out, (char)(harmless ? c : '_'));
    }
    buffer_add_char(out, '\n');
}

static void add_feed(buffer *word, double feed)
{
    buffer_add_text(word, " F");
    buffer_add_fixed(word, feed, SETTING_DECIMALS);
}

static void add_turn(batten_context *context, const batten_job *job, const job_turn *turn,
                     buffer *out)
{
    const size_t number = turn->pen;
    const job_pen *pen = job_pen_numbered(job, number);
    pen_text text = {job->strokes.items + turn->first_stroke, .decimals = job->budget.decimals};
    add_script(&text.down, job, SCRIPT_TOOL_DOWN, number);
    add_script(&text.dot, job, SCRIPT_TOOL_DOT, number);
    add_script(&text.up, job, SCRIPT_TOOL_UP, number);
    add_feed(&text.feed, pen->tool.feed);
    if (job->device.feed_on_travel)
        add_feed(&text.travel_feed, job->device.travel_feed);
    buffer_add_items(context, out, turn->stroke_count, add_stroke, &text);
    if (job->device.park)
        add_move(out, '0', (arc){0}, text.decimals, &text.travel_feed);
    buffer *const parts[] = {&text.down, &text.dot, &text.up, &text.feed, &text.travel_feed};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        out->failed |= parts[i]->failed;
        buffer_fini(parts[i]);
    }
}

static void warn_of_dark_dots(batten_context *context, const batten_job *job, size_t pen)
{
    const batten_device *device = &job->device;
    if (!device->laser || *device->scripts[SCRIPT_TOOL_DOT] ||
        !script_scales_beam(device->scripts[SCRIPT_TOOL_DOWN]))
        return;
    size_t dots = 0;
    for (const job_turn *turn = NULL; job_next_turn(job, pen, &turn);)
        for (size_t i = 0; i < turn->stroke_count; i++)
            dots += job->strokes.items[turn->first_stroke + i].count == 1;
    if (dots)
        context_warn(context, 0,
                     "%zu dot%s will not burn under M4; give the profile a tool_dot, as grbl-laser "
                     "has",
                     dots, plural(dots));
}

void gcode_write(batten_context *context, const batten_job *job, size_t pen, buffer *out)
{
    const size_t first = job_first_pen(job, pen);
    buffer_add_text(out, "G21\nG90\n");
    if (job->device.laser) /* a header may home the machine */
        add_script(out, job, SCRIPT_TOOL_UP, first);
    add_script(out, job, SCRIPT_HEADER, first);
    add_script(out, job, SCRIPT_TOOL_UP, first);
    size_t last = 0;
    for (const job_turn *turn = NULL; job_next_turn(job, pen, &turn); last = turn->pen) {
        add_pen_comment(out, job, turn->pen);
        if (last && last != turn->pen)
            add_script(out, job, SCRIPT_PEN_CHANGE, turn->pen);
        add_turn(context, job, turn, out);
    }
    add_script(out, job, SCRIPT_FOOTER, last);
    warn_of_dark_dots(context, job, pen);
}
