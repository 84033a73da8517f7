/* Splits a column's name into words, at punctuation, digits and capitals, and looks them up. */
#include "formats/table/column_names.h"

const char *const COLUMN_AXIS_NAMES[AXIS_NONE] = {"x", "y", "z", "dx", "dy", "dz"};

static const char *const OTHER_UNITS[] = {"cm", "m", "um", "in", "inch", "inches", "pt", "px"};

/* Beside an axis, these words add nothing, and these make it something other than a position. */
static const char NEUTRAL[] =
    "mm pos position coord coords coordinate coordinates value values val "
    "axis point location loc client mouse pixel pixels deg degrees decimal "
    "utm wert werte koordinate achse valeur valor";
static const char DERIVED[] =
    "err error std sd sigma min max d delta diff v vel velocity speed acc "
    "accel acceleration force tilt movement rot rotation scale size";

static const struct {
    const char *words;
    column_axis axis;
    column_rank rank;
} MAP_AXES[] = {{"east easting eastings ost rechtswert", AXIS_X, RANK_COMPASS},
                {"north northing northings nord hochwert", AXIS_Y, RANK_COMPASS},
                {"lon long lng longitude", AXIS_X, RANK_DEGREES},
                {"lat latitude", AXIS_Y, RANK_DEGREES},
                {"e", AXIS_X, RANK_INITIAL},
                {"n", AXIS_Y, RANK_INITIAL}};

static const char CURVES[] = "stroke curve path subpath polyline polygon contour ring track "
                             "trajectory trace series shape strich kurve";
static const char COUNTERS[] = "id no nr num number index idx name";

/* Names without their punctuation, and without a last word from COUNTERS. */
static const struct {
    const char *names;
    unsigned roles;
} ROLES[] = {
    {CURVES, MARKS_CURVE},
    {"index idx i n no nr num number row point pt node vertex unnamed", MARKS_INDEX},
    {"id fid name label line segment seg group part piece object feature dataset set layer trial "
     "particle",
     MARKS_INDEX | MARKS_LABEL},
    {"event eventtype type action cmd command op state status", MARKS_EVENT},
    {"pen", MARKS_EVENT | MARKS_DOWN | MARKS_LABEL},
    {"pendown ispendown down isdown penstate penstatus draw drawing isdrawing pressed mousedown "
     "button buttons contact touching laser laseron",
     MARKS_EVENT | MARKS_DOWN},
    {"penup ispenup up isup lifted travel", MARKS_UP},
    {"move moveto jump newstroke strokestart", MARKS_STARTS},
    {"eos endofstroke strokeend endstroke lift penlift", MARKS_FINISHES}};

static bool is_small(char c)
{
    return (c >= 'a' && c <= 'z') || c & 0x80;
}

/* Takes the next word off the text; at the end it has no length. */
static csv_cell next_word(csv_cell *rest)
{
    const char *from = rest->text, *const end = from + rest->length;
    while (from < end && !is_capital(*from) && !is_small(*from) && !is_digit(*from))
        from++;
    const char *to = from + (from < end);
    while (to < end && (is_digit(*from) ? is_digit(*to)
                                        : is_small(*to) || (is_capital(*to) && is_capital(to[-1]) &&
                                                            !(to + 1 < end && is_small(to[1])))))
        to++;
    *rest = (csv_cell){to, (size_t)(end - to)};
    return (csv_cell){from, (size_t)(to - from)};
}

static const char *other_unit(csv_cell word)
{
    for (size_t i = 0; i < COUNT_OF(OTHER_UNITS); i++)
        if (csv_is_among(word, OTHER_UNITS[i]))
            return OTHER_UNITS[i];
    return NULL;
}

bool column_is_unit(csv_cell cell, const char **unit)
{
    const csv_cell word = next_word(&cell);
    if (next_word(&cell).length > 0)
        return false;
    *unit = other_unit(word) ? other_unit(word) : *unit;
    return other_unit(word) || csv_is_among(word, "mm");
}

static column_axis axis_named(const char *text, size_t length)
{
    size_t axis = 0;
    while (axis < AXIS_NONE && !csv_is_among((csv_cell){text, length}, COLUMN_AXIS_NAMES[axis]))
        axis++;
    return (column_axis)axis;
}

