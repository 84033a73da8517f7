/* Finds the rules for each element without trying every rule on every element.
 *
 * Each type, attribute, value, class and position that a selector asks for is a key, with a list of
 * the elements that have it. A selector is tried only on the elements of its rarest key, or, where
 * a key of an ancestor or a neighbour narrows things more, on those that it leads to. */
#include "svg/css/css.h"
#include "svg/values/scan.h"

/* A key's space is made of a name and one of these. */
typedef enum { KEY_TYPE, KEY_PRESENT, KEY_VALUE, KEY_WORD, KEY_POSITION, KEY_KINDS } key_kind;

typedef struct {
    uint32_t first_holder;
    size_t holders, descendants;
} index_key;

typedef struct {
    uint32_t node, next;
} key_holder;

typedef struct {
    css_sheet *sheet;
    hash_map numbers;
    uint8_t *kinds; /* for each name, the set of kinds of key that it is in */
    ARRAY(index_key) keys;
    ARRAY(key_holder) holders;
} css_index;

static hash_key make_key(uint32_t name, key_kind kind, const char *text, size_t length)
{
    return hash_key_of(name * KEY_KINDS + kind, text, length);
}

/* A position's "name" says how it is counted, and its text is the bytes of the count. */
static hash_key position_key(bool of_type, bool from_end, const void *count)
{
    return make_key(2U * of_type + from_end, KEY_POSITION, count, sizeof(uint32_t));
}

/* Returns false if the elements that pass the test, now or after an edit, share no key. */
static bool key_of_test(const css_test *test, hash_key *key)
{
    if (test->kind == TEST_TYPE)
        *key = make_key(test->name, KEY_TYPE, "", 0);
    else if (test->kind == TEST_POSITION && test->step == 0)
        *key = position_key(test->of_type, test->from_end, &test->offset);
    else if (test->kind != TEST_ATTRIBUTE || (test->name == NAME_D && !test->sign))
        return false;
    else if (!test->any_case && (test->sign == '=' || test->sign == '~'))
        *key = make_key(test->name, test->sign == '=' ? KEY_VALUE : KEY_WORD, test->text,
                        test->length);
    else
        *key = make_key(test->name, KEY_PRESENT, "", 0);
    return true;
}

static void add_keys(css_index *index)
{
    const css_sheet *sheet = index->sheet;
    for (size_t i = 0; i < sheet->tests.count && guard_ok(sheet->guard); i++) {
        hash_key key = {0};
        if (!key_of_test(&sheet->tests.items[i], &key))
            continue;
        index->kinds[key.space / KEY_KINDS] |= (uint8_t)(1U << key.space % KEY_KINDS);
        const uint32_t number = hash_map_add(&index->numbers, key, (uint32_t)index->keys.count);
        guard_check_memory(sheet->guard,
                           number != NO_INDEX &&
                               (number < index->keys.count ||
                                ARRAY_PUSH(&index->keys, (index_key){NO_INDEX, 0, 0})));
    }
}

static bool is_indexed(const css_index *index, uint32_t name, key_kind kind)
{
    return index->kinds[name] >> kind & 1;
}

static void add_holder(css_index *index, uint32_t node, hash_key wanted)
{
    const uint32_t number = hash_map_find(&index->numbers, wanted);
    if (number >= index->keys.count)
        return;
    index_key *key = &index->keys.items[number];
    if ((key->first_holder < index->holders.count &&
         index->holders.items[key->first_holder].node == node) ||
        !guard_check_memory(index->sheet->guard,
                            ARRAY_PUSH(&index->holders, (key_holder){node, key->first_holder})))
        return;
    key->first_holder = (uint32_t)index->holders.count - 1;
    key->holders++;
    key->descendants += tree_end(index->sheet->tree, node) - node - 1;
}

