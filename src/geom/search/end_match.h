/* Decides which ends of open pieces belong together. It makes no geometry: the caller walks each
 * stroke of linked pieces, and closes the gaps in its own way. */
#ifndef BATTEN_END_MATCH_H
#define BATTEN_END_MATCH_H

#include "base/memory.h"
#include "geom/point.h"

/* In millimetres: ends this near are one point, written twice. */
#define TOUCHING_GAP 1e-6

/* Piece i has the ends 2 i (its start) and 2 i + 1. */
typedef struct {
    point ends[2];
    double depths[2];    /* the ends' z, or 0 */
    double size;         /* a stroke's is the sum of its pieces' */
    uint32_t group;      /* a search links pieces of one group only */
    uint32_t partner[2]; /* set by matching: the end that each end is linked to, or NO_INDEX */
    bool follows; /* it is the next in the file after the piece before, and may continue it */
} open_piece;

typedef ARRAY(open_piece) piece_list;

typedef enum {
    MATCH_CONSECUTIVE, /* only a piece's start to the end of the one that it follows */
    MATCH_GREEDY,      /* each stroke in turn takes the nearest free end, for as long as it can */
    MATCH_NEAREST      /* that in rounds of growing radius, so that nearer pairs come first */
} match_order;

typedef struct {
    double gap;
    match_order order;
    bool reverses; /* a start may be linked to a start, and an end to an end */
    double
        least_ring; /* up to this size a stroke is a dash whose ends are near, and is not closed */
} match_rule;

/* Sets every partner. Returns false if memory runs out. */
bool pieces_match(piece_list pieces, match_rule rule);
double pieces_distance(piece_list pieces, uint32_t end, uint32_t other);

static inline bool piece_is_linked(const open_piece *piece)
{
    return piece->partner[0] != NO_INDEX || piece->partner[1] != NO_INDEX;
}

static inline uint32_t pieces_partner(piece_list pieces, uint32_t end)
{
    return pieces.items[end / 2].partner[end % 2];
}

/* The end at which a piece's stroke begins, when it runs the way that the piece does. */
uint32_t pieces_entry(piece_list pieces, uint32_t piece);

/* The end at which the next piece is entered; an odd one is a piece that runs backwards.
 *     for (uint32_t end = entry; end != NO_INDEX; end = pieces_next(pieces, entry, end)) */
static inline uint32_t pieces_next(piece_list pieces, uint32_t entry, uint32_t end)
{
    const uint32_t next = pieces_partner(pieces, end ^ 1);
    return next == entry ? NO_INDEX : next;
}

#endif
