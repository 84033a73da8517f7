/* Adds the points and segments that a reader finds to its table, whatever the syntax. */
#include "formats/table/table_text.h"

#include "base/limit.h"
#include "curve/forms/basis.h"
#include "curve/forms/bezier.h"

/* As a share of two segments' coordinates. Ends nearer than this met before a spreadsheet rounded
 * them. */
static const double MEETING = 1e-6;

bool table_word_is(const char *text, size_t length, const char *word)
{
    return csv_is_among((csv_cell){text, length}, word);
}

static batten_status check_numbers(const table_reader *reader, const double *numbers, size_t count,
                                   size_t line)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(numbers[i]) <= LIMIT_COORDINATE))
            return CONTEXT_FAIL(reader->context, BATTEN_ERROR_LIMIT, line,
                                "the coordinate %s is past the limit of %s",
                                number_text(numbers[i]).text, number_text(LIMIT_COORDINATE).text);
    return BATTEN_OK;
}

batten_status table_read_point(table_reader *reader, const double *numbers, bool starts_curve,
                               size_t line)
{
    batten_table *table = &reader->table;
    const size_t dimensions = table->dimensions;
    const batten_status status =
        check_numbers(reader, numbers, (1U + reader->velocities) * dimensions, line);
    if (status != BATTEN_OK)
        return status;
    if (table->curves.count == 0 || starts_curve)
        table_begin(table, false, false, line);
    double *to = table_extend(table, 1);
    if (!to)
        return path_error(reader->context, table->status, line);
    memcpy(to, numbers, dimensions * sizeof *to);
    bool stored = ARRAY_PUSH(&table->lines, (uint32_t)line);
    for (size_t k = 0; stored && reader->velocities && k < dimensions; k++)
        stored = ARRAY_PUSH(&table->velocities, numbers[dimensions + k]);
    return stored ? BATTEN_OK : context_no_memory(reader->context);
}

batten_status table_read_version(table_reader *reader, double version, size_t line)
{
    reader->is_own = true;
    if (version > TABLE_VERSION)
        return CONTEXT_FAIL(reader->context, BATTEN_ERROR_INPUT, line,
                            "this table is of version %s, and this batten reads up to version %d; "
                            "use a newer batten",
                            number_text(version).text, TABLE_VERSION);
    if (version < 1)
        return CONTEXT_FAIL(reader->context, BATTEN_ERROR_INPUT, line,
                            "there is no version %s of the table", number_text(version).text);
    return BATTEN_OK;
}

batten_status table_read_form(table_reader *reader, const char *name, size_t length, double tension,
                              size_t line)
{
    if (reader->has_change && tension == reader->tension &&
        table_word_is(name, length, batten_form_name(reader->form)))
        return BATTEN_OK;
    size_t form = 0;
    while (form < FORM_COUNT && !table_word_is(name, length, batten_form_name((batten_form)form)))
        form++;
    if (form == FORM_COUNT)
        return CONTEXT_FAIL(reader->context, BATTEN_ERROR_INPUT, line,
                            "the form must be bezier, power, hermite, bspline, catmull-rom, "
                            "midpoint or lagrange");
    batten_basis basis;
    if (batten_basis_of_form(reader->context, (batten_form)form, tension, &basis) != BATTEN_OK) {
        reader->context->error_line = line;
        return BATTEN_ERROR_INPUT;
    }
    const batten_basis bezier = basis_of(BATTEN_FORM_BEZIER, 0);
    reader->form = (batten_form)form;
    reader->tension = tension;
    reader->has_change = basis_change(&basis, &bezier, &reader->change);
    return BATTEN_OK;
}

