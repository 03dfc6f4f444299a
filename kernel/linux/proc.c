/* The formats are those of Linux's proc(5), with the lines that mean something here. */
#include "kernel/linux/proc.h"

#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/string.h"
#include "lib/trace_format.h"
#include "mm/kmem.h"
#include "mm/mapping.h"
#include "mm/observer.h"
#include "mm/swap.h"

#define KIB_PER_PAGE (PAGE_SIZE / 1024)

/* In pages. The first four are of regions, and the rest are in memory. */
struct sizes {
    unsigned all, text, data, stack;
    unsigned of_files, shared, locked;
};

static struct sizes sizes_of(const struct space *space)
{
    struct sizes sizes = {regions_pages(space)};

    for_each_region (region, space, 0, KERNEL_BASE) {
        unsigned pages = pages_for(region->end - region->start);

        if (region->kind == REGION_STACK)
            sizes.stack += pages;
        else if (region->protection & PROT_WRITE && !region->shared)
            sizes.data += pages;
        else if (region->protection & PROT_EXEC)
            sizes.text += pages;
    }
    for_each_used_page (page, space, 0, KERNEL_BASE) {
        const struct frame *frame = pte_frame(pte_get(space, page));

        if (frame && frame->home)
            ++*(frame->home->space->object->boot_bytes ? &sizes.of_files : &sizes.shared);
        sizes.locked += frame && mapping_find(space, page)->locked;
    }
    return sizes;
}

static void write_maps(struct text *text, int pid)
{
    for_each_region (region, process_find(pid)->space, USER_START, KERNEL_BASE) {
        const struct object *object = region->object;
        unsigned rights = region->protection;

        text_add(text, "%08x-%08x %c%c%c%c %08x 00:00 ", (unsigned)region->start,
                 (unsigned)region->end, rights & PROT_READ ? 'r' : '-',
                 rights & PROT_WRITE ? 'w' : '-', rights & PROT_EXEC ? 'x' : '-',
                 region->shared ? 's' : 'p', object ? (unsigned)region->offset : 0);
        if (object)
            text_add(text, "%-10u /%s\n", object->number,
                     object->name[0] ? object->name : "dev/zero (deleted)");
        else if (region->kind == REGION_HEAP || region->kind == REGION_STACK)
            text_add(text, "0          %s\n", region->kind == REGION_HEAP ? "[heap]" : "[stack]");
        else
            text_add(text, "0 \n");
    }
}

static void write_statm(struct text *text, int pid)
{
    const struct space *space = process_find(pid)->space;
    struct sizes sizes = sizes_of(space);

    text_add(text, "%u %u %u %u 0 %u 0\n", sizes.all, space->resident,
             sizes.of_files + sizes.shared, sizes.text, sizes.data + sizes.stack);
}

static void add_size(struct text *text, const char *name, unsigned pages)
{
    text_add(text, "%s:\t%8u kB\n", name, pages * KIB_PER_PAGE);
}

static void write_status(struct text *text, int pid)
{
    const struct process *process = process_find(pid);
    const struct space *space = process->space;
    struct sizes sizes = sizes_of(space);

    text_add(text, "Name:\t%s\nState:\t%s\nTgid:\t%d\nPid:\t%d\nPPid:\t%d\n", process->name,
             process->state == PROCESS_READY ? "R (running)" : "S (sleeping)", pid, pid,
             process_parent_pid(process));
    add_size(text, "VmPeak", MAX(space->most_mapped, sizes.all));
    add_size(text, "VmSize", sizes.all);
    add_size(text, "VmLck", sizes.locked);
    add_size(text, "VmHWM", space->most_resident);
    add_size(text, "VmRSS", space->resident);
    add_size(text, "RssAnon", space->resident - sizes.of_files - sizes.shared);
    add_size(text, "RssFile", sizes.of_files);
    add_size(text, "RssShmem", sizes.shared);
    add_size(text, "VmData", sizes.data);
    add_size(text, "VmStk", sizes.stack);
    add_size(text, "VmExe", sizes.text);
    add_size(text, "VmLib", 0);
    add_size(text, "VmPTE", directory_count_tables(space->directory));
    add_size(text, "VmSwap", space->swapped);
    text_add(text, "Threads:\t1\n");
}

static void write_meminfo(struct text *text, int pid)
{
    add_size(text, "MemTotal", settings.frames);
    add_size(text, "MemFree", frames_free());
    add_size(text, "SwapTotal", swap_slots());
    add_size(text, "SwapFree", swap_free_slots());
}

static bool is_alive(int pid)
{
    return process_find(pid) && process_find(pid)->space;
}

bool proc_find(const char *name, struct proc_file *found)
{
    static const struct {
        const char *name;
        void (*write)(struct text *text, int pid);
    } kinds[] = {{"/maps", write_maps}, {"/statm", write_statm}, {"/status", write_status}};

    *found = (struct proc_file){current->pid, write_meminfo};
    if (strncmp(name, "proc/", strlen("proc/")) != 0)
        return false;

    const char *whose = name + strlen("proc/"), *rest = strchr(whose, '/');
    uint32_t pid = current->pid;
    if (!rest)
        return !strcmp(whose, "meminfo");
    if (strncmp(whose, "self/", strlen("self/")) != 0 &&
        !parse_digits(whose, rest - whose, 10, &pid))
        return false;
    for (size_t i = 0; i < LENGTH(kinds); i++) {
        *found = (struct proc_file){(int)pid, kinds[i].write};
        if (!strcmp(rest, kinds[i].name))
            return is_alive(found->pid);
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
    if (!is_alive(file->pid))
        return -ESRCH;
    OBSERVE(EVENT_CAVEAT, .number = CAVEAT_OBSERVER);
    for (size_t size = PAGE_SIZE; !file->text.bytes || file->text.length + 1 == file->text.size;
         size *= 4) {
        proc_close(file);
        file->text = (struct text){kmem_allocate(size), 0, size};
        if (!file->text.bytes)
            return -ENOMEM;
        file->write(&file->text, file->pid);
    }
    return 0;
}

/* By way of the stack, since another process may make the text afresh while we sleep. */
int proc_read(struct proc_file *file, uint32_t *offset, vaddr_t buffer, size_t size)
{
    char bytes[PAGE_SIZE];

    if (*offset == 0)
        proc_close(file);

    int error = file->text.bytes ? 0 : refresh(file);
    if (error || *offset >= file->text.length)
        return error;
    size = MIN(MIN(size, sizeof bytes), file->text.length - *offset);
    memcpy(bytes, file->text.bytes + *offset, size);
    if (copy_to_user(buffer, bytes, size))
        return -EFAULT;
    *offset += size;
    return (int)size;
}
