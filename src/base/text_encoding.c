/* Recognises and decodes the encodings of text files. */
#include "base/text_encoding.h"

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, DOS_END_OF_FILE = 0x1A };

/* The length of the valid UTF-8 sequence at `at`, or 0. */
static size_t read_utf8(const unsigned char *at, size_t left, uint32_t *code)
{
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = *at;
    if (*at < 0x80)
        return 1;
    const size_t length = *at >= 0xF0 ? 4 : *at >= 0xE0 ? 3 : 2;
    if (*at < 0xC0 || *at > 0xF4 || length > left)
        return 0;
    *code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (at[i] & 0x3FU);
    }
    return *code >= LEAST[length] && *code <= 0x10FFFF && *code >> 11 != 0x1B ? length : 0;
}

static size_t read_utf16(const unsigned char *at, size_t left, size_t high, uint32_t *code)
{
    *code = REPLACEMENT;
    if (left < 2)
        return left;
    const uint32_t first = (uint32_t)at[high] << 8 | at[1 - high];
    const uint32_t second = left < 4 ? 0 : (uint32_t)at[2 + high] << 8 | at[3 - high];
    if (first >> 10 == 0x36 && second >> 10 == 0x37) {
        *code = 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF));
        return 4;
    }
    if (first >> 11 != 0x1B)
        *code = first;
    return 2;
}

static uint32_t from_windows_1252(unsigned char byte)
{
    static const uint16_t FROM_0X80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? FROM_0X80[byte - 0x80] : byte;
}

static bool is_ascii_word(const unsigned char *at)
{
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return (word & 0x8080808080808080U) == 0;
}

text_encoding text_encoding_of(const char *data, size_t size)
{
    const unsigned char *bytes = (const unsigned char *)data;
    if (size >= 2 && ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1])))
        return TEXT_UTF16_LE;
    if (size >= 2 && ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1])))
        return TEXT_UTF16_BE;
    for (size_t at = 0; at < size;) {
        uint32_t code = 0;
        const size_t length = size - at >= 8 && is_ascii_word(bytes + at)
                                  ? 8
                                  : read_utf8(bytes + at, size - at, &code);
        if (length == 0)
            return TEXT_WINDOWS_1252;
        at += length;
    }
    return TEXT_UTF8;
}

uint32_t text_next_code_point(const char **at)
{
    uint32_t code = 0;
    const size_t length = read_utf8((const unsigned char *)*at, strnlen(*at, 4), &code);
    *at += length ? length : 1;
    return length ? code : REPLACEMENT;
}

size_t text_encode_code_point(uint32_t code, char bytes[UTF8_MOST_BYTES])
{
    if (code < 0x80) {
        bytes[0] = (char)code;
        return 1;
    }
    const size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(0xFF00U >> length | code);
    return length;
}

void text_add_code_point(buffer *text, uint32_t code)
{
    char bytes[UTF8_MOST_BYTES];
    if (code < 0x80)
        buffer_add_char(text, (char)code);
    else
        buffer_add(text, bytes, text_encode_code_point(code, bytes));
}

void text_decode(const char *data, size_t size, buffer *text)
{
    const unsigned char *bytes = (const unsigned char *)data;
    const text_encoding encoding = text_encoding_of(data, size);
    uint32_t code = 0;
    size_t at = size >= 3 && memcmp(data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    while (at < size) {
        const uint32_t before = code;
        if (encoding == TEXT_WINDOWS_1252)
            code = from_windows_1252(bytes[at++]);
        else if (encoding == TEXT_UTF8)
            at += read_utf8(bytes + at, size - at, &code);
        else
            at += read_utf16(bytes + at, size - at, encoding == TEXT_UTF16_LE, &code);
        const bool is_mark = code == BYTE_ORDER_MARK || (code == DOS_END_OF_FILE && at == size);
        if (!is_mark && !(code == '\n' && before == '\r'))
            text_add_code_point(text, code == '\r' ? '\n' : code);
    }
}
