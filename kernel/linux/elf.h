/* Static i386 ELF programs. */
#pragma once

#include "mm/space.h"

/* What a program's start-up code needs to be told, and what /proc shows. */
struct elf_layout {
    vaddr_t entry, headers;
    uint32_t header_size, header_count;
    vaddr_t code_start, code_end, data_start, data_end;
    vaddr_t stack_start; /* the first stack pointer, which exec fills in */
};

/* `start` has the file's first page, where its headers must be. */

/* NULL if the file can be run; otherwise the end of the sentence "It cannot run because ..." */
const char *elf_refusal(const struct object *file, const void *start);

/* Gives the running process, whose space is empty, the regions of an accepted file. Faults will
 * load the pages. May sleep. */
int elf_map(struct object *file, const void *start, struct elf_layout *layout);
