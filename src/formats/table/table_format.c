/* The ways in and out for tables: tells CSV, JSON and brackets apart, and all from what is not text
 * at all. */
#include "formats/table/table_format.h"

#include "base/limit.h"
#include "base/text_encoding.h"
#include "drawing/table_drawing.h"
#include "formats/table/bracket_text.h"
#include "formats/table/csv_layout.h"
#include "formats/table/json_points.h"

/* Whether the text is free of the control characters that only binary files have. */
static bool is_text(const buffer *text, size_t *lines)
{
    bool clean = true;
    for (size_t i = 0; i < text->size; i++) {
        clean &= (unsigned char)text->data[i] >= '\t';
        *lines += text->data[i] == '\n';
    }
    return clean;
}

/* Python's csv module on Windows ends a line with CR CR LF, unless it is told otherwise. */
static bool doubles_lines(const char *data, size_t size)
{
    enum { SAMPLE = 16384 };
    size_t returns = 0;
    for (size_t i = 0; i < size_min(size, SAMPLE); i++) {
        if (data[i] == '\n' && returns == 2)
            return true;
        if (data[i]) /* else half of a character of UTF-16 */
            returns = data[i] == '\r' ? returns + 1 : 0;
    }
    return false;
}

static void halve_line_ends(buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        text->data[kept++] = text->data[i];
        i += text->data[i] == '\n' && i + 1 < text->size && text->data[i + 1] == '\n';
    }
    text->size = kept;
}

static bool opens_as_json(const char *text)
{
    static const char SPACE[] = " \t\n";
    const char *open = text + strspn(text, SPACE);
    if (*open != '[' && *open != '{')
        return false;
    /* A table's title may be in brackets too. */
    return strchr(*open == '[' ? "[]{\"-0123456789" : "\"}", open[1 + strspn(open + 1, SPACE)]);
}

static batten_status check_json(batten_context *context, const char *text)
{
    batten_status status = BATTEN_OK;
    json_place place = json_begin(context, text, &status);
    json_skip(&place);
    if (*place.at)
        json_expected(&place, "the end");
    return status;
}

static batten_status read_json(point_grid *grid, const char *text)
{
    table_reader *reader = grid->reader;
    batten_status status = BATTEN_OK;
    json_points_read(grid, json_begin(reader->context, text, &status));
    if (status == BATTEN_OK)
        status = point_grid_flush(grid);
    if (status == BATTEN_OK && reader->table.curves.count == 0 && !reader->has_change)
        return CONTEXT_FAIL(reader->context, BATTEN_ERROR_INPUT, 0, "the JSON has no points");
    return status;
}

static batten_status read_csv(point_grid *grid, const char *text, size_t lines)
{
    if (lines > LIMIT_SEGMENTS)
        return CONTEXT_FAIL(grid->reader->context, BATTEN_ERROR_LIMIT, 0,
                            "the table is past the limit of %d rows", LIMIT_SEGMENTS);
    csv_place place = {text, 1};
    const batten_status status = csv_layout_find(grid, &place);
    if (status != BATTEN_OK)
        return status;
    return csv_forms_is_header(&grid->names) && !grid->reader->wanted_count
               ? csv_forms_read(grid, place)
               : csv_points_read(grid, place);
}

/* Cells point into `rewritten`, so the caller frees it. */
static batten_status read_syntax(point_grid *grid, const char *text, size_t lines,
                                 buffer *rewritten)
{
    batten_context *context = grid->reader->context, quiet = {0};
    const bool opens = opens_as_json(text);
    if (opens && check_json(&quiet, text) == BATTEN_OK)
        return read_json(grid, text);
    bracket_outcome outcome = BRACKETS_ABSENT;
    batten_status status = bracket_text_to_json(context, text, rewritten, &outcome);
    if (status != BATTEN_OK)
        return status;
    if (outcome != BRACKETS_REWRITTEN)
        return opens && outcome == BRACKETS_ABSENT ? check_json(context, text)
                                                   : read_csv(grid, text, lines);
    status = check_json(context, rewritten->data);
    return status == BATTEN_OK ? read_json(grid, rewritten->data) : status;
}

