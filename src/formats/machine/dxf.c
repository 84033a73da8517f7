/* Writes DXF of release 12, the one that every cutter's software reads: millimetres with y up, a
 * layer a pen, and a polyline a stroke, with arcs as bulges. */
#include <stdio.h>

#include "base/ascii.h"
#include "base/hash_map.h"
#include "formats/machine/machine.h"

/* Release 12 takes 31 characters, and the rest is room for a number that tells names apart. */
enum { NAME_SIZE = 32, LONGEST_STEM = 22 };
/* A bulge's error moves an arc by half its chord times as much, which is below any tolerance. */
enum { BULGE_DECIMALS = 12 };

/* A conversion has no tolerance of its own. This is a tenth of a fine laser's kerf, in mm. */
static const double CONVERSION_TOLERANCE = 0.01;

typedef struct {
    char text[NAME_SIZE];
    char folded[NAME_SIZE]; /* layers are told apart whatever their case */
} dxf_layer;

static void name_layer(dxf_layer *layer, const char *name, size_t suffix)
{
    size_t length = 0;
    for (name += *name == '#'; *name && length < LONGEST_STEM; name++) {
        const bool is_allowed = is_letter(*name) || is_digit(*name) || *name == '-';
        if (is_allowed || length == 0 || layer->text[length - 1] != '_')
            layer->text[length++] = (char)(is_allowed ? *name : '_');
    }
    layer->text[length] = '\0';
    /* No stem has a "$", so this is unlike any other. */
    if (suffix || length == 0)
        snprintf(layer->text + length, NAME_SIZE - length, "$%u", (unsigned)(suffix % 100000000));
    for (size_t i = 0; i < NAME_SIZE; i++)
        layer->folded[i] = ascii_upper(layer->text[i]);
}

/* One for each pen; NULL without memory. */
static dxf_layer *name_layers(const batten_job *job)
{
    dxf_layer *layers = memory_zeroed(job->pens.count, sizeof *layers);
    hash_map names = {0};
    for (uint32_t i = 0; layers && i < job->pens.count; i++) {
        const job_pen *pen = &job->pens.items[i];
        name_layer(&layers[i], pen->name, 0);
        const uint32_t first =
            hash_map_add(&names, hash_key_of(0, layers[i].folded, strlen(layers[i].folded)), i);
        if (first == NO_INDEX) {
            free(layers);
            layers = NULL;
        } else if (first != i) {
            name_layer(&layers[i], pen->name, pen->number);
        }
    }
    hash_map_fini(&names);
    return layers;
}

/* The nearest of the standard colours, of which 7 is black on white and white on black. */
static int color_index(batten_color color)
{
    static const double STANDARD[][3] = {{1, 0, 0}, {1, 1, 0},       {0, 1, 0},
                                         {0, 1, 1}, {0, 0, 1},       {1, 0, 1},
                                         {0, 0, 0}, {0.5, 0.5, 0.5}, {0.75, 0.75, 0.75}};
    const double most = greater(greater(color.red, color.green), color.blue);
    const double least = lesser(lesser(color.red, color.green), color.blue);
    /* A dark green is told by its hue, and would otherwise be grey. */
    const double gain = least < most / 2 && most > 0.25 ? 1 / most : 1;
    int best = 0;
    double nearest = INFINITY;
    for (int i = 0; i < (int)COUNT_OF(STANDARD); i++) {
        const double distance =
            hypot(hypot(gain * color.red - STANDARD[i][0], gain * color.green - STANDARD[i][1]),
                  gain * color.blue - STANDARD[i][2]);
        best = distance < nearest ? i : best;
        nearest = lesser(distance, nearest);
    }
    return best + 1;
}

typedef struct {
    const stroke *strokes;
    const char *layer;
    int decimals;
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

static void add_stroke(const void *state, size_t index, buffer *out)
{
    const dxf_turn *turn = state;
    const stroke s = turn->strokes[index];
    if (s.count == 1) {
        add_entity(out, "POINT", turn->layer);
        add_point(out, stroke_end(s, false), turn->decimals);
        return;
    }
    add_entity(out, "POLYLINE", turn->layer);
    buffer_add_text(out, "66\n1\n10\n0\n20\n0\n30\n0\n");
    buffer_add_text(out, stroke_is_loop(s) ? "70\n1\n" : "70\n0\n");
    for (size_t i = 0; i + stroke_is_loop(s) < s.count; i++) {
        add_entity(out, "VERTEX", turn->layer);
        add_point(out, stroke_points(s)[i], turn->decimals);
        if (i + 1 < s.count && stroke_move(s, i).bulge != 0) {
            buffer_add_text(out, "42\n");
            buffer_add_fixed(out, stroke_move(s, i).bulge, BULGE_DECIMALS);
            buffer_add_char(out, '\n');
        }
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
                              layers[i].text, color_index(job->pens.items[i].color));
    buffer_add_text(out, "0\nENDTAB\n0\nENDSEC\n");
}

void dxf_write(batten_context *context, const batten_job *job, size_t pen, buffer *out)
{
    dxf_layer *layers = name_layers(job);
    /* Moving its ends moves an arc by up to the square root of 2 times as much. */
    const int decimals = number_decimals_for(job->budget.rounding / 2);
    out->failed |= !layers;
    if (!layers)
        return;
    add_header(out, job, pen, decimals);
    add_tables(out, job, pen, layers);
    buffer_add_text(out, "0\nSECTION\n2\nENTITIES\n");
    for (const job_turn *turn = NULL; job_next_turn(job, pen, &turn);)
        buffer_add_items(context, out, turn->stroke_count, add_stroke,
                         &(dxf_turn){job->strokes.items + turn->first_stroke,
                                     layers[turn->pen - 1].text, decimals});
    buffer_add_text(out, "0\nENDSEC\n0\nEOF\n");
    free(layers);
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
    if (status == BATTEN_OK)
        dxf_write(context, job, 0, out);
    batten_job_destroy(job);
    free(whole.shapes.items);
    return status;
}
