/* The few types and macros that every file needs. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b)     ((a) < (b) ? (a) : (b))
#define MAX(a, b)     ((a) > (b) ? (a) : (b))

#define ROUND_DOWN(n, unit) ((n) / (unit) * (unit))
#define ROUND_UP(n, unit)   ROUND_DOWN(((n) + (unit)) - 1, unit)

/* A call costs an emulator as much as a dozen other instructions. */
#define ALWAYS_INLINE __attribute__((always_inline)) inline

/* Has the compiler check a function's arguments as it does printf's. */
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* For finding bugs, in any file of the kernel and in any policy. The text goes to the standard
 * error of the faultline command, and changes no count. There is no %f. */
int printf(const char *pattern, ...) PRINTF_LIKE(1);
