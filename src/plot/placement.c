/* Turns the placement options into one transform. */
#include "plot/placement.h"

#include "plot/plot_limits.h"
#include "plot/plot_options.h"

static const box EVERYWHERE = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};

/* A rectangle of this size, in the space of a machine with this origin. */
static box around_origin(point size, batten_origin origin)
{
    static const point SHARES[] = {[BATTEN_ORIGIN_LOWER_LEFT] = {0, 0},
                                   [BATTEN_ORIGIN_LOWER_RIGHT] = {1, 0},
                                   [BATTEN_ORIGIN_UPPER_LEFT] = {0, 1},
                                   [BATTEN_ORIGIN_UPPER_RIGHT] = {1, 1},
                                   [BATTEN_ORIGIN_CENTER] = {0.5, 0.5}};
    const point min = {0 - SHARES[origin].x * size.x, 0 - SHARES[origin].y * size.y};
    return (box){min, point_add(min, size)};
}

matrix placement_turn(const batten_plot_options *options)
{
    return matrix_multiply(matrix_scaling(options->scale, -options->scale),
                           matrix_rotation(options->rotate));
}

static point paper_size(const batten_plot_options *options, point page)
{
    point size = page;
    if (options->paper.x > 0)
        size = options->paper;
    else if ((options->fit || options->center) && options->device && options->device->reach.x > 0)
        return options->device->reach;
    return options->landscape && size.y > size.x ? (point){size.y, size.x} : size;
}

/* Moves the artwork to the middle of the room, and with `fit` makes it as large as that allows. */
static matrix centring(box artwork, box room, bool fit)
{
    const point has = box_size(room), needs = box_size(artwork);
    const double across = needs.x > 0 ? has.x / needs.x : INFINITY;
    const double most = lesser(across, needs.y > 0 ? has.y / needs.y : INFINITY);
    const double scale = fit && most < INFINITY ? lesser(most, LIMIT_SCALE) : 1;
    const point shift = point_step(point_lerp(room.min, room.max, 0.5),
                                   point_lerp(artwork.min, artwork.max, 0.5), -scale);
    return (matrix){scale, 0, 0, scale, shift.x, shift.y};
}

static matrix mirroring(box about)
{
    return (matrix){-1, 0, 0, 1, about.min.x + about.max.x, 0};
}

/* The device's offset is from the corner of its sheet. A paper that nobody named and that the reach
 * holds is not that sheet, and starts at X0 Y0. */
static point sheet_offset(const batten_plot_options *options, point size)
{
    const batten_device *device = options->device;
    if (!device || options->origin != BATTEN_ORIGIN_DEVICE ||
        (options->paper.x == 0 && size.x <= device->reach.x && size.y <= device->reach.y))
        return (point){0, 0};
    return device->offset;
}

/* The paper on the machine. The page, as it is `turned`, lies in its upper left corner. */
static box paper_box(const batten_plot_options *options, const batten_drawing *drawing,
                     batten_origin origin, box turned, point size)
{
    point zero = sheet_offset(options, size);
    if (options->origin == BATTEN_ORIGIN_FILE) {
        const point own = {drawing->frame.e, drawing->frame.f};
        zero = point_sub(matrix_apply(placement_turn(options), own),
                         (point){turned.min.x, turned.max.y});
        origin = BATTEN_ORIGIN_UPPER_LEFT;
    }
    const box paper = around_origin(size, origin);
    return (box){point_sub(paper.min, zero), point_sub(paper.max, zero)};
}

