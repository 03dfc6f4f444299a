/* The kernel's only way to a program's memory. It touches the pages as the program would, and takes
 * real page faults, so any of these may sleep. */
#pragma once

#include "lib/address.h"

/* These return 0 or -EFAULT. */
int copy_from_user(void *to, vaddr_t from, size_t size);
int copy_to_user(vaddr_t to, const void *from, size_t size);

/* Returns the string's length; -EFAULT; or -ENAMETOOLONG if it does not fit. */
int copy_string_from_user(char *to, vaddr_t from, size_t size);

/* Calls `move` on each piece of a buffer that lies within one page, so that a buffer with a bad
 * part is served up to that part. `done` bytes come before the piece. Returns how many bytes were
 * moved; or, if none were, the error that `move` gave. */
typedef int piece_mover(vaddr_t piece, size_t size, size_t done, const void *subject);
int move_by_pages(vaddr_t buffer, size_t size, piece_mover *move, const void *subject);

bool is_user_range(vaddr_t start, size_t size);

/* Finds the end of the pages from `start` that hold `size` bytes. False if they are not a program's
 * to use, or `start` is not the start of one. */
bool page_range(vaddr_t start, size_t size, vaddr_t *end);
/* The same for pages that must all be mapped. Returns 0, or the error that Linux would. */
int mapped_range(vaddr_t start, size_t size, vaddr_t *end);

/* For the fault handler; see trap_entry.S. */
bool in_user_copy(uint32_t eip);
extern const char user_copy_failed[];
