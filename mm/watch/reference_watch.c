/* Turns soft faults into references. */
#include "mm/watch/reference_watch.h"

#include "mm/support/counters.h"
#include "mm/watch/open_pages.h"

/* ---- The pages of one instruction ---- */

static void collect_writes(struct space *space)
{
    for_each_open (each, &space->watch)
        if (pte_is_dirty(*each->pte) && pte_frame_in_use(*each->pte))
            bits_collect_dirty(pte_frame(*each->pte), mapping_find(space, each->page));
}

/* The page `needed` would be opened again at once. If that would change nothing, it stays. */
static ALWAYS_INLINE void close_all(struct space *space, vaddr_t needed)
{
    for_each_open (each, &space->watch)
        if (each->page != needed || !pte_is_referenced(*each->pte))
            hide(space, each);
    space->watch.count = 0;
    OBSERVE(EVENT_WATCH_CLOSED);
}

static ALWAYS_INLINE struct open_page *open_for_now(struct space *space, vaddr_t page)
{
    struct open_page *found = find_open(&space->watch, page);

    if (!found && space->watch.count == INSTRUCTION_PAGES)
        watch_close(space);
    return found ? found : add_open(space, page);
}

static ALWAYS_INLINE void open_for_instruction(const struct fault *fault, vaddr_t code, bool same)
{
    struct space *space = fault->space;

    if (settings.writes_needed)
        collect_writes(space);
    if (!same)
        close_all(space, code);
    if (code != NO_CODE)
        open_for_now(space, code); /* it is sure to be needed, so save it a fault */

    /* The instruction now restarts, and touches its other pages again. Saying so also tells OPT
     * that they are about to be used. */
    const struct open_page *wanted = open_for_now(space, fault->page);
    refer(space, wanted, fault->write, same ? EVENT_REFERENCE_FURTHER : EVENT_REFERENCE);
    for_each_open (each, &space->watch)
        if (each != wanted)
            refer(space, each, false, EVENT_REFERENCE_AGAIN);
}

/* ---- For the pager ---- */

static ALWAYS_INLINE vaddr_t code_page(const struct fault *fault)
{
    return MIN(page_start(fault->registers.eip), NO_CODE);
}

static ALWAYS_INLINE void open_pages(const struct fault *fault)
{
    struct watch *watch = &fault->space->watch;
    bool same = registers_equal(&watch->registers, &fault->registers);

    watch->registers = fault->registers;
    if (settings.watch)
        recent_open(fault, code_page(fault), same);
    else
        open_for_instruction(fault, code_page(fault), same);
}

void watch_note(const struct fault *fault)
{
    if (fault->was_present)
        return;
    if (!fault->space->isolated) {
        open_pages(fault);
        return;
    }

    /* Only the isolated pages count, and whoever isolated them hides each again. */
    struct open_page page = {fault->page, pte_find(fault->space, fault->page)};
    if (fault->pool->isolated && page.pte)
        refer(fault->space, &page, fault->write, EVENT_REFERENCE);
}

static void announce(struct fault *fault)
{
    fault->region = region_at(fault->space, fault->page);
    fault->pool = fault->space->pool;
    fault->entry_before = pte_get(fault->space, fault->page);
    OBSERVE(EVENT_FAULT_BEGINS, .fault = fault);
}

/* Does what fault_handle would, for a page in use that needs nothing but to be present again. */
static ALWAYS_INLINE bool reopen(struct fault *fault, pte_t entry)
{
    struct space *space = fault->space;
    const struct region *region = pte_is_writable(entry) ? NULL : region_at(space, fault->page);

    if (region && (fault->write || !region->protection || region_is_past_end(region, fault->page)))
        return false;
    if (observing)
        announce(fault);
    if (space->instruction.holds || spaces->next || observing) /* or nobody could tell */
        instruction_begin(fault);
    COUNT(fault, soft_faults);
    if (region && policy.on_reference)
        page_grant(space, fault->page, region, TOUCH_READ);
    else
        page_show(space, fault->page, TOUCH(fault->write), false);
    open_pages(fault);
    OBSERVE(EVENT_FAULT_ENDS, .fault = fault);
    return true;
}

bool watch_begin_fault(struct fault *fault)
{
    struct space *space = fault->space;

    if (fault->was_present || space->isolated || fault->page >= KERNEL_BASE)
        return false;
    if (settings.watch)
        recent_collect_uses(space, code_page(fault)); /* before a victim is chosen */

    pte_t entry = pte_get(space, fault->page);
    if (!pte_frame_in_use(entry))
        return false;
    /* Mechanisms must not hear of a fault that only an observer has caused. */
    return (policy.on_reference ? !mechanisms_on : pte_has_rights(entry)) && reopen(fault, entry);
}

void watch_collect(struct space *space)
{
    if (settings.watch)
        recent_collect_uses(space, NO_CODE);
    else if (settings.writes_needed)
        collect_writes(space);
}

void watch_close(struct space *space)
{
    watch_collect(space);
    close_all(space, NO_CODE);
}

void watch_leave(struct space *space)
{
    if (settings.watch)
        watch_collect(space);
    else
        watch_close(space);
}
