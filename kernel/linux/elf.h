/* Static i386 ELF programs. */
#pragma once

#include "mm/space.h"

/* What a program's start-up code needs to be told. */
struct elf_layout {
    vaddr_t entry, headers;
    uint32_t header_size, header_count;
};

/* NULL if the file can be run; otherwise the end of the sentence "It cannot run because ..." */
const char *elf_refusal(const struct file *file);

/* Gives an empty space the regions of an accepted file. It loads no page: faults will. */
int elf_map(const struct file *file, struct space *space, struct elf_layout *layout);
