/* What the dots stand for in 1..20, in 2, 4, ..., 20 and in a1, a2, ..., a20. */
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "tools/reader/format.h"
#include "tools/reader/sequence.h"

#define MOST_DIGITS 18

/* A range of this page alone, with the part that counts as its number. */
static struct range range_of(const struct term *term)
{
    struct range range = {.first = *term, .length = 1};
    char *name = range.first.name, *end = name + strlen(name), *digits = end;

    while (digits > name && is_digit(digits[-1]) && end - digits < MOST_DIGITS)
        digits--;
    if (end == name + 1 && is_letter(*name)) {
        range.naming = LETTERS;
        range.first.number = *name | 0x20;
        *name = '\0';
    } else if (digits < end) {
        range.naming = NUMBERED;
        range.digits = *digits == '0' ? (int)(end - digits) : 1;
        take_number(&(const char *){digits}, 10, &range.first.number);
        *digits = '\0';
    }
    return range;
}

static bool are_alike(const struct range *a, const struct range *b)
{
    return a->naming == b->naming && strcasecmp(a->first.name, b->first.name) == 0 &&
           (a->naming != AS_WRITTEN || !*a->first.name);
}

static uint64_t distance(uint64_t from, uint64_t to)
{
    return from < to ? to - from : from - to;
}

struct range range_between(const struct term *before, const struct term *last,
                           const struct term *end, struct excerpt dots)
{
    struct range range = range_of(last), goal = range_of(end);
    uint64_t from = range.first.number, to = goal.first.number, stride = 1;

    if (!are_alike(&range, &goal))
        refuse_excerpt(dots, "needs pages of one kind at its ends, as in 1..9, a..f or p1..p9");
    if (last->write != end->write)
        refuse_excerpt(dots, "has a write at one end only: mark both ends or neither");

    struct range earlier = range_of(before ? before : last);
    if (before && are_alike(&earlier, &range)) {
        stride = distance(earlier.first.number, from);
        if (!stride || from == to || (earlier.first.number < from) != (from < to) ||
            distance(from, to) % stride != 0)
            refuse_excerpt(dots, "takes its step from the two pages before it, and so misses the "
                                 "page after it: for steps of 1, write two dots, as in 1..20");
        if (stride > 1)
            note_excerpt(dots, "was taken as a range with steps of %" PRIu64, stride);
    }
    range.step = from < to ? stride : -stride;
    range.length = distance(from, to) / stride;
    range.first.number += range.step;
    return range;
}

void range_emit(const struct range *range)
{
    struct term term = range->first;
    size_t stem = strlen(term.name);

    for (uint64_t left = range->length; left > 0; left--, term.number += range->step) {
        if (range->naming == LETTERS)
            snprintf(term.name, sizeof term.name, "%c", (char)term.number);
        else if (range->naming == NUMBERED)
            snprintf(term.name + stem, sizeof term.name - stem, "%0*" PRIu64, range->digits,
                     term.number);
        emit_term(&term);
    }
}
