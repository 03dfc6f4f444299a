/* Beside each page-table entry is a stamp: one more than the tick of the page's last use, or 0. A
 * use is noticed when the entry's accessed bit is collected, which a tick does for every page. */
#include "mm/allocation/working_set.h"

#include "mm/page_table.h"

static uint32_t *stamp_of(const struct space *space, vaddr_t page)
{
    return pte_last_use(pte_find(space, page));
}

bool working_set_contains(const struct space *space, vaddr_t page)
{
    uint32_t stamp = *stamp_of(space, page);

    return stamp && space->now - (stamp - 1) <= settings.ws_window;
}

void working_set_forget(struct space *space, vaddr_t page)
{
    if (!working_sets_kept())
        return;

    uint32_t *stamp = stamp_of(space, page);
    if (working_set_contains(space, page)) {
        space->working_set.last_used_at[(*stamp - 1) % WINDOW_TICKS]--;
        space->working_set.size--;
    }
    *stamp = 0;
}

void working_set_note(struct space *space, vaddr_t page)
{
    if (!working_sets_kept())
        return;
    working_set_forget(space, page);
    *stamp_of(space, page) = space->now + 1;
    space->working_set.last_used_at[space->now % WINDOW_TICKS]++;
    space->working_set.size++;
}

void working_set_tick(struct space *space)
{
    struct working_set *set = &space->working_set;

    if (!working_sets_kept())
        return;

    /* The oldest tick slides out of the window, and with it the pages not used since. */
    uint32_t *oldest = &set->last_used_at[(space->now - settings.ws_window) % WINDOW_TICKS];
    set->size -= *oldest;
    *oldest = 0;
}
