/* The link to the faultline command on the host. Each stream is kept apart, so that no program can
 * forge or garble a result. Without the command, as on the ISO, there is only the console. */
#pragma once

#include "lib/base.h"

/* tools/launcher/guest/link.py has the same list. */
enum stream {
    STREAM_STDIN, /* a request for more */
    STREAM_STDOUT,
    STREAM_STDERR,
    STREAM_NOTES,
    STREAM_RESULTS,
    STREAM_TRACE,
    STREAM_EVENTS,
    STREAM_FILES,
    STREAM_PRINTF,
    STREAM_PROGRESS,
};

#define LINK_INPUT_BYTES 32768

void link_init(bool console_is_watched);
bool link_present(void);

/* These stop the whole machine while the host works, so no process and no clock can tell. */
void link_write(enum stream stream, const void *bytes, size_t size);
void link_flush(void);
size_t link_read(char *buffer); /* up to LINK_INPUT_BYTES of standard input; 0 at its end */

/* Adds to the results that the faultline command reads. */
void result_print(const char *pattern, ...) PRINTF_LIKE(1);

/* Tells the user one line, by the link or else on the console. */
void notify(const char *pattern, ...) PRINTF_LIKE(1);