static batten_status tell_of_guesses(const table_reader *reader, char delimiter, bool unit_given)
{
    batten_context *context = reader->context;
    const batten_table *table = &reader->table;
    if (reader->header_unit && !unit_given)
        context_warn(context, 0,
                     "the header gives x in %s, but a unit is taken as 1 mm unless --unit is set",
                     reader->header_unit);
    if (reader->transposed.count)
        context_warn(context, reader->transposed.first_line,
                     "lists too long for points were read as all x, then all y; if they are rows, "
                     "choose x and y with --columns");
    if (reader->is_map)
        column_choice_note_map(reader);
    if (table->curves.count > 1 && table->lines.count == table->curves.count && !reader->is_map)
        context_note(context, "every curve is a single point; --single joins them");
    return csv_check_marks(context, &reader->numbers, delimiter);
}

static batten_status read_text(point_grid *grid, const char *data, size_t size, bool unit_given)
{
    table_reader *reader = grid->reader;
    buffer decoded = {0}, rewritten = {0};
    text_decode(data, size, &decoded);
    if (doubles_lines(data, size))
        halve_line_ends(&decoded);
    const char *text = buffer_string(&decoded);
    size_t lines = 0;
    batten_status status = BATTEN_OK;
    if (!text)
        status = context_no_memory(reader->context);
    else if (!is_text(&decoded, &lines))
        status = CONTEXT_FAIL(reader->context, BATTEN_ERROR_INPUT, 0, TABLE_BINARY_REFUSAL);
    else
        status = read_syntax(grid, text, lines, &rewritten);
    if (status == BATTEN_OK)
        status = tell_of_guesses(reader, grid->row.delimiter, unit_given);
    buffer_fini(&decoded);
    buffer_fini(&rewritten);
    return status;
}

batten_status table_read(batten_context *context, batten_bytes source,
                         const batten_read_options *options, bool velocities, batten_table **table)
{
    table_reader reader = {.context = context,
                           .table = table_like(NULL),
                           .velocities = velocities,
                           .single = options && options->single,
                           .y_up = options && options->y_up};
    point_grid grid;
    batten_status status = point_grid_init(&grid, &reader);
    if (status == BATTEN_OK)
        status = column_choice_parse(&reader, options ? options->columns : NULL);
    if (status == BATTEN_OK)
        status = read_text(&grid, source.data, source.size, options && options->unit != 0);
    point_grid_fini(&grid);
    if (status == BATTEN_OK) {
        table_close_chains(&reader);
        status = table_set_axes(context, &reader.table, options, reader.unit > 0 ? reader.unit : 1);
    }
    return table_hand_over(context, &reader.table, status, table);
}

batten_status table_read_drawing(batten_context *context, batten_bytes *source,
                                 const batten_read_options *options, batten_drawing **drawing)
{
    batten_table *table = NULL;
    batten_status status = table_read(context, *source, options, false, &table);
    if (status == BATTEN_OK)
        status = batten_table_to_drawing(context, table, drawing);
    batten_table_destroy(table);
    return status;
}

batten_status batten_table_write(batten_context *context, const batten_table *table,
                                 batten_format format, const batten_write_options *options,
                                 batten_bytes *bytes)
{
    const batten_write_options chosen = options ? *options : batten_write_defaults();
    buffer out = {0};
    return buffer_finish(context, &out, table_write_forms(context, table, format, &chosen, &out),
                         bytes);
}

batten_status table_write_drawing(batten_context *context, const batten_drawing *drawing,
                                  batten_format format, const batten_write_options *options,
                                  buffer *out)
{
    batten_table table = table_like(NULL);
    table.unit = drawing->frame.a;
    table.y_up = drawing->table_y_up;
    table_add_drawing(&table, drawing, false);
    batten_status status = table_check(context, &table);
    if (status == BATTEN_OK)
        status = table_write_forms(context, &table, format, options, out);
    table_release(&table);
    return status;
}
