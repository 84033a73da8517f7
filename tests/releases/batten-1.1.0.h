/* The declarations of release 1.1.0, which every later release must keep. Never edit them. */
#ifndef BATTEN_H
#define BATTEN_H
#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif
const char *batten_version(void);
typedef enum {
    BATTEN_OK,
    BATTEN_ERROR_MEMORY,
    BATTEN_ERROR_FILE,
    BATTEN_ERROR_INPUT,
    BATTEN_ERROR_ARGUMENT,
    BATTEN_ERROR_LIMIT,
    BATTEN_ERROR_PROGRAM,
    BATTEN_ERROR_CANCELLED
} batten_status;
typedef struct batten_context batten_context;
typedef void (*batten_warning_callback)(void *user, size_t line, const char *message);
typedef void (*batten_progress_callback)(void *user, const char *stage, double done);
typedef bool (*batten_cancel_callback)(void *user);
batten_context *batten_context_create(void);
void batten_context_destroy(batten_context *context);
void batten_context_on_warning(batten_context *context, batten_warning_callback call, void *user);
void batten_context_on_note(batten_context *context, batten_warning_callback call, void *user);
void batten_context_on_progress(batten_context *context, batten_progress_callback call, void *user);
void batten_context_on_cancel(batten_context *context, batten_cancel_callback call, void *user);
void batten_context_set_jobs(batten_context *context, size_t jobs);
const char *batten_context_error(const batten_context *context);
size_t batten_context_error_line(const batten_context *context);
typedef struct {
    char *data;
    size_t size;
} batten_bytes;
void batten_bytes_fini(batten_bytes *bytes);
batten_status batten_file_load(batten_context *context, const char *file, batten_bytes *bytes);
batten_status batten_file_save(batten_context *context, const char *file, const void *data,
                               size_t size);
bool batten_number_parse(const char *text, double *number);
bool batten_length_parse(const char *text, double dpi, double *millimetres);
typedef struct {
    double red, green, blue, alpha;
} batten_color;
bool batten_color_parse(const char *text, batten_color *color);
typedef struct {
    double x, y;
} batten_point;
typedef enum { BATTEN_MOVE, BATTEN_LINE, BATTEN_CUBIC, BATTEN_CLOSE } batten_verb;
typedef struct batten_path batten_path;
batten_path *batten_path_create(void);
void batten_path_destroy(batten_path *path);
void batten_path_move_to(batten_path *path, batten_point to);
void batten_path_line_to(batten_path *path, batten_point to);
void batten_path_cubic_to(batten_path *path, batten_point first, batten_point second,
                          batten_point to);
void batten_path_close(batten_path *path);
void batten_path_add_polyline(batten_path *path, const batten_point *points, size_t count,
                              bool closed);
batten_status batten_path_status(const batten_path *path);
typedef struct {
    size_t verb, point;
} batten_path_cursor;
bool batten_path_next(const batten_path *path, batten_path_cursor *cursor, batten_verb *verb,
                      batten_point points[3]);
batten_status batten_path_read(batten_context *context, const char *text, double tolerance,
                               batten_path **path);
batten_status batten_path_write(batten_context *context, const batten_path *path, double tolerance,
                                batten_bytes *text);
double batten_path_length(const batten_path *path);
bool batten_path_bounds(const batten_path *path, batten_point *low, batten_point *high);
typedef struct {
    batten_point point;
    batten_point tangent;
    double length;
    size_t subpath, segment;
    double t;
    uint64_t reserved[4];
} batten_path_place;
batten_status batten_path_at_lengths(batten_context *context, const batten_path *path,
                                     const double *lengths, size_t count,
                                     batten_path_place *places);
batten_status batten_path_nearest(batten_context *context, const batten_path *path,
                                  const batten_point *points, size_t count,
                                  batten_path_place *places);
batten_status batten_path_distance(batten_context *context, const batten_path *a,
                                   const batten_path *b, double accuracy, double *distance);
