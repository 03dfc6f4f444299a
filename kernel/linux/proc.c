/* Finds and reads the files of /proc. All but pagemap are text, which proc_text.c writes. */
#include "kernel/linux/proc.h"

#include "kernel/linux/proc_text.h"
#include "kernel/user_memory.h"
#include "lib/string.h"
#include "lib/trace_format.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

/* An entry of pagemap, from proc(5). Its low bits are the physical page's number, or the slot. */
#define PAGEMAP_PRESENT    (1ull << 63)
#define PAGEMAP_SWAPPED    (1ull << 62)
#define PAGEMAP_OF_OBJECT  (1ull << 61)
#define PAGEMAP_EXCLUSIVE  (1ull << 56)
#define PAGEMAP_SLOT_SHIFT 5 /* below it is the number of the swap disk, which is 0 */

/* NULL if it has gone, or has ended and so has no memory to tell of. */
static const struct process *subject_of(const struct proc_file *file)
{
    const struct process *process = process_find(file->pid);

    return process && (process->space || file->write == proc_write_stat) ? process : NULL;
}

bool proc_find(const char *name, struct proc_file *found)
{
    static const struct {
        const char *name; /* with a slash, if it is in a process's folder */
        void (*write)(struct text *text, const struct process *process);
    } kinds[] = {{"meminfo", proc_write_meminfo},
                 {"vmstat", proc_write_vmstat},
                 {"/maps", proc_write_maps},
                 {"/stat", proc_write_stat},
                 {"/statm", proc_write_statm},
                 {"/status", proc_write_status},
                 {"/pagemap", NULL}};
    uint32_t pid = current->pid;

    if (strncmp(name, "proc/", strlen("proc/")) != 0)
        return false;

    const char *whose = name + strlen("proc/"), *rest = strchr(whose, '/');
    if (rest && strncmp(whose, "self/", strlen("self/")) != 0 &&
        !parse_digits(whose, rest - whose, 10, &pid))
        return false;
    for (size_t i = 0; i < LENGTH(kinds); i++) {
        if (!strcmp(rest ? rest : whose, kinds[i].name)) {
            *found = (struct proc_file){rest ? (int)pid : processes->pid, kinds[i].write};
            return subject_of(found);
        }
    }
    return false;
}

void proc_close(struct proc_file *file)
{
    kmem_free(file->text.bytes, file->text.size);
    file->text = (struct text){0};
}

static int refresh(struct proc_file *file)
{
    if (!subject_of(file))
        return -ESRCH;
    for (size_t size = PAGE_SIZE; !file->text.bytes || file->text.length + 1 == file->text.size;
         size *= 4) {
        proc_close(file);
        file->text = (struct text){kmem_allocate(size), 0, size};
        if (!file->text.bytes)
            return -ENOMEM;
        file->write(&file->text, subject_of(file));
    }
    return 0;
}

/* By way of the stack, since another process may make the text afresh while we sleep. */
static int read_text(struct proc_file *file, uint32_t offset, vaddr_t buffer, size_t size)
{
    char bytes[PAGE_SIZE];

    if (offset == 0)
        proc_close(file);

    int error = file->text.bytes ? 0 : refresh(file);
    if (error || offset >= file->text.length)
        return error;
    size = MIN(MIN(size, sizeof bytes), file->text.length - offset);
    memcpy(bytes, file->text.bytes + offset, size);
    return copy_to_user(buffer, bytes, size) ? -EFAULT : (int)size;
}

/* As on Linux, a shared page that has been evicted shows as 0: only its object knows the slot. */
static uint64_t pagemap_entry(const struct space *space, vaddr_t page)
{
    const struct frame *frame = pte_frame(pte_get(space, page));
    uint64_t slot = pte_slot(pte_get(space, page));

    if (!frame)
        return slot ? PAGEMAP_SWAPPED | slot << PAGEMAP_SLOT_SHIFT : 0;
    return PAGEMAP_PRESENT | frame_address(frame) / PAGE_SIZE |
           (frame->home ? PAGEMAP_OF_OBJECT : 0) |
           (frame_has_one_mapper(frame) ? PAGEMAP_EXCLUSIVE : 0);
}

/* The process may end while we sleep in a copy. */
static int read_pagemap(const struct proc_file *file, uint32_t offset, vaddr_t buffer, size_t size)
{
    uint64_t entry;
    uint32_t end = KERNEL_BASE / PAGE_SIZE * sizeof entry, done = 0;

    if (offset >= end)
        return 0;
    if (offset % sizeof entry || size % sizeof entry)
        return -EINVAL;
    for (const struct process *process;
         done < MIN(size, end - offset) && (process = subject_of(file)); done += sizeof entry) {
        entry = pagemap_entry(process->space, (offset + done) / sizeof entry * PAGE_SIZE);
        if (copy_to_user(buffer + done, &entry, sizeof entry))
            return done ? (int)done : -EFAULT;
    }
    return (int)done;
}

int proc_read(struct proc_file *file, uint32_t *offset, vaddr_t buffer, size_t size)
{
    OBSERVE(EVENT_CAVEAT, .number = CAVEAT_OBSERVER);

    int count = file->write ? read_text(file, *offset, buffer, size)
                            : read_pagemap(file, *offset, buffer, size);
    *offset += MAX(count, 0);
    return count;
}
