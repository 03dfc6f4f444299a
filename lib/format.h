/* Numbers to text and back. */
#pragma once

#include <stdarg.h>

#include "lib/base.h"

/* Like snprintf, but returns the length stored. Knows %c %s %d %u %x, the flags - and 0, a width
 * (or *), a precision for %s (.*), and the sizes l, ll and z. */
size_t format(char *buffer, size_t size, const char *pattern, ...) PRINTF_LIKE(3);
size_t format_list(char *buffer, size_t size, const char *pattern, va_list arguments);

/* In a function whose parameters end `pattern, ...`: format() with those. */
#define FORMAT_ARGUMENTS(buffer, size, pattern)                                                    \
    ({                                                                                             \
        va_list arguments_;                                                                        \
        va_start(arguments_, pattern);                                                             \
        size_t length_ = format_list(buffer, size, pattern, arguments_);                           \
        va_end(arguments_);                                                                        \
        length_;                                                                                   \
    })

/* Text that grows. What does not fit in `size` bytes, with a zero byte to end it, is left off. */
struct text {
    char *bytes;
    size_t length, size;
};

void text_add(struct text *text, const char *pattern, ...) PRINTF_LIKE(2);

/* Reads all `length` characters as a number in `base`. False if they are not one, or too large. */
bool parse_digits(const char *text, size_t length, unsigned base, uint32_t *number);
