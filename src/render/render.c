/* Sizes a picture, paints it and encodes it. */
#include "render/render.h"

#include "base/limit.h"
#include "base/parallel.h"
#include "render/overlay.h"
#include "render/pdf_page_writer.h"
#include "render/raster.h"

/* A side that is past a whole number of pixels by less than this gets no further one. */
static const double PIXEL_ROUNDING = 1e-3;
/* A node's radius follows the picture's longer side, but in a PNG it stays large enough to tell a
 * square from a disc, and small enough not to hide the curve. */
static const double NODE_RADII_A_SIDE = 500, LEAST_NODE_PIXELS = 2.2, MOST_NODE_PIXELS = 3.5;

/* A PNG is painted in bands, whose number must not depend on the threads. */
enum { MOST_BANDS = 8, LEAST_BAND_ROWS = 128, DEFAULT_SIDE = 1600 };

typedef struct {
    const batten_write_options *options;
    scene under, over;
    box page;   /* what is shown of the drawing, in millimetres */
    point size; /* on the device */
    overlay marks;
    cairo_surface_t *image;
    size_t band_rows;
    cairo_status_t band_status[MOST_BANDS];
    double band_work[MOST_BANDS]; /* what each has left */
} picture;

static void paint_mark(void *state, const batten_path *mark, batten_color color, double width)
{
    const canvas *on = state;
    canvas_add_path(on, mark, matrix_identity());
    canvas_set_color(on, color);
    cairo_set_line_width(on->cairo, width);
    (width > 0 ? cairo_stroke : cairo_fill)(on->cairo);
}

static cairo_status_t paint(const picture *whole, cairo_surface_t *surface, box view,
                            double *work_left)
{
    canvas on = {cairo_create(surface), view, true, NULL};
    if (whole->options->background.alpha > 0) {
        canvas_set_color(&on, whole->options->background);
        cairo_paint(on.cairo);
    }
    cairo_status_t status =
        whole->under.drawing ? raster_paint(&whole->under, &on, work_left) : CAIRO_STATUS_SUCCESS;
    if (status == CAIRO_STATUS_SUCCESS)
        status = raster_paint(&whole->over, &on, work_left);
    if (!overlay_paint(&whole->marks, view, paint_mark, &on))
        status = CAIRO_STATUS_NO_MEMORY;
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_status(on.cairo);
    cairo_destroy(on.cairo);
    return status;
}

static void paint_band(void *state, size_t band, size_t worker)
{
    (void)worker;
    picture *whole = state;
    const size_t top = band * whole->band_rows;
    const size_t rows = size_min(whole->band_rows, (size_t)whole->size.y - top);
    const int stride = cairo_image_surface_get_stride(whole->image);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        cairo_image_surface_get_data(whole->image) + top * (size_t)stride,
        cairo_image_surface_get_format(whole->image), (int)whole->size.x, (int)rows, stride);
    cairo_surface_set_device_offset(surface, 0, -(double)top);
    const box view = {{0, (double)top}, {whole->size.x, (double)(top + rows)}};
    whole->band_status[band] = paint(whole, surface, view, &whole->band_work[band]);
    cairo_surface_destroy(surface);
}

static cairo_status_t take_bytes(void *out, const unsigned char *data, unsigned size)
{
    buffer_add(out, data, size);
    return CAIRO_STATUS_SUCCESS; /* the buffer keeps its own error */
}

/* Each band has its own share of the work, so that no thread's pace decides where it runs out. */
static batten_status paint_bands(batten_context *context, picture *whole)
{
    const size_t rows = (size_t)whole->size.y;
    whole->band_rows = size_max(LEAST_BAND_ROWS, (rows - 1) / MOST_BANDS + 1);
    const size_t bands = (rows - 1) / whole->band_rows + 1;
    const double allowed = raster_allowance(whole->size);
    for (size_t i = 0; i < bands; i++)
        whole->band_work[i] = allowed / (double)bands;
    raster_prepare(&whole->under);
    raster_prepare(&whole->over);
    batten_status status = parallel_try(context, "painting", bands, paint_band, whole);
    for (size_t i = 0; i < bands && status == BATTEN_OK; i++)
        status = whole->band_work[i] >= 0
                     ? canvas_error(context, whole->band_status[i], BATTEN_ERROR_INPUT)
                     : raster_refuse(context, allowed);
    return status;
}

static batten_status write_png(batten_context *context, picture *whole, buffer *out)
{
    whole->image = cairo_image_surface_create(
        whole->options->background.alpha >= 1 ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32,
        (int)whole->size.x, (int)whole->size.y);
    batten_status status =
        canvas_error(context, cairo_surface_status(whole->image), BATTEN_ERROR_INPUT);
    if (status == BATTEN_OK)
        status = paint_bands(context, whole);
    if (status == BATTEN_OK) {
        cairo_surface_mark_dirty(whole->image);
        status =
            canvas_error(context, cairo_surface_write_to_png_stream(whole->image, take_bytes, out),
                         BATTEN_ERROR_INPUT);
    }
    cairo_surface_destroy(whole->image);
    return status;
}

