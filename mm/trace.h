/* trace=1: every reference, in the format of docs/formats.md. Without it, these do nothing.
 *
 * A reference is known to be a write only later, from the dirty bit, so lines wait in a buffer
 * until their pages are hidden. */
#pragma once

#include "lib/trace_format.h"
#include "mm/space.h"

void trace_begin(void);
void trace_flush(void);
void trace_end(void);

/* What the program does. */
void trace_reference(const struct space *space, vaddr_t page, bool write, enum trace_mark mark);
void trace_write(const struct space *space, vaddr_t page);
void trace_free(const struct space *space, vaddr_t page);
void trace_move(const struct space *space, vaddr_t from, vaddr_t to);
void trace_own_tick(void); /* a process's own time has advanced, in the tick that is to follow */
void trace_tick(uint64_t ticks);

/* A fault takes time, and a policy that uses ticks can tell. These say when its parts happen. */
void trace_fetch(const struct space *space, vaddr_t page); /* a frame is found for the page */
void trace_loaded(const struct frame *frame);
void trace_cleared(const struct frame *frame); /* R, for ref-on-load=0 */
void trace_written(const struct frame *frame);

/* The run does something that a replay cannot follow. */
void trace_caveat(enum caveat caveat);
void trace_check_sharing(const struct space *space, vaddr_t page); /* which has just got a frame */
