/* What the kernel and tools/launcher/profile/ must agree on. */
#pragma once

#include "lib/base.h"

/* ---- From the kernel: one record for each thing that happens ---- */

enum record_kind {
    RECORD_FAULT = 0,       /* at `pc`, on the data at `address` */
    RECORD_FIRST_FAULT = 1, /* the same, on a page that has never been touched */
    RECORD_TLB_MISS = 2,    /* the same */
    RECORD_WRITE = 3,       /* of the page at `address`, to the disk */
    RECORD_WAIT = 4,        /* a write has ended, and a fault at `pc` has waited for it */
    RECORD_BLOCK = 5,       /* `pc` has made the memory from `address` to `end` */
    RECORD_FORK = 6,        /* of the child whose pid is `address` */
    RECORD_EXECUTE = 7,     /* of the named file */
    RECORD_EXIT = 8,
};

/* Where `address` lies. "The named file" is the latest on STREAM_NAMES, where a NUL ends each. */
enum record_area {
    AREA_OTHER = 0, /* in the program itself, or in a block */
    AREA_STACK = 1,
    AREA_HEAP = 2,
    AREA_FILE = 3, /* the named one */
};

struct record {
    uint8_t kind, area;
    bool is_whole_page; /* the address within the page is not known */
    bool is_lost;       /* `pc` is in a library, and its caller cannot be found */
    uint32_t pid;       /* 0 if nobody has waited, or if only a file has the page */
    uint32_t pc;        /* 0 while the kernel is loading the program */
    uint32_t address, end;
};

/* ---- To the kernel: how to find the callers in a program ---- */

/* A call's base is what the stack pointer was before the call pushed its return address. */
enum rule_kind {
    RULE_NONE = 0,
    RULE_OWN = 1,      /* the program's own code, and so the end of the search */
    RULE_FROM_ESP = 2, /* the base is this register and `base_offset` */
    RULE_FROM_EBP = 3,
    RULE_POP_EBP = 4, /* ebp is lent to a system call: pop it, and use the next rule */
};

/* When it asks on STREAM_RULES, the kernel gets their number and then the rules, by rising `start`.
 * Each holds until the next one starts, and the first starts at 0. */
struct rule {
    uint32_t start, kind;
    int32_t base_offset;
    int32_t ebp_offset; /* of the caller's ebp, from the base; 0 if it is still in the register */
};