typedef struct batten_drawing batten_drawing;
typedef enum {
    BATTEN_FORM_BEZIER,
    BATTEN_FORM_POWER,
    BATTEN_FORM_HERMITE,
    BATTEN_FORM_BSPLINE,
    BATTEN_FORM_CATMULL_ROM,
    BATTEN_FORM_MIDPOINT,
    BATTEN_FORM_LAGRANGE
} batten_form;
typedef enum { BATTEN_G1, BATTEN_C1, BATTEN_G2, BATTEN_C2 } batten_continuity;
typedef enum {
    BATTEN_TEXT_DRAWN,
    BATTEN_TEXT_OUTLINE,
    BATTEN_TEXT_STROKE,
    BATTEN_TEXT_SKIP
} batten_text_mode;
typedef struct {
    double dpi;
    size_t page;
    double unit;
    bool y_up;
    bool single;
    uint64_t reserved[5];
    batten_text_mode text;
    const char *font;
    const char *columns;
} batten_read_options;
batten_read_options batten_read_defaults(void);
batten_status batten_drawing_read(batten_context *context, const void *data, size_t size,
                                  const batten_read_options *options, batten_drawing **drawing);
batten_status batten_drawing_load(batten_context *context, const char *file,
                                  const batten_read_options *options, batten_drawing **drawing);
batten_status batten_drawing_from_path(batten_context *context, const batten_path *path,
                                       batten_drawing **drawing);
batten_status batten_drawing_to_path(batten_context *context, const batten_drawing *drawing,
                                     batten_path **path);
batten_status batten_drawing_copy(batten_context *context, const batten_drawing *drawing,
                                  batten_drawing **copy);
void batten_drawing_destroy(batten_drawing *drawing);
batten_point batten_drawing_page(const batten_drawing *drawing);
batten_status batten_drawing_select_layer(batten_context *context, batten_drawing *drawing,
                                          const char *name);
batten_status batten_drawing_select_id(batten_context *context, batten_drawing *drawing,
                                       const char *id);
void batten_drawing_select_all(batten_drawing *drawing);
void batten_drawing_keep_selection(batten_drawing *drawing);
typedef struct {
    size_t strokes, segments_before, segments_after;
    double tolerance;
    uint64_t reserved[2];
    uint64_t left_alone;
    size_t links;
} batten_report;
typedef enum { BATTEN_CAP_BUTT, BATTEN_CAP_ROUND, BATTEN_CAP_SQUARE } batten_line_cap;
typedef enum { BATTEN_JOIN_MITER, BATTEN_JOIN_ROUND, BATTEN_JOIN_BEVEL } batten_line_join;
typedef struct {
    batten_path *path;
    const char *id, *layer;
    batten_color fill, stroke;
    double stroke_width, miter_limit;
    batten_line_cap cap;
    batten_line_join join;
    double *dashes;
    size_t dash_count;
    double dash_offset;
    bool evenodd;
    bool hidden;
    bool selected;
    uint64_t reserved[8];
} batten_shape;
batten_shape batten_shape_defaults(void);
batten_status batten_drawing_create(batten_context *context, batten_point page,
                                    batten_drawing **drawing);
batten_status batten_drawing_add_shape(batten_context *context, batten_drawing *drawing,
                                       const batten_shape *shape);
size_t batten_drawing_shape_count(const batten_drawing *drawing);
batten_status batten_drawing_get_shape(batten_context *context, const batten_drawing *drawing,
                                       size_t index, batten_shape *shape);
void batten_shape_fini(batten_shape *shape);
batten_status batten_drawing_set_path(batten_context *context, batten_drawing *drawing,
                                      size_t index, const batten_path *path);
typedef enum {
    BATTEN_FORMAT_UNKNOWN,
    BATTEN_FORMAT_SVG,
    BATTEN_FORMAT_SVGZ,
    BATTEN_FORMAT_PNG,
    BATTEN_FORMAT_PDF,
    BATTEN_FORMAT_EPS,
    BATTEN_FORMAT_PS,
    BATTEN_FORMAT_CSV,
    BATTEN_FORMAT_JSON,
    BATTEN_FORMAT_GCODE,
    BATTEN_FORMAT_HPGL,
    BATTEN_FORMAT_DXF
} batten_format;
batten_format batten_format_named(const char *name);
batten_format batten_format_of_file(const char *file);
const char *batten_format_name(batten_format format);
bool batten_format_is_binary(batten_format format);
typedef struct {
    bool plain;
    batten_form form;
    double tension;
    size_t width;
    double resolution;
    batten_color background;
    bool nodes;
    bool comb;
    const batten_drawing *compare;
    uint64_t reserved[6];
    double construction_t;
    bool construction;
    bool points;
} batten_write_options;
batten_write_options batten_write_defaults(void);
batten_status batten_drawing_write(batten_context *context, const batten_drawing *drawing,
                                   batten_format format, const batten_write_options *options,
                                   batten_bytes *bytes);
