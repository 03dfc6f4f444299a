/* Some reasons are in the trace, some are in the policy, and some show only as it is replayed. */
#include "tools/sim/caveats.h"

#include <inttypes.h>

#include "mm/support/settings.h"
#include "tools/sim/pager.h"

enum applies {
    ALWAYS,
    SAME_SETTINGS,
    OTHER_SETTINGS
};

static const struct {
    enum applies applies;
    const char *text;
} in_trace[CAVEATS] = {
    [CAVEAT_PROCESSES] = {ALWAYS, "the program has several processes, which share pages and take "
                                  "turns as their faults fall"},
    [CAVEAT_SHARED] = {ALWAYS, "the program maps part of a file twice, so pages share frames"},
    [CAVEAT_FILES] = {ALWAYS,
                      "the program writes files or shared memory, whose pages outlive their "
                      "mappings"},
    [CAVEAT_LOCKED] = {ALWAYS, "the program locks pages in memory"},
    [CAVEAT_PAGEOUT] = {ALWAYS, "the program evicts pages itself, with MADV_PAGEOUT"},
    [CAVEAT_STRING] = {ALWAYS, "the program runs a reference string in frames of its own"},
    [CAVEAT_OBSERVER] = {OTHER_SETTINGS, "the program reads the clock or the pager's figures, and "
                                         "may act on them"},
    [CAVEAT_MECHANISMS] = {SAME_SETTINGS, "the recorded run had mechanisms on, and the simulator "
                                          "has only the plain pager"},
    [CAVEAT_SWAP] = {SAME_SETTINGS, "the swap disk was full, or failed, in the recorded run"},
};

/* The pages of the current instruction. */
static struct touched {
    uint32_t page;
    bool loaded;
} touched[2 * INSTRUCTION_PAGES];

static unsigned touched_count, faults;
static bool overridden, restarted_otherwise, reported;

static struct touched *entry_for(uint32_t page)
{
    for (unsigned i = 0; i < touched_count; i++)
        if (touched[i].page == page)
            return &touched[i];
    /* So many pages mean a loop, which came round with the same registers. */
    if (touched_count == LENGTH(touched))
        caveats_end_instruction();
    touched[touched_count] = (struct touched){page};
    return &touched[touched_count++];
}

/* The trace shows how the instruction restarted when none of its pages was evicted. With one of
 * them gone, the restart is the same only if it needs no more than that one back, and the policy
 * is not told of each touch. */
void caveats_note_reference(uint32_t page, bool fault, bool restart)
{
    struct touched *entry = entry_for(page);

    if (!fault)
        return;
    for (unsigned i = 0; i < touched_count; i++)
        overridden |= touched[i].loaded && !pager_frame_of(touched[i].page);
    entry->loaded = true;
    restarted_otherwise |= ++faults > 2 || (restart && policy.on_reference);
}

/* On the kernel, its last restart would have touched all its pages. */
void caveats_end_instruction(void)
{
    for (unsigned i = 0; faults > 0 && i < touched_count; i++) {
        const struct frame *frame = pager_frame_of(touched[i].page);

        restarted_otherwise |= !frame || !frame_referenced(frame);
    }
    touched_count = faults = 0;
}

static void report(const char *text)
{
    result_print("caveat\t%s\n", text);
    reported = true;
}

static void report_other_settings(void)
{
    caveats_end_instruction();
    if (policy_uses_ticks() || pager.asked_time)
        report("the policy uses ticks, and where they fall depends on its own faults");
    else if (!settings.ref_on_load)
        report("with ref-on-load=0, R depends on how soon a new page is touched again, and a trace "
               "shows that only for its own run");
    else if (pager.asked_page && !pager.by_address)
        report("the policy looks at the numbers of pages");
    else if (overridden)
        report("the policy evicts a page that was just loaded for the same instruction, and the "
               "kernel would override it");
    else if (restarted_otherwise)
        report("the policy evicts a page that the faulting instruction needs, which changes the "
               "references that follow");
}

static void report_same_settings(void)
{
    if (!recorded_run.counted ||
        (pager.faults == recorded_run.faults && pager.page_outs == recorded_run.page_outs))
        return;
    if (recorded_run.seed != settings.seed && pager.pool->random != settings.seed)
        result_print("caveat\tthe trace was recorded with --seed %" PRIu64 "\n", recorded_run.seed);
    else if (!reported)
        report("the policy or the trace has changed since the recording");
    result_print("note\tthe recorded run counted %" PRIu64 " faults and %" PRIu64 " page-outs\n",
                 recorded_run.faults, recorded_run.page_outs);
}

void caveats_report(bool same_settings)
{
    enum applies excluded = same_settings ? OTHER_SETTINGS : SAME_SETTINGS;

    for (unsigned i = 0; i < CAVEATS; i++)
        if (recorded_run.caveats[i] && in_trace[i].applies != excluded)
            report(in_trace[i].text);
    if (same_settings)
        report_same_settings();
    else
        report_other_settings();
}
