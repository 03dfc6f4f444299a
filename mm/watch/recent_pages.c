/* watch=N: keeps the open pages in order of use, by their accessed bits.
 *
 * A page keeps its place among them even if it is evicted. So the references do not depend on the
 * victims, and those that were recorded for OPT come true. */
#include "mm/watch/open_pages.h"

/* The page `code` is sure to be used before the next look too, so its accessed bit can stay. */
static void collect_use(struct space *space, struct open_page *open, vaddr_t code)
{
    struct frame *frame = pte_frame_in_use(*open->pte);

    if (!frame)
        return;
    open->last_use = ++space->watch.uses;
    tell(frame, space, open->page, pte_is_dirty(*open->pte), EVENT_REFERENCE);
    if (open->page != code)
        bits_collect_use(frame, *pte_mapping(open->pte));
    if (settings.writes_needed)
        bits_collect_dirty(frame, *pte_mapping(open->pte));
    if (*open->pte != pte_forgetting_use(*open->pte))
        pte_set(space, open->page, pte_forgetting_use(*open->pte));
}

void recent_collect_uses(struct space *space, vaddr_t code)
{
    for_each_open (each, &space->watch)
        if (pte_was_used(*each->pte))
            collect_use(space, each, code);
}

static void close_least_recent(struct space *space, vaddr_t code)
{
    struct watch *watch = &space->watch;
    struct open_page *oldest = watch->open;
    uint32_t greatest_age = 0;

    for_each_open (each, watch) {
        if (watch->uses - each->last_use > greatest_age && each->page != code) {
            greatest_age = watch->uses - each->last_use;
            oldest = each;
        }
    }
    hide(space, oldest);
    *oldest = watch->open[--watch->count];
}

void recent_open(const struct fault *fault, vaddr_t code, bool same)
{
    struct space *space = fault->space;
    unsigned most = settings.watch;

    if (settings.scope == SCOPE_LOCAL)
        most = MIN(most, space->pool->size / 2);
    most = MAX(most, same ? INSTRUCTION_PAGES : 2); /* or the instruction might never finish */

    struct open_page *wanted = find_open(&space->watch, fault->page);
    if (!wanted)
        wanted = add_open(space, fault->page);
    wanted->last_use = ++space->watch.uses;
    refer(space, wanted, fault->write, same ? EVENT_REFERENCE_FURTHER : EVENT_REFERENCE);
    while (space->watch.count > most)
        close_least_recent(space, code);
}
