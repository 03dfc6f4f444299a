/* check=1: page tables, frames, the reverse map, pools and slots must all tell the same story. Each
 * `require` is one rule, in the words of the panic that follows if it is broken. */
#include "mm/observe/checker.h"

#include "lib/linux.h"
#include "mm/observer.h"

#define ALWAYS_AT_FIRST  200 /* faults */
#define CREDIT_PER_FAULT 16  /* entries, frames and slots that a fault pays for having checked */

uint32_t checks_wanted;

static unsigned cost;          /* of the latest check */
static unsigned *entries_seen; /* for each slot, how many name it */
static size_t memory_at_start;

static const char *kind_of(const struct space *space)
{
    return space->object ? "object" : "process";
}

static int number_of(const struct space *space)
{
    return space->object ? -space->pid : space->pid;
}

static void require_of_page(bool holds, const struct space *space, vaddr_t page, const char *rule)
{
    if (!holds)
        panic("check failed for page 0x%08x of %s %d (entry 0x%08x): %s", (unsigned)page,
              kind_of(space), number_of(space), (unsigned)pte_get(space, page), rule);
}

static void require_of_frame(bool holds, const struct frame *frame, const char *rule)
{
    if (holds)
        return;
    if (frame->mappings)
        panic("check failed for frame %u, with page 0x%08x of %s %d: %s", frame_index(frame),
              (unsigned)frame->mappings->page, kind_of(frame->mappings->space),
              number_of(frame->mappings->space), rule);
    panic("check failed for frame %u, with no page: %s", frame_index(frame), rule);
}

static void require_count(const char *what, unsigned recorded, unsigned found)
{
    if (recorded != found)
        panic("check failed: the count of %s says %u, but there are %u", what, recorded, found);
}

static bool is_objects(const struct frame *frame, const struct region *region, vaddr_t page)
{
    return frame->home && frame->home->space->object == region->object &&
           frame->home->page == region_offset(region, page);
}

static void check_page(const struct space *space, vaddr_t page)
{
#define require(holds, rule) require_of_page(holds, space, page, rule)
    pte_t entry = pte_get(space, page);
    struct region *region = region_at(space, page);
    struct frame *frame = pte_frame(entry);

    if (space->object)
        require(!(entry & PTE_PRESENT) && (page < space->object->size || space->object->busy),
                "an object's entry must be hidden, and lie within the object");
    else
        require(region, "a page with an entry must lie in a region");
    if (space->object && frame)
        require(frame->home == mapping_find(space, page), "an object's frame must know its home");
    if (region && (region->shared || (frame && frame->home)))
        require(!pte_slot(entry) && (!frame || is_objects(frame, region, page)),
                "a shared page must be in its object's frame, or be found through the object");
    if (pte_slot(entry)) {
        require(!frame, "a page cannot be both resident and swapped out");
        require(slot_in_use(pte_slot(entry)), "a swapped-out page must name a slot that is in use");
        entries_seen[pte_slot(entry)]++;
    }
    if (frame) {
        require(frame < frame_table + settings.frames, "a resident page must name a user frame");
        require(mapping_find(space, page), "a resident page must be in its frame's reverse map");
    }
    if (region && entry & PTE_PRESENT) {
        require(frame && frame_usable(frame), "a present page's frame must be in use or locked");
        require(region->protection != PROT_NONE, "a PROT_NONE page must not be present");
    }
    if (region && entry & PTE_WRITABLE) { /* even a hidden page: see reference_watch.c */
        require(region->protection & PROT_WRITE, "a writable page must be in a writable region");
        require(region->shared || !frame_is_shared(frame),
                "a shared page must be read-only, unless it was mapped with MAP_SHARED");
    }
#undef require
}

static void check_space(const struct space *space)
{
    struct page_count count = space_count_pages(space, 0, KERNEL_BASE);

    for_each_used_page (page, space, 0, KERNEL_BASE) {
        check_page(space, page);
        cost++;
    }
    require_count("a process's resident pages", space->resident, count.resident);
    require_count("a process's swapped-out pages", space->swapped, count.swapped);
    cost += TABLE_ENTRIES / 2; /* the empty entries cost too */
}

static bool is_free(const struct frame *frame)
{
    return frame->state == FRAME_EMPTY || frame->state == FRAME_STANDBY;
}

