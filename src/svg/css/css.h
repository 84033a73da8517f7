/* A document's style sheets and style attributes, parsed and matched to its elements. */
#ifndef BATTEN_CSS_H
#define BATTEN_CSS_H

#include "svg/values/length.h"
#include "svg/xml/xml_tree.h"

/* Of two declarations of a property the higher rank wins. From the top bit down it holds
 * importance, being in a style attribute, specificity and order. An attribute's rank is 0. */
#define RANK_IMPORTANT (UINT64_C(1) << 63)
#define RANK_INLINE (UINT64_C(1) << 62)

typedef struct {
    const char *value;
    uint32_t name, length;
    uint64_t rank;
} css_declaration;

typedef ARRAY(css_declaration) declaration_list;

typedef struct {
    uint32_t first, count;
} declaration_run;

typedef enum {
    TEST_TYPE,
    TEST_ATTRIBUTE, /* ids and classes too */
    TEST_ROOT,
    TEST_EMPTY,
    TEST_POSITION,
    TEST_LANGUAGE,
    TEST_ANY_OF,
    TEST_NONE_OF,
    TEST_ALWAYS,
    TEST_NEVER, /* a state such as :hover */
    TEST_COMBINATOR
} test_kind;

/* A selector is a chain of tests from right to left. */
typedef struct {
    test_kind kind;
    uint32_t next;
    uint32_t name;
    uint32_t argument;    /* the first selector of a list */
    uint32_t alternative; /* on a selector's first test: the list's next selector */
    const char *text;
    uint32_t length;
    int32_t step, offset; /* positions are step * n + offset */
    char sign;            /* a combinator, or what stands before an attribute's "=" */
    bool from_end, of_type, any_case;
    /* A "~" remembers its last answer, so that a long row of siblings is searched once. */
    bool answer;
    uint32_t asked;
} css_test;

/* Rules with the same selector are merged. */
typedef struct {
    uint32_t test, specificity;
    uint32_t last_block;
    declaration_run declarations; /* one for each property */
    bool sensitive;               /* it may answer differently after an edit */
} css_selector;

/* One rule's declarations, for one of its selectors. */
typedef struct {
    declaration_run declarations;
    uint32_t previous;
} css_block;

typedef struct {
    uint32_t selector, next;
    bool now, after_edit; /* when it matches: as the element is, and as an edited path */
} css_match;

typedef struct {
    uint32_t first_match;
    declaration_run attribute;
} css_element;

/* An element's place among its siblings, counted from 1: [of_type][from_end]. */
typedef struct {
    uint32_t count[2][2];
} sibling_place;

typedef enum {
    FACE_FAMILY,
    FACE_SOURCE,
    FACE_WEIGHT,
    FACE_STYLE,
    FACE_RANGE,
    FACE_DESCRIPTORS
} face_descriptor;

/* A rule @font-face. A descriptor that it lacks is "". */
typedef struct {
    const char *descriptors[FACE_DESCRIPTORS];
    size_t line;
} css_font_face;

/* Starts with its first three members set, and zeros. */
typedef struct {
    svg_guard *guard;
    svg_tree *tree;
    length_units units; /* for media queries */
    ARRAY(css_declaration) declarations;
    ARRAY(css_test) tests;
    ARRAY(css_selector) selectors;
    ARRAY(css_block) blocks;
    ARRAY(css_match) matches;
    ARRAY(css_font_face) font_faces;
    hash_map selector_numbers;
    css_element *elements;
    sibling_place *places;
    bool positional; /* a selector looks at siblings */
    bool entangled;  /* a selector looks at their types or geometry */
    tally unread;    /* rules that browsers follow and this reader does not */
} css_sheet;

/* Does all the work. Afterwards `elements` leads to each element's declarations. */
void css_prepare(css_sheet *sheet);
void css_fini(css_sheet *sheet);

static inline bool is_custom_property(const char *name)
{
    return name[0] == '-' && name[1] == '-';
}

/* Where the next var( starts, or NULL. */
const char *css_find_variable(const char *text);

/* ---- Between the files that prepare a sheet ---- */

void css_parse_sheet(css_sheet *sheet, const char *text, size_t line);
declaration_run css_parse_attribute(css_sheet *sheet, const char *text, size_t length);
bool css_media_applies(const char *queries, const length_units *units);
/* Returns false if the terminated text is not one selector. */
bool css_parse_selector(css_sheet *sheet, const char *text, size_t line, css_selector *selector);
void css_place_siblings(css_sheet *sheet);
/* `edited` asks about the path that an edit would make of the element. */
bool css_selects(css_sheet *sheet, const css_selector *selector, uint32_t node, bool edited);

#endif