static void add_element(css_index *index, uint32_t node)
{
    const svg_tree *tree = index->sheet->tree;
    const svg_node *element = &tree->nodes.items[node];
    if (is_indexed(index, element->name, KEY_TYPE))
        add_holder(index, node, make_key(element->name, KEY_TYPE, "", 0));
    if (name_is_shape(element->name) && is_indexed(index, NAME_PATH, KEY_TYPE))
        add_holder(index, node, make_key(NAME_PATH, KEY_TYPE, "", 0));
    for (uint32_t way = 0; way < 4; way++)
        if (is_indexed(index, way, KEY_POSITION))
            add_holder(index, node,
                       position_key(way / 2, way % 2,
                                    &index->sheet->places[node].count[way / 2][way % 2]));
    for (size_t i = 0; i < element->attribute_count; i++) {
        const svg_attribute *has = &tree->attributes.items[element->first_attribute + i];
        if (is_indexed(index, has->name, KEY_PRESENT))
            add_holder(index, node, make_key(has->name, KEY_PRESENT, "", 0));
        if (is_indexed(index, has->name, KEY_VALUE))
            add_holder(index, node, make_key(has->name, KEY_VALUE, has->value, has->length));
        const char *word = is_indexed(index, has->name, KEY_WORD) ? skip_space(has->value) : "";
        for (; *word; word = skip_space(word + word_length(word)))
            add_holder(index, node, make_key(has->name, KEY_WORD, word, word_length(word)));
    }
}

static void try_selector(css_sheet *sheet, uint32_t number, uint32_t node)
{
    const css_selector *selector = &sheet->selectors.items[number];
    css_element *element = &sheet->elements[node];
    css_match match = {number, element->first_match, css_selects(sheet, selector, node, false),
                       false};
    match.after_edit = selector->sensitive && name_is_shape(sheet->tree->nodes.items[node].name)
                           ? css_selects(sheet, selector, node, true)
                           : match.now;
    if ((match.now || match.after_edit) && guard_spend(sheet->guard, sizeof match) &&
        guard_check_memory(sheet->guard, ARRAY_PUSH(&sheet->matches, match)))
        element->first_match = (uint32_t)sheet->matches.count - 1;
}

/* Where a selector's matches lie: among a key's holders, below them or right after them; or, with
 * no key, anywhere. */
typedef struct {
    const index_key *key;
    bool below, after;
    size_t size;
} search;

static search narrowest_search(const css_index *index, const css_selector *selector)
{
    const css_test *tests = index->sheet->tests.items;
    search best = {.size = SIZE_MAX};
    char relation = 0; /* of the compound to what stands right of it */
    size_t combinators = 0;
    for (uint32_t i = selector->test; i != NO_INDEX; i = tests[i].next) {
        hash_key wanted = {0};
        if (tests[i].kind == TEST_COMBINATOR) {
            relation = tests[i].sign;
            combinators++;
        }
        if (tests[i].kind == TEST_NEVER)
            return (search){.size = 0};
        const uint32_t number =
            key_of_test(&tests[i], &wanted) ? hash_map_find(&index->numbers, wanted) : NO_INDEX;
        if (number >= index->keys.count)
            continue;
        const index_key *key = &index->keys.items[number];
        const bool below = relation == ' ' || relation == '>',
                   after = relation == '+' && combinators == 1;
        const search here = {key, below, after, below ? key->descendants : key->holders};
        if (key->holders == 0 || ((!relation || below || after) && here.size < best.size))
            best = here;
    }
    return best;
}

static void match_selector(const css_index *index, uint32_t number)
{
    css_sheet *sheet = index->sheet;
    const search where = narrowest_search(index, &sheet->selectors.items[number]);
    if (where.size == 0)
        return;
    uint32_t node = 0;
    for (; !where.key && node < sheet->tree->nodes.count && guard_ok(sheet->guard); node++)
        try_selector(sheet, number, node);
    for (uint32_t i = where.key ? where.key->first_holder : NO_INDEX;
         i < index->holders.count && guard_spend(sheet->guard, 1);
         i = index->holders.items[i].next) {
        const uint32_t holder = index->holders.items[i].node;
        const uint32_t end = tree_end(sheet->tree, holder);
        if (where.below) {
            for (node = (uint32_t)size_max(node, holder + 1); node < end; node++)
                try_selector(sheet, number, node);
        } else if (!where.after) {
            try_selector(sheet, number, holder);
        } else if (end < sheet->tree->nodes.count &&
                   sheet->tree->nodes.items[end].previous == holder) {
            try_selector(sheet, number, end);
        }
    }
}

