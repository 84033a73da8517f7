/* The model: a page of shapes in painting order. Readers resolve everything into it. Its parts
 * refer to each other by index, and NO_INDEX stands for none. */
#ifndef BATTEN_DRAWING_H
#define BATTEN_DRAWING_H

#include "area/fill_rule.h"
#include "area/pen_shape.h"
#include "drawing/paint.h"
#include "geom/path.h"

typedef enum {
    OUTLINE_FREEFORM,  /* path, polyline, polygon */
    OUTLINE_PRIMITIVE, /* rect, circle, ellipse, line: already exact, so only flattening applies */
    OUTLINE_FIXED /* of a clip, a marker or text, which no edit touches, but for outlining text */
} outline_kind;

/* What an output may have no room for. It always survives in the document. */
typedef enum {
    OMITTED_NOTHING,
    OMITTED_TEXT, /* unless the output takes its lettering */
    OMITTED_FLOWED_TEXT,
    OMITTED_IMAGE,
    OMITTED_FOREIGN_OBJECT,
    OMITTED_FILTER,
    OMITTED_MASK,
    OMITTED_BLEND_MODE,
    OMITTED_GRADIENT, /* or pattern: one colour stands for it */
    OMITTED_Z,        /* of a table */
    OMITTED_PAGE,     /* a shape on another one */
    /* The model has these two, but a table has not. */
    OMITTED_CLIP,
    OMITTED_DASHES,
    OMITTED_KINDS
} omitted_kind;

/* Geometry in its own units. An element that is drawn several times has one outline. */
typedef struct {
    batten_path path;
    double error;    /* how far `path` may be from the true shape (arcs), in its own units */
    double stretch;  /* the most millimetres that any shape makes of one of its units */
    double rounding; /* how far a writer may move a point, in mm; 0 keeps 7 digits of the page */
    /* Above 0 if smoothing changed it last. Then a document gets short path data, and may move the
     * subpaths that changed this far. */
    double smoothed_rounding;
    uint32_t source; /* the reader's handle on the element, or NO_INDEX */
    uint32_t line;
    outline_kind kind;
    /* An outline with an empty path holds the place of text or an image, at its origin. An image
     * that can be painted has its rectangle. */
    omitted_kind stands_for;
    /* Why an edit must leave it alone, to follow "2 shapes left unchanged because", or NULL.
     * Static. */
    const char *pinned;
    bool changed;       /* by an edit; with an empty path, it was merged into another outline */
    bool flattened;     /* an edit has made chords of it */
    bool replaced;      /* an edit has made its edge or its centre line of it */
    bool marked;        /* its element has markers or is animated */
    bool sheds_markers; /* the document can keep them in place whatever becomes of the shape */
    /* It holds glyphs of a text element, in that element's own units. Their shapes come in a row,
     * before the empty one that stands for the element. */
    bool lettering;
    /* If an edit has changed the one style that its shapes have: the old one and the new one. */
    bool restyled;
    uint32_t old_style, new_style;
    /* If its element is a text, or an edit has made several outlines of it: the next one up, or 0.
     */
    uint32_t next_part;
    bool is_later_part;
} drawing_outline;

/* Lengths are in the outline's units. A colour whose alpha is 0 paints nothing. */
typedef struct {
    batten_color fill, stroke;
    /* Which of the drawing's servers each colour stands for, or NO_INDEX. */
    uint32_t fill_server, stroke_server;
    double stroke_width, miter_limit, dash_offset;
    uint32_t first_dash, dash_count; /* in the drawing's dashes: an even count, a sum above 0 */
    fill_rule rule;
    line_cap cap;
    line_join join;
    bool stroke_first;  /* the stroke is painted under the fill */
    bool round_on_page; /* no transform makes its pen oval; its lengths are at the mean scale */
    bool by_box;        /* a paint is laid out on the outline's bounding box */
} drawing_style;

/* A clip shows the union of its parts, cut by the clip that it is `within`. */
typedef struct {
    matrix transform; /* to the page */
    uint32_t outline;
    uint32_t clip; /* cuts this part alone */
    fill_rule rule;
} drawing_clip_part;

/* It and its parts refer only to clips of a lower index. */
typedef struct {
    uint32_t first_part, part_count, within;
} drawing_clip;

/* What else an element does to its shapes as a whole. No shape may move into or out of it. */
typedef struct {
    matrix transform; /* from the element's units to the page */
    uint32_t element; /* the index of its first use's effect */
    uint32_t line;
    bool filters, masks, blends;
    bool by_box; /* these, its clip or its transform are laid out on its shapes' bounding box */
} drawing_effect;

/* A run of shapes that is clipped, masked, faded, blended or named together. Its parent has a lower
 * index. One that masks or blends has an effect too. */
typedef struct {
    double opacity;
    uint32_t parent, clip, mask, effect;
    /* Names. The label is a layer's or a sublayer's, the title what an editor calls any other. */
    uint32_t id, label, title;
    blend_mode blend;
    bool isolated; /* what blends within it does not see what lies under it */
    bool hidden;   /* by its own style, like all its shapes */
} drawing_group;

