/* batten preview */
#include "cli/messages.h"
#include "cli/shared_options.h"

static const option OPTIONS[] = {
    {"compare", "FILE", "draw this file in grey underneath", .kind = OPTION_FILE}, {0}};

static int read_underlay(invocation *run, workpiece *work)
{
    const char *file = argument_text(run->args, "compare", NULL);
    if (!file)
        return EXIT_DONE;
    const batten_read_options options = command_read_options(run);
    run->messages->file = file;
    const batten_status status = batten_drawing_load(run->context, file, &options, &work->underlay);
    run->messages->file = run->input;
    return command_check_file(run, file, status);
}

static int draw(invocation *run, workpiece *work, batten_bytes *picture)
{
    batten_write_options options = command_write_options(run);
    options.compare = work->underlay;
    return command_check(
        run, batten_drawing_write(run->context, work->drawing, run->format, &options, picture));
}

static void summarise(invocation *run, const workpiece *work)
{
    const batten_point page = batten_drawing_page(work->drawing);
    command_summary(run, "a page of %.5g x %.5g mm, in %s", page.x, page.y,
                    counted(work->bytes, "byte").text);
}

const command PREVIEW_COMMAND = {
    .name = "preview",
    .summary = "draw to PNG or PDF",
    .description = "Draws the geometry as batten understands it, to a PNG or to a vector PDF at "
                   "true size. Filters are not drawn.",
    .examples = (const example[]){{"batten preview logo.svg -o logo.png", "A picture of the page."},
                                  {"batten preview logo.svg --nodes --comb -o logo.pdf",
                                   "Nodes, handles and curvature, to zoom in on."},
                                  {"batten preview logo.svg --construction 0.4 -o steps.png",
                                   "How each curve's point at t = 0.4 is found."},
                                  {0}},
    .options = (const option *const[]){OPTIONS, PICTURE_OPTIONS, NULL},
    .formats = FORMAT_BIT(PNG) | FORMAT_BIT(PDF) | FORMAT_BIT(EPS) | FORMAT_BIT(PS),
    .default_format = BATTEN_FORMAT_PNG,
    .rest = REST_DROPPED,
    .operate = read_underlay,
    .encode = draw,
    .summarise = summarise};
