/* profile=1: tells the host which instruction, and which data, each fault, page-out and TLB miss
 * belongs to. lib/profile_format.h has the records. The host adds them up, and finds the names. */
#include "drivers/link.h"
#include "kernel/instruments/callers.h"
#include "lib/profile_format.h"
#include "lib/string.h"
#include "mm/observer.h"

/* malloc grows the heap by 128 KiB more than it needs, so this is for a block of as much again. */
#define LARGE_GROWTH (256 * 1024)

static uint32_t wanted;
static vaddr_t latest_address; /* of any fault, even a soft one */

static void send_name(const char *name)
{
    link_write(STREAM_NAMES, name, strlen(name) + 1);
}

static bool is_loaded(const struct process *process)
{
    return process->layout.stack_start;
}

/* `culprit` is the process whose instruction it was, or NULL. */
static void send(struct record record, const struct process *culprit)
{
    if (culprit) {
        record.pid = culprit->pid;
        record.is_lost = is_loaded(culprit) && !caller_find(culprit, &record.pc);
    }
    link_write(STREAM_PROFILE, &record, sizeof record);
}

/* The file that the page belongs to, unless that is the program's own image or has no name. */
static const struct object *file_of(const struct space *space, const struct region *region)
{
    if (space->object)
        return space->object;

    bool is_mapped =
        region->object && region->object->name[0] && region->start >= space->heap_start;
    return is_mapped || region->kind == REGION_WINDOW ? region->object : NULL;
}

static struct record about(enum record_kind kind, const struct space *space, vaddr_t address)
{
    const struct region *region = region_at(space, address);
    const struct object *file = file_of(space, region);

    if (file)
        send_name(file->name);
    return (struct record){.kind = kind,
                           .area = file                           ? AREA_FILE
                                   : region->kind == REGION_STACK ? AREA_STACK
                                   : region->kind == REGION_HEAP  ? AREA_HEAP
                                                                  : AREA_OTHER,
                           .pid = MAX(space->pid, 0),
                           .address = address};
}

static void on_fault(const struct fault *fault)
{
    const struct region *region = fault->region;
    bool is_first =
        !fault->entry_before &&
        !(region->object && object_entry(region->object, region_offset(region, fault->page)));

    send(about(is_first ? RECORD_FIRST_FAULT : RECORD_FAULT, fault->space, fault->address),
         current);
}

static void on_tlb_miss(const struct space *space, vaddr_t page)
{
    bool is_known = page_start(latest_address) == page;
    struct record record = about(RECORD_TLB_MISS, space, is_known ? latest_address : page);

    record.is_whole_page = !is_known;
    send(record, current);
}

/* Shared memory has no name of its own. So if no process is using the page, this finds one that
 * could. */
static struct record about_write(const struct mapping *mapping)
{
    const struct object *object = mapping->space->object;

    if (object && !object->name[0])
        for_each_space (space)
            for_each_region (region, space, USER_START, KERNEL_BASE)
                if (region->object == object &&
                    mapping->page - region->offset < region->end - region->start)
                    return about(RECORD_WRITE, space,
                                 region->start + mapping->page - region->offset);
    return about(RECORD_WRITE, mapping->space, mapping->page);
}

static void on_write(const struct frame *frame)
{
    struct record record = about_write(frame->mappings);

    record.is_whole_page = true;
    send(record, NULL);
    callers_keep_stack(frame);
}

/* A fault sleeps on its victim, or else until any frame that is being freed is ready. */
static const struct process *waiter_for(const struct frame *frame)
{
    return frame->claimed   ? first_sleeper(frame)
           : frame->freeing ? first_sleeper(&frames_being_freed)
                            : NULL;
}

static void on_region(const struct region *region)
{
    bool is_block = region->kind == REGION_HEAP ? region->end - region->start >= LARGE_GROWTH
                                                : region->kind == REGION_ORDINARY;
    struct record record = {RECORD_BLOCK, region->kind == REGION_HEAP ? AREA_HEAP : AREA_OTHER,
                            .pid = current->pid, .address = region->start, .end = region->end};

    /* Small growth has no culprit, but still takes the place of any block that was there. */
    if (is_loaded(current) && (is_block || region->kind == REGION_HEAP))
        send(record, is_block ? current : NULL);
}

/* Once a program has been written to, it is not the file that the host has. */
static void on_execute(const struct object *program)
{
    send_name(program->writable ? "" : program->name);
    send((struct record){RECORD_EXECUTE, .pid = current->pid}, NULL);
    callers_learn(program);
}

static void observe(const struct event *event)
{
    switch (event->kind) {
    case EVENT_START:
        return callers_start();
    case EVENT_FAULT_BEGINS:
        latest_address = event->fault->address;
        return;
    case EVENT_LOAD_BEGINS:
        return on_fault(event->fault);
    case EVENT_TLB_MISS:
        return on_tlb_miss(event->space, event->page);
    case EVENT_WRITE_BEGINS:
        return on_write(event->frame);
    case EVENT_WRITE_ENDS:
        return send((struct record){RECORD_WAIT}, waiter_for(event->frame));
    case EVENT_REGION_ADDED:
        return on_region(event->region);
    case EVENT_FORKED:
        return send((struct record){RECORD_FORK, .pid = current->pid, .address = event->number},
                    NULL);
    case EVENT_EXECUTES:
        return on_execute(current->program);
    case EVENT_EXITS:
        return send((struct record){RECORD_EXIT, .pid = current->pid}, NULL);
    default:
        return;
    }
}

OBSERVER(profile) = {
    .settings = {{"profile", &wanted, 0, 1, "1 reports the instruction and data of each fault"}},
    .group = "boot",
    .observe = HOOK(observe),
};
