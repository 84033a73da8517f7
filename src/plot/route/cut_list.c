/* Gives each stroke a level, which is the depth of its deepest wall. A gate of a face with
 * something on it must keep its own depth as its level, and a stroke is split where those two rules
 * clash. Every arrow then leads to a lower level, so the order has no cycle. */
#include "plot/route/cut_list.h"

#include "plot/route/enclosure.h"

/* A stroke, or a part of one, that has one level. */
typedef struct {
    size_t first_wall, end_wall;
    uint32_t level;
    bool divides; /* it has a wall between two faces of one depth */
} cut_piece;

typedef struct {
    cut_list *list;
    enclosure map;
    bool *is_laden;          /* for each face: a wall lies on it */
    ARRAY(cut_piece) pieces; /* one for each of list->cuts, until those are joined */
    uint32_t *owners;        /* the cut that each piece ends up in */
    bool failed;
} cut_making;

typedef struct {
    uint32_t outer, inner; /* the shallower face, and the other */
    uint32_t depth;
    bool is_gate, divides;
} wall_view;

static wall_view view_of(const enclosure *map, size_t wall)
{
    const uint32_t *faces = map->walls.items[wall].faces, *depths = map->depths;
    const bool turned = depths[faces[1]] < depths[faces[0]];
    const uint32_t outer = faces[turned], inner = faces[!turned];
    const bool is_gate = depths[inner] > depths[outer];
    return (wall_view){outer, inner, depths[outer], is_gate, !is_gate && outer != inner};
}

static batten_status find_map(batten_context *context, pen_stroke_list strokes, double tolerance,
                              enclosure *map)
{
    static const stroke_role WALLS[] = {STROKE_CUT, STROKE_SPECK};
    enclosure_source source = {.tolerance = tolerance};
    bool sound = true;
    for (size_t k = 0; k < COUNT_OF(WALLS); k++) {
        source.cut_count = source.strokes.count;
        for (size_t i = 0; sound && i < strokes.count; i++)
            if (strokes.items[i].role == WALLS[k])
                sound = ARRAY_PUSH(&source.strokes, strokes.items[i].line);
    }
    const batten_status status =
        sound ? enclosure_find(context, source, map) : context_no_memory(context);
    ARRAY_FINI(&source.strokes);
    return status;
}

static void find_laden_faces(cut_making *work)
{
    work->is_laden = memory_zeroed(work->map.face_count, sizeof *work->is_laden);
    work->failed |= !work->is_laden;
    for (size_t i = 0; work->is_laden && i < work->map.walls.count; i++) {
        const wall_view view = view_of(&work->map, i);
        work->is_laden[view.outer] |= i < work->map.cut_walls || view.is_gate;
        work->is_laden[view.inner] |= i < work->map.cut_walls && view.divides;
    }
}

/* ---- Splitting ---- */

/* As many walls from `first` on as can have one level. */
static cut_piece longest_piece(const cut_making *work, size_t first, size_t end)
{
    cut_piece piece = {.first_wall = first, .end_wall = first};
    for (uint32_t most = UINT32_MAX; piece.end_wall < end; piece.end_wall++) {
        const wall_view view = view_of(&work->map, piece.end_wall);
        const bool is_pinned = view.is_gate && work->is_laden[view.inner];
        if (view.depth > most || (is_pinned && view.depth < piece.level))
            break;
        most = is_pinned ? view.depth : most;
        piece.level = view.depth > piece.level ? view.depth : piece.level;
        piece.divides |= view.divides;
    }
    return piece;
}

static void add_piece(cut_making *work, pen_stroke cut, cut_piece piece)
{
    work->failed |= !ARRAY_PUSH(&work->pieces, piece) || !ARRAY_PUSH(&work->list->cuts, cut);
}

static void split_stroke(cut_making *work, pen_stroke whole, size_t first, size_t end)
{
    cut_piece piece = longest_piece(work, first, end);
    if (piece.end_wall == end) {
        add_piece(work, whole, piece);
        return;
    }
    work->list->split_count++;
    for (double from = 0; piece.first_wall < end;
         piece = longest_piece(work, piece.end_wall, end)) {
        const double to = piece.end_wall == end ? whole.line.count - 1
                                                : work->map.walls.items[piece.end_wall - 1].end;
        if (to > from)
            add_piece(work,
                      (pen_stroke){stroke_part(whole.line, from, to, &work->list->parts), whole.pen,
                                   STROKE_CUT},
                      piece);
        from = to;
    }
    work->failed |= work->list->parts.failed;
}

static void split_strokes(cut_making *work, pen_stroke_list strokes)
{
    const size_t *walls = work->map.first_walls;
    for (size_t i = 0; i < strokes.count && !work->failed; i++) {
        const pen_stroke next = strokes.items[i];
        if (next.role == STROKE_CUT && walls[0] < walls[1])
            split_stroke(work, next, walls[0], walls[1]);
        else if (next.role != STROKE_SPECK)
            add_piece(work, next, (cut_piece){.level = UINT32_MAX / 2});
        walls += next.role == STROKE_CUT;
    }
}

/* ---- Joining ---- */

/* It falls along every arrow, so pieces of one rank may be joined. */
static uint32_t rank_of_piece(cut_piece piece)
{
    return 2 * piece.level + !piece.divides;
}

