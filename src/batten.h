/* libbatten: smooths, flattens, converts and plots SVG and PostScript paths.
 *
 * Errors.    A function that can fail returns a batten_status, and batten_context_error() then
 *            gives the cause in a sentence. A failed call hands out nothing and leaves its
 *            arguments as they were. The library never prints or exits.
 * Ownership. What a function creates, returned or stored through its last argument, is the caller's
 *            to free with the matching _destroy or _fini, which accept NULL. A const pointer that
 *            is returned is borrowed, and lasts until its owner changes. No argument is kept.
 * Threads.   There is no global state. Any number of threads may share an object that none of them
 *            changes; a context serves one thread at a time. Callbacks run on the calling thread.
 * Options.   Start from the _defaults function and set what you need. Later releases take new
 *            options from `reserved`, so source and binaries keep working.
 * Units.     A drawing's lengths are millimetres on its page, with y down. A bare path has no unit.
 */
#ifndef BATTEN_H
#define BATTEN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A pointer that takes the place of a reserved word fills all of it. */
#if UINTPTR_MAX == UINT32_MAX
#define BATTEN_PADDING_AFTER_POINTER uint32_t reserved_half;
#else
#define BATTEN_PADDING_AFTER_POINTER
#endif

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* The release, as "MAJOR.MINOR.PATCH". */
const char *batten_version(void);

/* ---- Status and context ---- */

typedef enum {
    BATTEN_OK,
    BATTEN_ERROR_MEMORY,
    BATTEN_ERROR_FILE,     /* reading or writing failed */
    BATTEN_ERROR_INPUT,    /* the data is broken, or unfit for the job */
    BATTEN_ERROR_ARGUMENT, /* an argument or option is out of range */
    BATTEN_ERROR_LIMIT,    /* the job is past one of the documented limits */
    BATTEN_ERROR_PROGRAM,  /* Ghostscript or pdftocairo is missing, or was stopped */
    BATTEN_ERROR_CANCELLED /* the cancel callback asked for it */
} batten_status;

/* Holds the callbacks, the number of threads and the last error. */
typedef struct batten_context batten_context;

/* `line` is the line of the input, or 0 if there is none. */
typedef void (*batten_warning_callback)(void *user, size_t line, const char *message);
/* `done` runs from 0 to 1 in each stage. */
typedef void (*batten_progress_callback)(void *user, const char *stage, double done);
/* Returns true to stop the call that is running. */
typedef bool (*batten_cancel_callback)(void *user);

/* Returns NULL when memory runs out. */
batten_context *batten_context_create(void);
void batten_context_destroy(batten_context *context);
void batten_context_on_warning(batten_context *context, batten_warning_callback call, void *user);
/* A warning says that something was lost or guessed. A note names an option that is probably
 * wanted, in the command's spelling; its `line` is 0. Without a callback no time goes into notes.
 */
void batten_context_on_note(batten_context *context, batten_warning_callback call, void *user);
void batten_context_on_progress(batten_context *context, batten_progress_callback call, void *user);
/* Operations on drawings, plotting and painting a PNG ask it between shapes, and after they report
 * progress. A cancelled call fails like any other: it hands out nothing and changes nothing. */
void batten_context_on_cancel(batten_context *context, batten_cancel_callback call, void *user);
/* The most threads to use; 0, the default, is one a processor. Results do not depend on it. */
void batten_context_set_jobs(batten_context *context, size_t jobs);
/* The cause of the last failure, and the line of the input that it lies in (or 0). */
const char *batten_context_error(const batten_context *context);
size_t batten_context_error_line(const batten_context *context);

/* ---- Files and text ---- */

/* Bytes that the library allocated. A zero byte, not counted in `size`, follows them. */
typedef struct {
    char *data;
    size_t size;
} batten_bytes;

void batten_bytes_fini(batten_bytes *bytes);
/* Reads a whole file; "-" is standard input. */
batten_status batten_file_load(batten_context *context, const char *file, batten_bytes *bytes);
/* Replaces a file in one step, so a failure leaves the old one whole. Devices, pipes and symbolic
 * links are written through; "-" is standard output. */
batten_status batten_file_save(batten_context *context, const char *file, const void *data,
                               size_t size);

/* These take the whole of `text`, whatever the locale, and return false if it does not fit. */
bool batten_number_parse(const char *text, double *number);
/* A number with mm, cm, m, in, pt or px (1/dpi inch); millimetres if it is bare. */
bool batten_length_parse(const char *text, double dpi, double *millimetres);

typedef struct {
    double red, green, blue, alpha; /* 0 to 1 */
} batten_color;

/* Any CSS colour. */
bool batten_color_parse(const char *text, batten_color *color);

/* ---- Paths ---- */

typedef struct {
    double x, y;
} batten_point;

typedef enum { BATTEN_MOVE, BATTEN_LINE, BATTEN_CUBIC, BATTEN_CLOSE } batten_verb;

/* Subpaths of lines and cubic Béziers. */
typedef struct batten_path batten_path;

/* Returns NULL when memory runs out. */
batten_path *batten_path_create(void);
void batten_path_destroy(batten_path *path);

/* A path keeps its first error (no memory, a coordinate that is not finite or past the limit, a
 * segment before the first move), and the next function that takes a context reports it. */