batten_status batten_drawing_save(batten_context *context, const batten_drawing *drawing,
                                  const char *file, const batten_write_options *options);
typedef enum {
    BATTEN_FLATTEN_ADAPTIVE,
    BATTEN_FLATTEN_SUBDIVIDE,
    BATTEN_FLATTEN_FEWEST
} batten_flatten_method;
typedef struct {
    double tolerance;
    batten_flatten_method method;
    double flatness;
    uint64_t reserved[8];
} batten_flatten_options;
batten_flatten_options batten_flatten_defaults(void);
batten_status batten_path_flatten(batten_context *context, const batten_path *path,
                                  const batten_flatten_options *options, batten_path **result);
batten_status batten_drawing_flatten(batten_context *context, batten_drawing *drawing,
                                     const batten_flatten_options *options, batten_report *report);
typedef struct {
    double tolerance;
    double strength;
    batten_continuity continuity;
    double corner_angle;
    double close_gap;
    uint64_t refit_exact;
    uint64_t reserved[7];
} batten_smooth_options;
batten_smooth_options batten_smooth_defaults(void);
batten_status batten_path_smooth(batten_context *context, const batten_path *path,
                                 const batten_smooth_options *options, batten_path **result);
batten_status batten_drawing_smooth(batten_context *context, batten_drawing *drawing,
                                    const batten_smooth_options *options, batten_report *report);
typedef struct batten_stroke_smoother batten_stroke_smoother;
enum { BATTEN_MOST_TAIL_SEGMENTS = 48 };
batten_status batten_stroke_smoother_create(batten_context *context,
                                            const batten_smooth_options *options,
                                            batten_stroke_smoother **result);
void batten_stroke_smoother_destroy(batten_stroke_smoother *stream);
batten_status batten_stroke_smoother_push(batten_context *context, batten_stroke_smoother *stream,
                                          batten_point sample);
batten_status batten_stroke_smoother_finish(batten_context *context,
                                            batten_stroke_smoother *stream);
batten_status batten_stroke_smoother_take(batten_context *context, batten_stroke_smoother *stream,
                                          batten_path *path);
const batten_path *batten_stroke_smoother_tail(const batten_stroke_smoother *stream);
typedef struct {
    double max_width;
    double tolerance;
    uint64_t reserved[8];
} batten_centerline_options;
typedef struct {
    size_t shapes;
    size_t wide_shapes;
    size_t strokes, segments;
    double max_width;
    double tolerance;
    uint64_t reserved[4];
} batten_centerline_report;
batten_centerline_options batten_centerline_defaults(void);
batten_status batten_drawing_centerline(batten_context *context, batten_drawing *drawing,
                                        const batten_centerline_options *options,
                                        batten_centerline_report *report);
typedef struct {
    double tolerance;
    double offset;
    bool miter;
    bool weld;
    uint64_t reserved[8];
} batten_outline_options;
batten_outline_options batten_outline_defaults(void);
batten_status batten_drawing_outline(batten_context *context, batten_drawing *drawing,
                                     const batten_outline_options *options, batten_report *report);
typedef struct {
    double m[4][4];
} batten_basis;
const char *batten_form_name(batten_form form);
batten_status batten_basis_of_form(batten_context *context, batten_form form, double tension,
                                   batten_basis *basis);
typedef struct {
    double t;
    unsigned derivative;
} batten_constraint;
batten_status batten_basis_from_constraints(batten_context *context,
                                            const batten_constraint constraints[4],
                                            batten_basis *basis);
void batten_basis_blend(const batten_basis *basis, double t, unsigned derivative,
                        double weights[4]);
typedef struct {
    const batten_basis *basis;
    const double *geometry;
    size_t dimensions;
} batten_segment;
batten_status batten_segment_convert(batten_context *context, batten_segment segment,
                                     const batten_basis *basis, double *geometry);
void batten_segment_evaluate(batten_segment segment, double t, unsigned derivative, double *value);
void batten_segment_tangent(batten_segment segment, double t, double *tangent);
double batten_segment_curvature(batten_segment segment, double t);
void batten_segment_bounds(batten_segment segment, double *low, double *high);
double batten_segment_length(batten_segment segment);
void batten_bezier_split(const double *points, size_t degree, size_t dimensions, double t,
                         double *first, double *second);
batten_status batten_bezier_evaluate(batten_context *context, const double *points, size_t degree,
                                     size_t dimensions, double t, double *value);
