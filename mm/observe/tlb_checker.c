/* check=1: a program must never run while the TLB may hold an entry that has changed.
 *
 * The real TLB cannot be read, so this keeps a model of it: the running process's entries as they
 * were when it last ran. It compares them with the page table itself, so it does not matter how an
 * entry was written. Like the real one, the model has a fixed size, and a new page may push an old
 * one out. */
#include "drivers/cpu.h"
#include "mm/observe/checker.h"
#include "mm/observer.h"

#define PLACES 4096

static struct cached {
    vaddr_t page;
    pte_t entry; /* 0 if the TLB cannot have it, since it is new or has been flushed */
    bool listed;
} model[PLACES];

static struct cached *listed[PLACES]; /* the places in use */
static unsigned count;
static const struct space *modelled; /* NULL while the TLB is empty */

static struct cached *place_of(vaddr_t page)
{
    return &model[(page / PAGE_SIZE + page / PAGE_SIZE / PLACES * 613) % PLACES];
}

static void add(vaddr_t page)
{
    struct cached *place = place_of(page);

    if (!place->listed)
        listed[count++] = place;
    if (!place->listed || !place->entry)
        *place = (struct cached){page, .listed = true};
}

static void start_again(void)
{
    while (count > 0)
        listed[--count]->listed = false;
    for_each_used_page (page, active_space, 0, KERNEL_BASE)
        if (pte_get(active_space, page) & PTE_PRESENT)
            add(page);
    modelled = active_space;
}

/* NULL if the old entry allows nothing that the new one does not. */
static const char *harm_in(pte_t old, pte_t new)
{
    pte_t lost = old & ~new;

    if (lost & PTE_PRESENT)
        return "is no longer present";
    if (page_start(old) != page_start(new))
        return "has changed its frame";
    if (lost & (PTE_WRITABLE | PTE_USER))
        return lost & PTE_WRITABLE ? "is no longer writable" : "is no longer the program's";
    if (lost & (PTE_ACCESSED | PTE_DIRTY))
        return lost & PTE_DIRTY ? "has lost its dirty bit" : "has lost its accessed bit";
    return NULL;
}

static void compare_and_remember(void)
{
    if (!modelled)
        start_again();
    for (unsigned i = count; i-- > 0;) {
        struct cached *place = listed[i];
        pte_t entry = pte_get(modelled, place->page);

        if (entry == place->entry && entry)
            continue;
        if (place->entry && harm_in(place->entry, entry))
            panic("check failed for page 0x%08x of process %d: it %s (its entry was 0x%08x, and is "
                  "0x%08x), but the TLB was not flushed. Write entries only with pte_set, which "
                  "must flush if the directory is the `active` one",
                  (unsigned)place->page, modelled->pid, harm_in(place->entry, entry),
                  (unsigned)place->entry, (unsigned)entry);
        place->entry = entry;
        if (!(entry & PTE_PRESENT)) {
            place->listed = false;
            listed[i] = listed[--count];
        }
    }
}

/* A switch to another process empties the TLB too. But that is only luck, so it excuses nothing. */
static void on_flush(uint32_t address)
{
    if (address == WHOLE_TLB && modelled && modelled != active_space)
        compare_and_remember();
    if (address == WHOLE_TLB)
        modelled = NULL;
    else if (place_of(address)->page == page_start(address))
        place_of(address)->entry = 0;
}

static void observe(const struct event *event)
{
    if (event->kind == EVENT_START)
        cpu_flush_watcher = on_flush;
    else if (event->kind == EVENT_PROGRAM_RESUMES || event->kind == EVENT_PROGRAM_TRAPS)
        compare_and_remember(); /* after a trap, this learns of the bits that the CPU has set */
    else if (event->kind == EVENT_PRESENT && event->space == active_space)
        add(event->page);
    else if (event->kind == EVENT_MOVED)
        add(event->number);
}

OBSERVER(tlb_checker) = {
    .settings = {{.value = &checks_wanted}},
    .group = "common",
    .needs_traps = true,
    .observe = HOOK(observe),
};
