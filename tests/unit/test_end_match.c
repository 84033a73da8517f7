/* Matching ends links all that it may and nothing else, and a subpath reverses exactly. */
#include "../support/unit.h"
#include "geom/search/end_match.h"

enum { PIECES = 150, TRIALS = 24 };

static double apart(piece_list pieces, uint32_t a, uint32_t b)
{
    const open_piece *p = &pieces.items[a / 2], *q = &pieces.items[b / 2];
    return hypot(hypot(p->ends[a % 2].x - q->ends[b % 2].x, p->ends[a % 2].y - q->ends[b % 2].y),
                 p->depths[a % 2] - q->depths[b % 2]);
}

static bool may_link(piece_list pieces, match_rule rule, uint32_t a, uint32_t b)
{
    return a != b && apart(pieces, a, b) <= rule.gap && (rule.reverses || a % 2 != b % 2) &&
           pieces.items[a / 2].group == pieces.items[b / 2].group;
}

TEST(links_are_allowed_and_none_is_left_to_make)
{
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        open_piece items[PIECES] = {0};
        for (uint32_t end = 0; end < 2 * PIECES; end++) {
            open_piece *piece = &items[end / 2];
            piece->ends[end % 2] = random_point(&seed, 0, 12);
            piece->depths[end % 2] = trial % 2 ? random_between(&seed, 0, 3) : 0;
            piece->size = 100;
            piece->group = end / 2 % (1 + trial % 3);
            piece->follows = end / 2 % 2;
        }
        const piece_list pieces = {items, PIECES, PIECES};
        const match_rule rule = {1, trial / 2 % 2 ? MATCH_GREEDY : MATCH_NEAREST, trial / 4 % 2, 3};
        require(pieces_match(pieces, rule));
        for (uint32_t a = 0; a < 2 * PIECES; a++) {
            const uint32_t partner = pieces_partner(pieces, a);
            if (partner != NO_INDEX)
                assert_true(pieces_partner(pieces, partner) == a &&
                            may_link(pieces, rule, a, partner));
            for (uint32_t b = 0; partner == NO_INDEX && b < a; b++)
                assert_false(pieces_partner(pieces, b) == NO_INDEX && may_link(pieces, rule, a, b));
        }
    }
}

TEST(a_nearer_pair_wins_only_in_rounds)
{
    open_piece items[] = {{.ends = {{-9, 0}, {0, 0}}, .size = 9},
                          {.ends = {{0.9, 0}, {9, 0}}, .size = 8},
                          {.ends = {{1, 9}, {1, 0}}, .size = 9}};
    const piece_list pieces = {items, 3, 3};
    require(pieces_match(pieces, (match_rule){1, MATCH_GREEDY, true, 3}));
    assert_int_equal(pieces_partner(pieces, 2), 1);
    require(pieces_match(pieces, (match_rule){1, MATCH_NEAREST, true, 3}));
    assert_int_equal(pieces_partner(pieces, 2), 5);
    require(pieces_match(pieces, (match_rule){1, MATCH_CONSECUTIVE, true, 3}));
    assert_int_equal(pieces_partner(pieces, 2), NO_INDEX);
}

TEST(a_dash_is_no_ring)
{
    open_piece items[] = {{.ends = {{0, 0}, {0.5, 0}}, .size = 2.9},
                          {.ends = {{9, 0}, {9.5, 0}}, .size = 3.1}};
    require(pieces_match((piece_list){items, 2, 2}, (match_rule){1, MATCH_GREEDY, true, 3}));
    assert_int_equal(items[0].partner[0], NO_INDEX);
    assert_int_equal(items[1].partner[0], 3);
}

/* As in the layers of a printed part, where every end has the same x and y. */
TEST(stacked_ends_find_their_own_layer)
{
    enum { LAYERS = 1000 };
    static open_piece items[2 * LAYERS];
    for (uint32_t i = 0; i < 2 * LAYERS; i++)
        items[i] = (open_piece){
            .ends = {{0, 0}, {i < LAYERS ? 9 : -9, 0}}, .depths = {i % LAYERS, 2.0 * i}, .size = 9};
    const piece_list pieces = {items, COUNT_OF(items), COUNT_OF(items)};
    require(pieces_match(pieces, (match_rule){0.1, MATCH_NEAREST, true, 3}));
    for (uint32_t i = 0; i < LAYERS; i++)
        assert_int_equal(items[i].partner[0], 2 * (i + LAYERS));
}

TEST(a_reversed_subpath_keeps_its_segments_and_its_arcs)
{
    batten_path path = {0};
    path_move_to(&path, (point){0, 0});
    path_cubic_to(&path, (point){1, 1}, (point){2, 1}, (point){3, 0});
    path_continue_cubic(&path, (point){4, -1}, (point){5, -1}, (point){6, 0});
    path_line_to(&path, (point){6, 3});
    path_close(&path);
    static const segment WANTED[] = {
        {{{{6, 3}, {6, 2}, {6, 1}, {6, 0}}}, .verb = VERB_LINE},
        {{{{6, 0}, {5, -1}, {4, -1}, {3, 0}}}, .verb = VERB_CUBIC},
        {{{{3, 0}, {2, 1}, {1, 1}, {0, 0}}}, .verb = VERB_CUBIC_CONTINUED},
        {{{{0, 0}, {2, 1}, {4, 2}, {6, 3}}}, .verb = VERB_CLOSE}};
    subpath sub = {0};
    segment seg = {0};
    require(path_next_subpath(&path, &sub));
    for (size_t i = 0; i < COUNT_OF(WANTED); i++) {
        require(subpath_next_reversed(sub, &seg));
        assert_int_equal(seg.verb, WANTED[i].verb);
        for (size_t k = 0; k < 4; k++)
            assert_at_most(point_distance(seg.curve.p[k], WANTED[i].curve.p[k]), 1e-12);
    }
    assert_false(subpath_next_reversed(sub, &seg));
    path_fini(&path);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_are_allowed_and_none_is_left_to_make),
        cmocka_unit_test(a_nearer_pair_wins_only_in_rounds),
        cmocka_unit_test(a_dash_is_no_ring),
        cmocka_unit_test(stacked_ends_find_their_own_layer),
        cmocka_unit_test(a_reversed_subpath_keeps_its_segments_and_its_arcs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
