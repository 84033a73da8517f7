/* What the readers and writers of tables share. */
#ifndef BATTEN_TABLE_TEXT_H
#define BATTEN_TABLE_TEXT_H

#include "base/buffer.h"
#include "drawing/table.h"
#include "formats/table/csv.h"

/* Of the form table. A release reads every version up to its own. */
enum { TABLE_VERSION = 1 };
/* In a file, a point is x and y, and perhaps z. */
enum { TABLE_AXES = 3 };

typedef struct {
    batten_context *context;
    batten_table table;
    bool velocities; /* are wanted */
    bool single, y_up;
    csv_cell wanted[2 * TABLE_AXES]; /* the columns that the user chose */
    size_t wanted_count;
    /* What is told of once, at the end. */
    csv_numbers numbers;
    const char *header_unit; /* one other than mm that a header gives x, or NULL */
    tally transposed;
    bool is_map;
    bool is_own; /* batten wrote it, so its "segment" column names no curves */
    double unit; /* as the file states it, or 0 */
    /* The form of the last segment, and the matrix from it to Bézier points. */
    batten_form form;
    double tension;
    batten_basis change;
    bool has_change;
    tally breaks; /* segments that do not start where the one before ends */
} table_reader;

/* `numbers` is the point, and then its velocity if those are wanted. */
batten_status table_read_point(table_reader *reader, const double *numbers, bool starts_curve,
                               size_t line);
batten_status table_read_version(table_reader *reader, double version, size_t line);
batten_status table_read_form(table_reader *reader, const char *name, size_t length, double tension,
                              size_t line);
/* A unit of 0 or a direction of no length is one that the file does not state. */
batten_status table_read_axes(table_reader *reader, double unit, const char *direction,
                              size_t length, size_t line);
batten_status table_read_segment(table_reader *reader, const double *geometry, bool starts_curve,
                                 bool closed, size_t line);
/* Makes each closed chain end exactly at its start. */
void table_close_chains(table_reader *reader);

/* Changes a geometry vector's form, and rounds away the noise of doing so. */
void table_convert(const batten_basis *change, const double *geometry, size_t dimensions,
                   double *result);
/* Refuses a format or a number of dimensions that a table cannot be written in. */
batten_status table_check_writable(batten_context *context, const batten_table *table,
                                   batten_format format);
/* The members that a JSON table opens with, up to the comma after the last. */
void table_add_json_head(buffer *out, const batten_table *table, const char *format);
batten_status table_write_forms(batten_context *context, const batten_table *table,
                                batten_format format, const batten_write_options *options,
                                buffer *out);

/* Whether the text is this word of lower-case ASCII, in any case. */
bool table_word_is(const char *text, size_t length, const char *word);

#endif