batten_status placement_find(batten_context *context, const batten_plot_options *options,
                             const batten_drawing *drawing, box artwork, double clearance,
                             placement *place)
{
    const batten_device *device = options->device;
    batten_origin origin = options->origin;
    if (origin == BATTEN_ORIGIN_DEVICE || origin == BATTEN_ORIGIN_FILE)
        origin = device ? device->origin : BATTEN_ORIGIN_LOWER_LEFT;
    const matrix turn = placement_turn(options);
    const box turned = matrix_apply_box(turn, (box){{0, 0}, drawing->size});
    const point size = paper_size(options, box_size(turned));
    if (!(greater(size.x, size.y) <= LIMIT_PAPER))
        return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, 0,
                            "the page is %s x %s mm, past the limit of %s mm; use --paper with "
                            "--fit, or --scale",
                            number_text(size.x).text, number_text(size.y).text,
                            number_text(LIMIT_PAPER).text);
    const box paper = paper_box(options, drawing, origin, turned, size);
    if (options->origin == BATTEN_ORIGIN_FILE && !(box_reach(paper) <= LIMIT_PAPER))
        return CONTEXT_FAIL(context, BATTEN_ERROR_LIMIT, 0,
                            "the drawing lies up to %s mm from its origin, past the limit of %s "
                            "mm; leave out --origin file",
                            number_text(box_reach(paper)).text, number_text(LIMIT_PAPER).text);
    if (options->origin == BATTEN_ORIGIN_FILE && !drawing->table_y_up &&
        !matrix_equal(drawing->frame, matrix_identity()))
        context_note(context, "the file's y points down and the machine's up, so it changes its "
                              "sign; --y-up keeps a table's");
    *place = (placement){
        .to_paper = {1, 0, 0, -1, -paper.min.x, paper.max.y},
        .paper = size,
        .window = box_grow(paper, -options->margin),
        .crops = options->paper.x > 0 || options->fit || options->landscape || options->margin > 0,
        .reach = device && device->reach.x > 0 ? around_origin(device->reach, origin) : EVERYWHERE};
    const box room =
        box_intersection(box_grow(place->window, options->fit ? -plot_tool_reach(options) : 0),
                         box_grow(place->reach, -clearance));
    if (options->margin > 0 && !(box_size(room).x > 0 && box_size(room).y > 0))
        return CONTEXT_FAIL(context, BATTEN_ERROR_ARGUMENT, 0,
                            "a margin of %s mm leaves no room on paper of %s x %s mm",
                            number_text(options->margin).text, number_text(size.x).text,
                            number_text(size.y).text);
    const bool centres =
        (options->fit || options->center) && !box_is_empty(artwork) && !box_is_empty(room);
    matrix move = centres
                      ? centring(artwork, room, options->fit)
                      : matrix_translation(paper.min.x - turned.min.x, paper.max.y - turned.max.y);
    if (options->mirror)
        move = matrix_multiply(mirroring(centres ? room : paper), move);
    place->to_machine = matrix_multiply(move, turn);
    if (!place->crops)
        place->window = matrix_apply_box(move, turned);
    return BATTEN_OK;
}

static number_string tenths(double millimetres)
{
    return number_text(round(10 * millimetres) / 10);
}

batten_status placement_check_reach(batten_context *context, const placement *place, box bounds,
                                    double slack)
{
    const box reach = place->reach;
    if (box_is_empty(bounds) || box_contains(box_grow(reach, slack), bounds))
        return BATTEN_OK;
    const point has = box_size(reach), needs = box_size(bounds);
    const char *remedy = "--fit or --scale";
    if (needs.x <= has.x && needs.y <= has.y)
        remedy = "--center or --fit";
    else if (needs.y <= has.x && needs.x <= has.y)
        remedy = "--rotate 90 with --center, or --fit";
    return CONTEXT_FAIL(context, BATTEN_ERROR_INPUT, 0,
                        "the job is %s x %s mm (X %s to %s, Y %s to %s), beyond the device's reach "
                        "of %s x %s mm; use %s",
                        tenths(needs.x).text, tenths(needs.y).text, tenths(bounds.min.x).text,
                        tenths(bounds.max.x).text, tenths(bounds.min.y).text,
                        tenths(bounds.max.y).text, tenths(has.x).text, tenths(has.y).text, remedy);
}

void placement_warn_of_overhang(batten_context *context, const placement *place, box bounds,
                                double slack)
{
    const point corner = {-place->to_paper.e, place->to_paper.f - place->paper.y};
    const double past =
        greater(corner.x == 0 ? -bounds.min.x : 0, corner.y == 0 ? -bounds.min.y : 0);
    if (past > slack)
        context_warn(
            context, 0,
            "the kerf or the knife's offset takes the tool %s mm below 0, where a machine may "
            "refuse to go; use --fit, or move the drawing from the edge",
            number_text(number_rounded(past, 2)).text);
}
