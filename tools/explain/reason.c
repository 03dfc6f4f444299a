/* A reason leads from the column before to the victim: the R bits that were cleared on the way, the
 * policy's own words, and then the tie if there was one. */
#include "tools/explain/reason.h"

#include <stdlib.h>

#include "tools/explain/figures.h"
#include "tools/explain/units.h"

typedef LIST(const char *) name_list;

/* In the order in which a hand goes round. */
static name_list pages_cleared(const struct run *run, const struct step *step)
{
    const struct step *before = step - 1;
    name_list names = {0};
    size_t first = 0, count = before->frames.count;

    while (first < count && before->frames.at[first].frame < before->hand)
        first++;
    for (size_t i = 0; i < count; i++) {
        const struct held_page *then = &before->frames.at[(first + i) % count];
        const struct held_page *now =
            then->page == step->victim.page ? &step->victim : in_frame(step, then->frame);

        if (then->referenced && now && !now->referenced)
            append(names, page_name(run, then->page));
    }
    return names;
}

static const char *clearing(const struct run *run, const struct step *step)
{
    name_list names = pages_cleared(run, step);
    const char *plural = names.count > 1 ? "s" : "", *text = "";

    if (names.count > 0)
        text = text_of("the %s cleared the R bit%s of page%s %s.",
                       run->policy.shows_hand ? "hand" : "policy", plural, plural,
                       listed(names.at, names.count));
    free(names.at);
    return text;
}

/* With "now" if they are not those of the column before. */
static const char *facts(const struct run *run, const struct step *step)
{
    const struct held_page *victim = &step->victim, *before = find_page(step - 1, victim->page);
    bool shows_value = *run->policy.value_name;
    bool changed = before && (before->referenced != victim->referenced ||
                              (shows_value && before->value != victim->value));
    const char *bits =
        text_of("%sR=%d, M=%d", changed ? "now " : "", victim->referenced, victim->dirty);

    if (!shows_value)
        return bits;
    return text_of("%s, %s %s", bits, run->policy.value_name, value_text(run, victim->value));
}

static const char *tie(const struct run *run, const struct step *step)
{
    name_list names = {0};

    if (step->tied.count == 0)
        return "";
    for_each (page, step->tied)
        append(names, page_name(run, *page));

    const char *pages = listed(names.at, names.count);
    free(names.at);
    if (!*step->tie_rule)
        return text_of("Pages %s tied, and chance decided.", pages);
    return text_of("Pages %s tied, and page %s %s.", pages, page_name(run, step->victim.page),
                   step->tie_rule);
}

const char *reason_for(const struct run *run, const struct step *step)
{
    const char *victim = page_name(run, step->victim.page);

    if (run->start.window)
        return text_of("page %s left, because the window of %s no longer has it.", victim,
                       counted(run->start.window, "reference"));

    const char *choice =
        text_of("page %s replaced page %s (%s), because %s.", page_name(run, step->page), victim,
                facts(run, step), step->victim.note);
    return joined(joined(clearing(run, step), " Then ", choice), " ", tie(run, step));
}
