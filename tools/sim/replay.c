/* Turns a trace's steps and details into calls to the pager. */
#include "tools/sim/replay.h"

#include <string.h>

#include "mm/support/settings.h"
#include "tools/sim/caveats.h"
#include "tools/sim/pager.h"

static char default_settings[REPLAY_SETTINGS_BYTES];
static const char *own_settings;
static bool adds_ticks, begun, same_settings;
static uint32_t awaited = NO_PAGE; /* the page that the recorded run is fetching */
static enum detail mark;           /* of the next reference */
static unsigned holds;             /* during the next fetch */

void replay_note_defaults(void)
{
    snprintf(default_settings, sizeof default_settings, "%s", settings_for_replay(policy_name));
}

void replay_init(const struct input *input)
{
    own_settings = settings_for_replay(policy_name);
    adds_ticks = input->tick > 0;
}

/* Is each of the words in one list or the other? All have single spaces between their words. */
static bool all_among(const char *words, const char *list, const char *other_list)
{
    char both[2 * sizeof recorded_run.policy + sizeof "   "], word[sizeof both];

    snprintf(both, sizeof both, " %s %s ", list, other_list);
    for (size_t length; (length = strcspn(words, " ")); words += length + (words[length] == ' ')) {
        snprintf(word, sizeof word, " %.*s ", (int)length, words);
        if (!strstr(both, word))
            return false;
    }
    return true;
}

/* A trace does not name an option that its policy has gained since. That must have its default. */
static bool has_own_settings(const char *recorded)
{
    return *recorded && all_among(recorded, own_settings, "") &&
           all_among(own_settings, recorded, default_settings);
}

/* If the replay's faults are not the recorded run's, its details no longer apply. */
static void follow_only_if(bool in_step)
{
    if (pager.timed && !in_step)
        pager_stop_timing();
}

static void take_reference(uint32_t page, bool write)
{
    follow_only_if(pager_frame_of(page) && (awaited == NO_PAGE || awaited == page));
    awaited = NO_PAGE;
    if (!same_settings && mark == DETAIL_NONE)
        caveats_end_instruction();

    bool fault = pager_reference(page, write);
    if (!same_settings)
        caveats_note_reference(page, fault, mark == DETAIL_RESTART);
    mark = DETAIL_NONE;
}

static void take_fetch(uint32_t page)
{
    follow_only_if(awaited == NO_PAGE ? !pager_frame_of(page) : awaited == page);
    awaited = page;
    if (pager.timed && !pager_frame_of(page))
        pager_fetch(page, holds);
    holds = 0;
}

static void take_timing(enum detail detail, uint32_t number)
{
    const struct pool *pool = pager.pool;
    struct frame *frame = detail != DETAIL_WRITTEN ? pager_frame_of(number)
                          : number < pool->extent  ? pool->frames[number]
                                                   : NULL;

    if (!frame)
        return;
    if (detail == DETAIL_WRITTEN)
        pager_end_write(frame);
    else if (detail == DETAIL_CLEARED)
        frame_clear_referenced(frame);
    else if (frame->state == FRAME_ARRIVING)
        pool_admit(frame);
}

static void take_detail(enum detail detail, uint32_t number)
{
    if (detail == DETAIL_NONE || detail == DETAIL_IDLE_TICK)
        pager_tick(detail == DETAIL_NONE || !pager.timed);
    else if (detail == DETAIL_FURTHER_PAGE || detail == DETAIL_RESTART)
        mark = detail;
    else if (detail == DETAIL_HELD)
        holds = number;
    else if (detail == DETAIL_MOVED)
        pager_forget_translation(number);
    else if (detail == DETAIL_FETCH)
        take_fetch(number);
    else if (pager.timed)
        take_timing(detail, number);
}

static void take_free(uint32_t page)
{
    follow_only_if(awaited == NO_PAGE);
    caveats_end_instruction();
    pager_free(page);
}

void replay_take_steps(const step_t *steps, size_t count)
{
    if (!begun && count > 0) {
        begun = true;
        pager.timed = same_settings = !adds_ticks && has_own_settings(recorded_run.policy);
    }
    pager_make_room();
    for (const step_t *step = steps; step < steps + count; step++) {
        if (is_reference(*step))
            take_reference(STEP_PAGE(*step), STEP_KIND(*step) == STEP_WRITE);
        else if (STEP_KIND(*step) == STEP_TICK)
            take_detail(DETAIL_KIND(*step), DETAIL_NUMBER(*step));
        else
            take_free(STEP_PAGE(*step));
    }
}

void replay_finish(void)
{
    pager_stop_timing();
    caveats_report(same_settings);
}
