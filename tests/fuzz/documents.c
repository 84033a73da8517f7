/* The whole way from SVG to each operation and writer. A hash of the input picks them. */
#include "jobs.h"
#include "svg_mutator.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void write_out(batten_context *context, const batten_drawing *drawing, uint64_t dice)
{
    static const batten_format FORMATS[] = {BATTEN_FORMAT_SVG, BATTEN_FORMAT_SVG, BATTEN_FORMAT_PNG,
                                            BATTEN_FORMAT_PDF, BATTEN_FORMAT_EPS, BATTEN_FORMAT_CSV,
                                            BATTEN_FORMAT_DXF};
    const batten_format format = FORMATS[pick(&dice, sizeof FORMATS / sizeof *FORMATS)];
    batten_write_options options = batten_write_defaults();
    options.plain = pick(&dice, 2);
    options.nodes = options.comb = pick(&dice, 2);
    options.width = 32;
    batten_bytes bytes = {0};
    const batten_status status = batten_drawing_write(context, drawing, format, &options, &bytes);
    if (format == BATTEN_FORMAT_EPS || format == BATTEN_FORMAT_CSV || format == BATTEN_FORMAT_DXF)
        check_numbers(status, &bytes);
    if (status == BATTEN_OK && format == BATTEN_FORMAT_SVG) {
        /* What batten wrote, it reads, unless rounding has tipped it past a limit. */
        batten_drawing *again = NULL;
        if (batten_drawing_read(context, bytes.data, bytes.size, NULL, &again) ==
            BATTEN_ERROR_INPUT)
            abort();
        batten_drawing_destroy(again);
    }
    batten_bytes_fini(&bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || data[0] != '<')
        return 0; /* PostScript would start child processes */
    const uint64_t dice = hash_of(data, size);
    batten_context *context = batten_context_create();
    batten_drawing *drawing = NULL;
    batten_context_set_jobs(context, 1);
    batten_read_options options = batten_read_defaults();
    options.text = (batten_text_mode)(dice % (BATTEN_TEXT_SKIP + 1));
    if (batten_drawing_read(context, data, size, &options, &drawing) == BATTEN_OK) {
        operate(context, drawing, (job_kind)((dice >> 56) % JOB_KINDS), dice >> 8);
        write_out(context, drawing, dice >> 40);
    }
    batten_drawing_destroy(drawing);
    batten_context_destroy(context);
    return 0;
}
