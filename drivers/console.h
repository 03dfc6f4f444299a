/* The console: the screen and the keyboard, doubled on the first serial port. */
#pragma once

#include "lib/base.h"

void console_init(void);
void console_write(const char *text, size_t length);
void console_print(const char *pattern, ...) PRINTF_LIKE(1);

int console_get(void); /* the next character typed, or -1 */
void console_listen(
    void (*on_typing)(void)); /* to be called from the interrupt, when one arrives */

/* Either one ends a run of the faultline command. Without the command, `halt` leaves the machine
 * on, so that the screen can still be read. */
_Noreturn void halt(void);
_Noreturn void power_off(void);
