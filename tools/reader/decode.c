/* Encodings, line endings and look-alike characters. */
#include "tools/reader/decode.h"

#include <ctype.h>
#include <string.h>

#include "tools/reader/source.h"

#define UNREADABLE        0xfffd
#define LONGEST_CHARACTER 4

static enum {
    UNKNOWN,
    UTF8,
    UTF16_LITTLE,
    UTF16_BIG,
} encoding;

static unsigned char raw[DECODE_CHUNK];
static size_t left_over;           /* bytes at the start of `raw` that the last piece did not use */
static uint32_t last, before_last; /* characters */

// clang-format off
static const struct {
    uint32_t first, last;
    const char *plain;
} look_alikes[] = {
    /* Line breaks; spaces; marks that take no room, the byte-order mark among them. */
    {0x000b, 0x000c, "\n"}, {0x0085, 0x0085, "\n"}, {0x2028, 0x2029, "\n"},
    {0x00a0, 0x00a0, " "}, {0x2000, 0x200a, " "}, {0x202f, 0x202f, " "}, {0x205f, 0x205f, " "},
    {0x3000, 0x3000, " "},
    {0x001a, 0x001a, ""}, {0x00ad, 0x00ad, ""}, {0x200b, 0x200f, ""}, {0x202a, 0x202e, ""},
    {0x2060, 0x2069, ""}, {0xfeff, 0xfeff, ""},
    /* Bullets and arrows. Office's symbol fonts paste as U+F0xx. */
    {0x2022, 0x2023, " "}, {0x25a0, 0x25cf, " "}, {0xf0a7, 0xf0a7, " "}, {0xf0b7, 0xf0b7, " "},
    {0x2192, 0x2192, "->"}, {0x21d2, 0x21d2, "->"}, {0x2794, 0x27af, "->"}, {0x27f6, 0x27f6, "->"},
    {0xf0ae, 0xf0ae, "->"}, {0xf0e0, 0xf0e0, "->"},
    /* Punctuation. */
    {0x060c, 0x060c, ","}, {0x3001, 0x3001, ","}, {0xff64, 0xff64, ","}, {0x3002, 0x3002, "."},
    {0x2010, 0x2015, "-"}, {0x2212, 0x2212, "-"}, {0x2026, 0x2026, "..."}, {0x22ef, 0x22ef, "..."},
    {0x00b4, 0x00b4, "'"}, {0x2018, 0x2019, "'"}, {0x2032, 0x2032, "'"}, {0x201c, 0x201e, "\""},
    {0x27e8, 0x27e8, "<"}, {0x3008, 0x3008, "<"}, {0x27e9, 0x27e9, ">"}, {0x3009, 0x3009, ">"},
    {0x3010, 0x3010, "["}, {0x3011, 0x3011, "]"}, {0x2223, 0x2223, "|"}, {0x2217, 0x2217, "*"},
    {0x210e, 0x210e, "h"}, {0x00d7, 0x00d7, " x "}, {0x2715, 0x2715, " x "}, {0x2025, 0x2025, ".."},

};
// clang-format on

void decode_open(void)
{
    encoding = UNKNOWN;
    left_over = 0;
    last = before_last = 0;
}

/* UTF-16 shows by its byte-order mark, or else by the zero half of an ASCII character. */
static void choose_encoding(size_t size)
{
    encoding = UTF8;
    if (size < 2)
        return;
    if ((raw[0] == 0xff && raw[1] == 0xfe) || (raw[0] && !raw[1]))
        encoding = UTF16_LITTLE;
    if ((raw[0] == 0xfe && raw[1] == 0xff) || (!raw[0] && raw[1]))
        encoding = UTF16_BIG;
}

static uint32_t next_utf8(const unsigned char **at, const unsigned char *end)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t c = *(*at)++;

    if (c < 0x80)
        return c;
    int more = c >= 0xf0 ? 3 : c >= 0xe0 ? 2 : 1;
    if (c < 0xc0 || c > 0xf4 || end - *at < more)
        return UNREADABLE;
    c &= 0x3f >> more;
    for (int i = 0; i < more; i++) {
        if (((*at)[i] & 0xc0) != 0x80)
            return UNREADABLE;
        c = c << 6 | ((*at)[i] & 0x3f);
    }
    *at += more;
    return c < least[more] ? UNREADABLE : c;
}