batten_status batten_bezier_continue(batten_context *context, const double *before,
                                     size_t dimensions, batten_continuity continuity, double *next);
typedef struct batten_table batten_table;
batten_status batten_table_create(batten_context *context, size_t dimensions, batten_table **table);
void batten_table_destroy(batten_table *table);
batten_status batten_table_add_points(batten_context *context, batten_table *table,
                                      const double *points, const double *velocities, size_t count,
                                      bool closed);
size_t batten_table_dimensions(const batten_table *table);
typedef struct {
    const double *points;
    size_t count;
    bool cubics, closed;
} batten_table_curve;
bool batten_table_get(const batten_table *table, size_t index, batten_table_curve *curve);
bool batten_table_recognise(const void *data, size_t size);
batten_status batten_table_read(batten_context *context, const void *data, size_t size,
                                const batten_read_options *options, bool velocities,
                                batten_table **table);
batten_status batten_table_write(batten_context *context, const batten_table *table,
                                 batten_format format, const batten_write_options *options,
                                 batten_bytes *bytes);
batten_status batten_table_from_drawing(batten_context *context, const batten_drawing *drawing,
                                        const batten_read_options *options, batten_table **table);
batten_status batten_table_to_drawing(batten_context *context, const batten_table *table,
                                      batten_drawing **drawing);
typedef enum { BATTEN_SPLINE_FORM, BATTEN_SPLINE_NATURAL, BATTEN_SPLINE_EXACT } batten_spline_kind;
typedef struct {
    batten_spline_kind kind;
    batten_form form;
    bool closed;
    bool clamp;
    bool function;
    double period;
    double tension;
    double alpha;
    double at[2];
    uint64_t reserved[6];
    double tolerance;
    size_t degree;
} batten_spline_options;
batten_spline_options batten_spline_defaults(void);
batten_status batten_table_spline(batten_context *context, batten_table *table,
                                  const batten_spline_options *options, batten_report *report);
batten_status batten_drawing_spline(batten_context *context, batten_drawing *drawing,
                                    const batten_spline_options *options, batten_report *report);
batten_status batten_table_fit(batten_context *context, batten_table *table,
                               const batten_smooth_options *options, batten_report *report);
batten_status batten_table_split(batten_context *context, batten_table *table, double t,
                                 batten_report *report);
batten_status batten_drawing_split(batten_context *context, batten_drawing *drawing, double t,
                                   batten_report *report);
typedef struct {
    batten_continuity continuity;
    double corner_angle;
    uint64_t reserved[6];
    double gap;
    bool link;
} batten_join_options;
batten_join_options batten_join_defaults(void);
batten_status batten_table_join(batten_context *context, batten_table *table,
                                const batten_join_options *options, batten_report *report);
batten_status batten_drawing_join(batten_context *context, batten_drawing *drawing,
                                  const batten_join_options *options, batten_report *report);
typedef enum { BATTEN_LINK_CONSECUTIVE, BATTEN_LINK_NEAREST } batten_link_scope;
batten_status batten_drawing_link(batten_context *context, batten_drawing *drawing, double gap,
                                  batten_link_scope scope, size_t *links);
batten_status batten_table_link(batten_context *context, batten_table *table, double gap,
                                size_t *links);
typedef struct {
    size_t count;
    double step;
    const double *at_x;
    size_t at_x_count;
    uint64_t reserved[5];
    const double *at;
    size_t at_count;
    bool derivatives;
} batten_sample_options;
batten_sample_options batten_sample_defaults(void);
batten_status batten_table_sample(batten_context *context, const batten_table *table,
                                  const batten_sample_options *options, batten_format format,
                                  size_t *samples, batten_bytes *bytes);
typedef struct {
    size_t shapes, subpaths, closed, lines, cubics;
    size_t corners, g1, c1, g2, c2;
    double length;
    batten_point low, high;
    uint64_t reserved[8];
} batten_measures;
typedef struct {
    const char *name;
    bool hidden;
    batten_measures measures;
} batten_layer_info;
typedef struct {
    batten_point page;
    batten_measures visible;
    batten_layer_info *layers;
    size_t layer_count;
    size_t hidden_shapes, texts, images;
    uint64_t reserved[8];
} batten_info;
batten_status batten_drawing_info(batten_context *context, const batten_drawing *drawing,
                                  batten_info *info);
void batten_info_fini(batten_info *info);
typedef struct batten_device batten_device;
const char *batten_device_builtin_name(size_t index);
const char *batten_device_builtin_text(const char *name);
batten_status batten_device_read(batten_context *context, const void *data, size_t size,
                                 batten_device **device);
