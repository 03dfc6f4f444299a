/* Numbers the input's pages from 0, as they first appear. */
#pragma once

#include "tools/reader/words.h"

#define LONGEST_NAME 64

/* In our own trace. */
#define PAGES_IN_A_SPACE (1u << 20)
#define SHARED_PAGES     (1ull << 44) /* and up */

void pages_open(uint32_t most_pages);
uint32_t pages_allowed(void);

uint32_t page_numbered(uint64_t number);
uint32_t page_named(const char *name, size_t length); /* in any letter case */
bool page_has_name(uint32_t page);
const char *page_text(uint32_t page); /* as the user knows it; good until the next call */
void pages_exchange_numbers(uint32_t a, uint32_t b);

/* Pages of different processes are different pages. The functions above mean the pages of the
 * process that was entered last, or of the first if none has been. */
#define MOST_PROCESSES 65536

extern uint32_t current_process;

void processes_open(void);
void process_enter(struct word name);
uint32_t process_count(void);
const char *process_name(uint32_t process);
