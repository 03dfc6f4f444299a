/* Puts texts together. */
#include "tools/explain/units.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tools/reader/reader.h"

#define MOST_LISTED 12

const char *text_from(const char *pattern, va_list arguments)
{
    va_list again;

    va_copy(again, arguments);
    size_t size = vsnprintf(NULL, 0, pattern, again) + 1;
    va_end(again);

    char *text = allocate_zeroed(size, 1);
    vsnprintf(text, size, pattern, arguments);
    return text;
}

const char *text_of(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    const char *text = text_from(pattern, arguments);
    va_end(arguments);
    return text;
}

const char *joined(const char *first, const char *joint, const char *second)
{
    return !*first ? second : !*second ? first : text_of("%s%s%s", first, joint, second);
}

const char *listed(const char *const *items, size_t count)
{
    const char *text = "";

    for (size_t i = 0; i + 1 < MIN(count, MOST_LISTED); i++)
        text = joined(text, ", ", items[i]);
    return joined(text, " and ",
                  count > MOST_LISTED ? counted(count - MOST_LISTED + 1, "other")
                                      : items[count - 1]);
}

const char *decimal(uint64_t number)
{
    return text_of("%" PRIu64, number);
}

const char *with_commas(uint64_t number)
{
    const char *thousands = "";

    for (; number >= 1000; number /= 1000)
        thousands = text_of(",%03u%s", (unsigned)(number % 1000), thousands);
    return text_of("%u%s", (unsigned)number, thousands);
}

const char *counted(uint64_t number, const char *noun)
{
    return text_of("%s %s%s", with_commas(number), noun, number == 1 ? "" : "s");
}

const char *rounded(double number, int places)
{
    char *fraction;
    uint64_t whole = strtoull(text_of("%.*f", places, number), &fraction, 10);
    size_t length = strlen(fraction);

    while (length > 0 && strchr("0.", fraction[length - 1]))
        length--;
    return text_of("%s%.*s", with_commas(whole), (int)length, fraction);
}

const char *three_figures(double number)
{
    return rounded(strtod(text_of("%.3g", number), NULL), 12);
}

const char *percent(double share)
{
    return text_of("%s%%", three_figures(100 * share));
}

const char *duration(double nanoseconds)
{
    static const char *const units[] = {"s", "ms", "µs", "ns"};
    double size = 1e9;
    unsigned unit = 0;

    for (; unit < LENGTH(units) - 1 && nanoseconds < 0.9995 * size; unit++)
        size /= 1000;
    return text_of("%s %s", three_figures(nanoseconds / size), units[unit]);
}

const char *in_binary(uint64_t number, unsigned least_digits)
{
    char digits[64 + 1] = "";
    unsigned length = 0;

    for (; length < 64 && (number || length < least_digits); number /= 2)
        digits[63 - length++] = (char)('0' + number % 2);
    return text_of("%s", digits + 64 - length);
}

const char *tlb_size_text(struct tlb_shape shape)
{
    uint32_t entries = shape.sets * shape.ways;

    return joined(text_of("%s %s", with_commas(entries), entries == 1 ? "entry" : "entries"),
                  " in ",
                  shape.sets == 1 ? ""
                                  : text_of("%s of %s", counted(shape.sets, "set"),
                                            counted(shape.ways, "way")));
}
