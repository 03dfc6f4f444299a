/* Open files, and each process's table of descriptors for them. */
#pragma once

#include "kernel/linux/proc.h"
#include "kernel/process.h"

enum open_kind {
    OPEN_FILE,
    OPEN_PIPE,
    OPEN_OUTPUT, /* standard output or error */
    OPEN_NULL,
    OPEN_ZERO,
    OPEN_RANDOM,
    OPEN_FOLDER,
    OPEN_PROC,
};

struct open_file {
    enum open_kind kind;
    bool readable, writable, append;
    unsigned descriptors; /* that name it, in all processes */

    uint32_t offset;
    struct object *object; /* a file's */
    struct pipe *pipe;
    unsigned stream;    /* of an output */
    const char *folder; /* its name */
    struct proc_file proc;
};

/* These return a byte count or an error, and may sleep. */
int file_read(struct open_file *open, vaddr_t buffer, size_t size);
int file_write(struct open_file *open, vaddr_t buffer, size_t size);
int file_truncate(const struct open_file *open, uint64_t size); /* 0 or an error */

/* The rest act on the current process. Those that make a descriptor return it, or an error. */
struct open_file *descriptor_find(int descriptor); /* or NULL */
int descriptor_open(const struct open_file *model, bool close_on_exec);
int descriptor_duplicate(struct open_file *open, unsigned lowest, bool close_on_exec);
int descriptor_close(int descriptor);

void descriptors_inherit(struct process *child);
void descriptors_close_for_exec(void);
void descriptors_close_all(void);
