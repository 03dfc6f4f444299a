/* The formats are those of Linux's proc(5), with the lines that mean something here. */
#include "kernel/linux/proc_text.h"

#include "kernel/clock.h"
#include "kernel/files.h"
#include "mm/mapping.h"
#include "mm/sharing/file_pages.h"
#include "mm/support/counters.h"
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

void proc_write_maps(struct text *text, const struct process *process)
{
    for_each_region (region, process->space, USER_START, KERNEL_BASE) {
        const struct object *object = region->object;
        unsigned rights = region->protection;

        text_add(text, "%08x-%08x %c%c%c%c %08x 00:00 ", (unsigned)region->start,
                 (unsigned)region->end, rights & PROT_READ ? 'r' : '-',
                 rights & PROT_WRITE ? 'w' : '-', rights & PROT_EXEC ? 'x' : '-',
                 region->shared ? 's' : 'p', object ? (unsigned)region->offset : 0);
        if (object)
            text_add(text, "%-10u /%s%s\n", object->number,
                     object->name[0] ? object->name : "dev/zero",
                     object_name_is_gone(object) ? " (deleted)" : "");
        else if (region->kind == REGION_HEAP || region->kind == REGION_STACK)
            text_add(text, "0          %s\n", region->kind == REGION_HEAP ? "[heap]" : "[stack]");
        else
            text_add(text, "0 \n");
    }
}

static const char *state_of(const struct process *process)
{
    if (!process->space)
        return "Z (zombie)";
    if (process->state == PROCESS_READY)
        return "R (running)";
    return process->space->load_control.blocked ? "S (sleeping)" : "D (disk sleep)";
}

/* Fields 31 to 34: those that are pending, blocked, ignored and caught. */
static void add_signal_sets(struct text *text, const struct signals *signals)
{
    unsigned ignored = 0, caught = 0;

    for (int number = 1; number < 32; number++) {
        ignored |= signals->actions[number].handler == SIG_IGN ? SIGNAL_BIT(number) : 0;
        caught |= signals->actions[number].handler > SIG_IGN ? SIGNAL_BIT(number) : 0;
    }
    text_add(text, "%u %u %u %u ", (unsigned)(signals->pending & INT32_MAX),
             (unsigned)(signals->blocked & INT32_MAX), ignored, caught);
}

/* The comments give the fields' numbers. What Faultline does not have is 0. All processes are in
 * the group of the first, and have Linux's usual priority. */
void proc_write_stat(struct text *text, const struct process *process)
{
    const struct space *space = process->space;
    const struct elf_layout *layout = &process->layout;
    struct usage own = space ? process_usage(space) : process->usage, children = process->children;

    /* 1: who it is */
    text_add(text, "%d (%s) %c %d 1 1 0 -1 0 ", process->pid, process->name, *state_of(process),
             process_parent_pid(process));
    /* 10: faults */
    text_add(text, "%u %u %u %u ", (unsigned)own.minor_faults, (unsigned)children.minor_faults,
             (unsigned)own.major_faults, (unsigned)children.major_faults);
    /* 14: times */
    text_add(text, "%llu 0 %llu 0 20 0 1 0 %llu ", own.time_ns / NS_PER_CLOCK_TICK,
             children.time_ns / NS_PER_CLOCK_TICK, process->started_ns / NS_PER_CLOCK_TICK);
    /* 23: sizes, and where its code and stack are */
    text_add(text, "%u %u %u %u %u %u 0 0 ", space ? regions_pages(space) * PAGE_SIZE : 0,
             space ? space->resident : 0, (unsigned)UINT32_MAX, (unsigned)layout->code_start,
             (unsigned)layout->code_end, (unsigned)layout->stack_start);
    add_signal_sets(text, &process->signals);
    /* 35 */
    text_add(text, "0 0 0 %d 0 0 0 0 0 0 ", SIGCHLD);
    /* 45: where its data and heap are */
    text_add(text, "%u %u %u 0 0 0 0 %d\n", (unsigned)layout->data_start,
             (unsigned)layout->data_end, space ? (unsigned)space->heap_start : 0, process->status);
}

void proc_write_statm(struct text *text, const struct process *process)
{
    const struct space *space = process->space;
    struct sizes sizes = sizes_of(space);

    text_add(text, "%u %u %u %u 0 %u 0\n", sizes.all, space->resident,
             sizes.of_files + sizes.shared, sizes.text, sizes.data + sizes.stack);
}

static void add_size(struct text *text, const char *name, unsigned pages)
{
    text_add(text, "%s:\t%8u kB\n", name, pages * KIB_PER_PAGE);
}

void proc_write_status(struct text *text, const struct process *process)
{
    const struct space *space = process->space;
    struct sizes sizes = sizes_of(space);

    text_add(text, "Name:\t%s\nState:\t%s\nTgid:\t%d\nPid:\t%d\nPPid:\t%d\n", process->name,
             state_of(process), process->pid, process->pid, process_parent_pid(process));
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

void proc_write_meminfo(struct text *text, const struct process *reader)
{
    add_size(text, "MemTotal", settings.frames);
    add_size(text, "MemFree", frames_free());
    add_size(text, "SwapTotal", swap_slots());
    add_size(text, "SwapFree", swap_free_slots());
}

/* Linux counts pgpgin and pgpgout in KiB, and the rest in pages or faults. */
void proc_write_vmstat(struct text *text, const struct process *reader)
{
    unsigned locked = 0, anonymous = 0, of_objects = 0, mapped = 0, shared = 0;

    for (const struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++) {
        if (!frame->mappings || frame->state == FRAME_STANDBY)
            continue;
        locked += frame->state == FRAME_LOCKED;
        anonymous += !frame->home;
        of_objects += frame->home != NULL;
        mapped += frame->home && frame->mappings != frame->home;
        shared += frame->home && !frame->home->space->object->boot_bytes;
    }
    text_add(text, "nr_free_pages %u\nnr_mlock %u\nnr_anon_pages %u\n", frames_free(), locked,
             anonymous);
    text_add(text, "nr_mapped %u\nnr_file_pages %u\nnr_shmem %u\n", mapped, of_objects, shared);
    text_add(text, "pgpgin %llu\npgpgout %llu\npswpin %llu\npswpout %llu\n",
             totals.page_ins * KIB_PER_PAGE, totals.page_outs * KIB_PER_PAGE,
             totals.page_ins - page_ins_from_files, totals.page_outs);
    text_add(text, "pgfault %llu\npgmajfault %llu\noom_kill %u\n",
             totals.faults + totals.soft_faults, totals.faults - totals.zero_fills,
             kills_for_memory);
}
