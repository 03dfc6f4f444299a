/* What the TLB lost in a step is found by comparing it with the step before. */
#include "tools/explain/tlb_words.h"

#include <string.h>

#include "tools/explain/figures.h"
#include "tools/explain/units.h"

const char *tlb_entry_name(const struct run *run, uint32_t entry)
{
    if (run->tlb.sets == 1)
        return decimal(entry);
    if (run->tlb.ways == 1)
        return text_of("set %u", entry);
    return text_of("set %u, way %u", entry / run->tlb.ways, entry % run->tlb.ways);
}

const char *tlb_total(const struct run *run)
{
    uint64_t misses = count_of(run, "tlb_misses");
    const char *text = text_of("%s %s", with_commas(misses), misses == 1 ? "miss" : "misses");

    if (knows_tlb_hits(run))
        text = text_of("%s and %s, a hit rate of %s", counted(tlb_hits(run), "hit"), text,
                       percent((double)tlb_hits(run) / (double)count_of(run, "references")));
    else if (tlb_misses_per_1000(run) >= 0)
        text = text_of("%s, or %s for each 1,000 instructions", text,
                       three_figures(tlb_misses_per_1000(run)));
    return text_of("TLB (a model, with %s): %s", tlb_size_text(run->tlb), text);
}

static const struct cached_page *find_cached(const struct step *step, uint32_t page)
{
    for_each (cached, step->cached)
        if (cached->page == page)
            return cached;
    return NULL;
}

const char *tlb_finding(const struct run *run, const struct step *step)
{
    const char *set =
        run->tlb.sets == 1
            ? "The TLB"
            : text_of("Set %u of the TLB", find_cached(step, step->page)->entry / run->tlb.ways);

    return text_of(step->look_up == TLB_HIT ? "%s has page %s: a TLB hit."
                                            : "%s does not have page %s: a TLB miss.",
                   set, page_name(run, step->page));
}

static const char *why_replaced(const struct run *run)
{
    const char *rule = setting_word(run, "tlb-replace");

    if (run->tlb.ways == 1)
        return run->tlb.sets == 1 ? "is the only one" : "is the only one of its set";
    if (strcmp(rule, "random") == 0)
        return "was chosen at random";
    return text_of("%s%s",
                   strcmp(rule, "fifo") == 0 ? "was filled earliest" : "was used least recently",
                   run->tlb.sets == 1 ? "" : " in its set");
}

const char *tlb_losses(const struct run *run, const struct step *step)
{
    const struct step *before = step - 1;
    const char *text = "";

    if (step->look_up == TLB_MISS_AFTER_SWITCH)
        return "The process changed, so the TLB was emptied.";
    if (step->has_victim && find_cached(before, step->victim.page))
        text = text_of("Page %s left memory, so it lost its entry in the TLB.",
                       page_name(run, step->victim.page));

    const struct cached_page *old = in_tlb_entry(before, find_cached(step, step->page)->entry);
    if (!old || old->page == step->page || !find_page(step, old->page))
        return text;
    return joined(text, " ",
                  text_of("In the TLB, page %s took the entry of page %s, which %s.",
                          page_name(run, step->page), page_name(run, old->page),
                          why_replaced(run)));
}