/* A top-level Inkscape layer. */
typedef struct {
    uint32_t name;
    bool hidden;
    bool is_pause; /* it has no shapes, and is written for what its name tells a plotter */
} drawing_layer;

typedef struct {
    matrix transform; /* from the outline's units to millimetres on the page */
    uint32_t outline, style, group, layer, id;
    bool hidden; /* not drawn, but edits reach it */
    bool selected;
    bool off_page; /* it is on another page of the file, and hidden for that */
} drawing_shape;

/* What was guessed or lost in setting a text, such as a font. It is told only by an output that
 * shows the text's outline. */
typedef struct {
    uint32_t outline;
    uint32_t message;   /* a name */
    uint32_t character; /* to be listed after the message, or 0 */
} text_fault;

struct batten_drawing {
    point size; /* of the page, which starts at (0, 0) */
    /* From the coordinates that plain SVG and tables are written in to the page: an even scale and
     * a shift. It is the identity unless the drawing came from a table or a bare path. */
    matrix frame;
    bool table_y_up; /* it came from a table whose y grows upwards, and goes back to one like it */
    ARRAY(drawing_shape) shapes;
    ARRAY(drawing_outline) outlines;
    ARRAY(drawing_style) styles;
    ARRAY(double) dashes;
    ARRAY(drawing_group) groups;
    ARRAY(drawing_effect) effects;
    ARRAY(drawing_clip) clips;
    ARRAY(drawing_clip_part) clip_parts;
    ARRAY(drawing_mask) masks;
    ARRAY(drawing_server) servers;
    ARRAY(gradient_stop) stops;
    ARRAY(drawing_motif) motifs;
    ARRAY(drawing_shape) motif_shapes;
    ARRAY(drawing_image) images;
    ARRAY(uint8_t) image_bytes;
    ARRAY(drawing_layer) layers;
    ARRAY(char) names;
    ARRAY(text_fault) text_faults;
    batten_text_mode text; /* as it was read */
    tally depths;          /* the z values of the table that it came from */
    size_t drawn_segments; /* summed over the shapes as they are added, for the limit */
    bool keeps_elements;   /* its style sheet would treat a group otherwise than a shape */
    bool has_blends;       /* some group has a blend mode */
    bool narrowed;         /* a selection has been made */
    bool page_chosen;      /* so that no selection has the shapes of other pages */
    /* What a reader keeps in order to write an edit back, or NULL. */
    void *document;
    void (*destroy_document)(void *document);
};

/* Returns NULL when memory runs out. */
batten_drawing *drawing_create(void);
/* Afterwards it is written as plain SVG. */
void drawing_drop_document(batten_drawing *drawing);

/* A black fill and no stroke, as in SVG; and a round-tipped stroke with no fill. */
drawing_style style_default(void);
drawing_style style_of_pen(batten_color color, double width);
/* A group that does nothing. */
drawing_group group_within(uint32_t parent);
/* A selected, visible shape outside any group or layer. */
drawing_shape shape_of(uint32_t outline, uint32_t style, matrix transform);

/* These return the new index, or NO_INDEX when memory runs out. */
uint32_t drawing_add_name(batten_drawing *drawing, const char *name);
/* Reuses a recent style that is equal. */
uint32_t drawing_add_style(batten_drawing *drawing, const drawing_style *style);
/* Gives the shape a new style, for which there is room, and notes that in its outline. */
void drawing_restyle(batten_drawing *drawing, drawing_shape *shape, const drawing_style *style);
/* Takes the path over, even on failure. The outline is freeform and has no source. */
uint32_t drawing_add_outline(batten_drawing *drawing, batten_path *path);

/* Checks the limits on coordinates, shapes and segments, and raises the outline's stretch. */
batten_status drawing_add_shape(batten_context *context, batten_drawing *drawing,
                                drawing_shape shape);
/* Makes a drawing of one black stroke for each path, whose units are `unit` mm, on a page that fits
 * them. The frame keeps their coordinates as they are. Takes the paths over, even on failure. */
batten_status drawing_of_paths(batten_context *context, batten_path *paths, size_t count,
                               double unit, batten_drawing **drawing);

/* NULL for NO_INDEX. */
static inline const char *drawing_name(const batten_drawing *drawing, uint32_t name)
{
    return name == NO_INDEX ? NULL : drawing->names.items + name;
}

static inline const batten_path *shape_path(const batten_drawing *drawing,
                                            const drawing_shape *shape)
{
    return &drawing->outlines.items[shape->outline].path;
}

/* Whether it is an image or lettering that is for pictures alone, and not for plots, tables and
 * measures. */
static inline bool outline_is_only_pictured(const batten_drawing *drawing, uint32_t outline)
{
    const drawing_outline *own = &drawing->outlines.items[outline];
    return own->lettering ? drawing->text == BATTEN_TEXT_DRAWN : own->stands_for == OMITTED_IMAGE;
}

