/* Refines a triangulation until its circles fit the area. */
#include "area/medial_axis.h"

/* A chord of 0.62 radii cuts 1 - sqrt(1 - 0.31^2) = 0.05 of them into its circle. */
static const double LONGEST_CHORD = 0.62;
/* An edge whose triangle has its centre outside is halved to this share of the finest radius, so
 * that a hairline still has its axis inside it. */
static const double HAIRLINE_SHARE = 1.0 / 8;

/* In widths: a corridor is left with triangles this long, which keeps the discs close together for
 * farther from each vertex than a junction or a corner reaches. */
static const double CORRIDOR_LENGTH = 16;

enum { MOST_HALVINGS = 20 };

static point along_side(const triangulation *mesh, uint32_t side)
{
    return point_sub(side_start(mesh, side_next(side)), side_start(mesh, side));
}

/* Beside a long side, a triangle's circle does not fit the area. This finds the disc that touches
 * the middle of its side on the edge, and the straight edge on which its apex lies. The first
 * `given` vertices are corners of the edge. */
static bool find_disc_between(const triangulation *mesh, uint32_t side, size_t given, disc *found)
{
    const triangle_side *sides = mesh->sides.items;
    const point along = along_side(mesh, side), apex = side_start(mesh, side_previous(side));
    if (sides[side_previous(side)].from < given)
        return false;
    uint32_t leaving = side_previous(side), arriving = side_next(side);
    while (sides[leaving].twin != NO_INDEX)
        leaving = side_next(sides[leaving].twin);
    while (sides[arriving].twin != NO_INDEX)
        arriving = side_previous(sides[arriving].twin);
    const point middle = point_step(side_start(mesh, side), along, 0.5);
    const point back = point_unit(along_side(mesh, leaving)),
                inwards = point_perpendicular(point_unit(along));
    const double radius =
        point_cross(back, point_sub(middle, apex)) / (1 - point_cross(back, inwards));
    const point centre = point_step(middle, inwards, radius);
    *found = (disc){point_add(mesh->origin, centre), radius};
    const double longest =
        greater(point_length(along), greater(point_length(along_side(mesh, leaving)),
                                             point_length(along_side(mesh, arriving))));
    return radius > 0 && longest > CORRIDOR_LENGTH * radius && point_dot(back, along) < 0 &&
           point_dot(back, point_sub(centre, side_start(mesh, arriving))) >= 0 &&
           point_dot(back, point_sub(centre, side_start(mesh, side_next(leaving)))) <= 0;
}

/* Between two straight edges the axis is straight, and needs no more discs however long they are.
 */
static bool is_in_corridor(const triangulation *mesh, uint32_t side, size_t given)
{
    const triangle_side *sides = mesh->sides.items;
    const point along = along_side(mesh, side);
    return sides[side].from >= given && sides[side_next(side)].from >= given &&
           point_dot(along, along) >
               CORRIDOR_LENGTH * point_cross(along, along_side(mesh, side_next(side))) &&
           find_disc_between(mesh, side, given, &(disc){0});
}

static bool is_too_long(const triangulation *mesh, uint32_t side, double finest)
{
    const point from = side_start(mesh, side), to = side_start(mesh, side_next(side));
    const point apex = side_start(mesh, side_previous(side));
    const point a = point_sub(from, apex), b = point_sub(to, apex);
    const double squared = point_distance_squared(from, to), least = LONGEST_CHORD * finest;
    if (point_dot(a, b) < 0)
        return squared > HAIRLINE_SHARE * HAIRLINE_SHARE * least * least;
    /* A chord is 2 sin(a) radii long, for the angle a across from it. */
    return squared > least * least &&
           4 * point_cross(a, b) * point_cross(a, b) >
               LONGEST_CHORD * LONGEST_CHORD * point_dot(a, a) * point_dot(b, b);
}

/* Each round halves an edge once at most, so both sides of a line get finer together, and each new
 * vertex flips only a few sides. */
static void refine(triangulation *mesh, size_t given, double finest)
{
    bool changed = true;
    for (size_t round = 0; changed && round < MOST_HALVINGS; round++) {
        const size_t known = mesh->vertices.count;
        for (uint32_t side = 0; side < mesh->sides.count && mesh->status == BATTEN_OK; side++) {
            const triangle_side *sides = mesh->sides.items;
            if (sides[side].twin == NO_INDEX && sides[side].from < known &&
                sides[side_next(side)].from < known && is_too_long(mesh, side, finest) &&
                !is_in_corridor(mesh, side, given))
                triangulation_halve(mesh, side);
        }
        changed = mesh->vertices.count > known;
    }
}

/* Its disc in a corridor; or else the circle through its corners, shrunk to touch any
 * of its sides that are on the edge. */
static disc circle_of(const triangulation *mesh, uint32_t triangle, size_t given)
{
    disc between;
    for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++)
        if (mesh->sides.items[side].twin == NO_INDEX &&
            find_disc_between(mesh, side, given, &between))
            return between;
    const point corner = side_start(mesh, 3 * triangle);
    const point a = point_sub(side_start(mesh, 3 * triangle + 1), corner);
    const point b = point_sub(side_start(mesh, 3 * triangle + 2), corner);
    const point mixed = point_sub(point_scale(a, point_dot(b, b)), point_scale(b, point_dot(a, a)));
    point offset = point_scale(point_perpendicular(mixed), 0.5 / point_cross(a, b));
    double radius = point_length(offset);
    for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const point from = point_sub(side_start(mesh, side), corner);
        const point to = point_sub(side_start(mesh, side_next(side)), corner);
        if (mesh->sides.items[side].twin == NO_INDEX)
            radius = lesser(point_cross(point_unit(point_sub(to, from)), point_sub(offset, from)),
                            radius);
    }
    /* A sliver that is too small to halve has a circle that lies mostly outside. */
    if (!(radius > 0 && isfinite(offset.x + offset.y))) {
        offset = point_scale(point_add(a, b), 1.0 / 3);
        radius = fabs(point_cross(a, b)) / (point_length(a) + point_length(b));
    }
    return (disc){point_add(mesh->origin, point_add(corner, offset)), radius};
}

batten_status medial_axis_find(const batten_path *edge, double finest, medial_axis *axis)
{
    triangulate(edge, &axis->mesh);
    const size_t given = axis->mesh.vertices.count;
    refine(&axis->mesh, given, finest);
    if (axis->mesh.status != BATTEN_OK)
        return axis->mesh.status;
    axis->discs = memory_array(axis->mesh.sides.count / 3, sizeof *axis->discs);
    if (!axis->discs)
        return BATTEN_ERROR_MEMORY;
    axis->count = axis->mesh.sides.count / 3;
    for (uint32_t i = 0; i < axis->count; i++)
        axis->discs[i] = circle_of(&axis->mesh, i, given);
    return BATTEN_OK;
}

void medial_axis_fini(medial_axis *axis)
{
    triangulation_fini(&axis->mesh);
    free(axis->discs);
    *axis = (medial_axis){0};
}
