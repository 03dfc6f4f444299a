/* Finds the mechanisms and observers that are on, and calls them for the core. */
#include "mm/support/hooks.h"

#include "mm/observer.h"

struct mechanism *mechanisms_on;
size_t mechanism_space_bytes;
const char *hook_running;
bool mechanisms_keep_pages, observing, observing_traps;

static const struct observer **observers_on; /* and then NULL */

static bool is_on(const struct setting *first)
{
    return !first->value || *first->value;
}

static void prepare(struct mechanism *mechanism)
{
    settings.working_sets_needed |= mechanism->needs_working_sets;
    mechanisms_keep_pages |= mechanism->store != NULL;
    mechanism->space_state_offset = mechanism_space_bytes;
    mechanism_space_bytes += ROUND_UP(mechanism->space_state_size, sizeof(uint64_t));
    if (mechanism->frame_state_size)
        mechanism->frame_states = kmem_allocate_at_boot(
            settings.frames * mechanism->frame_state_size, "a mechanism's state of each frame");
}

void mechanisms_start(void)
{
    struct mechanism **link = &mechanisms_on;

    for (struct mechanism *const *each = mechanisms; *each; each++) {
        if (is_on((*each)->settings)) {
            prepare(*link = *each);
            link = &(*each)->next;
        }
    }
    CALL_HOOKS(start);
}

bool mechanisms_move_page(bool store, slot_t slot, void *page)
{
    bool moved = false;

    if (store) {
        CALL_HOOKS(forget, slot); /* what the slot held before */
        for_each_mechanism_with (store, each)
            WITHOUT_SLEEP(store, moved = moved || each->store(slot, page));
    } else {
        for_each_mechanism_with (load, each)
            WITHOUT_SLEEP(load, moved = moved || each->load(slot, page));
    }
    return moved;
}

void observers_start(void)
{
    unsigned count = 0;

    while (observers[count])
        count++;

    const struct observer **next = observers_on =
        kmem_allocate_at_boot((count + 1) * sizeof *observers_on, "the observers");
    for (const struct observer *const *each = observers; *each; each++) {
        if (is_on((*each)->settings)) {
            *next++ = *each;
            observing = true;
            observing_traps |= (*each)->needs_traps;
            settings.references_needed |= (*each)->needs_references;
            settings.writes_needed |= (*each)->needs_references && !(*each)->ignores_writes;
            settings.working_sets_needed |= (*each)->needs_working_sets;
        }
    }
    settings.watching = policy.on_reference || settings.references_needed;
}

void observers_tell(const struct event *event)
{
    for (const struct observer **each = observers_on; *each; each++)
        WITHOUT_SLEEP(observe, (*each)->observe(event));
}
