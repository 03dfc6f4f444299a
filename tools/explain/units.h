/* Numbers and lists as people read them. Each text lasts until the program ends. */
#pragma once

#include <stdarg.h>

#include "lib/tlb_format.h"

const char *text_of(const char *pattern, ...) PRINTF_LIKE(1);
const char *text_from(const char *pattern, va_list arguments);
/* Either part may be "", and then there is no joint. */
const char *joined(const char *first, const char *joint, const char *second);
const char *listed(const char *const *items, size_t count); /* 1, 2 and 3 */

const char *decimal(uint64_t number);                   /* 1234 */
const char *with_commas(uint64_t number);               /* 1,234 */
const char *counted(uint64_t number, const char *noun); /* 1,234 faults */
const char *rounded(double number, int places);         /* 1,234.5 */
const char *three_figures(double number);               /* 0.0123 */
const char *percent(double share);                      /* 66.7% */
const char *duration(double nanoseconds);               /* 8.2 µs */
const char *in_binary(uint64_t number, unsigned least_digits);
const char *tlb_size_text(struct tlb_shape shape); /* 8 entries in 4 sets of 2 ways */
