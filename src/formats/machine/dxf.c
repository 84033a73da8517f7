/* Writes DXF of release 12, the one that every cutter's software reads: millimetres with y up, a
 * layer a pen, and a circle or a polyline a stroke, with arcs as bulges. */
#include "formats/machine/dxf_layers.h"
#include "formats/machine/machine.h"

/* A bulge's error moves an arc by half its chord times as much, which is below any tolerance. */
enum { BULGE_DECIMALS = 12 };

/* A conversion has no tolerance of its own. This is a tenth of a fine laser's kerf, in mm. */
static const double CONVERSION_TOLERANCE = 0.01;

typedef struct {
    const stroke *strokes;
    const char *layer;
    int decimals;
    double slack; /* by which arcs may differ and be one circle */
} dxf_turn;

static void add_entity(buffer *out, const char *kind, const char *layer)
{
    buffer_add_text(out, "0\n");
    buffer_add_text(out, kind);
    buffer_add_text(out, "\n8\n");
    buffer_add_text(out, layer);
    buffer_add_char(out, '\n');
}

static void add_point(buffer *out, point p, int decimals)
{
    buffer_add_text(out, "10\n");
    buffer_add_fixed(out, p.x, decimals);
    buffer_add_text(out, "\n20\n");
    buffer_add_fixed(out, p.y, decimals);
    buffer_add_text(out, "\n30\n0\n");
}

static point rounded(point p, int decimals)
{
    const double scale = pow(10, decimals);
    return (point){rint(p.x * scale) / scale, rint(p.y * scale) / scale};
}

/* The first move from `first` on whose ends differ as they are written, or the count of moves. */
static size_t next_move(stroke s, size_t first, int decimals)
{
    const point *points = stroke_points(s), from = rounded(points[first], decimals);
    while (first + 1 < s.count && point_equal(from, rounded(points[first + 1], decimals)))
        first++;
    return first;
}

/* Whether the stroke goes once round one circle. */
static bool find_circle(stroke s, double slack, point *centre, double *radius)
{
    if (!stroke_is_loop(s) || stroke_move(s, 0).bulge == 0)
        return false;
    const box bounds = stroke_bounds(s);
    *centre = point_lerp(bounds.min, bounds.max, 0.5);
    *radius = (box_size(bounds).x + box_size(bounds).y) / 4;
    double sweep = 0;
    for (size_t i = 0; i + 1 < s.count; i++) {
        const arc move = stroke_move(s, i);
        sweep += 4 * atan(move.bulge);
        for (int quarter = 0; quarter < 4; quarter++)
            if (!(fabs(point_distance(arc_point(move, quarter / 4.0), *centre) - *radius) <= slack))
                return false;
    }
    return fabs(fabs(sweep) - 2 * PI) < 1;
}

static void add_stroke(const void *state, size_t index, buffer *out)
{
    const dxf_turn *turn = state;
    const stroke s = turn->strokes[index];
    const size_t moves = s.count - 1;
    const point end = rounded(stroke_points(s)[moves], turn->decimals);
    size_t move = next_move(s, 0, turn->decimals);
    if (move == moves) {
        add_entity(out, "POINT", turn->layer);
        add_point(out, end, turn->decimals);
        return;
    }
    point centre;
    double radius = 0;
    if (find_circle(s, turn->slack, &centre, &radius)) {
        add_entity(out, "CIRCLE", turn->layer);
        add_point(out, centre, turn->decimals);
        buffer_add_text(out, "40\n");
        buffer_add_fixed(out, radius, turn->decimals);
        buffer_add_char(out, '\n');
        return;
    }
    add_entity(out, "POLYLINE", turn->layer);
    buffer_add_text(out, "66\n1\n10\n0\n20\n0\n30\n0\n");
    buffer_add_text(out, stroke_is_loop(s) ? "70\n1\n" : "70\n0\n");
    for (; move < moves; move = next_move(s, move + 1, turn->decimals)) {
        add_entity(out, "VERTEX", turn->layer);
        add_point(out, rounded(stroke_points(s)[move], turn->decimals), turn->decimals);
        if (stroke_move(s, move).bulge != 0) {
            buffer_add_text(out, "42\n");
            buffer_add_fixed(out, stroke_move(s, move).bulge, BULGE_DECIMALS);
            buffer_add_char(out, '\n');
        }
    }
    if (!stroke_is_loop(s)) {
        add_entity(out, "VERTEX", turn->layer);
        add_point(out, end, turn->decimals);
    }
    add_entity(out, "SEQEND", turn->layer);
}

