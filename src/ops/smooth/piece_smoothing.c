/* Finds the runs among the pieces that linking would take. */
#include "ops/smooth/piece_smoothing.h"

#include "geom/spans.h"
#include "ops/link/link.h"

/* Fewer pieces are the sides of some shape. Those of more segments, on average, are strokes that
 * happen to touch, and their ends stay. */
enum { LEAST_PIECES = 8, MOST_PIECE_SEGMENTS = 4 };

void piece_runs_fini(piece_runs *found)
{
    ARRAY_FINI(&found->pieces);
    ARRAY_FINI(&found->runs);
}

static pen_line *line_of(const line_set *set, const piece_runs *found, size_t piece)
{
    return &set->lines.items[found->pieces.items[piece]];
}

/* The pieces of an outline come in the order of its subpaths. */
static bool list_pieces(const line_set *set, const batten_drawing *drawing, source_list sources,
                        piece_runs *found)
{
    for (uint32_t i = 0, line = 0; i < sources.count; i++) {
        const line_site *site = &set->sites[drawing->shapes.items[sources.items[i].shape].outline];
        if (set->lines.items[line].site != site)
            line = site->first_line;
        while (set->lines.items[line].given.points != sources.items[i].sub.points)
            line++;
        if (!ARRAY_PUSH(&found->pieces, line))
            return false;
    }
    return true;
}

static bool add_run(line_set *set, piece_runs *found, uint32_t first, uint32_t end)
{
    batten_path path = {0};
    const line_site *coarsest = line_of(set, found, first)->site;
    path_move_to(&path, line_of(set, found, first)->given.points[0]);
    for (uint32_t i = first; i < end; i++) {
        const pen_line *piece = line_of(set, found, i);
        coarsest = piece->site->error > coarsest->error ? piece->site : coarsest;
        for (segment seg = {0}; subpath_next_segment(piece->given, &seg);)
            path_add_segment(&path, &seg);
    }
    const piece_run run = {(uint32_t)set->lines.count, first, end - first};
    pen_line *line = line_set_derive(set, coarsest, MADE_OF_PIECES, &path);
    if (!line || !(line->radii = memory_array(line_node_count(line), sizeof *line->radii)))
        return false;
    for (size_t i = first, node = 0; i < end; i++) {
        const pen_line *piece = line_of(set, found, i);
        for (size_t k = i > first; k <= piece->given.verb_count; k++)
            line->radii[node++] = piece->site->radius;
    }
    return ARRAY_PUSH(&found->runs, run);
}

static bool carries_on(const line_set *set, const piece_runs *found, piece_list pieces,
                       source_list sources, uint32_t piece)
{
    return pieces.items[piece].follows && sources.items[piece].bar == BAR_NONE &&
           sources.items[piece - 1].bar == BAR_NONE &&
           pieces_distance(pieces, 2 * piece - 1, 2 * piece) <= TOUCHING_GAP &&
           matrix_equal(line_of(set, found, piece - 1)->site->to_page,
                        line_of(set, found, piece)->site->to_page);
}

bool pieces_find(line_set *set, const batten_drawing *drawing, piece_runs *found)
{
    piece_list pieces = {0};
    source_list sources = {0};
    bool sound = link_gather(drawing, 0, GATHER_TO_BEND, &pieces, &sources) &&
                 list_pieces(set, drawing, sources, found);
    for (uint32_t first = 0, end = 1; sound && first < pieces.count; first = end++) {
        size_t segments = sources.items[first].sub.verb_count;
        for (; end < pieces.count && carries_on(set, found, pieces, sources, end); end++)
            segments += sources.items[end].sub.verb_count;
        if (segments > MOST_PIECE_SEGMENTS * (size_t)(end - first))
            continue;
        for (uint32_t i = first + 1; i < end; i++)
            line_of(set, found, i)->is_later_piece = true;
        sound = end - first < LEAST_PIECES || add_run(set, found, first, end);
    }
    free(pieces.items);
    free(sources.items);
    return sound;
}

void pieces_take(line_set *set, const piece_runs *found)
{
    for (size_t i = 0; i < found->runs.count; i++) {
        const piece_run run = found->runs.items[i];
        pen_line *line = &set->lines.items[run.line];
        if (!line->is_shaky)
            line->role = LINE_TAKEN;
        for (size_t k = run.first; line->is_shaky && k < run.first + run.count; k++)
            line_of(set, found, k)->role = LINE_TAKEN;
    }
}

size_t pieces_hand_back(line_set *set, const piece_runs *found)
{
    size_t changed = 0;
    for (size_t i = 0; i < found->runs.count; i++) {
        const piece_run run = found->runs.items[i];
        const pen_line *line = &set->lines.items[run.line];
        span_walk walk = {0};
        const bool changes = path_next_subpath(&line->fitted, &walk.sub);
        changed += changes;
        for (size_t k = run.first, node = 0; line->is_shaky && k < run.first + run.count; k++) {
            pen_line *piece = line_of(set, found, k);
            const size_t end = node + piece->given.verb_count;
            path_fini(&piece->fitted);
            if (changes)
                span_cut(&walk, (span){line->feet[node].place, line->feet[end].place}, true,
                         &piece->fitted);
            piece->outcome = line->outcome;
            node = end;
        }
    }
    return changed;
}
