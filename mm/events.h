/* events=1: a line of KIND, nanoseconds, user instructions so far, PID and a number, with tabs.
 *   read, write, evict, out   a fault, a victim, a page written; the number is the page's address
 *   working-set               a tick of the process's own time; the number is of pages
 *   suspend, resume           by load control; the number is of pages in its working set */
#pragma once

#include "mm/space.h"

void event_report(const char *kind, const struct space *space, uint32_t number);