/* Release 12 has no unit, but readers take that of later releases from its header too. */
static void add_header(buffer *out, const batten_job *job, size_t pen, int decimals)
{
    box bounds = box_empty();
    for (const job_turn *turn = NULL; job_next_turn(job, pen, &turn);)
        for (size_t i = 0; i < turn->stroke_count; i++)
            bounds = box_union(bounds, stroke_bounds(job->strokes.items[turn->first_stroke + i]));
    buffer_add_text(out, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n"
                         "9\n$INSUNITS\n70\n4\n9\n$MEASUREMENT\n70\n1\n");
    if (!box_is_empty(bounds)) {
        buffer_add_text(out, "9\n$EXTMIN\n");
        add_point(out, bounds.min, decimals);
        buffer_add_text(out, "9\n$EXTMAX\n");
        add_point(out, bounds.max, decimals);
    }
    buffer_add_text(out, "0\nENDSEC\n");
}

static void add_tables(buffer *out, const batten_job *job, size_t pen, const dxf_layer *layers)
{
    buffer_add_format(out,
                      "0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n"
                      "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0\n"
                      "0\nENDTAB\n0\nTABLE\n2\nLAYER\n70\n%zu\n",
                      pen ? 1 : size_min(job->pens.count, INT16_MAX));
    for (size_t i = 0; i < job->pens.count; i++)
        if (pen == 0 || pen == i + 1)
            buffer_add_format(out, "0\nLAYER\n2\n%s\n70\n0\n62\n%d\n6\nCONTINUOUS\n",
                              layers[i].name, layers[i].color);
    buffer_add_text(out, "0\nENDTAB\n0\nENDSEC\n");
}

void dxf_write(batten_context *context, const batten_job *job, size_t pen, buffer *out)
{
    dxf_layer *layers = dxf_layers_of(job);
    /* Moving its ends moves an arc by up to the square root of 2 times as much. */
    const int decimals = number_decimals_for(job->budget.rounding / 2);
    out->failed |= !layers;
    if (!layers)
        return;
    if (pen == 0)
        dxf_warn_of_shared_colors(context, job, layers);
    add_header(out, job, pen, decimals);
    add_tables(out, job, pen, layers);
    buffer_add_text(out, "0\nSECTION\n2\nENTITIES\n");
    for (const job_turn *turn = NULL; job_next_turn(job, pen, &turn);)
        buffer_add_items(context, out, turn->stroke_count, add_stroke,
                         &(dxf_turn){job->strokes.items + turn->first_stroke,
                                     layers[turn->pen - 1].name, decimals, job->budget.rounding});
    buffer_add_text(out, "0\nENDSEC\n0\nEOF\n");
    free(layers);
}

/* The pens of one layer have its name, and mostly follow each other. */
static void note_split_layer(batten_context *context, const batten_job *job)
{
    for (size_t i = 1; i < job->pens.count; i++) {
        if (strcmp(job->pens.items[i - 1].name, job->pens.items[i].name) == 0) {
            context_note(
                context,
                "each colour of the layer \"%.60s\" has a DXF layer of its own; plot --pens "
                "layer makes them one",
                job->pens.items[i].name);
            return;
        }
    }
}

batten_status dxf_write_drawing(batten_context *context, const batten_drawing *drawing,
                                batten_format format, const batten_write_options *options,
                                buffer *out)
{
    (void)format;
    (void)options;
    batten_plot_options plot = batten_plot_defaults();
    plot.tolerance = CONVERSION_TOLERANCE;
    plot.arcs = plot.keep_background = true;
    plot.sort = plot.reverse = false;
    plot.join = 0;
    plot.pens = BATTEN_PENS_LAYER_AND_COLOR;
    plot.origin = drawing->table_y_up ? BATTEN_ORIGIN_FILE : BATTEN_ORIGIN_DEVICE;
    /* All shapes are written, whatever the selection. */
    batten_drawing whole = *drawing;
    whole.shapes.items =
        memory_copy(drawing->shapes.items, drawing->shapes.count, sizeof *whole.shapes.items);
    if (!whole.shapes.items)
        return context_no_memory(context);
    batten_drawing_select_all(&whole);
    /* The notes name options of a plot. */
    const message_sink notes = context->notes;
    batten_job *job = NULL;
    context->notes = (message_sink){0};
    const batten_status status = batten_job_create(context, &whole, &plot, &job);
    context->notes = notes;
    if (status == BATTEN_OK) {
        note_split_layer(context, job);
        dxf_write(context, job, 0, out);
    }
    batten_job_destroy(job);
    free(whole.shapes.items);
    return status;
}