/* The first of as many as the motif has. */
static inline const drawing_shape *motif_shapes(const batten_drawing *drawing, uint32_t motif)
{
    const drawing_motif *run = &drawing->motifs.items[motif];
    return run->shape_count ? &drawing->motif_shapes.items[run->first_shape] : NULL;
}

static inline const drawing_style *shape_style(const batten_drawing *drawing,
                                               const drawing_shape *shape)
{
    return &drawing->styles.items[shape->style];
}

/* As 0xRRGGBB. */
uint32_t color_code(batten_color color);

static inline bool color_equal(batten_color a, batten_color b)
{
    return a.red == b.red && a.green == b.green && a.blue == b.blue && a.alpha == b.alpha;
}

static inline bool style_has_fill(const drawing_style *style)
{
    return style->fill.alpha > 0;
}

static inline bool style_has_stroke(const drawing_style *style)
{
    return style->stroke.alpha > 0 && style->stroke_width > 0;
}

typedef enum { ROLE_FILL, ROLE_STROKE } paint_role;

static inline bool style_has_paint(const drawing_style *style, paint_role role)
{
    return role == ROLE_FILL ? style_has_fill(style) : style_has_stroke(style);
}

static inline batten_color style_color(const drawing_style *style, paint_role role)
{
    return role == ROLE_FILL ? style->fill : style->stroke;
}

/* Which is painted in this turn, 0 or 1. */
static inline paint_role style_role_in_turn(const drawing_style *style, size_t turn)
{
    return (turn == 0) == style->stroke_first ? ROLE_STROKE : ROLE_FILL;
}

/* NULL if that paint is a plain colour, or none. */
static inline const drawing_server *style_server(const batten_drawing *drawing,
                                                 const drawing_style *style, paint_role role)
{
    const uint32_t index = role == ROLE_FILL ? style->fill_server : style->stroke_server;
    return index != NO_INDEX && style_has_paint(style, role) ? &drawing->servers.items[index]
                                                             : NULL;
}

/* A pattern may have gaps, whatever colour stands for it. */
static inline bool style_is_opaque(const batten_drawing *drawing, const drawing_style *style,
                                   paint_role role)
{
    const drawing_server *server = style_server(drawing, style, role);
    return style_color(style, role).alpha >= 1 && !(server && server->kind == SERVER_PATTERN);
}

bool style_paints_equal(const drawing_style *a, paint_role in_a, const drawing_style *b,
                        paint_role in_b);
/* Gives `style` the paint that `from` has in another role, or in the same. */
void style_take_paint(drawing_style *style, paint_role role, const drawing_style *from,
                      paint_role from_role);
bool style_equal(const drawing_style *a, const drawing_style *b);
/* Whether fill and stroke look like one piece of ink: the same opaque paint. */
bool style_is_one_paint(const drawing_style *style);

/* How far the ink can lie from the path. A square cap's corner is under 1.5 half widths out. */
static inline double style_reach(const drawing_style *style)
{
    const double miter = style->join == JOIN_MITER ? style->miter_limit : 1;
    const double spike = greater(miter, style->cap == CAP_SQUARE ? 1.5 : 1);
    return style_has_stroke(style) ? spike * style->stroke_width / 2 : 0;
}

/* From a shape's or a clip part's units to the frame's; exactly the identity where they agree. */
matrix drawing_to_frame(const batten_drawing *drawing, matrix to_page);
/* The nearest group from this one up that does more than name its shapes, or NO_INDEX. */
uint32_t drawing_acting_group(const batten_drawing *drawing, uint32_t index);
/* The nearest group from this one up that filters or blends, or NO_INDEX. */
uint32_t drawing_filter_group(const batten_drawing *drawing, uint32_t index);
/* How far a writer may move the outline's points, in millimetres. */
double drawing_rounding(const batten_drawing *drawing, const drawing_outline *outline);
/* Whether a paint or an effect is laid out on a box that a new path would change. */
bool shape_depends_on_box(const batten_drawing *drawing, const drawing_shape *shape);
/* Of the visible shapes' geometry on the page, without stroke widths or clips. */
box drawing_bounds(const batten_drawing *drawing);

/* Counts each element once that a visible shape depends on. Returns false when memory runs out. */
bool drawing_count_omitted(const batten_drawing *drawing, bool selected_only,
                           tally counts[OMITTED_KINDS]);
/* A picture is also plain SVG. */
typedef enum { OUTPUT_PICTURE, OUTPUT_POSTSCRIPT, OUTPUT_PLOT, OUTPUT_TABLE } output_kind;
/* Every output other than the edited document calls this, to name what it cannot carry. */
batten_status drawing_warn_omitted(batten_context *context, const batten_drawing *drawing,
                                   bool selected_only, output_kind output);
/* Tells the faults of the texts whose outlines are marked in `shown`. */
batten_status drawing_warn_of_text(batten_context *context, const batten_drawing *drawing,
                                   const bool *shown);
/* The same for a list of faults, which it sorts. It cannot fail. */
void text_faults_warn(batten_context *context, const batten_drawing *drawing, text_fault *faults,
                      size_t count);

#endif