/* Sets the axis and the rank, if the word names an axis. */
static bool take_axis(csv_cell word, column_meaning *meaning)
{
    const size_t rest = word.length - 1;
    meaning->rank = RANK_POSITION;
    meaning->axis = axis_named(word.text, word.length);
    if (meaning->axis == AXIS_NONE && csv_is_among((csv_cell){word.text + 1, rest}, NEUTRAL))
        meaning->axis = axis_named(word.text, 1); /* xpos */
    if (meaning->axis == AXIS_NONE && csv_is_among((csv_cell){word.text, rest}, NEUTRAL))
        meaning->axis = axis_named(word.text + rest, 1); /* posx */
    for (size_t i = 0; meaning->axis == AXIS_NONE && i < COUNT_OF(MAP_AXES); i++) {
        if (csv_is_among(word, MAP_AXES[i].words)) {
            meaning->axis = MAP_AXES[i].axis;
            meaning->rank = MAP_AXES[i].rank;
        }
    }
    return meaning->axis != AXIS_NONE;
}

static column_meaning axis_meaning(csv_cell name)
{
    const column_meaning none = {AXIS_NONE, RANK_NONE, -1, NULL, 0};
    column_meaning meaning = none;
    if (name.length > 1 && name.text[1] == '\'') /* a derivative, as in y' */
        return none;
    size_t stem = 0;
    while (stem < name.length && (is_capital(name.text[stem]) || is_small(name.text[stem])))
        stem++;
    csv_cell rest = name;
    if ((meaning.axis = axis_named(name.text, stem)) != AXIS_NONE) {
        meaning.rank = RANK_PLAIN;
        rest = (csv_cell){name.text + stem, name.length - stem};
    }
    size_t others = 0;
    for (csv_cell word; (word = next_word(&rest)).length;) {
        const size_t before = (size_t)(word.text - name.text);
        if ((meaning.axis == AXIS_NONE && take_axis(word, &meaning)) ||
            column_is_unit(word, &meaning.unit) || memchr(name.text, '(', before) ||
            memchr(name.text, '[', before))
            continue;
        if (csv_is_among(word, DERIVED))
            return none;
        if (is_digit(*word.text))
            meaning.number = word.length == 1 ? *word.text - '0' : 10;
        else
            others += !csv_is_among(word, NEUTRAL);
    }
    /* "North wing" is a title, and "n" a count. */
    if (meaning.axis == AXIS_NONE ||
        (others && (meaning.rank == RANK_COMPASS || meaning.rank == RANK_INITIAL)) ||
        (meaning.rank == RANK_INITIAL && !is_capital(*name.text)))
        return none;
    if (others && meaning.rank <= RANK_POSITION)
        meaning.rank = RANK_QUALIFIED;
    return meaning;
}

static unsigned roles_of(csv_cell name)
{
    if (name.length == 0)
        return MARKS_INDEX;
    char joined[32];
    size_t length = 0, stem = 0;
    for (csv_cell word; (word = next_word(&name)).length && !is_digit(*word.text);) {
        if (length + word.length > sizeof joined)
            return 0;
        memcpy(joined + length, word.text, word.length);
        const bool counts = length > 0 && csv_is_among(word, COUNTERS);
        length += word.length;
        stem = counts ? stem : length;
    }
    if (stem == length && length > 2 && csv_is_among((csv_cell){joined + length - 2, 2}, "id") &&
        csv_is_among((csv_cell){joined, length - 2}, CURVES))
        return MARKS_CURVE;
    for (size_t i = 0; i < COUNT_OF(ROLES); i++)
        if (csv_is_among((csv_cell){joined, stem}, ROLES[i].names))
            return stem < length && ROLES[i].roles > MARKS_EVENT ? MARKS_LABEL : ROLES[i].roles;
    return stem < length ? MARKS_INDEX | MARKS_LABEL : 0;
}

column_meaning column_meaning_of(csv_cell name)
{
    /* No name is longer, and a line of prose need not be searched. */
    enum { LONGEST_NAME = 200 };
    name.length = size_min(name.length, LONGEST_NAME);
    column_meaning meaning = axis_meaning(name);
    meaning.roles = roles_of(name);
    return meaning;
}

bool column_titles_curve(const char *line)
{
    csv_cell rest = {line, strcspn(line, "\n")};
    if (!csv_is_among(next_word(&rest), CURVES))
        return false;
    const csv_cell number = next_word(&rest);
    return number.length > 0 && is_digit(*number.text);
}
