/* The user's list decides; or else the header's names; or else where the numbers are. */
#include "formats/table/column_choice.h"

#define NAME_THEM "choose them with --columns X,Y"

typedef struct {
    table_reader *reader;
    const csv_row *names, *first;
    column_choice *choice;
} chooser;

#define UNCLEAR(work, ...)                                                                         \
    CONTEXT_FAIL((work)->reader->context, BATTEN_ERROR_INPUT,                                      \
                 ((work)->names->count ? (work)->names : (work)->first)->line, __VA_ARGS__)

batten_status column_choice_parse(table_reader *reader, const char *list)
{
    size_t count = 0;
    bool is_whole = true;
    for (const char *at = list; at; count++) {
        const char *end = at + strcspn(at, ",");
        const csv_cell name = csv_trimmed(at, end);
        is_whole &= name.length > 0;
        if (count < COUNT_OF(reader->wanted))
            reader->wanted[count] = name;
        at = *end ? end + 1 : NULL;
    }
    if (list && !(is_whole &&
                  (count == 2 || count == 3 || (reader->velocities && (count == 4 || count == 6)))))
        return CONTEXT_FAIL(reader->context, BATTEN_ERROR_ARGUMENT, 0,
                            "--columns takes X,Y or X,Y,Z, each a name or a number from 1, not %s",
                            csv_quote((csv_cell){list, strlen(list)}).text);
    reader->wanted_count = count;
    return BATTEN_OK;
}

static bool is_column_number(csv_cell wanted)
{
    return strspn(wanted.text, "0123456789") >= wanted.length;
}

/* 3 for the very name, 2 for it in another case, 1 for it with a unit in brackets. */
static int likeness(csv_cell name, csv_cell wanted)
{
    if (name.length < wanted.length || !csv_same_letters(name.text, wanted.text, wanted.length))
        return 0;
    const csv_cell rest = csv_trimmed(name.text + wanted.length, name.text + name.length);
    return rest.length ? *rest.text == '(' || *rest.text == '[' : 2 + csv_equal(name, wanted);
}

/* Returns how many columns fit equally well; *column is the first. */
static size_t find_wanted(const csv_row *names, csv_cell wanted, size_t *column)
{
    if (is_column_number(wanted)) {
        *column = size_min(strtoul(wanted.text, NULL, 10) - 1, CSV_ABSENT);
        return *column != CSV_ABSENT;
    }
    size_t count = 0;
    int best = 1;
    for (size_t i = names->count; i-- > 0;) {
        const int found = likeness(names->cells[i], wanted);
        if (found < best)
            continue;
        count = found > best ? 1 : count + 1;
        best = found;
        *column = i;
    }
    return count;
}

/* The columns of the best rank that name an axis. */
typedef struct {
    column_axis axis;
    column_meaning first;
    size_t column, count;
    size_t bare_column, bare_count; /* of those without a number */
} axis_columns;

static void survey(const csv_row *names, axis_columns axes[AXIS_NONE])
{
    for (size_t k = 0; k < AXIS_NONE; k++)
        axes[k] = (axis_columns){.axis = (column_axis)k, .first = {.rank = RANK_NONE}};
    for (size_t i = 0; i < names->count; i++) {
        const column_meaning meaning = column_meaning_of(names->cells[i]);
        if (meaning.axis == AXIS_NONE || meaning.rank > axes[meaning.axis].first.rank)
            continue;
        axis_columns *found = &axes[meaning.axis];
        if (meaning.rank < found->first.rank)
            *found = (axis_columns){.axis = meaning.axis, .first = meaning, .column = i};
        found->count++;
        if (meaning.number < 0 && found->bare_count++ == 0)
            found->bare_column = i;
    }
}

static bool is_of_map(column_rank rank)
{
    return rank == RANK_COMPASS || rank == RANK_DEGREES || rank == RANK_INITIAL;
}

static column_rank rank_of_pair(const axis_columns *axes)
{
    const column_rank x = axes[AXIS_X].first.rank, y = axes[AXIS_Y].first.rank;
    if (x != y && (is_of_map(x) || is_of_map(y)))
        return RANK_NONE;
    return x > y ? x : y;
}

column_rank column_choice_find(const table_reader *reader, const csv_row *names, size_t *x,
                               size_t *y)
{
    const csv_cell *wanted = reader->wanted;
    if (reader->wanted_count && !(is_column_number(wanted[0]) && is_column_number(wanted[1])) &&
        find_wanted(names, wanted[0], x) && find_wanted(names, wanted[1], y))
        return RANK_POSITION;
    axis_columns axes[AXIS_NONE];
    survey(names, axes);
    *x = axes[AXIS_X].column;
    *y = axes[AXIS_Y].column;
    const column_rank rank = rank_of_pair(axes);
    return rank == RANK_PLAIN && !(axes[AXIS_X].bare_count && axes[AXIS_Y].bare_count)
               ? RANK_POSITION
               : rank;
}

