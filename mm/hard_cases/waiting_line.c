/* Only the first in line is ever woken. It wakes the next as it leaves. */
#include "mm/hard_cases/waiting_line.h"

struct waiter *first_in_line;

void line_join(struct waiter *waiter)
{
    struct waiter **link = &first_in_line;

    while (*link && (*link)->space->instruction.ticket < waiter->space->instruction.ticket)
        link = &(*link)->next;
    waiter->next = *link;
    *link = waiter;
}

void line_leave(const struct waiter *waiter)
{
    struct waiter **link = &first_in_line;

    while (*link != waiter)
        link = &(*link)->next;
    *link = waiter->next;
    line_wake();
}
