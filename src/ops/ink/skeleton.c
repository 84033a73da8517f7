/* Prunes a medial axis and cuts it into branches. A spur is judged by how far its discs stick out
 * of the disc that it hangs on. */
#include "ops/ink/skeleton.h"

/* In radii. A round cap sticks out by nothing, a square one's corners by 0.41 and a right-angled
 * mitre by 0.42 of its junction's radius; the end of a stroke sticks out by more. */
static const double SPUR_HEIGHT = 0.5;
/* In radii: discs are kept this far apart. */
static const double DISC_SPACING = 0.2;

typedef struct {
    uint32_t spurs[2]; /* the pruned neighbours that stuck out farthest, or NO_INDEX */
    double heights[2];
    uint32_t junction;
    unsigned degree;
    uint8_t walked; /* a bit for each side */
    bool is_pruned;
} axis_node;

typedef struct {
    skeleton *bones;
    const medial_axis *axis;
    axis_node *nodes;
} axis_pruning;

static uint32_t live_neighbour(const axis_pruning *work, uint32_t index, uint32_t side)
{
    const uint32_t next = medial_neighbour(work->axis, index, side);
    return next == NO_INDEX || work->nodes[next].is_pruned ? NO_INDEX : next;
}

/* The first side that leads on and has not been walked, or 3. */
static uint32_t open_side(const axis_pruning *work, uint32_t index)
{
    uint32_t side = 0;
    while (side < 3 &&
           (work->nodes[index].walked >> side & 1 || live_neighbour(work, index, side) == NO_INDEX))
        side++;
    return side;
}

static void hang_spur(axis_node *node, uint32_t spur, double height)
{
    const size_t rank = node->spurs[0] != NO_INDEX && height <= node->heights[0];
    if (rank == 0) {
        node->spurs[1] = node->spurs[0];
        node->heights[1] = node->heights[0];
    } else if (node->spurs[1] != NO_INDEX && height <= node->heights[1]) {
        return;
    }
    node->spurs[rank] = spur;
    node->heights[rank] = height;
}

/* Takes leaves off for as long as they are low. That also eats into the ends of strokes, which grow
 * back along their highest spurs. */
static void prune(const axis_pruning *work, const double *pen_radii)
{
    const disc *discs = work->axis->discs;
    axis_node *nodes = work->nodes;
    for (uint32_t i = 0; i < work->axis->count; i++) {
        nodes[i] =
            (axis_node){{NO_INDEX, NO_INDEX}, .junction = NO_INDEX, .is_pruned = pen_radii[i] == 0};
        for (uint32_t side = 0; side < 3; side++) {
            const uint32_t next = medial_neighbour(work->axis, i, side);
            nodes[i].degree += next != NO_INDEX && pen_radii[next] > 0;
        }
    }
    for (uint32_t i = 0; i < work->axis->count; i++) {
        for (uint32_t leaf = i; !nodes[leaf].is_pruned && nodes[leaf].degree == 1;) {
            const uint32_t next = live_neighbour(work, leaf, open_side(work, leaf));
            const double height = nodes[leaf].heights[0] + discs[leaf].radius - discs[next].radius +
                                  point_distance(discs[leaf].centre, discs[next].centre);
            if (height >= SPUR_HEIGHT * greater(discs[next].radius, pen_radii[next]))
                break;
            nodes[leaf].is_pruned = true;
            nodes[next].degree--;
            hang_spur(&nodes[next], leaf, height);
            leaf = next;
        }
    }
}

/* The last disc so far is provisional, so that the branch ends on its true end. */
static void add_disc(const axis_pruning *work, skeleton_branch *branch, uint32_t index)
{
    disc_list *discs = &work->bones->discs;
    const disc *end = discs->items + discs->count;
    if (branch->count > 1 &&
        point_distance(end[-1].centre, end[-2].centre) < DISC_SPACING * end[-1].radius) {
        discs->count--;
        branch->count--;
    }
    if (ARRAY_PUSH(discs, work->axis->discs[index]))
        branch->count++;
    else
        work->bones->failed = true;
}

