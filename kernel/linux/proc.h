/* The files of /proc, through which a program can measure itself or another. */
#pragma once

#include "lib/address.h"
#include "lib/format.h"

struct process;

struct proc_file {
    int pid; /* for a file about the machine, the first process, which is always there */
    void (*write)(struct text *text, const struct process *process); /* NULL for pagemap */
    struct text text; /* made afresh by each read from the start */
};

bool proc_find(const char *name, struct proc_file *found); /* a name as in kernel/files.h */
int proc_read(struct proc_file *file, uint32_t *offset, vaddr_t buffer,
              size_t size); /* may sleep */
void proc_close(struct proc_file *file);