static void check_frame(const struct frame *frame)
{
#define require(holds, rule) require_of_frame(holds, frame, rule)
    bool busy = frame->reading || frame->writing || frame->claimed;

    for_each_mapping (mapping, frame) {
        require(pte_frame(pte_get(mapping->space, mapping->page)) == frame,
                "each page in a frame's reverse map must have an entry that names the frame");
        require(mapping_find(mapping->space, mapping->page) == mapping,
                "each page in a frame's reverse map must know its place there");
    }
    if (frame->state == FRAME_EMPTY)
        require(!frame->mappings && !frame->slot, "an empty frame must have no page and no slot");
    else if (frame->state != FRAME_SET_ASIDE)
        require(frame->mappings || busy, "a frame that no page maps must be freed");
    if (frame->state == FRAME_ARRIVING || frame->state == FRAME_LEAVING)
        require(busy || frame->freeing, "a frame in transit must have someone to finish its move");
    if (frame->state == FRAME_STANDBY)
        require(!frame_dirty(frame), "a dirty page must be written before its frame is freed");

    if (is_free(frame) || frame->state == FRAME_LOCKED || frame->state == FRAME_SET_ASIDE)
        require(!frame->pool, "a free or locked frame must be in no pool");
    else
        require(frame->pool && frame->pool->frames[frame->number] == frame,
                "a frame that is neither free nor locked must be in a pool");
    if (frame->slot) {
        require(slot_in_use(frame->slot) && slot_table[frame->slot].frame == frame,
                "a frame's slot must point back at it");
        require(!slot_table[frame->slot].users || !frame_dirty(frame),
                "a page must not change while swapped-out pages share its slot");
    }
    if (frame->home)
        require(!frame->home->next, "a frame's home must be the last in its reverse map");
    if (frame->home && !frame_is_kept_by_object(frame))
        require(frame->mappings != frame->home && !frame_dirty(frame) && !frame->slot,
                "a page of a file that nobody writes must be clean, and mapped by a process");
#undef require
}

static void check_slot(slot_t number)
{
    struct slot *slot = &slot_table[number];

    if (slot->users != entries_seen[number])
        panic("check failed for slot %u: it counts %u users, but %u entries name it",
              (unsigned)number, slot->users, entries_seen[number]);
    if (!slot->users && !slot->frame && !slot->bad)
        panic("check failed for slot %u: a slot that nothing uses must be freed", (unsigned)number);
    if (slot->frame)
        require_of_frame(slot->frame->slot == number, slot->frame,
                         "a slot's frame must point back at it");
}

static void check_everything(void)
{
    unsigned free = 0;

    cost = settings.frames + swap_extent();
    memset(entries_seen, 0, swap_extent() * sizeof *entries_seen);
    for_each_space (space)
        check_space(space);
    for_each_object (object)
        if (object->pages)
            check_space(object->pages);
    for (struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++) {
        check_frame(frame);
        free += is_free(frame);
    }
    require_count("free frames", frames_free(), free);
    for (slot_t slot = 1; slot < swap_extent(); slot++)
        if (slot_in_use(slot))
            check_slot(slot);
}

/* After every fault at first, then as often as the cost allows. */
static void check_now_and_then(void)
{
    static unsigned checks, credit;

    credit += CREDIT_PER_FAULT;
    if (checks < ALWAYS_AT_FIRST || credit >= cost) {
        checks++;
        credit = 0;
        check_everything();
    }
}

static bool is_held_by(const struct frame *frame, const struct space *space)
{
    for (unsigned i = 0; i < space->instruction.holds; i++)
        if (pte_frame(pte_get(space, space->instruction.held[i])) == frame)
            return true;
    return false;
}

static void check_kill_is_needed(const struct fault *fault)
{
#define require(holds, rule) require_of_frame(holds, frame, "a process is to be killed, but " rule)
    if (fault->pool->isolated) /* it may not use other frames */
        return;
    for (struct frame *frame = frame_table; frame < frame_table + settings.frames; frame++) {
        bool stays = !frame->pool || frame->pool->isolated || is_held_by(frame, fault->space);

        require(frame_usable(frame), "this frame is free or in transit");
        require(stays || !swap_has_room_for(frame), "this page could be evicted");
        require(!slot_is_spare(frame), "this page could give its slot back");
    }
#undef require
}

/* Every process is gone, so everything that they had must be free again. */
static void check_for_leaks(size_t bytes_expected)
{
    pool_forget_values(global_pool); /* a policy may remember pages whose process has gone */
    size_t bytes = kmem_in_use() - memory_at_start - bytes_expected;

    check_everything();
    if (frames_in_use() || swap_used_slots() || bytes)
        panic("check failed: every process has exited, but %u frames, %u slots and %zu bytes of "
              "kernel memory are still in use",
              frames_in_use(), swap_used_slots(), bytes);
}

static void observe(const struct event *event)
{
    if (event->kind == EVENT_START) {
        entries_seen = kmem_allocate_raw((swap_slots() + 1) * sizeof *entries_seen);
        if (!entries_seen)
            panic("checking %u swap slots needs more memory than this machine has", swap_slots());
        memory_at_start = kmem_in_use();
    } else if (event->kind == EVENT_FAULT_ENDS) {
        check_now_and_then();
    } else if (event->kind == EVENT_KILL) {
        check_kill_is_needed(event->fault);
    } else if (event->kind == EVENT_STOP) {
        check_for_leaks(event->number);
    }
}

OBSERVER(checker) = {
    .settings = {{"check", &checks_wanted, 0, 1, "1 verifies the pager's invariants as it runs"}},
    .group = "common",
    .observe = HOOK(observe),
};
