/* What a run can tell the host as it goes. Each of these does nothing unless its setting is on. */
#pragma once

#include "mm/space.h"

/* trace=1: every reference, in the format of docs/formats.md. A reference is known to be a write
 * only later, from the dirty bit, so references wait in a buffer until their pages are hidden. */
void trace_begin(void);
void trace_reference(const struct space *space, vaddr_t page);
void trace_write(const struct space *space, vaddr_t page);
void trace_free(const struct space *space, vaddr_t page);
void trace_move(const struct space *space, vaddr_t from, vaddr_t to);
void trace_tick(uint64_t ticks);
void trace_flush(void);
void trace_end(void);

/* events=1: a line of KIND, nanoseconds, user instructions so far, PID and a number, with tabs.
 *   read, write, evict, out   a fault, a victim, a page written; the number is the page's address
 *   working-set               a tick of the process's own time; the number is of pages
 *   suspend, resume           by load control; the number is of pages in its working set */
void event_report(const char *kind, const struct space *space, uint32_t number);