static void add_spur(const axis_pruning *work, skeleton_branch *branch, uint32_t spur)
{
    for (; spur != NO_INDEX; spur = work->nodes[spur].spurs[0])
        add_disc(work, branch, spur);
}

static void attach(const axis_pruning *work, skeleton_branch *branch, size_t end, uint32_t index,
                   uint32_t side)
{
    const uint32_t junction = branch->junctions[end] = work->nodes[index].junction;
    if (junction != NO_INDEX)
        work->bones->junctions.items[junction].ends[side] =
            (uint32_t)(2 * work->bones->branches.count + end);
}

/* From a junction or tip, or from anywhere on a loop. */
static void walk_branch(const axis_pruning *work, uint32_t start)
{
    skeleton *bones = work->bones;
    axis_node *nodes = work->nodes;
    skeleton_branch branch = {(uint32_t)bones->discs.count, .twin = NO_INDEX,
                              .closed = nodes[start].degree == 2};
    uint32_t at = start, side = open_side(work, start);
    attach(work, &branch, 0, start, side);
    if (nodes[start].degree < 2) {
        add_spur(work, &branch, nodes[start].spurs[nodes[start].degree == 0]);
        row_flip((disc_row){bones->discs.items + branch.first, 1, branch.count});
    }
    add_disc(work, &branch, start);
    for (bool goes_on = side < 3; goes_on;) {
        const uint32_t twin = work->axis->mesh.sides.items[3 * at + side].twin;
        nodes[at].walked |= (uint8_t)(1U << side);
        at = twin / 3;
        nodes[at].walked |= (uint8_t)(1U << twin % 3);
        add_disc(work, &branch, at);
        goes_on = nodes[at].degree == 2 && at != start;
        side = goes_on ? open_side(work, at) : twin % 3;
    }
    attach(work, &branch, 1, at, side);
    if (nodes[at].degree < 2)
        add_spur(work, &branch, nodes[at].spurs[0]);
    bones->failed |= !ARRAY_PUSH(&bones->branches, branch);
}

void skeleton_build(skeleton *bones, const double *pen_radii)
{
    const size_t count = bones->axis->count;
    const axis_pruning work = {bones, bones->axis, memory_array(count, sizeof *work.nodes)};
    bones->failed = !work.nodes || !ARRAY_RESERVE(&bones->discs, count + 1);
    if (!bones->failed)
        prune(&work, pen_radii);
    for (size_t i = 0; i < count && !bones->failed; i++) {
        if (work.nodes[i].is_pruned || work.nodes[i].degree < 3)
            continue;
        work.nodes[i].junction = (uint32_t)bones->junctions.count;
        bones->failed =
            !ARRAY_PUSH(&bones->junctions, (skeleton_junction){.at = work.axis->discs[i]});
    }
    for (int loops = 0; loops < 2; loops++) {
        for (uint32_t i = 0; i < count && !bones->failed; i++) {
            if (work.nodes[i].is_pruned || (work.nodes[i].degree == 2) != loops)
                continue;
            if (work.nodes[i].degree == 0)
                walk_branch(&work, i);
            while (open_side(&work, i) < 3 && !bones->failed)
                walk_branch(&work, i);
        }
    }
    free(work.nodes);
}

void skeleton_fini(skeleton *bones)
{
    free(bones->discs.items);
    free(bones->branches.items);
    free(bones->junctions.items);
    point_tree_fini(&bones->edge);
}

double skeleton_clearance(skeleton *bones, point at)
{
    const triangulation *mesh = &bones->axis->mesh;
    if (bones->edge.points.count == 0 && !bones->failed) {
        for (uint32_t side = 0; side < mesh->sides.count; side++)
            if (mesh->sides.items[side].twin == NO_INDEX)
                point_tree_add(&bones->edge, side_start(mesh, side), side);
        bones->failed = !point_tree_build(&bones->edge);
    }
    tree_hit hit = {0};
    if (!bones->failed)
        point_tree_nearest(&bones->edge, point_sub(at, mesh->origin), INFINITY, &hit, 1);
    return sqrt(hit.squared);
}
