/* The line of processes that wait for a frame, in the order that their instructions began. */
#pragma once

#include "lib/upcalls.h"
#include "mm/space.h"

/* A place in the line. It lives on the waiting process's stack, and is also its channel. */
struct waiter {
    struct space *space;
    struct waiter *next;
};

extern struct waiter *first_in_line;

void line_join(struct waiter *waiter);
void line_leave(const struct waiter *waiter);

/* Call when a frame may have become free, or fit to be a victim. */
static inline void line_wake(void)
{
    if (first_in_line)
        wake_all(first_in_line);
}