void column_choice_note_map(const table_reader *reader)
{
    if (!reader->y_up && !reader->table.y_up)
        context_note(reader->context, "north is drawn downwards; --y-up puts it at the top");
}

static size_t point_size(const chooser *work)
{
    return work->choice->dimensions * (1U + work->reader->velocities);
}

static batten_status make_room(const chooser *work, size_t series, size_t dimensions)
{
    column_choice *choice = work->choice;
    choice->series = series;
    choice->dimensions = dimensions;
    if (!ARRAY_RESERVE(&choice->picks, series * point_size(work)))
        return context_no_memory(work->reader->context);
    choice->picks.count = series * point_size(work);
    return BATTEN_OK;
}

/* Deals an axis's columns out to the series. A single one serves them all. */
static void deal(const chooser *work, const axis_columns *found, size_t slot)
{
    size_t column = found->column;
    for (size_t i = 0; i < work->choice->series; i++) {
        while (i > 0 && found->count > 1) {
            const column_meaning meaning = column_meaning_of(work->names->cells[++column]);
            if (meaning.axis == found->axis && meaning.rank == found->first.rank)
                break;
        }
        work->choice->picks.items[i * point_size(work) + slot] = column;
    }
}

static batten_status deal_velocities(const chooser *work, const axis_columns *axes)
{
    const size_t dimensions = work->choice->dimensions;
    for (size_t k = 0; work->reader->velocities && k < dimensions; k++) {
        if (axes[AXIS_DX + k].count < work->choice->series)
            return UNCLEAR(work,
                           "the header has no column %s, which a hermite spline needs; name it so, "
                           "or give --columns X,Y,DX,DY",
                           COLUMN_AXIS_NAMES[AXIS_DX + k]);
        deal(work, &axes[AXIS_DX + k], dimensions + k);
    }
    return BATTEN_OK;
}

static batten_status choose_wanted(const chooser *work, const axis_columns *axes)
{
    const size_t count = work->reader->wanted_count;
    const size_t width = size_max(work->names->count, work->first->count);
    const batten_status status = make_room(work, 1, count > TABLE_AXES ? count / 2 : count);
    for (size_t i = 0; i < count && status == BATTEN_OK; i++) {
        const csv_cell wanted = work->reader->wanted[i];
        size_t *column = &work->choice->picks.items[i];
        const size_t found = find_wanted(work->names, wanted, column);
        if (found > 1)
            return UNCLEAR(work, "%zu columns are named %s; give --columns their numbers, from 1",
                           found, csv_quote(wanted).text);
        if (found == 0 || *column >= width)
            return UNCLEAR(work, "there is no column %s; give --columns %snumbers from 1 to %zu",
                           csv_quote(wanted).text,
                           work->names->count ? "the header's names, or " : "", width);
    }
    return status == BATTEN_OK && count <= TABLE_AXES ? deal_velocities(work, axes) : status;
}

static void tell_of_series(const chooser *work, const axis_columns *x)
{
    const size_t series = work->choice->series;
    /* x1,y1,x2,y2 may be the ends of a line, and left_x and right_x two measures of one thing. */
    if (x->count > 1 && (x->first.rank != RANK_PLAIN || (series == 2 && x->bare_count == 0)))
        context_warn(work->reader->context, work->names->line,
                     "%zu pairs of columns were taken for separate series; --columns X,Y picks one",
                     series);
    else if (series > 1)
        context_note(work->reader->context,
                     "%zu series lie side by side, and all were read; --columns X,Y picks one",
                     series);
}

static batten_status choose_named(const chooser *work, axis_columns *axes)
{
    axis_columns *x = &axes[AXIS_X], *y = &axes[AXIS_Y], *z = &axes[AXIS_Z];
    /* An x2 or a z2 that has no y of its own is something else, and so is any in a single curve. */
    for (axis_columns *odd = x; odd <= z; odd++) {
        if (odd->bare_count == 1 &&
            (work->reader->single || (odd->count > y->count && y->count == 1))) {
            odd->column = odd->bare_column;
            odd->count = 1;
        }
    }
    const bool has_z = z->count > 0 && z->first.rank <= x->first.rank &&
                       (z->bare_count > 0 || y->bare_count < y->count);
    const axis_columns *odd =
        x->count != y->count && x->count > 1                                      ? x
        : has_z && z->count > y->count                                            ? z
        : y->count > x->count && y->bare_count > 1 && y->first.rank == RANK_PLAIN ? y
                                                                                  : NULL;
    if (odd)
        return UNCLEAR(work, "the header has %s columns named %s; " NAME_THEM,
                       odd->count == 2 ? "two" : "several", COLUMN_AXIS_NAMES[odd->axis]);
    if (has_z && z->count > 1 && z->count < y->count)
        return UNCLEAR(work, "only some of the series have a column for z; " NAME_THEM);
    const batten_status status = make_room(work, y->count, has_z ? 3 : 2);
    if (status != BATTEN_OK)
        return status;
    for (size_t k = 0; k < work->choice->dimensions; k++)
        deal(work, &axes[k], k);
    work->choice->shares_x = x->count < y->count;
    tell_of_series(work, x);
    if (is_of_map(x->first.rank))
        column_choice_note_map(work->reader);
    return deal_velocities(work, axes);
}

