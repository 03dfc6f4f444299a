/* The page daemon frees frames ahead of need, so that a fault seldom has to wait for a write. It
 * starts writes and never waits for them, so it needs no thread of its own. */
#include "mm/mechanism.h"

static uint32_t low_water = AUTOMATIC, high_water = AUTOMATIC;

static const char *configure(void)
{
    uint32_t spare = settings.frames - MIN(settings.frames, INSTRUCTION_PAGES);

    settings_default(&low_water, settings.tuned ? MIN(settings_batch(), high_water) : 0);
    settings_default(&high_water, MAX(low_water, MIN(2 * low_water, spare)));
    if (high_water && !low_water)
        return "high-water needs low-water: without it the page daemon never wakes";
    if (high_water < low_water)
        return "high-water must not be below low-water";
    if (high_water > spare)
        return settings_complaint("low-water and high-water must leave %u of the %u frames for "
                                  "programs",
                                  INSTRUCTION_PAGES, (unsigned)settings.frames);
    settings.frames_kept_free += high_water;
    return NULL;
}

/* The daemon asks only when there is a victim to find. A search clears R bits, and with soft-bits=1
 * that hides pages. If it found nothing, it would run again after the next fault, and hide the page
 * that the fault had just granted: the instruction would never end. */
static struct frame *next_victim(void)
{
    struct pool *pool = share_most_over();

    return pool && !swap_is_full() && !instructions_hold_all(pool) ? victim_take(pool) : NULL;
}

static void frames_short(void)
{
    struct frame *victim;

    if (frames_free() + frames_being_freed >= low_water)
        return;
    totals.daemon_wakeups++;
    while (frames_free() + frames_being_freed < high_water && (victim = next_victim()))
        standby_release(victim);
    standby_flush();
}

MECHANISM(page_daemon) = {
    .settings = {{"low-water", &low_water, 0, MANY, "free frames below which the daemon wakes"},
                 {"high-water", &high_water, 0, MANY, "free frames at which the daemon sleeps"}},
    .configure = configure,
    .frames_short = HOOK(frames_short),
};