void batten_path_move_to(batten_path *path, batten_point to);
void batten_path_line_to(batten_path *path, batten_point to);
void batten_path_cubic_to(batten_path *path, batten_point first, batten_point second,
                          batten_point to);
void batten_path_close(batten_path *path);
/* Adds a subpath of lines through the points. */
void batten_path_add_polyline(batten_path *path, const batten_point *points, size_t count,
                              bool closed);
batten_status batten_path_status(const batten_path *path);

/* A place in a path; start from {0, 0}. */
typedef struct {
    size_t verb, point;
} batten_path_cursor;

/* Gives the next verb with its points (one for a move or line, three for a cubic, none for a
 * close), or returns false at the end. */
bool batten_path_next(const batten_path *path, batten_path_cursor *cursor, batten_verb *verb,
                      batten_point points[3]);

/* From and to SVG path data: "M0 0h9a3 3 0 0 1 0 6z". Arcs become cubics within the tolerance,
 * where 0 is a billionth of the coordinates. Writing rounds within it, where 0 keeps every bit. */
batten_status batten_path_read(batten_context *context, const char *text, double tolerance,
                               batten_path **path);
batten_status batten_path_write(batten_context *context, const batten_path *path, double tolerance,
                                batten_bytes *text);

/* With closing lines and without moves; good to about nine digits. */
double batten_path_length(const batten_path *path);
/* Tight bounds. Returns false if the path is empty. */
bool batten_path_bounds(const batten_path *path, batten_point *low, batten_point *high);

typedef struct {
    batten_point point;
    batten_point tangent;    /* a unit vector, or zero on a segment of no length */
    double length;           /* of the path up to here */
    size_t subpath, segment; /* from 0; a closing line is a segment, and a lone move no subpath */
    double t;
    uint64_t reserved[4];
} batten_path_place;

/* Both fill `count` places. Each call indexes the whole path, so ask for many at once. A length
 * that is below 0 or past the end gives that end. */
batten_status batten_path_at_lengths(batten_context *context, const batten_path *path,
                                     const double *lengths, size_t count,
                                     batten_path_place *places);
batten_status batten_path_nearest(batten_context *context, const batten_path *path,
                                  const batten_point *points, size_t count,
                                  batten_path_place *places);
/* The two-sided Hausdorff distance, which is what a tolerance bounds: the farthest that a point of
 * either path lies from the other. The true value is no less, and at most `accuracy` more. */
batten_status batten_path_distance(batten_context *context, const batten_path *a,
                                   const batten_path *b, double accuracy, double *distance);

/* ---- Drawings ---- */

/* A page of shapes. One read from SVG keeps its document, and is written back into it. */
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

/* What becomes of an SVG's text. An edit leaves it alone, except that batten_drawing_outline()
 * makes paths of it under the first two. */
typedef enum {
    BATTEN_TEXT_DRAWN,   /* in pictures, PostScript and plain SVG, but not in plots and tables */
    BATTEN_TEXT_OUTLINE, /* its outlines are shapes like any other */
    BATTEN_TEXT_STROKE,  /* so are single-line letters, which take its place */
    BATTEN_TEXT_SKIP     /* only a kept document has it, which saves the time of setting it */
} batten_text_mode;

typedef struct {
    double dpi;  /* px an inch, for an SVG without a physical size; 0 is the standard's 96 */
    size_t page; /* of PostScript, PDF or Inkscape, from 1; 0 is the first, and warns of others, but
                    an edit reaches them */
    double unit; /* millimetres in a table's unit; 0 is what the table states, or else 1 */
    bool y_up;   /* a table's y grows upwards */
    bool single; /* a table is one curve, whatever its blank rows, ids and pen states */
    uint64_t reserved[5];
    batten_text_mode text;
    /* The letters for BATTEN_TEXT_STROKE: the name of an installed Hershey font, or a .jhf or SVG
     * font file. NULL, the default, is "rowmans". */
    const char *font;
    /* A table's columns for x, y and perhaps z, by name or by number from 1: "time,2". NULL, the
     * default, finds them. */
    const char *columns;
} batten_read_options;

batten_read_options batten_read_defaults(void);
/* Read SVG, PostScript, PDF or a table, recognised by content. `options` may be NULL. */
batten_status batten_drawing_read(batten_context *context, const void *data, size_t size,
                                  const batten_read_options *options, batten_drawing **drawing);
batten_status batten_drawing_load(batten_context *context, const char *file,
                                  const batten_read_options *options, batten_drawing **drawing);
/* A drawing of one black stroke, in millimetres, on a page that fits it. */
batten_status batten_drawing_from_path(batten_context *context, const batten_path *path,
                                       batten_drawing **drawing);
/* The geometry of the selected, visible shapes as one path on the page. */
batten_status batten_drawing_to_path(batten_context *context, const batten_drawing *drawing,
                                     batten_path **path);
/* The copy has the shapes but not the document, so it is written as plain SVG. */
batten_status batten_drawing_copy(batten_context *context, const batten_drawing *drawing,
                                  batten_drawing **copy);
void batten_drawing_destroy(batten_drawing *drawing);
/* The width and height of the page. */
batten_point batten_drawing_page(const batten_drawing *drawing);

/* Operations work on the selection, which at first is everything. The first of these calls narrows
 * it to a layer (or a top-level group) or an element, and each later one adds to it. */
batten_status batten_drawing_select_layer(batten_context *context, batten_drawing *drawing,
                                          const char *name);
