/* What is typed at the console: lines with an echo, a cursor, a history and Ctrl-C. */
#pragma once

void typing_start(void); /* from now on, Ctrl-C sends SIGINT to every process */

/* Waits for a line, and puts it in a buffer of PIPE_BYTES. Returns its length; 0 at the end of the
 * input; or -EINTR, and then the next call goes on with the same line. */
int typing_read_line(char *buffer);
