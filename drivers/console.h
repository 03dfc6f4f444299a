/* The console: the screen and the keyboard, doubled on the first serial port. */
#pragma once

#include "lib/base.h"

void console_init(void);
void console_write(const char *text, size_t length);
void console_print(const char *pattern, ...) PRINTF_LIKE(1);

/* The next character typed, or -1. When one arrives, sleepers on console_typing are woken. */
int console_get(void);
extern const char console_typing;

/* Either one ends a run of the faultline command. Without the command, `halt` leaves the machine
 * on, so that the screen can still be read. */
_Noreturn void halt(void);
_Noreturn void power_off(void);
