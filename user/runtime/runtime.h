/* What the bundled programs have in place of a C library. A function here that has no way to
 * report an error ends the program instead, with a message. */
#pragma once

#include "lib/address.h"
#include "lib/format.h"
#include "lib/string.h"
#include "user/runtime/syscalls.h"

/* start.c */

extern const char *program_name;

int main(int argc, char **argv);

/* io.c. Patterns are those of lib/format.h, and one call prints at most LONGEST_PRINT bytes. */

#define LONGEST_PRINT 255

void print(const char *pattern, ...) PRINTF_LIKE(1);

/* Each prints one line on standard error, after the program's name. */
void warn(const char *pattern, ...) PRINTF_LIKE(1);
_Noreturn void fail(const char *pattern, ...) PRINTF_LIKE(1);   /* exits 1: the run went wrong */
_Noreturn void refuse(const char *pattern, ...) PRINTF_LIKE(1); /* exits 2: the usage was wrong */

/* Returns `result`, unless it is a system call's error: then fails, saying it cannot `action`. */
int must(int result, const char *action);
const char *error_text(int error);

void write_all(int file, const void *buffer, size_t size);

/* Returns less than `size` only at the end of the file. */
size_t read_all(int file, void *buffer, size_t size);

/* arguments.c */

/* Refuses, showing the synopsis, unless the arguments are `acceptable`. */
void require_usage(bool acceptable, const char *synopsis);

/* A whole number from `least` to `most`. `name` is what the synopsis calls it. */
uint32_t parse_number(const char *text, const char *name, uint32_t least, uint32_t most);

/* A SIZE, in pages: 64 is 64 pages, while 512K, 64M and 1G are bytes, rounded up. */
uint32_t parse_size(const char *text);

/* memory.c */

/* Maps fresh pages, readable and writable. None is resident until it is touched. */
void *map_pages(uint32_t count);

struct counters read_counters(enum whose_counters whose);

/* children.c */

/* Becomes the program argv[0], from /bin or else the working directory. Exits 127 if there is none
 * such, and 126 if it cannot be run. */
_Noreturn void execute(char **argv);

/* Says on standard error how a child ended. */
void report_ending(int pid, const char *name, int status);

/* signals.c */

/* Has `handler` called for a signal, with SA_SIGINFO and these other flags. */
typedef void signal_handler(int number, const struct signal_info *info, void *context);
void on_signal(int number, signal_handler *handler, int flags);
void set_signal(int number, int how); /* SIG_DFL or SIG_IGN */