static batten_status write_pdf(batten_context *context, const picture *whole, buffer *out)
{
    const pdf_sheet sheet = {box_size(whole->page),
                             whole->over.to_device.a,
                             whole->options->background,
                             {&whole->under, &whole->over},
                             &whole->marks};
    return pdf_write_sheet(context, &sheet, out);
}

/* Device units a millimetre. A PDF has no pixels, so it is given as many as are safe. */
static double device_scale(point page, batten_format format, const batten_write_options *options)
{
    if (format == BATTEN_FORMAT_PDF)
        return CANVAS_LIMIT / 2 / greater(page.x, page.y);
    if (options->width)
        return (double)options->width / page.x;
    return options->resolution > 0 ? options->resolution / MM_PER_INCH
                                   : DEFAULT_SIDE / greater(page.x, page.y);
}

static batten_status check_size(batten_context *context, point page, point size,
                                batten_format format)
{
    if (format == BATTEN_FORMAT_PDF &&
        !(greater(page.x, page.y) * PT_PER_INCH / MM_PER_INCH <= LIMIT_PDF_POINTS))
        return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, 0,
                            "the page is past the limit of %d points a side for a PDF",
                            LIMIT_PDF_POINTS);
    if (format == BATTEN_FORMAT_PNG &&
        !(greater(size.x, size.y) <= LIMIT_PICTURE_SIDE && size.x * size.y <= LIMIT_PICTURE_PIXELS))
        return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, 0,
                            "a picture of %s x %s pixels is past the limit of %d a side and %d in "
                            "all; ask for a smaller one",
                            number_text(size.x).text, number_text(size.y).text, LIMIT_PICTURE_SIDE,
                            LIMIT_PICTURE_PIXELS);
    return BATTEN_OK;
}

static batten_status check_options(batten_context *context, point page,
                                   const batten_write_options *options)
{
    const batten_color color = options->background;
    if (!(options->resolution >= 0) ||
        !isfinite(color.red + color.green + color.blue + color.alpha))
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "the resolution must not be negative, and the background be finite");
    if (!(page.x > 0 && page.y > 0))
        return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, 0,
                            "the page has no area, so there is nothing to draw on");
    return limit_check_range(context, "construction's t", options->construction_t, 0, 1);
}

/* A table's page is fitted around its points, so two tables line up by their frames. */
static matrix underlay_transform(const batten_drawing *under, const batten_drawing *over)
{
    if (matrix_equal(under->frame, matrix_identity()) ||
        matrix_equal(over->frame, matrix_identity()))
        return matrix_identity();
    return matrix_translation(over->frame.e - under->frame.e, over->frame.f - under->frame.f);
}

static batten_status compose(batten_context *context, const batten_drawing *drawing,
                             batten_format format, picture *whole)
{
    const batten_write_options *options = whole->options;
    whole->page =
        options->construction ? overlay_construction_page(drawing) : (box){{0, 0}, drawing->size};
    const double scale = device_scale(box_size(whole->page), format, options);
    const point corner = point_scale(whole->page.min, scale);
    whole->size = point_scale(box_size(whole->page), scale);
    double node_size = greater(whole->size.x, whole->size.y) / NODE_RADII_A_SIDE;
    if (format == BATTEN_FORMAT_PNG) {
        whole->size = (point){greater(ceil(whole->size.x - PIXEL_ROUNDING), 1),
                              greater(ceil(whole->size.y - PIXEL_ROUNDING), 1)};
        node_size = clamp(node_size, LEAST_NODE_PIXELS, MOST_NODE_PIXELS);
    }
    batten_status status = check_size(context, box_size(whole->page), whole->size, format);
    whole->over = (scene){drawing, {scale, 0, 0, scale, 0 - corner.x, 0 - corner.y}, .halo = 0};
    if (status == BATTEN_OK)
        status = scene_prepare(context, &whole->over, format == BATTEN_FORMAT_PNG);
    if (status == BATTEN_OK && options->compare) {
        const matrix shift = underlay_transform(options->compare, drawing);
        whole->under = (scene){options->compare, matrix_multiply(whole->over.to_device, shift),
                               .halo = node_size / 2};
        status = scene_prepare(context, &whole->under, format == BATTEN_FORMAT_PNG);
    }
    if (status == BATTEN_OK)
        whole->marks = overlay_of(&whole->over, options, node_size);
    return status;
}

batten_status render_drawing(batten_context *context, const batten_drawing *drawing,
                             batten_format format, const batten_write_options *options, buffer *out)
{
    picture whole = {.options = options};
    batten_status status = check_options(context, drawing->size, options);
    if (status == BATTEN_OK)
        status = compose(context, drawing, format, &whole);
    if (status == BATTEN_OK)
        status = format == BATTEN_FORMAT_PNG ? write_png(context, &whole, out)
                                             : write_pdf(context, &whole, out);
    scene_fini(&whole.over);
    scene_fini(&whole.under);
    return status;
}