batten_status batten_drawing_select_id(batten_context *context, batten_drawing *drawing,
                                       const char *id);
/* Clears the selection, so that it is everything again. */
void batten_drawing_select_all(batten_drawing *drawing);
/* Drops the shapes outside the selection, and with them the document. */
void batten_drawing_keep_selection(batten_drawing *drawing);

/* What an operation did. A subpath counts as a stroke, and in smoothing so does a row of pieces. */
typedef struct {
    size_t strokes, segments_before, segments_after;
    double tolerance; /* the one that was held, or for a join how far the shape moved */
    uint64_t reserved[1];
    double usual_tolerance; /* of smoothing: the one that most of what it changed had */
    uint64_t left_alone;    /* strokes that smoothing or fitting did not change */
    size_t links;           /* gaps that a join closed */
} batten_report;

/* ---- Shapes ---- */

typedef enum { BATTEN_CAP_BUTT, BATTEN_CAP_ROUND, BATTEN_CAP_SQUARE } batten_line_cap;
typedef enum { BATTEN_JOIN_MITER, BATTEN_JOIN_ROUND, BATTEN_JOIN_BEVEL } batten_line_join;

/* A path with its paint, all in millimetres on the page. The default is a black line of 0.3 mm with
 * round caps and joins. A shape's clips are not part of it. */
typedef struct {
    batten_path *path;      /* of an image its rectangle; empty for what cannot be drawn */
    const char *id, *layer; /* or NULL */
    /* An alpha of 0 paints nothing, and includes the opacity of the element and its groups. One
     * colour stands for a gradient or a pattern. */
    batten_color fill, stroke;
    double stroke_width, miter_limit;
    batten_line_cap cap;
    batten_line_join join;
    double *dashes; /* the lengths that are drawn and left out, in turn */
    size_t dash_count;
    double dash_offset;
    bool evenodd;
    bool hidden;
    bool selected; /* ignored by batten_drawing_add_shape() */
    uint64_t reserved[8];
} batten_shape;

batten_shape batten_shape_defaults(void);
/* An empty page of this width and height. */
batten_status batten_drawing_create(batten_context *context, batten_point page,
                                    batten_drawing **drawing);
/* Puts a copy of the shape on top of its layer, and a layer of a new name on top of the drawing.
 * One that keeps an SVG document takes no new shapes, but its batten_drawing_copy() does. */
batten_status batten_drawing_add_shape(batten_context *context, batten_drawing *drawing,
                                       const batten_shape *shape);

/* Shapes are numbered from 0, in painting order. */
size_t batten_drawing_shape_count(const batten_drawing *drawing);
/* The names are borrowed from the drawing; batten_shape_fini() frees the path and the dashes. */
batten_status batten_drawing_get_shape(batten_context *context, const batten_drawing *drawing,
                                       size_t index, batten_shape *shape);
void batten_shape_fini(batten_shape *shape);
/* Replaces a shape's path by one on the page. In an SVG document nothing else changes, but clones
 * of the element follow it, with a warning. Text, images, markers, and shapes with markers or
 * animations are refused. */
batten_status batten_drawing_set_path(batten_context *context, batten_drawing *drawing,
                                      size_t index, const batten_path *path);

/* ---- Writing ---- */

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

/* By name or extension ("gcode", "nc"), and by a file's extension, in any case. */
batten_format batten_format_named(const char *name);
batten_format batten_format_of_file(const char *file);
/* The name is also the usual extension. NULL if there is no such format. */
const char *batten_format_name(batten_format format);
bool batten_format_is_binary(batten_format format);

typedef struct {
    bool plain;       /* SVG: write the bare geometry instead of the document that was read */
    batten_form form; /* CSV and JSON */
    double tension;   /* of BATTEN_FORM_CATMULL_ROM */
    /* The rest is for PNG and PDF. With neither width nor resolution, a PNG gets a handy size. */
    size_t width;                  /* in pixels */
    double resolution;             /* in pixels an inch */
    batten_color background;       /* white by default */
    bool nodes;                    /* mark nodes and handles */
    bool comb;                     /* draw the curvature comb */
    const batten_drawing *compare; /* drawn in grey underneath */
    uint64_t reserved[6];
    double construction_t; /* from 0 to 1 */
    bool construction;     /* draw de Casteljau's construction of each cubic at construction_t */
    bool points;           /* CSV and JSON: list the nodes, and not the segments in a form */
} batten_write_options;

batten_write_options batten_write_defaults(void);
/* `options` may be NULL. G-code and HP-GL are written from a job, not from a drawing. */
batten_status batten_drawing_write(batten_context *context, const batten_drawing *drawing,
                                   batten_format format, const batten_write_options *options,
                                   batten_bytes *bytes);
/* Writes in the format of the file's extension, as batten_file_save() does. */
batten_status batten_drawing_save(batten_context *context, const batten_drawing *drawing,
                                  const char *file, const batten_write_options *options);

/* ---- Flattening ---- */

typedef enum {
    BATTEN_FLATTEN_ADAPTIVE,  /* vertices on the curve, placed by curvature; every node stays */
    BATTEN_FLATTEN_SUBDIVIDE, /* recursive halving */
    BATTEN_FLATTEN_FEWEST     /* vertices may leave the curve; only ends and corners stay */
} batten_flatten_method;

