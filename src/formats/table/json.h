/* Walks JSON text without building a tree. A place can be copied, to read a value later. */
#ifndef BATTEN_JSON_H
#define BATTEN_JSON_H

#include "formats/table/csv.h"

/* The first error sticks in *status; after it nothing moves, and every list is at its end. */
typedef struct {
    const char *at; /* past any white space; NULL for a member that is absent */
    size_t line;
    batten_context *context;
    batten_status *status;
} json_place;

json_place json_begin(batten_context *context, const char *text, batten_status *status);
/* Records "expected WHAT" unless there is an earlier error. */
void json_expected(const json_place *place, const char *what);

static inline bool json_failed(const json_place *place)
{
    return *place->status != BATTEN_OK;
}

static inline void json_keep(const json_place *place, batten_status status)
{
    if (!json_failed(place))
        *place->status = status;
}

/*     for (size_t i = 0; json_next_item(place, i); i++) read one value */
bool json_next_item(json_place *place, size_t index);
/* The same for a list or an object. In a list, the name is empty. */
bool json_next_value(json_place *place, size_t index, bool is_object, csv_cell *name);
/* Passes over an object, noting where the value of each of these members is. Case is ignored. */
void json_members(json_place *place, const char *const *names, size_t count, json_place *values);
double json_number(json_place *place);
bool json_boolean(json_place *place);
/* The text between the quotes, with its escapes as they are. */
const char *json_string(json_place *place, size_t *length);
void json_skip(json_place *place);
/* Any value as text, and a string without its quotes. */
csv_cell json_cell(json_place *place);

static inline bool json_is_nested(json_place place)
{
    return place.at && (*place.at == '[' || *place.at == '{');
}

/* Of a list or an object. It is absent if there is none. */
static inline json_place json_first_value(json_place place)
{
    if (!json_next_value(&place, 0, *place.at == '{', &(csv_cell){0}))
        place.at = NULL;
    return place;
}

static inline bool json_is_flat(json_place place)
{
    return json_is_nested(place) && !json_is_nested(json_first_value(place));
}

#endif
