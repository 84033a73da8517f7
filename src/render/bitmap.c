/* Decodes PNG with libpng and JPEG with libjpeg, neither of which is left to print or exit. */
#include "render/bitmap.h"

#include <errno.h>
#include <png.h>
#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include "base/limit.h"

typedef struct {
    struct jpeg_decompress_struct state;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
} jpeg_reading;

static void give_up(j_common_ptr state)
{
    longjmp(((jpeg_reading *)state->client_data)->escape, 1);
}

static void keep_quiet(j_common_ptr state)
{
    (void)state;
}

/* Each scan goes over the whole image, and takes only a few bytes to ask for. */
static void count_scans(j_common_ptr state)
{
    if (((jpeg_reading *)state->client_data)->state.input_scan_number > LIMIT_JPEG_SCANS)
        give_up(state);
}

/* From the end of the row, so that it can be done in place. Adobe stores inks inverted. */
static void widen_row(uint8_t *row, size_t width, size_t channels, bool inverted)
{
    for (size_t x = width; x-- > 0;) {
        uint8_t from[PIXEL_BYTES] = {0}, *to = row + PIXEL_BYTES * x;
        memcpy(from, row + channels * x, channels);
        for (size_t i = 0; channels == 4 && !inverted && i < channels; i++)
            from[i] = (uint8_t)~from[i];
        for (size_t i = 0; i < 3; i++)
            to[i] = (uint8_t)(channels == 4 ? from[i] * from[3] / 255 : from[i % channels]);
        to[3] = 255;
    }
}

static bool read_jpeg_rows(jpeg_reading *reading, const uint8_t *file, size_t size, bitmap *image)
{
    struct jpeg_decompress_struct *state = &reading->state;
    if (setjmp(reading->escape))
        return false;
    jpeg_create_decompress(state);
    state->progress = &reading->progress;
    jpeg_mem_src(state, file, size);
    jpeg_read_header(state, TRUE);
    if (state->image_width != image->width || state->image_height != image->height ||
        state->out_color_space == JCS_UNKNOWN)
        return false;
    jpeg_start_decompress(state);
    const size_t channels = (size_t)state->output_components;
    for (size_t y = 0; y < image->height; y++) {
        uint8_t *row = image->pixels + PIXEL_BYTES * image->width * y;
        if (jpeg_read_scanlines(state, &row, 1) != 1)
            return false;
        widen_row(row, image->width, channels, state->saw_Adobe_marker);
    }
    const bool usual =
        state->jpeg_color_space == JCS_GRAYSCALE || state->jpeg_color_space == JCS_YCbCr;
    if (usual && !state->arith_code && reading->errors.num_warnings == 0)
        image->jpeg_channels = channels;
    return true;
}

/* These return whether there are pixels, and set `flawed` if some of them are guesses. */
static bool read_jpeg(const uint8_t *file, size_t size, bitmap *image, bool *flawed)
{
    jpeg_reading reading = {.progress.progress_monitor = count_scans};
    reading.state.err = jpeg_std_error(&reading.errors);
    reading.state.client_data = &reading;
    reading.errors.error_exit = give_up;
    reading.errors.output_message = keep_quiet;
    const bool read = read_jpeg_rows(&reading, file, size, image);
    *flawed = reading.errors.num_warnings > 0;
    jpeg_destroy_decompress(&reading.state);
    return read;
}

static bool read_png(const uint8_t *file, size_t size, bitmap *image)
{
    png_image png = {.version = PNG_IMAGE_VERSION};
    bool read = png_image_begin_read_from_memory(&png, file, size) && png.width == image->width &&
                png.height == image->height;
    png.format = PNG_FORMAT_RGBA;
    png.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    read = read && png_image_finish_read(&png, NULL, image->pixels, 0, NULL);
    png_image_free(&png);
    for (size_t i = 0; read && i < image->width * image->height; i++)
        image->has_alpha |= image->pixels[PIXEL_BYTES * i + 3] != 255;
    return read;
}

static batten_status check_sizes(batten_context *context, const batten_drawing *drawing,
                                 const bool *wanted)
{
    double pixels = 0;
    batten_status status = BATTEN_OK;
    for (size_t i = 0; i < drawing->images.count && status == BATTEN_OK; i++) {
        const drawing_image *image = &drawing->images.items[i];
        if (!wanted[i])
            continue;
        pixels += (double)image->width * image->height;
        status = limit_check(context, greater(image->width, image->height),
                             (count_limit){LIMIT_PICTURE_SIDE, "pixels a side"}, image->line,
                             "an image is", "scale it down");
        if (status == BATTEN_OK)
            status = limit_check(context, pixels, (count_limit){LIMIT_IMAGE_PIXELS, "pixels"},
                                 image->line, "the images together are", "scale them down");
    }
    return status;
}

batten_status bitmaps_decode(batten_context *context, const batten_drawing *drawing,
                             const bool *wanted, bitmap_set *bitmaps)
{
    const batten_status status = check_sizes(context, drawing, wanted);
    if (status != BATTEN_OK)
        return status;
    bitmaps->items = memory_zeroed(drawing->images.count, sizeof *bitmaps->items);
    if (!bitmaps->items)
        return context_no_memory(context);
    bitmaps->count = drawing->images.count;
    tally damaged = {0};
    for (size_t i = 0; i < bitmaps->count; i++) {
        const drawing_image *source = &drawing->images.items[i];
        const uint8_t *file = drawing->image_bytes.items + source->start;
        bitmap *image = &bitmaps->items[i];
        if (!wanted[i])
            continue;
        *image = (bitmap){memory_zeroed((size_t)source->width * source->height, PIXEL_BYTES),
                          .width = source->width, .height = source->height};
        if (!image->pixels)
            return context_no_memory(context);
        /* libpng has no code that tells a lack of memory from damage. */
        errno = 0;
        bool flawed = false;
        const bool read = source->format == IMAGE_PNG
                              ? read_png(file, source->size, image)
                              : read_jpeg(file, source->size, image, &flawed);
        if (!read && errno == ENOMEM)
            return context_no_memory(context);
        if (!read || flawed)
            tally_add(&damaged, source->line);
        if (!read) {
            free(image->pixels);
            image->pixels = NULL;
        }
    }
    if (damaged.count)
        context_warn(context, damaged.first_line, "%zu damaged image%s left out, wholly or in part",
                     damaged.count, plural(damaged.count));
    return BATTEN_OK;
}

void bitmaps_fini(bitmap_set *bitmaps)
{
    for (size_t i = 0; i < bitmaps->count; i++)
        free(bitmaps->items[i].pixels);
    free(bitmaps->items);
}