/* The columns of numbers; where there are too many, without those that a header calls counters. */
static size_t find_numbers(const chooser *work, bool spare_counters, size_t *columns, size_t room)
{
    size_t count = 0;
    for (size_t i = 0; i < work->first->count; i++) {
        const csv_cell cell = work->first->cells[i];
        if (cell.length == 0 || !(csv_is_numeric(work->first, i) || csv_is_missing(cell)) ||
            (!spare_counters && column_meaning_of(csv_cell_at(work->names, i)).roles))
            continue;
        if (count < room)
            columns[count] = i;
        count++;
    }
    return count;
}

static batten_status refuse_count(const chooser *work, size_t count)
{
    if (work->names->count)
        return UNCLEAR(work, "the header does not say which columns are x and y; " NAME_THEM);
    if (work->reader->velocities)
        return UNCLEAR(work,
                       "this row has %zu number%s, but a hermite spline needs x y dx dy; choose "
                       "them with --columns X,Y,DX,DY",
                       count, plural(count));
    if (count < 2)
        return UNCLEAR(work, "this row has %zu number%s, but a point needs x and y", count,
                       plural(count));
    return UNCLEAR(
        work, "this row has %zu numbers, and could be read in several ways; " NAME_THEM "%s", count,
        work->first->delimiter == ','
            ? ", or if the commas are decimal, put semicolons between values"
            : "");
}

static batten_status choose_by_position(const chooser *work, const axis_columns *axes)
{
    const size_t parts = 1U + work->reader->velocities;
    const bool has_names = work->names->count > 0;
    size_t columns[AXIS_NONE] = {0};
    size_t count = find_numbers(work, true, columns, COUNT_OF(columns));
    if (has_names && count > 2 * parts) {
        const size_t fewer = find_numbers(work, false, columns, COUNT_OF(columns));
        count = fewer == 2 * parts ? fewer : find_numbers(work, true, columns, COUNT_OF(columns));
    }
    /* Between spaces, a title may have as many words as there are columns by chance. */
    const bool may_be_title = !has_names || work->names->delimiter == ' ';
    const size_t dimensions = count / parts;
    if (count % parts || dimensions < 2 || dimensions > (may_be_title ? TABLE_AXES : 2) ||
        (!has_names && columns[count - 1] - columns[0] >= count))
        return refuse_count(work, count);
    const axis_columns *x = &axes[AXIS_X], *y = &axes[AXIS_Y];
    if ((x->first.rank < RANK_INITIAL && x->column != columns[0]) ||
        (y->first.rank < RANK_INITIAL && y->column == columns[0]))
        context_warn(work->reader->context, work->names->line,
                     "the header does not name both x and y, so the first column is taken as x; "
                     "--columns X,Y chooses others");
    const batten_status status = make_room(work, 1, dimensions);
    if (status == BATTEN_OK)
        memcpy(work->choice->picks.items, columns, count * sizeof *columns);
    work->choice->by_position = true;
    return status;
}

static void find_markers(const chooser *work)
{
    column_choice *choice = work->choice;
    const size_t width = size_max(work->names->count, work->first->count);
    for (size_t i = 0; i < width && choice->marker_count < MOST_MARKERS; i++) {
        const csv_cell name = csv_cell_at(work->names, i);
        unsigned roles = MARKS_EVENT | (i == 0 ? MARKS_LABEL : 0);
        if (work->names->count)
            roles = column_meaning_of(name).roles & ~(unsigned)MARKS_INDEX;
        for (size_t k = 0; roles && k < choice->picks.count; k++)
            roles = choice->picks.items[k] == i ? 0 : roles;
        if (roles)
            choice->markers[choice->marker_count++] = (marker_column){i, name, roles};
    }
}

batten_status column_choice_make(table_reader *reader, const csv_row *names, const csv_row *first,
                                 column_choice *choice)
{
    const chooser work = {reader, names, first, choice};
    *choice = (column_choice){.picks = choice->picks};
    axis_columns axes[AXIS_NONE];
    survey(names, axes);
    const batten_status status = reader->wanted_count ? choose_wanted(&work, axes)
                                 : rank_of_pair(axes) != RANK_NONE
                                     ? choose_named(&work, axes)
                                     : choose_by_position(&work, axes);
    if (status != BATTEN_OK)
        return status;
    if (!reader->single)
        find_markers(&work);
    const char *unit = column_meaning_of(csv_cell_at(names, choice->picks.items[0])).unit;
    reader->header_unit = reader->header_unit ? reader->header_unit : unit;
    return BATTEN_OK;
}
