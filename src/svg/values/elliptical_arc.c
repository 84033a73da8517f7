/* Elliptical arcs as cubics, and the shapes that are made of them. */
#include "svg/values/figure.h"

#include "base/limit.h"

/* With this many pieces to 45 degrees, the error is as small as the radius's own rounding. */
enum { MOST_PIECES = 48 };

/* The arc is from + radial (cos t - 1) + tangent sin t. Measuring from its start instead of its
 * centre keeps a short arc of a huge ellipse precise. */
typedef struct {
    point radial, tangent;
    double radius; /* the larger one */
    double angle;
} ellipse_arc;

/* How far the usual cubic for this angle strays from the unit circle (Goldapp's bound). */
static double unit_error(double angle)
{
    const double sine = sin(angle / 4), squared = sine * sine;
    return 2.0 / 27 * squared * squared * squared / (1 - squared);
}

static size_t count_pieces(figure *out, ellipse_arc arc)
{
    static const double SLACK = 1e-9; /* so that a quarter turn is two pieces however it rounds */
    const size_t least = (size_t)clamp(ceil(arc.angle / (PI / 4) - SLACK), 1, 8);
    size_t pieces = least;
    double error = arc.radius * unit_error(arc.angle / (double)pieces);
    while (error > out->accuracy && pieces < least * MOST_PIECES) {
        pieces += 1 + pieces / 8;
        error = arc.radius * unit_error(arc.angle / (double)pieces);
    }
    out->error = greater(out->error, error);
    return pieces;
}

static void add_arc(figure *out, ellipse_arc arc, point to, bool continues)
{
    if (out->path.status != BATTEN_OK)
        return;
    const size_t pieces = count_pieces(out, arc);
    const double step = arc.angle / (double)pieces, handle = 4.0 / 3 * tan(step / 4);
    const point from = path_end(&out->path);
    point first = point_step(from, arc.tangent, handle);
    for (size_t i = 1; i <= pieces; i++) {
        const double half = step * (double)i / 2, half_sine = sin(half);
        const double sine = 2 * half_sine * cos(half), drop = -2 * half_sine * half_sine;
        const point end =
            i == pieces ? to : point_step(point_step(from, arc.radial, drop), arc.tangent, sine);
        const point velocity = point_step(point_scale(arc.tangent, 1 + drop), arc.radial, -sine);
        const point second = point_step(end, velocity, -handle);
        if (continues || i > 1)
            path_continue_cubic(&out->path, first, second, end);
        else
            path_cubic_to(&out->path, first, second, end);
        first = point_step(end, velocity, handle);
    }
}

void figure_add_arc(figure *out, point radii, double degrees, bool large, bool clockwise, point to)
{
    /* Within these sizes nothing below overflows or vanishes. */
    static const double TINY = 1e-40;
    if (out->path.status != BATTEN_OK || point_equal(path_end(&out->path), to))
        return;
    radii = (point){fabs(radii.x), fabs(radii.y)};
    const point span = matrix_apply(matrix_rotation(-degrees), point_sub(to, path_end(&out->path)));
    if (lesser(radii.x, radii.y) < TINY || point_length(span) < TINY) {
        path_line_to(&out->path, to);
        return;
    }
    /* Work on the unit circle. Radii that are too small to span the chord grow until they do. */
    const point chord = {span.x / radii.x, span.y / radii.y};
    const double half_chord = point_length(chord) / 2, sine = lesser(half_chord, 1);
    radii = point_scale(radii, greater(half_chord, 1));
    const double cosine = (large ? -1 : 1) * sqrt((1 - sine) * (1 + sine));
    const double side = clockwise ? -1 : 1;
    const point tangent = point_rotate(point_unit(chord), cosine, side * sine);
    const matrix shape =
        matrix_multiply(matrix_rotation(degrees), matrix_scaling(radii.x, radii.y));
    const ellipse_arc arc = {matrix_apply(shape, point_scale(point_perpendicular(tangent), side)),
                             matrix_apply(shape, tangent), greater(radii.x, radii.y),
                             2 * atan2(sine, cosine)};
    add_arc(out, arc, to, false);
}

/* Quarter 0 goes clockwise from the right to the bottom. */
static ellipse_arc quarter_arc(size_t quarter, point radii)
{
    const point spokes[] = {{radii.x, 0}, {0, radii.y}, {-radii.x, 0}, {0, -radii.y}};
    return (ellipse_arc){spokes[quarter % 4], spokes[(quarter + 1) % 4], greater(radii.x, radii.y),
                         PI / 2};
}

void figure_add_ellipse(figure *out, point center, point radii)
{
    path_move_to(&out->path, point_add(center, quarter_arc(0, radii).radial));
    for (size_t quarter = 0; quarter < 4; quarter++) {
        const ellipse_arc arc = quarter_arc(quarter, radii);
        add_arc(out, arc, point_add(center, arc.tangent), quarter > 0);
    }
    path_close(&out->path);
}

void figure_add_rectangle(figure *out, box sides, const point radii[4])
{
    const point corners[] = {
        sides.min, {sides.max.x, sides.min.y}, sides.max, {sides.min.x, sides.max.y}};
    const double nothing = LIMIT_RELATIVE_TOLERANCE * box_reach(sides);
    for (size_t i = 0; i <= 4 && out->path.status == BATTEN_OK; i++) {
        const point corner = corners[i % 4];
        const bool round = radii[i % 4].x > 0 && radii[i % 4].y > 0;
        const ellipse_arc arc = quarter_arc(i + 2, round ? radii[i % 4] : (point){0, 0});
        const point from = point_sub(corner, arc.tangent), to = point_sub(corner, arc.radial);
        if (i == 0) {
            path_move_to(&out->path, to);
        } else if (round) {
            if (point_distance(path_end(&out->path), from) > nothing)
                path_line_to(&out->path, from);
            add_arc(out, arc, to, false);
        } else if (i < 4) {
            path_line_to(&out->path, corner);
        }
    }
    path_close(&out->path);
}
