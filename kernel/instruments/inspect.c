/* Each view is written in kernel memory first: a page fault would change what it shows. */
#include "kernel/instruments/inspect.h"

#include "kernel/clock.h"
#include "kernel/files.h"
#include "kernel/instruments/report.h"
#include "kernel/process.h"
#include "kernel/user_memory.h"
#include "lib/format.h"
#include "lib/string.h"
#include "mm/mapping.h"
#include "mm/support/counters.h"
#include "mm/support/hooks.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

#define MOST_TEXT (1u << 20)

const char *process_state_name(const struct process *process)
{
    if (process->space->load_control.suspended)
        return "suspended";
    if (process->state == PROCESS_READY)
        return process == current ? "running" : "ready";
    return process->space->load_control.blocked ? "waiting" : "paging";
}

bool frame_is_at_hand(const struct frame *frame)
{
    return policy.shows_hand && frame->pool && frame->pool->hand == frame->number;
}

static void show_processes(struct text *text)
{
    text_add(text, "  PID STATE     RESIDENT  SWAPPED   FAULTS PAGE-OUTS NAME\n");
    for_each_process (process) {
        const struct space *space = process->space;

        if (space)
            text_add(text, "%5d %-9s %8u %8u %8llu %9llu %s\n", process->pid,
                     process_state_name(process), space->resident, space->swapped,
                     space->counters.faults, space->counters.page_outs, process->name);
        else
            text_add(text, "%5d %-46s %s\n", process->pid, "ended", process->name);
    }
}

static void show_counters(struct text *text)
{
    text_add(text, "policy %s; %u of %u frames free; %u of %u slots free; %llu ms since boot\n",
             policy_name, frames_free(), (unsigned)settings.frames, swap_free_slots(), swap_slots(),
             clock_now() / NS_PER_MS);
    for (unsigned i = 0; i < COUNTERS; i++) {
        if (!settings.virtual_clock && !strcmp(counter_names[i], "references"))
            text_add(text, "%12s", "-"); /* only the virtual clock counts them */
        else
            text_add(text, "%12llu", counter_value(&totals, i));
        text_add(text, " %-*s%s", i % 2 ? 0 : 20, counter_names[i],
                 i % 2 || i + 1 == COUNTERS ? "\n" : "");
    }
    for_each_own_counter (counter)
        text_add(text, "%12llu %s\n", *counter->value, counter->name);
}

static unsigned processes_that_are(const char *state)
{
    unsigned count = 0;

    for_each_process (process)
        count += process->space && !strcmp(process_state_name(process), state);
    return count;
}

static void show_activity(struct text *text)
{
    struct activity activity = {clock_now(),
                                clock_busy_time(),
                                totals.faults,
                                totals.page_ins,
                                totals.page_outs,
                                processes_that_are("ready"),
                                processes_that_are("paging"),
                                processes_that_are("suspended"),
                                frames_free()};

    text->length = MIN(sizeof activity, text->size - 1);
    memcpy(text->bytes, &activity, text->length);
}

static void show_frames(struct text *text)
{
    static const char *const states[] = {"empty",   "arriving", "in use", "locked",
                                         "leaving", "standby",  "aside"};
    bool hand_is_shown = false;

    text_add(text, "FRAME STATE      PID PAGE       R M    SLOT %s\n",
             policy.value_name ? policy.value_name : "");
    for (struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++) {
        if (!frame->mappings)
            continue;
        text_add(text, "%5u %-8s %5d 0x%08x %d %d %7u", frame_index(frame), states[frame->state],
                 MAX(frame->mappings->space->pid, 0), (unsigned)frame->mappings->page,
                 frame_referenced(frame), frame_dirty(frame), (unsigned)frame->slot);
        if (policy.value_name)
            text_add(text, " %lld", (long long)frame->value);
        if (frame_is_at_hand(frame)) {
            text_add(text, " <- hand");
            hand_is_shown = true;
        }
        if (frame_is_kept_by_object(frame) && frame->home->space->object->name[0])
            text_add(text, " /%s", frame->home->space->object->name);
        text_add(text, frame_has_one_user(frame) ? "\n" : " (shared)\n");
    }
    if (policy.shows_hand && !hand_is_shown) /* the page that it points at has been freed */
        text_add(text, "    - empty <- hand\n");
    text_add(text, "%u of %u frames are free\n", frames_free(), (unsigned)settings.frames);
}

static void show_regions(struct text *text, const struct space *space)
{
    static const char *const kinds[] = {"[zeros]", "[heap]", "[stack]", "[string]", "[window]"};

    text_add(text, "START      END        RIGHTS   PAGES RESIDENT SWAPPED FROM\n");
    for_each_region (region, space, 0, KERNEL_BASE) {
        struct page_count count = space_count_pages(space, region->start, region->end);

        text_add(text, "0x%08x 0x%08x %c%c%c%c   %7u %8u %7u %s\n", (unsigned)region->start,
                 (unsigned)region->end, region->protection & PROT_READ ? 'r' : '-',
                 region->protection & PROT_WRITE ? 'w' : '-',
                 region->protection & PROT_EXEC ? 'x' : '-', region->shared ? 's' : ' ',
                 (unsigned)((region->end - region->start) / PAGE_SIZE), count.resident,
                 count.swapped,
                 !region->object           ? kinds[region->kind]
                 : region->object->name[0] ? region->object->name
                                           : "[shared]");
    }
}

static void show_tables(struct text *text, const struct space *space)
{
    text_add(text, "CR3 0x%08x\nDIRECTORY TABLE ENTRY\n",
             (unsigned)kernel_to_physical(space->directory));
    for (unsigned table = 0; table < KERNEL_BASE / TABLE_SPAN; table++) {
        if (space->directory[table])
            text_add(text, "%9u     - 0x%08x\n", table, (unsigned)space->directory[table]);
        for_each_used_page (page, space, table * TABLE_SPAN, (table + 1) * TABLE_SPAN)
            text_add(text, "%9u %5u 0x%08x\n", table, (unsigned)(page % TABLE_SPAN / PAGE_SIZE),
                     (unsigned)pte_get(space, page));
    }
}

static int show(struct text *text, unsigned view, const struct process *process)
{
    switch (view) {
    case VIEW_PROCESSES:
        show_processes(text);
        return 0;
    case VIEW_COUNTERS:
        show_counters(text);
        return 0;
    case VIEW_ACTIVITY:
        show_activity(text);
        return 0;
    case VIEW_FRAMES:
        show_frames(text);
        return 0;
    case VIEW_REGIONS:
    case VIEW_TABLES:
        if (!process || !process->space)
            return -ESRCH;
        (view == VIEW_REGIONS ? show_regions : show_tables)(text, process->space);
        return 0;
    case VIEW_FILES:
        for_each_file (file)
            text_add(text, "%9u /%s\n", (unsigned)file->object->size, file->name);
        return 0;
    default:
        return -EINVAL;
    }
}

int32_t inspect(unsigned view, int pid, vaddr_t buffer, size_t size)
{
    struct text text = {.size = MIN(size, MOST_TEXT) + 1};

    text.bytes = kmem_allocate(text.size);
    if (!text.bytes)
        return -ENOMEM;

    int error = show(&text, view, pid ? process_find(pid) : current);
    if (!error)
        error = copy_to_user(buffer, text.bytes, text.length);
    kmem_free(text.bytes, text.size);
    return error ? error : (int32_t)text.length;
}
