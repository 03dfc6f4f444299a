/* A page fault: what the CPU reported, what the pager finds out, and how it can end. */
#pragma once

#include "mm/page_table.h"

struct fault {
    /* What the CPU reported. */
    struct space *space;
    vaddr_t address;
    bool write;
    bool was_present; /* so the fault was a write to a read-only page */
    struct registers registers;

    /* What the pager finds out. A soft fault that mm/watch/ serves by itself may set only `page`.
     */
    vaddr_t page;
    struct region *region;
    struct pool *pool;
    pte_t entry_before; /* which says where the page was */
    bool needs_step;    /* rare: the kernel is to call instruction_stepped after the instruction */
};

/* Each step of a fault returns one too, and FAULT_SERVED then means that the step has succeeded. */
enum fault_outcome {
    FAULT_SERVED,   /* the page is present: restart the instruction */
    FAULT_RETRY,    /* things changed during a sleep: restart it, and it will fault again */
    FAULT_UNMAPPED, /* the rest end the process */
    FAULT_FORBIDDEN,
    FAULT_PAST_FILE,
    FAULT_DISK_ERROR,
    FAULT_NO_TABLE, /* the kernel's own memory is used up */
    FAULT_KILLED,   /* the process is to end, perhaps because frames and swap are full */
};

/* Serves a fault of the running process. May sleep. */
enum fault_outcome fault_handle(struct fault *fault);