static uint32_t unit_at(const unsigned char *at)
{
    return encoding == UTF16_BIG ? at[0] << 8 | at[1] : at[1] << 8 | at[0];
}

static uint32_t next_utf16(const unsigned char **at, const unsigned char *end)
{
    if (end - *at < 2)
        fail("%s ends in half a UTF-16 character: save it again, as UTF-8", source_name());

    uint32_t c = unit_at(*at);
    *at += 2;
    if ((c & 0xfc00) == 0xd800 && end - *at >= 2 && (unit_at(*at) & 0xfc00) == 0xdc00) {
        c = 0x10000 + ((c & 0x3ff) << 10 | (unit_at(*at) & 0x3ff));
        *at += 2;
    }
    return c;
}

/* Full-width forms, subscripts, and the alphabets of equation editors. */
static uint32_t undressed(uint32_t c)
{
    if (c >= 0xff01 && c <= 0xff5e)
        return c - 0xff01 + '!';
    if (c >= 0x2080 && c <= 0x2089)
        return c - 0x2080 + '0';
    if (c >= 0x1d400 && c <= 0x1d6a3)
        return (c - 0x1d400) % 26 + ((c - 0x1d400) % 52 < 26 ? 'A' : 'a');
    if (c >= 0x1d7ce && c <= 0x1d7ff)
        return (c - 0x1d7ce) % 10 + '0';
    return c;
}

static char *put_utf8(char *to, uint32_t c)
{
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);

    *to++ = (char)(lead[more] | c >> 6 * more);
    while (more-- > 0)
        *to++ = (char)(0x80 | (c >> 6 * more & 0x3f));
    return to;
}

static bool is_plain(unsigned char c)
{
    return ((unsigned char)(c - ' ') <= '~' - ' ') | (c == '\n') | (c == '\t');
}

static char *put_unusual(char *to, uint32_t c)
{
    if (c == 0)
        fail("%s is not text in UTF-8 or UTF-16: it holds a zero byte. Save it as plain text",
             source_name());
    for (size_t i = 0; i < LENGTH(look_alikes); i++)
        if (c >= look_alikes[i].first && c <= look_alikes[i].last)
            return stpcpy(to, look_alikes[i].plain);

    /* Control characters must not reach a terminal by way of a message. */
    bool unprintable = c < 0xa0 || (c >= 0xd800 && c <= 0xdfff) || c > 0x10ffff;
    return put_utf8(to, unprintable ? UNREADABLE : undressed(c));
}

static bool is_hex_digit(uint32_t c)
{
    return c < 0x80 && isxdigit((int)c);
}

/* The subscript in 1010₂ or FF₁₆ is a base, and must not pass for more digits. */
static bool is_base(uint32_t c)
{
    return c >= 0x2080 && c <= 0x2089 && is_hex_digit(last) &&
           (last <= '9' || is_hex_digit(before_last));
}

static char *put(char *to, uint32_t c)
{
    if (is_base(c))
        return put_utf8(to, c);
    if (c == '\r')
        *to++ = '\n';
    else if (c >= 0x80 || !is_plain(c))
        to = put_unusual(to, c);
    else if (c != '\n' || last != '\r')
        *to++ = (char)c;
    before_last = last;
    last = c;
    return to;
}

/* With a fixed length and no early exit, the compiler makes this a loop of vector instructions. */
static bool chunk_is_plain(void)
{
    unsigned char plain = 1;

    for (size_t i = 0; i < DECODE_CHUNK; i++)
        plain &= is_plain(raw[i]);
    return plain;
}

bool decode_more(char **to)
{
    size_t size = left_over + source_read(raw + left_over, DECODE_CHUNK - left_over);
    bool more = size == DECODE_CHUNK;
    const unsigned char *at = raw, *end = raw + size;
    char *out = *to;

    if (encoding == UNKNOWN)
        choose_encoding(size);
    if (more && encoding == UTF8 && last != '\r' && chunk_is_plain()) {
        memcpy(out, raw, size);
        out += size;
        at = end;
    }
    /* The last few bytes may be the start of a character, so they wait for the next piece. */
    while (end - at >= (more ? LONGEST_CHARACTER : 1))
        out = put(out, encoding == UTF8 ? next_utf8(&at, end) : next_utf16(&at, end));
    left_over = end - at;
    memmove(raw, at, left_over);
    *to = out;
    return more;
}
