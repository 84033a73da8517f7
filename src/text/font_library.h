/* A document's own fonts, and the installed ones as fontconfig finds them. A library belongs to one
 * thread, and shares nothing with any other. */
#ifndef BATTEN_FONT_LIBRARY_H
#define BATTEN_FONT_LIBRARY_H

#include "text/embedded_font.h"
#include "text/font_face.h"

enum { LIMIT_FONT_REQUESTS = 1000, MOST_FAMILIES = 32, LANGUAGE_SIZE = 16 };

typedef struct font_library font_library;
/* The installed fonts in the order in which they answer one request. */
typedef struct font_choice font_choice;

typedef enum { SLOPE_UPRIGHT, SLOPE_ITALIC, SLOPE_OBLIQUE } font_slope;

typedef struct {
    const char *families; /* in order of preference, each with a newline after it */
    const char *language; /* a tag such as "ja", or "" */
    int weight;           /* 1 to 1000, as in CSS */
    int width;            /* percent */
    font_slope slope;
} font_request;

/* Reads fontconfig's settings and its list of fonts. Returns NULL when memory runs out. */
font_library *fonts_create(bool unites_contours);
/* Takes the font over, unless memory runs out. It comes before any choice. */
bool fonts_embed(font_library *fonts, embedded_font *font);
void fonts_destroy(font_library *fonts);
/* The first error: BATTEN_ERROR_LIMIT past LIMIT_FONT_REQUESTS different requests, or
 * BATTEN_ERROR_MEMORY. */
batten_status fonts_status(const font_library *fonts);

/* NULL after an error. */
font_choice *fonts_choose(font_library *fonts, font_request request);
/* The face that sets the baselines and stands for the request, or NULL if no font is installed. */
font_face *fonts_first_face(font_library *fonts, font_choice *choice);
/* The first face that has all these characters, or NULL. */
font_face *fonts_face_with(font_library *fonts, font_choice *choice, const uint32_t *codes,
                           size_t count);
/* Whether an installed font of coloured pictures has the character. */
bool choice_has_in_color(const font_choice *choice, uint32_t code);
/* The family that was asked for, if `face` is of none that the request names; else NULL. Any face
 * will do for a request that starts with a generic family. */
const char *choice_replaced_family(const font_choice *choice, const font_face *face);

#endif