batten_status table_read_axes(table_reader *reader, double unit, const char *direction,
                              size_t length, size_t line)
{
    const bool up = table_word_is(direction, length, "up");
    const char *fault = NULL;
    if (unit != 0 && !(unit >= 1 / LIMIT_COORDINATE && unit <= LIMIT_COORDINATE))
        fault = "unit_mm must be a length above 0 and within the limit on coordinates";
    else if (length > 0 && !up && !table_word_is(direction, length, "down"))
        fault = "y_direction must be up or down";
    else if (reader->table.curves.count > 0 &&
             ((unit != 0 && unit != reader->unit) || (length > 0 && up != reader->table.y_up)))
        fault = "unit_mm and y_direction must be the same in every row";
    if (fault)
        return CONTEXT_FAIL(reader->context, BATTEN_ERROR_INPUT, line, "%s", fault);
    reader->unit = unit != 0 ? unit : reader->unit;
    reader->table.y_up |= up;
    return BATTEN_OK;
}

void table_convert(const batten_basis *change, const double *geometry, size_t dimensions,
                   double *result)
{
    basis_apply(change, geometry, dimensions, result);
    for (size_t k = 0; k < dimensions; k++) {
        const ordinates g = ordinates_of(geometry, dimensions, k);
        for (size_t row = 0; row < 4; row++) {
            double *value = &result[row * dimensions + k], terms = 0;
            bool copied = false;
            for (size_t i = 0; i < 4; i++) {
                terms += greater(1, fabs(change->m[row][i])) * fabs(g.p[i]);
                copied |= *value == g.p[i];
            }
            *value = copied ? *value : table_tidy(*value, terms);
        }
    }
}

/* Either Bézier may be the one whose rounding parts them. */
static bool meets(const double *before, const double *after, size_t dimensions)
{
    double size = 0;
    for (size_t i = 0; i < 4 * dimensions; i++)
        size = greater(size, greater(fabs(before[i]), fabs(after[i])));
    return distance_between(before + 3 * dimensions, after, dimensions) <=
           (size > 0 ? MEETING * size : MEETING);
}

batten_status table_read_segment(table_reader *reader, const double *geometry, bool starts_curve,
                                 bool closed, size_t line)
{
    batten_table *table = &reader->table;
    const size_t dimensions = table->dimensions;
    double bezier[4 * TABLE_AXES] = {0};
    table_convert(&reader->change, geometry, dimensions, bezier);
    const batten_status status = check_numbers(reader, bezier, 4 * dimensions, line);
    if (status != BATTEN_OK)
        return status;
    bool goes_on = !starts_curve && table->curves.count > 0;
    if (goes_on &&
        !meets(table->values.items + table->values.count - 4 * dimensions, bezier, dimensions)) {
        tally_add(&reader->breaks, line);
        goes_on = closed = table_last(table)->closed = false;
    }
    double *to = goes_on ? table_extend(table, 3) : table_add_chain(table, 1, closed, line);
    if (!to)
        return path_error(reader->context, table->status, line);
    memcpy(to, bezier + (goes_on ? dimensions : 0), (4U - goes_on) * dimensions * sizeof *to);
    return BATTEN_OK;
}

void table_close_chains(table_reader *reader)
{
    batten_table *table = &reader->table;
    const size_t dimensions = table->dimensions;
    tally apart = {0};
    for (size_t i = 0; i < table->curves.count; i++) {
        table_curve *curve = &table->curves.items[i];
        if (!curve->cubics || !curve->closed)
            continue;
        double *first = table->values.items + curve->first * dimensions;
        double *last = first + (curve->count - 4) * dimensions;
        curve->closed = meets(last, first, dimensions);
        if (curve->closed)
            memcpy(last + 3 * dimensions, first, dimensions * sizeof *first);
        else
            tally_add(&apart, curve->line);
    }
    if (reader->breaks.count)
        context_warn(reader->context, reader->breaks.first_line,
                     "%zu segment%s did not start where the one before ends, and began a new curve",
                     reader->breaks.count, plural(reader->breaks.count));
    if (apart.count)
        context_warn(reader->context, apart.first_line,
                     "%zu closed curve%s did not end at the start, and stayed open", apart.count,
                     plural(apart.count));
}
