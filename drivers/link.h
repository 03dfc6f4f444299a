/* The link to the faultline command on the host. Each stream is kept apart, so that no program can
 * forge or garble a result. Without the command, as on the ISO, there is only the console. */
#pragma once

#include "lib/base.h"

/* tools/launcher/guest/link.py has the same list. */
enum stream {
    STREAM_STDIN,
    STREAM_STDOUT,
    STREAM_STDERR,
    STREAM_NOTES,
    STREAM_RESULTS,
    STREAM_TRACE,
    STREAM_EVENTS,
    STREAM_FILES,
    STREAM_PRINTF,
    STREAM_PROGRESS,
    STREAM_FILM,
    STREAM_PROFILE, /* this and the next two are those of lib/profile_format.h */
    STREAM_NAMES,
    STREAM_RULES,
};

#define LINK_INPUT_BYTES 32768

void link_init(bool console_is_watched);
bool link_present(void);

/* These stop the whole machine while the host works, so no process and no clock can tell. */
void link_write(enum stream stream, const void *bytes, size_t size);
void link_flush(void);
/* The next bytes that the host has for STREAM_STDIN or STREAM_RULES: at most `size`, and at most
 * LINK_INPUT_BYTES. Returns how many, which is 0 at their end. */
size_t link_ask(enum stream stream, void *buffer, size_t size);

/* Adds to the results that the faultline command reads. */
void result_print(const char *pattern, ...) PRINTF_LIKE(1);

/* Tells the user one line, by the link or else on the console. */
void notify(const char *pattern, ...) PRINTF_LIKE(1);
