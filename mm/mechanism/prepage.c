/* Prepaging: a process that was suspended reads its working set back in a few large requests, and
 * not one fault at a time. */
#include "mm/mechanism.h"

static uint32_t wanted;

static const char *configure(void)
{
    if (wanted && !settings.load_control && settings.scope != SCOPE_LOCAL)
        return "prepage needs load-control=1 or scope=local: otherwise no process is suspended";
    return NULL;
}

static unsigned working_set_run(const struct space *space, vaddr_t page, unsigned most)
{
    unsigned count = 0;

    for (; count < most && page < KERNEL_BASE; count++, page += PAGE_SIZE)
        if (!pte_slot(pte_get(space, page)) || !working_set_contains(space, page))
            break;
    return count;
}

static void on_resume(struct space *space)
{
    struct fault fault = {.space = space, .pool = space->pool};
    struct frame *frames[TRANSFER_PAGES];
    unsigned room = space->pool->size - INSTRUCTION_PAGES;

    for_each_used_page (page, space, 0, KERNEL_BASE) {
        unsigned count = page_in_ahead(&fault, page, pte_slot(pte_get(space, page)), frames,
                                       working_set_run(space, page, MIN(room, TRANSFER_PAGES)));

        totals.prepaged += count;
        space->counters.prepaged += count;
        if (count > 0)
            page_in_start(frames, count);
        room -= count;
    }
}

MECHANISM(prepage) = {
    .settings = {{"prepage", &wanted, 0, 1, "1 reloads a working set on resuming"}},
    .needs_working_sets = true,
    .configure = configure,
    .on_resume = HOOK(on_resume),
};
