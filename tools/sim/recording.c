/* Reads an input to its end, then walks it backward to find each page's next use. */
#include "tools/sim/recording.h"

#include <string.h>

static struct recording recording;
static step_taker *also_take;

static void keep(const step_t *steps, size_t count)
{
    static size_t room;
    size_t kept = recording.step_count;

    if (count >= FUTURE_NEVER - kept)
        fail("the input is too long to keep: the limit is %u references and ticks", FUTURE_NEVER);
    recording.steps = grow(recording.steps, &room, kept + count, sizeof *steps);
    memcpy(recording.steps + kept, steps, count * sizeof *steps);
    recording.step_count += count;
    if (also_take)
        also_take(steps, count);
}

static void find_next_uses(void)
{
    uint32_t *upcoming = allocate_zeroed(page_count(), sizeof *upcoming);
    uint32_t reference = recording.references;

    for (uint32_t page = 0; page < page_count(); page++)
        upcoming[page] = FUTURE_NEVER;
    for (size_t i = recording.step_count; i-- > 0;) {
        step_t step = recording.steps[i];

        if (is_reference(step)) {
            recording.next_use[--reference] = upcoming[STEP_PAGE(step)];
            upcoming[STEP_PAGE(step)] = reference;
        } else if (STEP_KIND(step) == STEP_FREE) {
            upcoming[STEP_PAGE(step)] = FUTURE_NEVER; /* what is used later is a new page */
        }
    }
    recording.first_use = upcoming;
}

struct recording record_input(const struct input *input, step_taker *also)
{
    also_take = also;
    recording.references = read_input(input, keep);
    recording.next_use = allocate_zeroed(recording.references, sizeof *recording.next_use);
    find_next_uses();
    return recording;
}