/* Replaces the list's cuts, and sets the owners. */
static void rejoin_pieces(cut_making *work, pen_stroke_list pieces, match_rule rule)
{
    cut_list *list = work->list;
    stroke_list lines = {0}, joined = {0};
    uint32_t *ranks = memory_array(pieces.count, sizeof *ranks);
    bool sound = ranks != NULL;
    for (size_t i = 0, first = 0; sound && i < pieces.count; i++) {
        const uint32_t pen = pieces.items[i].pen, cuts_before = (uint32_t)list->cuts.count;
        ranks[i] = rank_of_piece(work->pieces.items[i]);
        sound = ARRAY_PUSH(&lines, pieces.items[i].line);
        if (i + 1 < pieces.count && pieces.items[i + 1].pen == pen)
            continue;
        const join_labels labels = {ranks + first, work->owners + first};
        sound = sound && strokes_join(lines, rule, &labels, &list->joined, &joined);
        for (size_t k = 0; sound && k < joined.count; k++)
            sound = ARRAY_PUSH(&list->cuts, (pen_stroke){joined.items[k], pen, STROKE_CUT});
        for (; sound && first <= i; first++)
            work->owners[first] += cuts_before;
        lines.count = joined.count = 0;
    }
    work->failed |= !sound;
    free(ranks);
    ARRAY_FINI(&lines);
    ARRAY_FINI(&joined);
}

/* ---- Arrows ---- */

typedef struct {
    cut_list *list;
    uint32_t cut;
    bool comes_early;    /* it does not divide, so it is wished to come before those that do */
    uint32_t *last_cuts; /* for each face: the last to be laid on it, plus 1 */
} cut_laying;

static void lay_on_face(void *state, uint32_t face)
{
    const cut_laying *laying = state;
    cut_list *list = laying->list;
    if (face == OUTSIDE_FACE || laying->last_cuts[face] == laying->cut + 1)
        return;
    laying->last_cuts[face] = laying->cut + 1;
    digraph_add(&list->order, laying->cut, list->cuts.count + face);
    if (laying->comes_early)
        digraph_add(&list->order, laying->cut, list->needed_nodes + face);
}

static void add_wall_arrows(const enclosure *map, cut_piece piece, cut_laying *laying)
{
    cut_list *list = laying->list;
    for (size_t i = piece.first_wall; i < piece.end_wall; i++) {
        const enclosure_wall *wall = &map->walls.items[i];
        if (i > piece.first_wall && memcmp(wall->faces, wall[-1].faces, sizeof wall->faces) == 0)
            continue;
        const wall_view view = view_of(map, i);
        lay_on_face(laying, view.outer);
        if (view.is_gate)
            digraph_add(&list->order, list->cuts.count + view.inner, laying->cut);
        else
            lay_on_face(laying, view.inner);
        for (size_t side = 0; side < 2 && view.divides && view.depth == piece.level; side++)
            digraph_add(&list->order, list->needed_nodes + wall->faces[side], laying->cut);
    }
}

static void add_arrows(cut_making *work, pen_stroke_list pieces)
{
    cut_list *list = work->list;
    enclosure *map = &work->map;
    list->needed_nodes = list->cuts.count + map->face_count;
    list->node_count = list->needed_nodes + map->face_count;
    uint32_t *last_cuts = memory_zeroed(map->face_count, sizeof *last_cuts);
    for (size_t i = 0; last_cuts && i < pieces.count; i++) {
        const cut_piece piece = work->pieces.items[i];
        cut_laying laying = {list, work->owners[i], !piece.divides, last_cuts};
        if (piece.first_wall < piece.end_wall)
            add_wall_arrows(map, piece, &laying);
        else
            enclosure_visit_faces(map, pieces.items[i].line, lay_on_face, &laying);
    }
    /* A gate that is never cut is open all along: what lies behind it lies on the outer face too.
     */
    for (size_t i = map->cut_walls; i < map->walls.count; i++) {
        const wall_view view = view_of(map, i);
        if (view.is_gate && view.outer != OUTSIDE_FACE)
            digraph_add(&list->order, list->cuts.count + view.inner, list->cuts.count + view.outer);
    }
    work->failed |= !last_cuts || !digraph_build(&list->order, list->node_count);
    free(last_cuts);
}

static void make_cuts(cut_making *work, pen_stroke_list strokes, match_rule rejoining)
{
    cut_list *list = work->list;
    find_laden_faces(work);
    split_strokes(work, strokes);
    pen_stroke_list pieces = list->cuts;
    list->cuts = (pen_stroke_list){0};
    work->owners = memory_array(pieces.count, sizeof *work->owners);
    work->failed |= !work->owners;
    if (list->split_count == 0)
        rejoining.gap = 0;
    if (!work->failed)
        rejoin_pieces(work, pieces, rejoining);
    if (!work->failed)
        add_arrows(work, pieces);
    ARRAY_FINI(&pieces);
}

batten_status cut_list_make(batten_context *context, pen_stroke_list strokes, double tolerance,
                            match_rule rejoining, cut_list *list)
{
    cut_making work = {.list = list};
    batten_status status = find_map(context, strokes, tolerance, &work.map);
    if (status == BATTEN_OK) {
        make_cuts(&work, strokes, rejoining);
        status = work.failed ? context_no_memory(context) : enclosure_check(context, &work.map);
    }
    enclosure_fini(&work.map);
    free(work.is_laden);
    free(work.pieces.items);
    free(work.owners);
    return status;
}

void cut_list_fini(cut_list *list)
{
    ARRAY_FINI(&list->cuts);
    digraph_fini(&list->order);
    polyarc_fini(&list->parts);
    polyarc_fini(&list->joined);
}
