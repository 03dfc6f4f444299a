/* How a machine cuts a virtual address into fields. */
#pragma once

#include "lib/tlb_format.h"
#include "tools/translate/working.h"

#define MOST_LEVELS 63

/* What the user gave. The rest is 0 or NULL. */
struct layout_flags {
    const char *machine, *levels;
    unsigned address_bits, entry_bytes;
    uint64_t page_size;
    struct tlb_shape tlb;
};

extern struct layout {
    const char *machine; /* or NULL */
    unsigned address_bits, entry_bytes;
    uint64_t page_size;
    bool is_sign_extended;
    unsigned level_count, levels[MOST_LEVELS]; /* the bits of each index, from the top */

    /* These, and the levels, are 0 if the page size is not a power of two. */
    unsigned offset_bits, page_bits;
    uint64_t pages;
    unsigned filling_bits; /* of a table that fills a page, if that gave the levels */

    struct tlb_shape tlb;
    bool has_set_bits; /* the sets are a power of two */
    unsigned set_bits;
} layout;

void layout_settle(const struct layout_flags *flags); /* or refuses them */
void layout_print(void);
const char *layout_title(void);
void layout_show(void);

void check_address(const char *whose, uint64_t address); /* refuses one that does not fit */
uint64_t page_of(uint64_t address);                      /* without any copies of the sign */
unsigned bits_below(unsigned level);                     /* in a page's number */
uint64_t index_of(uint64_t page, unsigned level);