typedef struct {
    double tolerance; /* 0.05 by default */
    batten_flatten_method method;
    /* Above 0, BATTEN_FLATTEN_SUBDIVIDE ignores the tolerance and halves until the control polygon
     * is shorter than 1 + flatness times the chord. */
    double flatness;
    uint64_t reserved[8];
} batten_flatten_options;

batten_flatten_options batten_flatten_defaults(void);
/* Replace curves by lines. `options` and `report` may be NULL. */
batten_status batten_path_flatten(batten_context *context, const batten_path *path,
                                  const batten_flatten_options *options, batten_path **result);
batten_status batten_drawing_flatten(batten_context *context, batten_drawing *drawing,
                                     const batten_flatten_options *options, batten_report *report);

/* ---- Smoothing ---- */

typedef struct {
    /* No point of the result is farther from the input, nor of the input from the result. 0, the
     * default, chooses one from the shake and the features along each subpath, and checks that no
     * loop or gap closes or opens. A subpath that shows no shake is then exact: it keeps its
     * corners and straight sides, and changes only to get fewer segments. */
    double tolerance;
    double strength; /* scales a chosen tolerance, and above 1 less shake will do; 1 by default */
    batten_continuity continuity; /* of every join but the corners; BATTEN_G2 by default */
    double corner_angle; /* the least turn at a corner, in degrees; 30 by default, 180 for none */
    /* Above 0, closes each stroke whose ends are this near. Where they overlap, what is cut off
     * lies within this distance of the result, rather than within the tolerance. */
    double close_gap;
    /* Not 0: exact subpaths get the continuity too, as they do with a tolerance or with a
     * continuity other than the default. */
    uint64_t refit_exact;
    uint64_t reserved[7];
} batten_smooth_options;

batten_smooth_options batten_smooth_defaults(void);
/* Replace each subpath by a few fair Béziers. The ends of an open one stay where they are, and one
 * that has the continuity and would not get shorter is left alone. In a drawing, a long row of
 * short pieces counts as one subpath. `options` and `report` may be NULL. Of chosen tolerances the
 * report has the largest that was used, or 0 if all were exact and stayed. */
batten_status batten_path_smooth(batten_context *context, const batten_path *path,
                                 const batten_smooth_options *options, batten_path **result);
batten_status batten_drawing_smooth(batten_context *context, batten_drawing *drawing,
                                    const batten_smooth_options *options, batten_report *report);

/* ---- Smoothing while the pen moves ---- */

/* Smooths one open stroke after another, a sample at a time. Its segments become final a few at a
 * time, and then never change. They hold the tolerance and the continuity as batten_path_smooth()
 * does, and depend on the samples alone. Its memory is bounded if the final ones are taken. */
typedef struct batten_stroke_smoother batten_stroke_smoother;

/* The most segments of a tail: 16 that are fitted, and lines to the 32 newest samples. */
enum { BATTEN_MOST_TAIL_SEGMENTS = 48 };

/* A tolerance of 0 is refused, and so is a `close_gap`: both need the whole stroke. */
batten_status batten_stroke_smoother_create(batten_context *context,
                                            const batten_smooth_options *options,
                                            batten_stroke_smoother **result);
void batten_stroke_smoother_destroy(batten_stroke_smoother *stream);
/* Adds a sample to the stroke, or starts one. After a failure the stroke may go on. */
batten_status batten_stroke_smoother_push(batten_context *context, batten_stroke_smoother *stream,
                                          batten_point sample);
/* Ends the stroke at its last sample, and makes all of it final. A dot is a line of no length. */
batten_status batten_stroke_smoother_finish(batten_context *context,
                                            batten_stroke_smoother *stream);
/* Moves the final segments to the end of `path`. They carry on its last subpath if that ends where
 * the stroke was last taken, and otherwise start a new one. */
batten_status batten_stroke_smoother_take(batten_context *context, batten_stroke_smoother *stream,
                                          batten_path *path);
/* The provisional rest of the stroke, from the last final segment to the pen, within the tolerance.
 * It is empty between strokes. */
const batten_path *batten_stroke_smoother_tail(const batten_stroke_smoother *stream);

/* ---- Centre lines ---- */

typedef struct {
    /* Wider ink stays filled. 0, the default, chooses it from the drawing's lines. */
    double max_width;
    /* How far a stroke may be from the middle that was found; 0, the default, is a tenth of its
     * width. */
    double tolerance;
    uint64_t reserved[8];
} batten_centerline_options;

typedef struct {
    size_t shapes;            /* that became strokes, wholly or in part */
    size_t wide_shapes;       /* that stay filled for their width, wholly or in part */
    size_t strokes, segments; /* that were made */
    double max_width;         /* as given or chosen; 0 if no fill is long and thin */
    double tolerance;         /* the largest */
    uint64_t
        unlike_shapes; /* others that stay filled, wholly or in part, as no stroke resembles them */
    uint64_t reserved[3];
} batten_centerline_report;

batten_centerline_options batten_centerline_defaults(void);
/* Replaces thin filled shapes by strokes along their middle, with the fill's paint, their own
 * widths and round caps. Ink that no stroke covers stays filled. `options` and `report` may be
 * NULL. */
batten_status batten_drawing_centerline(batten_context *context, batten_drawing *drawing,
                                        const batten_centerline_options *options,
                                        batten_centerline_report *report);

/* ---- Outlines ---- */

