/* Pipes. */
#pragma once

#include "lib/address.h"

#define PIPE_BYTES  65536
#define PIPE_ATOMIC 4096 /* a reader sees all of a write up to this size, or none of it */

struct pipe_poller { /* a process that waits in poll, and is unblocked by any change */
    struct process *process;
    struct pipe_poller *next;
};

struct pipe {
    char *bytes; /* a ring */
    size_t start, count;
    bool has_reader, has_writer;
    bool reading, writing; /* a process is copying, and may be asleep in a page fault */
    struct pipe_poller *pollers;

    /* Standard input has this in place of a writer. It fills an empty buffer, and returns how many
     * bytes; 0 at the end, or an error. It may sleep. */
    int (*refill)(char *bytes);
};

struct pipe *pipe_create(void); /* with both ends open; or NULL */
void pipe_close(struct pipe *pipe, bool writing_end);

/* These return a byte count or an error, and may sleep. */
int pipe_read(struct pipe *pipe, vaddr_t buffer, size_t size);
int pipe_write(struct pipe *pipe, vaddr_t buffer, size_t size);
int pipe_write_atomically(struct pipe *pipe, const char *bytes, size_t size); /* the kernel's */
