/* The sentences above and below the table. */
#include "tools/explain/words.h"

#include <inttypes.h>
#include <string.h>

#include "tools/explain/figures.h"
#include "tools/explain/tlb_words.h"
#include "tools/explain/units.h"
#include "tools/sim/json.h"

static bool is_among(const char *const *words, size_t count, const char *word)
{
    while (count-- > 0)
        if (strcmp(words[count], word) == 0)
            return true;
    return false;
}

#define has(list, word) is_among((list).at, (list).count, word)

/* ---- The start, and the policy that is to use it ---- */

/* Not a refusal, since another policy of the same command may have room for it. */
static const char *count_too_wide(const struct run *run)
{
    const char *digits = in_binary(run->start.greatest_count, 0);

    if (!run->policy.value_bits || strlen(digits) <= run->policy.value_bits)
        return NULL;
    return text_of("the start, line %" PRIu64 ": the count %" PRIu64 " does not fit in the %u bits "
                   "of %s: correct it, or give --set bits=%zu",
                   run->start.greatest_count_line, run->start.greatest_count,
                   run->policy.value_bits, run->policy.name, strlen(digits));
}

void print_notes(const struct run *run)
{
    const char *heading = run->policy.by_last_use ? run->start.unknown_heading : NULL;

    if (heading && *heading)
        fail("the start, line %" PRIu64 ": '%s' is an unknown heading, and the policy goes by last "
             "use: head that column 'last use' if it is that, or else remove it",
             run->start.heading_line, heading);
    json_text("count_too_wide", count_too_wide(run));
    json_array("notes");
    for_each (note, run->input.notes)
        json_text(NULL, *note);
    if (heading)
        json_text(NULL,
                  "the start has no column 'last use', so the order of loading stood in for it");
    json_end();
}

/* ---- Headings ---- */

/* Such as "aging (bits=8) with 3 frames". */
static const char *setup(const struct run *run)
{
    const char *options = "";

    for_each (setting, run->settings) {
        bool is_usual_seed = !strcmp(setting->name, "seed") && !strcmp(setting->value, "1");

        if (*setting->value && !is_usual_seed &&
            (setting->in_title || has(run->keys_given, setting->name)))
            options = joined(options, ", ", text_of("%s=%s", setting->name, setting->value));
    }
    return text_of("%s%s with %s", run->policy.name, *options ? text_of(" (%s)", options) : "",
                   counted(run->frames, "frame"));
}

static const char *ticks(const struct run *run)
{
    uint64_t marked = run->input.ticks_marked, every = run->input.tick_every;

    if (!marked && !every)
        return "no ticks (--tick)";
    return joined(marked ? text_of("%s marked", counted(marked, "tick")) : "", ", and ",
                  every ? text_of("a tick every %s (--tick)", counted(every, "reference")) : "");
}

void print_headings(const struct run *run)
{
    const char *input = text_of("Input: %s; %s", run->input.description,
                                counted(run->input.pages, "distinct page"));
    const char *subject = run->start.window ? text_of("The working set with a window of %s",
                                                      counted(run->start.window, "reference"))
                                            : setup(run);

    json_text("setup", subject);
    json_text("title", joined(subject, ", ",
                              run->on_kernel ? "on the kernel and its MMU" : "in the simulator"));
    json_text("subtitle", joined(input, "; ", run->policy.uses_ticks ? ticks(run) : ""));
}

/* ---- Totals ---- */

/* Such as "32 / 10 = 3.2". */
static const char *mean_with_working(const struct run *run)
{
    return text_of("%s / %s = %s", with_commas(count_of(run, "pages_held")),
                   with_commas(count_of(run, "references")), rounded(mean_working_set(run), 3));
}

static const char *costs(const struct run *run)
{
    const char *text = text_of("memory %s, disk %s", duration((double)setting_of(run, "memory-ns")),
                               duration(1000 * (double)setting_of(run, "disk-us")));

    if (!run->tlb.ways)
        return text;
    return text_of("%s, TLB %s, %s for a miss", text, duration((double)setting_of(run, "tlb-ns")),
                   counted(setting_of(run, "walk-levels"), "more reference"));
}

void print_totals(const struct run *run)
{
    uint64_t soft_faults = count_of(run, "soft_faults");
    const char *work = text_of("%s, %s, %s", counted(hits(run), "hit"),
                               counted(count_of(run, "replacements"), "replacement"),
                               counted(count_of(run, "page_outs"), "page-out"));

    json_text("mean", run->start.window ? mean_with_working(run) : NULL);
    json_array("totals");
    json_text(NULL,
              text_of("%s in %s: a fault rate of %s", counted(count_of(run, "faults"), "fault"),
                      counted(count_of(run, "references"), "reference"), percent(fault_rate(run))));
    if (run->start.window)
        json_text(NULL, text_of("Mean size of the working set: %s", mean_with_working(run)));
    json_text(NULL, joined(work, ", ", soft_faults ? counted(soft_faults, "soft fault") : ""));
    if (run->tlb.ways)
        json_text(NULL, tlb_total(run));
    json_text(NULL,
              text_of("Effective access time %s (%s)", duration(access_time(run)), costs(run)));
    json_end();
    json_flag("has_soft_faults", soft_faults);
}

/* ---- Flags that change nothing ---- */

void print_idle_flags(run_list runs)
{
    LIST(const char *) names = {0};
    bool uses_ticks = false, could_use_ticks = false, uses_hand = false;

    for_each (run, runs) {
        if (!has(names, run->policy.name))
            append(names, run->policy.name);
        uses_ticks |= run->policy.uses_ticks;
        uses_hand |= run->policy.shows_hand;
        for_each (setting, run->settings)
            could_use_ticks |= strcmp(setting->name, "clear-on-tick") == 0;
    }

    const char *who =
        text_of("%s %s", listed(names.at, names.count), names.count > 1 ? "do" : "does");
    bool has_ticks = has(runs.at->flags_given, "tick");

    json_array("idle_flags");
    if (has_ticks && runs.at->start.window)
        json_text(NULL, "--tick changes nothing, because --window counts references");
    else if (has_ticks && !uses_ticks)
        json_text(
            NULL,
            joined(text_of("--tick changes nothing, because %s not use ticks", who), ". ",
                   could_use_ticks ? "With --set clear-on-tick=1, each tick clears every R" : ""));
    if (has(runs.at->flags_given, "hand") && !uses_hand)
        json_text(NULL, text_of("--hand changes nothing, because %s not use a hand", who));
    for_each (key, runs.at->keys_given)
        if (!runs.at->tlb.ways && (!strncmp(*key, "tlb-", 4) || !strcmp(*key, "walk-levels")))
            json_text(NULL, text_of("--set %s changes nothing without --tlb", *key));
    json_end();
}
