/* JSON, on the stream of the results. */
#include "tools/sim/json.h"

#include <inttypes.h>
#include <string.h>

#include "tools/reader/reader.h"

static char closers[16];
static unsigned depth;
static bool needs_comma;

static void print_quoted(const char *text, size_t length)
{
    const char *plain = text, *end = text + length;

    result_print("\"");
    for (const char *at = text; at < end; at++) {
        if ((unsigned char)*at < ' ' || *at == '"' || *at == '\\') {
            result_print("%.*s\\u%04x", (int)(at - plain), plain, *at);
            plain = at + 1;
        }
    }
    result_print("%.*s\"", (int)(end - plain), plain);
}

static void begin_value(const char *key)
{
    if (needs_comma)
        result_print(",");
    needs_comma = true;
    if (key) {
        print_quoted(key, strlen(key));
        result_print(":");
    }
}

static void open_brackets(const char *key, const char *pair)
{
    begin_value(key);
    result_print("%c", pair[0]);
    closers[depth++] = pair[1];
    needs_comma = false;
}

void json_object(const char *key)
{
    open_brackets(key, "{}");
}

void json_array(const char *key)
{
    open_brackets(key, "[]");
}

void json_end(void)
{
    depth--;
    result_print(depth ? "%c" : "%c\n", closers[depth]);
    needs_comma = true;
}

void json_null(const char *key)
{
    begin_value(key);
    result_print("null");
}

void json_flag(const char *key, bool flag)
{
    begin_value(key);
    result_print(flag ? "true" : "false");
}

void json_number(const char *key, uint64_t number)
{
    begin_value(key);
    result_print("%" PRIu64, number);
}

void json_signed(const char *key, int64_t number)
{
    begin_value(key);
    result_print("%" PRId64, number);
}

/* With an exponent, so that a whole number is still read as a fraction. */
void json_fraction(const char *key, double number)
{
    begin_value(key);
    result_print("%.17e", number);
}

void json_piece(const char *key, const char *text, size_t length)
{
    begin_value(key);
    print_quoted(text, length);
}

void json_text(const char *key, const char *text)
{
    if (text)
        json_piece(key, text, strlen(text));
    else
        json_null(key);
}