static void match_all(css_sheet *sheet)
{
    css_index index = {.sheet = sheet, .kinds = memory_zeroed(sheet->tree->names.count, 1)};
    if (guard_check_memory(sheet->guard, index.kinds != NULL)) {
        add_keys(&index);
        /* Backwards, so that each list comes out in document order. */
        for (size_t node = sheet->tree->nodes.count; node-- > 0 && guard_ok(sheet->guard);)
            add_element(&index, (uint32_t)node);
        for (uint32_t i = 0; i < sheet->selectors.count && guard_ok(sheet->guard); i++)
            match_selector(&index, i);
    }
    hash_map_fini(&index.numbers);
    free(index.kinds);
    free(index.keys.items);
    free(index.holders.items);
}

/* Gives a selector the winning declaration of each property in its rules. `slots` has, for each
 * name, the place of its latest winner. */
static void merge_blocks(css_sheet *sheet, css_selector *selector, uint32_t *slots)
{
    const uint32_t first = (uint32_t)sheet->declarations.count;
    for (uint32_t b = selector->last_block; b != NO_INDEX; b = sheet->blocks.items[b].previous) {
        const declaration_run run = sheet->blocks.items[b].declarations;
        if (!guard_spend(sheet->guard, run.count * sizeof(css_declaration)) ||
            !guard_check_memory(sheet->guard, ARRAY_RESERVE(&sheet->declarations,
                                                            sheet->declarations.count + run.count)))
            return;
        css_declaration *all = sheet->declarations.items;
        for (uint32_t i = run.first; i < run.first + run.count; i++) {
            css_declaration next = all[i];
            next.rank |= (uint64_t)selector->specificity << 32;
            if (slots[next.name] < first)
                slots[next.name] = (uint32_t)sheet->declarations.count++;
            else if (all[slots[next.name]].rank > next.rank)
                continue;
            all[slots[next.name]] = next;
        }
    }
    selector->declarations = (declaration_run){first, (uint32_t)sheet->declarations.count - first};
}

static void read_sheets(css_sheet *sheet)
{
    const svg_tree *tree = sheet->tree;
    for (size_t i = 0; i < tree->sheets.count; i++) {
        const svg_sheet_text given = tree->sheets.items[i];
        const char *type = tree_value(tree, given.node, NAME_TYPE);
        if ((!type || !*type || skip_prefix(skip_space(type), "text/css")) &&
            css_media_applies(tree_value(tree, given.node, NAME_MEDIA), &sheet->units))
            css_parse_sheet(sheet, given.text, tree->nodes.items[given.node].line);
    }
    uint32_t *slots = memory_zeroed(tree->names.count, sizeof *slots);
    for (size_t i = 0;
         guard_check_memory(sheet->guard, slots != NULL) && i < sheet->selectors.count; i++)
        merge_blocks(sheet, &sheet->selectors.items[i], slots);
    free(slots);
}

/* Elements with the same style attribute share its declarations. */
static void read_attributes(css_sheet *sheet)
{
    hash_map first_users = {0};
    for (uint32_t node = 0; node < sheet->tree->nodes.count && guard_ok(sheet->guard); node++) {
        const svg_attribute *style = tree_attribute(sheet->tree, node, NAME_STYLE);
        sheet->elements[node] = (css_element){.first_match = NO_INDEX};
        if (!style)
            continue;
        const uint32_t first =
            hash_map_add(&first_users, hash_key_of(0, style->value, style->length), node);
        if (guard_check_memory(sheet->guard, first != NO_INDEX))
            sheet->elements[node].attribute =
                first < node ? sheet->elements[first].attribute
                             : css_parse_attribute(sheet, style->value, style->length);
    }
    hash_map_fini(&first_users);
}

void css_prepare(css_sheet *sheet)
{
    sheet->elements = memory_array(sheet->tree->nodes.count, sizeof *sheet->elements);
    if (!guard_check_memory(sheet->guard, sheet->elements != NULL))
        return;
    read_sheets(sheet);
    read_attributes(sheet);
    if (sheet->positional)
        css_place_siblings(sheet);
    if (sheet->selectors.count && guard_ok(sheet->guard))
        match_all(sheet);
}

void css_fini(css_sheet *sheet)
{
    free(sheet->declarations.items);
    free(sheet->tests.items);
    free(sheet->selectors.items);
    free(sheet->blocks.items);
    free(sheet->matches.items);
    free(sheet->font_faces.items);
    hash_map_fini(&sheet->selector_numbers);
    free(sheet->elements);
    free(sheet->places);
}