typedef struct {
    double tolerance; /* 0.05 by default */
    double offset;    /* grows every shape by this much, or below 0 shrinks it */
    bool miter;       /* the corners that the offset makes are sharp rather than round */
    bool weld;        /* shapes of one paint become one */
    uint64_t reserved[4];
    /* Each of these is on if it is not 0. */
    uint64_t hide;       /* keep of each shape only what shows; the paper's colour is no paint */
    uint64_t silhouette; /* make one black shape of all that shows */
    uint64_t no_holes;   /* fill the holes of each result */
    /* A CSS colour; NULL is that of a background that fills the page, or else white. */
    const char *paper_color;
    BATTEN_PADDING_AFTER_POINTER
} batten_outline_options;

batten_outline_options batten_outline_defaults(void);
/* Replaces each shape by the edge of what it paints, as a filled path that does not overlap itself:
 * a stroke becomes its outline, with caps, joins and dashes, and text paths. If clips,
 * masks or clones have to be taken apart for that, the drawing loses its document, with a note.
 * In the report, `strokes` counts the closed edges that were made. `options` and `report` may be
 * NULL. */
batten_status batten_drawing_outline(batten_context *context, batten_drawing *drawing,
                                     const batten_outline_options *options, batten_report *report);

/* ---- Cubic forms ---- */

/* A segment is Q(t) = [t^3 t^2 t 1] M G, with a basis matrix M and a geometry vector G. Here a
 * point is `dimensions` numbers in a row, and points follow each other without gaps. */
typedef struct {
    double m[4][4];
} batten_basis;

/* As on the command line: "catmull-rom". NULL if there is no such form. */
const char *batten_form_name(batten_form form);
/* Only BATTEN_FORM_CATMULL_ROM reads `tension`, which is 0.5 for the usual spline. */
batten_status batten_basis_of_form(batten_context *context, batten_form form, double tension,
                                   batten_basis *basis);

/* The value of the curve (0) or one of its derivatives (1 to 3) at t. */
typedef struct {
    double t;
    unsigned derivative;
} batten_constraint;

/* The basis whose geometry vector lists these four. Fails if they do not fix a cubic. */
batten_status batten_basis_from_constraints(batten_context *context,
                                            const batten_constraint constraints[4],
                                            batten_basis *basis);
/* The four blending functions, or their derivatives, at t. */
void batten_basis_blend(const batten_basis *basis, double t, unsigned derivative,
                        double weights[4]);

typedef struct {
    const batten_basis *basis;
    const double *geometry; /* four points */
    size_t dimensions;
} batten_segment;

/* The same curve's geometry vector in another basis. It may overwrite the segment's own. */
batten_status batten_segment_convert(batten_context *context, batten_segment segment,
                                     const batten_basis *basis, double *geometry);
/* The point at t, or a derivative. */
void batten_segment_evaluate(batten_segment segment, double t, unsigned derivative, double *value);
/* The unit direction of travel, also where the curve stands still; zero if it is one point. */
void batten_segment_tangent(batten_segment segment, double t, double *tangent);
/* In two dimensions it is signed, and positive when turning from x towards y. It is 0 where the
 * curve stands still. */
double batten_segment_curvature(batten_segment segment, double t);
/* These two cover t from 0 to 1. The bounds are tight, and the length good to about nine digits. */
void batten_segment_bounds(batten_segment segment, double *low, double *high);
double batten_segment_length(batten_segment segment);

/* De Casteljau's algorithm on the `degree` + 1 control points of a Bézier. Each half has as many,
 * and may not overlap `points`. */
void batten_bezier_split(const double *points, size_t degree, size_t dimensions, double t,
                         double *first, double *second);
batten_status batten_bezier_evaluate(batten_context *context, const double *points, size_t degree,
                                     size_t dimensions, double t, double *value);
/* Sets the control points of the cubic `next` that are fixed by continuing the cubic `before`: the
 * first two for BATTEN_C1, or three for BATTEN_C2. The others are left to the caller. */
batten_status batten_bezier_continue(batten_context *context, const double *before,
                                     size_t dimensions, batten_continuity continuity, double *next);

/* ---- Tables ---- */

/* Curves in any number of dimensions and in a unit of their own. Each is a row of points, or a
 * chain of cubics. Where points are wanted a chain gives its nodes, and where cubics are wanted
 * points give a polyline. */
typedef struct batten_table batten_table;

batten_status batten_table_create(batten_context *context, size_t dimensions, batten_table **table);
void batten_table_destroy(batten_table *table);
/* Adds a row of points. `velocities`, one a point, are for BATTEN_FORM_HERMITE and may be NULL. */
batten_status batten_table_add_points(batten_context *context, batten_table *table,
                                      const double *points, const double *velocities, size_t count,
                                      bool closed);

size_t batten_table_dimensions(const batten_table *table);

typedef struct {
    const double *points; /* a chain of n cubics has their 3 n + 1 Bézier points */
    size_t count;
    bool cubics, closed;
} batten_table_curve;

/* Returns false past the last curve. */
bool batten_table_get(const batten_table *table, size_t index, batten_table_curve *curve);

/* Whether it is a table. For all else, batten_drawing_read() reads it or says what it is. */
bool batten_table_recognise(const void *data, size_t size);
/* Reads a point table or a form table, as CSV or JSON. With `velocities`, each point must have one.
 * `options` may be NULL. */
