/* What the host's programs share: their command line, their output and how they end. */
#pragma once

#include "tools/reader/reader.h"

#define INPUT_USAGE                                                                                \
    "[--format NAME] [--columns A,B] [--skip N] [--base N] [--page-size N] [--tick N] "            \
    "[--addresses N] [--start TEXT | --start-file PATH] [--hand FRAME] [--now T] [--window N] "    \
    "[--tlb N[:WAYS]] [--start-tlb TEXT | --start-tlb-file PATH] (--text STRING | --file PATH)"

extern FILE *results; /* where result_print writes, if not to standard output */

/* If `**arguments` is `flag`, moves on to its value and returns that. Otherwise NULL. */
const char *flag_value(char ***arguments, const char *flag);
uint64_t flag_number(const char *flag, const char *text, uint64_t least, uint64_t most);

/* If a size is at `*at`, takes it and moves on. 4096, 0x1000, 4K, 4 KB and 4KiB are all the same.
 */
bool take_size(const char **at, unsigned bare_base, uint64_t *size);

/* The same for any flag of INPUT_USAGE, which it applies. False if it is none of them. */
bool input_flag(struct input *input, char ***arguments);

/* A full disk has an exit status of its own, since there may be no room for a message either. */
#define STATUS_NO_ROOM 74
_Noreturn void fail_to_write(const char *what); /* errno says why */

/* Returns main's exit status, having made sure that the results were written. */
int finish(void);
