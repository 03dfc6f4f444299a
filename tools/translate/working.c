/* Writes the working as JSON. */
#include "tools/translate/working.h"

#include <inttypes.h>
#include <stdarg.h>

#include "tools/explain/units.h"
#include "tools/sim/json.h"

static const char *const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};

bool shows_hex;
static bool is_asking;

void part_begin(const char *heading)
{
    json_object(NULL);
    json_text("heading", heading);
    json_array("body");
    is_asking = false;
}

void part_say(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    json_text(NULL, text_from(pattern, arguments));
    va_end(arguments);
}

void grid_begin(void)
{
    json_array(NULL);
}

void grid_row(const char *const *cells, unsigned count)
{
    json_array(NULL);
    for (unsigned i = 0; i < count; i++)
        json_text(NULL, cells[i]);
    json_end();
}

void grid_end(void)
{
    json_end();
}

static void begin_questions(void)
{
    if (!is_asking) {
        json_end();
        json_array("questions");
    }
    is_asking = true;
}

/* `value` is text, since it may not fit in a number of JavaScript. */
static void ask(const char *label, const char *value, const char *as_shown, const char *hint)
{
    begin_questions();
    json_object(NULL);
    json_text("label", label);
    json_text("value", value);
    json_text("answer", as_shown);
    json_text("hint", hint);
    json_end();
}

void part_ask(const char *label, uint64_t value, const char *as_shown, const char *hint)
{
    ask(label, decimal(value), as_shown, hint);
}

void part_ask_count(const char *label, uint64_t count)
{
    part_ask(label, count, decimal(count), "");
}

void part_ask_word(const char *label, const char *word, const char *hint)
{
    ask(label, word, word, hint);
}

void part_end(void)
{
    begin_questions();
    json_end();
    json_end();
}

const char *number_text(uint64_t number)
{
    return shows_hex ? text_of("0x%" PRIx64, number) : decimal(number);
}

const char *size_text(uint64_t bytes)
{
    unsigned unit = __builtin_ctzll(bytes) / 10;

    if (unit == 0)
        return counted(bytes, "byte");
    return text_of("%s (%s %s)", counted(bytes, "byte"), with_commas(bytes >> 10 * unit),
                   units[unit]);
}

const char *power_size_text(unsigned bits)
{
    return text_of("%u %s", 1u << bits % 10, units[bits / 10]);
}

void json_if_known(const char *key, bool is_known, uint64_t number)
{
    if (is_known)
        json_number(key, number);
    else
        json_null(key);
}