batten_status batten_table_read(batten_context *context, const void *data, size_t size,
                                const batten_read_options *options, bool velocities,
                                batten_table **table);
/* Lists each segment of a table of two or three dimensions in options->form, as CSV or JSON. */
batten_status batten_table_write(batten_context *context, const batten_table *table,
                                 batten_format format, const batten_write_options *options,
                                 batten_bytes *bytes);
/* The selected, visible subpaths. Of `options`, which may be NULL, `unit` and `y_up` say how the
 * table measures the page. */
batten_status batten_table_from_drawing(batten_context *context, const batten_drawing *drawing,
                                        const batten_read_options *options, batten_table **table);
/* One black stroke a curve, from the first two coordinates. */
batten_status batten_table_to_drawing(batten_context *context, const batten_table *table,
                                      batten_drawing **drawing);

/* ---- Splines ---- */

typedef enum {
    BATTEN_SPLINE_FORM,    /* the points are the geometry of `form` */
    BATTEN_SPLINE_NATURAL, /* the C2 spline through the points */
    BATTEN_SPLINE_EXACT    /* one cubic through each four points, ends shared */
} batten_spline_kind;

typedef struct {
    batten_spline_kind kind; /* natural by default */
    batten_form form;
    bool closed;    /* every curve becomes a loop; a closed one always does */
    bool clamp;     /* a B-spline's end points count three times, so that it reaches them */
    bool function;  /* x must increase, and the result is a function of x */
    double period;  /* above 0, a function that repeats smoothly at this distance in x */
    double tension; /* Catmull-Rom: 0.5 by default */
    double alpha;   /* Catmull-Rom and natural: 0 uniform, 0.5 centripetal, 1 by chord length */
    double at[2];   /* exact: t at the two inner points; zeros, the default, go by chord length */
    uint64_t reserved[6];
    /* Of BATTEN_FORM_BEZIER, up to 100; 0, the default, is 3. Above 3, cubics follow the curve
     * within the tolerance, in mm, where 0 is 0.05. */
    double tolerance;
    size_t degree;
} batten_spline_options;

batten_spline_options batten_spline_defaults(void);
/* Builds a spline on each curve's points. `options` and `report` may be NULL. */
batten_status batten_table_spline(batten_context *context, batten_table *table,
                                  const batten_spline_options *options, batten_report *report);
/* The same on the nodes of each subpath. One with too few stays as it is, with a warning. */
batten_status batten_drawing_spline(batten_context *context, batten_drawing *drawing,
                                    const batten_spline_options *options, batten_report *report);
/* Replaces each curve of points by few cubics within the tolerance, in mm, of its polyline, in any
 * number of dimensions. For flat curves batten_drawing_smooth() does better. `options` and `report`
 * may be NULL. */
batten_status batten_table_fit(batten_context *context, batten_table *table,
                               const batten_smooth_options *options, batten_report *report);

/* Cut each segment in two at t, between 0 and 1, by de Casteljau's algorithm. `report` may be NULL.
 */
batten_status batten_table_split(batten_context *context, batten_table *table, double t,
                                 batten_report *report);
batten_status batten_drawing_split(batten_context *context, batten_drawing *drawing, double t,
                                   batten_report *report);

/* ---- Joins ---- */

typedef struct {
    batten_continuity continuity; /* G1, C1 (the default) or C2 */
    double corner_angle; /* the least turn at a corner, in degrees; 30 by default, 180 for none */
    uint64_t reserved[6];
    /* With `link`, ends at most `gap` apart are first linked as BATTEN_LINK_NEAREST does, and the
     * report counts that movement too. */
    double gap;
    bool link;
} batten_join_options;

batten_join_options batten_join_defaults(void);
/* Keep every node, and move the handles by the least sum of squares that gives the continuity.
 * `options` and `report` may be NULL. */
batten_status batten_table_join(batten_context *context, batten_table *table,
                                const batten_join_options *options, batten_report *report);
batten_status batten_drawing_join(batten_context *context, batten_drawing *drawing,
                                  const batten_join_options *options, batten_report *report);

/* ---- Linking ---- */

typedef enum {
    /* A subpath's end to the start of the next in painting order, by a line. Pieces that touch may
     * differ in width and shade, as pen pressure makes them; the stroke takes the middling one. */
    BATTEN_LINK_CONSECUTIVE,
    /* Any two ends of like paint, nearer ones first, by moving both to their midpoint. Pieces are
     * reversed where they must be, and rings are closed. */
    BATTEN_LINK_NEAREST
} batten_link_scope;

/* Links open subpaths whose ends are at most `gap` apart. Those of different shapes are linked only
 * if they are unfilled, drawn once and in one layer. A gap stays open, with a warning, where a link
 * would change the picture. `links`, their number, may be NULL. */
batten_status batten_drawing_link(batten_context *context, batten_drawing *drawing, double gap,
                                  batten_link_scope scope, size_t *links);
/* Links a table's curves as BATTEN_LINK_NEAREST does, with `gap` in millimetres. The table may have
 * up to three dimensions. */
batten_status batten_table_link(batten_context *context, batten_table *table, double gap,
                                size_t *links);

/* ---- Sampling and measuring ---- */

