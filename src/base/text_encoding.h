/* Text files as people save them. */
#ifndef BATTEN_TEXT_ENCODING_H
#define BATTEN_TEXT_ENCODING_H

#include "base/buffer.h"

typedef enum { TEXT_UTF8, TEXT_UTF16_LE, TEXT_UTF16_BE, TEXT_WINDOWS_1252 } text_encoding;

/* UTF-16 by its byte-order mark or its zero bytes; else UTF-8 if it is valid; else Windows-1252. */
text_encoding text_encoding_of(const char *data, size_t size);
/* Appends the text as UTF-8 without a byte-order mark, with every line end as "\n". */
void text_decode(const char *data, size_t size, buffer *text);
/* The character at `*at` in terminated UTF-8, which it moves past. */
uint32_t text_next_code_point(const char **at);

enum { UTF8_MOST_BYTES = 4 };

/* Returns how many bytes it takes. */
size_t text_encode_code_point(uint32_t code, char bytes[UTF8_MOST_BYTES]);
void text_add_code_point(buffer *text, uint32_t code);

#endif