batten_status batten_device_load(batten_context *context, const char *name, batten_device **device);
void batten_device_destroy(batten_device *device);
batten_format batten_device_format(const batten_device *device);
const char *batten_device_description(const batten_device *device);
typedef struct batten_job batten_job;
typedef enum {
    BATTEN_ORIGIN_DEVICE,
    BATTEN_ORIGIN_LOWER_LEFT,
    BATTEN_ORIGIN_LOWER_RIGHT,
    BATTEN_ORIGIN_UPPER_LEFT,
    BATTEN_ORIGIN_UPPER_RIGHT,
    BATTEN_ORIGIN_CENTER,
    BATTEN_ORIGIN_FILE
} batten_origin;
typedef enum {
    BATTEN_PENS_AUTO,
    BATTEN_PENS_LAYER,
    BATTEN_PENS_COLOR,
    BATTEN_PENS_ONE,
    BATTEN_PENS_NUMBERED
} batten_pen_rule;
typedef enum {
    BATTEN_INNER_FIRST_AUTO,
    BATTEN_INNER_FIRST_ON,
    BATTEN_INNER_FIRST_OFF
} batten_inner_first;
typedef struct {
    const char *pen;
    double feed, power;
} batten_pen_setting;
typedef struct {
    const char *pen;
    size_t passes;
    double kerf, hatch;
    uint64_t reserved[4];
} batten_pen_override;
typedef enum { BATTEN_HATCH_LINES, BATTEN_HATCH_CROSS, BATTEN_HATCH_CONTOUR } batten_hatch_style;
typedef struct {
    const batten_device *device;
    double tolerance;
    batten_flatten_method method;
    bool arcs;
    double hatch;
    double hatch_angle;
    double min_length;
    bool dedupe;
    size_t passes;
    batten_point paper;
    bool landscape;
    bool fit;
    bool center;
    double margin;
    double scale;
    double rotate;
    batten_origin origin;
    batten_pen_rule pens;
    const batten_pen_setting *settings;
    size_t setting_count;
    double join;
    bool sort;
    bool reverse;
    batten_inner_first inner_first;
    uint64_t reserved[6];
    double kerf;
    double knife;
    double overcut;
    double max_width;
    const batten_pen_override *overrides;
    size_t override_count;
    const char *const *pen_order;
    const char *const *skip;
    batten_hatch_style hatch_style;
    bool hatch_shade;
    bool hide;
    bool centerline;
    bool mirror;
    bool keep_background;
} batten_plot_options;
batten_plot_options batten_plot_defaults(void);
batten_status batten_job_create(batten_context *context, const batten_drawing *drawing,
                                const batten_plot_options *options, batten_job **job);
void batten_job_destroy(batten_job *job);
size_t batten_job_pen_count(const batten_job *job);
size_t batten_job_pen_number(const batten_job *job, size_t pen);
const char *batten_job_pen_name(const batten_job *job, size_t pen);
typedef struct {
    size_t strokes;
    size_t moves;
    double drawn, travel;
    double seconds;
    uint64_t reserved[8];
} batten_job_report;
batten_job_report batten_job_measure(const batten_job *job, size_t pen);
batten_status batten_job_to_drawing(batten_context *context, const batten_job *job, size_t pen,
                                    bool travel, batten_drawing **drawing);
batten_status batten_job_write(batten_context *context, const batten_job *job, size_t pen,
                               batten_format format, const batten_write_options *options,
                               batten_bytes *bytes);
typedef enum { BATTEN_JOB_TRAVEL, BATTEN_JOB_LINE, BATTEN_JOB_ARC } batten_job_verb;
typedef struct {
    batten_job_verb verb;
    batten_point to;
    batten_point center;
    double sweep;
    size_t pen;
    double feed, power;
    uint64_t reserved[4];
} batten_job_move;
typedef struct {
    size_t turn, stroke, step;
} batten_job_cursor;
bool batten_job_next(const batten_job *job, size_t pen, batten_job_cursor *cursor,
                     batten_job_move *move);
batten_status batten_drawing_paint(batten_context *context, const batten_drawing *drawing,
                                   cairo_t *cairo);
batten_status batten_path_to_cairo(batten_context *context, const batten_path *path,
                                   cairo_t *cairo);
batten_status batten_path_from_cairo(batten_context *context, const cairo_path_t *source,
                                     batten_path **path);
#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