typedef struct {
    size_t count;       /* samples a segment, at even t with both ends; 11 by default */
    double step;        /* if above 0, instead one sample every so many mm along each curve */
    const double *at_x; /* if any, instead wherever a curve has one of these x */
    size_t at_x_count;
    uint64_t reserved[5];
    const double *at; /* if any, instead of `count` these t, from 0 to 1, on each segment */
    size_t at_count;
    bool derivatives; /* also list the first and second, with respect to t */
} batten_sample_options;

batten_sample_options batten_sample_defaults(void);
/* Lists t, position, tangent and curvature, as CSV or JSON, for a table of two or three dimensions.
 * `options` and `samples`, their number, may be NULL. */
batten_status batten_table_sample(batten_context *context, const batten_table *table,
                                  const batten_sample_options *options, batten_format format,
                                  size_t *samples, batten_bytes *bytes);

typedef struct {
    size_t shapes, subpaths, closed, lines, cubics;
    size_t corners, g1, c1, g2, c2; /* each join is in the last class that holds */
    double length;
    batten_point low, high; /* the bounds, without stroke widths or clips; zeros if empty */
    uint64_t reserved[8];
} batten_measures;

typedef struct {
    const char *name; /* borrowed from the drawing */
    bool hidden;
    batten_measures measures; /* of a hidden layer, as if it were shown */
} batten_layer_info;

typedef struct {
    batten_point page;
    batten_measures visible;
    batten_layer_info *layers;
    size_t layer_count;
    size_t hidden_shapes, texts, images;
    uint64_t reserved[8];
} batten_info;

/* Measures the selected shapes. */
batten_status batten_drawing_info(batten_context *context, const batten_drawing *drawing,
                                  batten_info *info);
void batten_info_fini(batten_info *info);

/* ---- Devices ---- */

/* A machine, as an INI profile describes it. */
typedef struct batten_device batten_device;

/* The built-in profiles: the name at an index and the text of a name, or NULL if there is none. */
const char *batten_device_builtin_name(size_t index);
const char *batten_device_builtin_text(const char *name);

/* Reads the text of a profile. */
batten_status batten_device_read(batten_context *context, const void *data, size_t size,
                                 batten_device **device);
/* Takes the name of a built-in profile, or else of a file. */
batten_status batten_device_load(batten_context *context, const char *name, batten_device **device);
void batten_device_destroy(batten_device *device);
/* BATTEN_FORMAT_GCODE or BATTEN_FORMAT_HPGL. */
batten_format batten_device_format(const batten_device *device);
const char *batten_device_description(const batten_device *device);

/* ---- Plotting ---- */

/* The pen strokes of a drawing: placed, flattened and in the order in which they are drawn. */
typedef struct batten_job batten_job;

/* Where on the paper the machine's (0, 0) is. Its x always points right and its y up. */
typedef enum {
    BATTEN_ORIGIN_DEVICE, /* where the profile says */
    BATTEN_ORIGIN_LOWER_LEFT,
    BATTEN_ORIGIN_LOWER_RIGHT,
    BATTEN_ORIGIN_UPPER_LEFT,
    BATTEN_ORIGIN_UPPER_RIGHT,
    BATTEN_ORIGIN_CENTER,
    BATTEN_ORIGIN_FILE /* where a table or a bare path has its own; a page's is at the upper left */
} batten_origin;

typedef enum {
    /* By layer if the drawing has layers, else by colour; and by colour if an option names one. */
    BATTEN_PENS_AUTO,
    BATTEN_PENS_LAYER,
    BATTEN_PENS_COLOR,
    BATTEN_PENS_ONE,
    /* As for an AxiDraw: a layer whose name starts with a number belongs to that pen, and one that
     * starts with "%" is left out. Without a device, its pauses, heights and speeds are kept. */
    BATTEN_PENS_NUMBERED,
    BATTEN_PENS_LAYER_AND_COLOR /* a pen for each colour of each layer */
} batten_pen_rule;

/* Whether what lies inside a loop is drawn before the loop. */
typedef enum {
    BATTEN_INNER_FIRST_AUTO, /* on a laser, unless the author's order is kept */
    BATTEN_INNER_FIRST_ON,
    BATTEN_INNER_FIRST_OFF
} batten_inner_first;

/* Overrides the profile. One for a single pen overrides one for all. */
typedef struct {
    const char *pen;    /* its number, its layer's name or any CSS colour; NULL for all */
    double feed, power; /* in mm a minute, and in the machine's unit; below 0 changes nothing */
} batten_pen_setting;

/* It changes nothing, whereas a field of 0 sets a value of 0. */
batten_pen_setting batten_pen_setting_defaults(void);

/* Overrides the options of the same names for one pen. */
typedef struct {
    const char *pen;    /* as in batten_pen_setting */
    size_t passes;      /* 0 changes nothing */
    double kerf, hatch; /* below 0 changes nothing */
    uint64_t reserved[4];
} batten_pen_override;

/* It changes nothing, whereas a `kerf` or `hatch` of 0 turns that off. */
batten_pen_override batten_pen_override_defaults(void);

typedef enum {
    BATTEN_HATCH_LINES,
    BATTEN_HATCH_CROSS,  /* two sets of lines, at right angles */
    BATTEN_HATCH_CONTOUR /* insets of the shape's edge */
} batten_hatch_style;

/* Lengths are millimetres on the machine, and angles degrees. */
typedef struct {
    const batten_device *device; /* NULL makes a job that can only become a drawing */
    double tolerance;            /* 0.05 by default; it covers the device's rounding too */
    batten_flatten_method method;
    bool arcs; /* fit circular arcs to curves, rather than lines */

    double hatch;       /* the spacing of the lines that fill shapes; 0, the default, is none */
    double hatch_angle; /* anticlockwise from x; 45 by default */
    double min_length;  /* shorter strokes are dropped */
    bool dedupe;        /* draw coinciding lines once */
    size_t passes;      /* 1 by default */

    batten_point paper; /* width and height; {0, 0} is the drawing's page */
    bool landscape;     /* lay the paper's longer side along x */
    bool fit;           /* scale the artwork to fill the paper, and centre it */
    bool center;
    double margin; /* kept clear at each edge of the paper */
    double scale;  /* 1 by default */
    double rotate; /* clockwise */
    batten_origin origin;

    batten_pen_rule pens;
    const batten_pen_setting *settings;
    size_t setting_count;

    double join;  /* ends this near are joined; 0 is never; below 0, the default, the tolerance */
    bool sort;    /* reorder the strokes to cut travel; true by default */
    bool reverse; /* a stroke may be drawn backwards; true by default */
    batten_inner_first inner_first;
    uint64_t reserved[4];
    double pen_width; /* of the lines in a picture of the job; 0, the default, is 0.3 */
    /* As in batten_outline_options. Paint of this colour is bare paper. */
    const char *paper_color;
    BATTEN_PADDING_AFTER_POINTER

    double kerf;      /* closed cuts move by half of it, outwards on parts and inwards in holes */
    double knife;     /* how far a drag knife trails its axis; below 0, the default, the device's */
    double overcut;   /* how far a loop is cut past its start; below 0, the default, the device's */
    double max_width; /* for `centerline`, in the drawing's millimetres; 0 chooses it */
    const batten_pen_override *overrides;
    size_t override_count;
    /* Each is NULL, or a list that ends with NULL. */
    const char *const *pen_order; /* the pens that draw first, named as in batten_pen_setting */
    const char *const *skip;      /* CSS colours whose paint is left out */
    batten_hatch_style hatch_style;
    bool hatch_shade;     /* the lighter a fill, the wider its spacing; `hatch` is that of black */
    bool hide;            /* draw only what can be seen */
    bool centerline;      /* draw thin fills along their middle */
    bool mirror;          /* flip left and right about the paper */
    bool keep_background; /* draw a rectangle that fills the page */
} batten_plot_options;

batten_plot_options batten_plot_defaults(void);
/* Plots the selected, visible shapes. `options` may be NULL. */
batten_status batten_job_create(batten_context *context, const batten_drawing *drawing,
                                const batten_plot_options *options, batten_job **job);
void batten_job_destroy(batten_job *job);

/* Pens count from 1, in the order in which the drawing first uses them, or that of their layers'
 * numbers. Where a function takes a pen, 0 stands for the whole job. */
size_t batten_job_pen_count(const batten_job *job);
/* What the options and the machine call it, or 0 if there is no such pen. That is `pen` itself,
 * unless numbers are left unused, as by BATTEN_PENS_NUMBERED. */
size_t batten_job_pen_number(const batten_job *job, size_t pen);
/* Its layer's name, or its colour as "#rrggbb"; NULL if there is no such pen. */
const char *batten_job_pen_name(const batten_job *job, size_t pen);

typedef struct {
    size_t strokes;       /* each ends with one lift */
    size_t moves;         /* lines and arcs with the pen down */
    double drawn, travel; /* millimetres with the pen down, and up */
    double seconds;       /* an estimate, without pauses for a change of pen */
    uint64_t reserved[8];
} batten_job_report;

/* All 0 if there is no such pen. */
batten_job_report batten_job_measure(const batten_job *job, size_t pen);
/* The strokes on the paper, one layer for each turn of a pen; with `travel`, the moves between them
 * too, dashed. */
batten_status batten_job_to_drawing(batten_context *context, const batten_job *job, size_t pen,
                                    bool travel, batten_drawing **drawing);
/* Writes in the device's format, or with `options`, which may be NULL, in any format that a drawing
 * is written in. */
batten_status batten_job_write(batten_context *context, const batten_job *job, size_t pen,
                               batten_format format, const batten_write_options *options,
                               batten_bytes *bytes);

/* ---- Walking a job ---- */

typedef enum {
    BATTEN_JOB_TRAVEL, /* with the pen up, to the start of a stroke */
    BATTEN_JOB_LINE,   /* a dot is one of no length */
    BATTEN_JOB_ARC
} batten_job_verb;

/* In the machine's coordinates: millimetres from its origin, with y up, on the device's grid. */
typedef struct {
    batten_job_verb verb;
    batten_point to;
    batten_point center; /* of an arc */
    double sweep;        /* of an arc: anticlockwise degrees, from -180 to 180 */
    size_t pen;
    double feed, power; /* of that pen, as in batten_pen_setting */
    uint64_t reserved[4];
} batten_job_move;

/* A place in a job; start from {0, 0, 0}. */
typedef struct {
    size_t turn, stroke, step;
} batten_job_cursor;

/* Gives the next move of that pen, or of all for 0, or returns false at the end. */
bool batten_job_next(const batten_job *job, size_t pen, batten_job_cursor *cursor,
                     batten_job_move *move);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
