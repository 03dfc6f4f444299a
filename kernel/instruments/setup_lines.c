/* Writes the lines that setup_lines.h describes. */
#include "kernel/instruments/setup_lines.h"

#include "drivers/link.h"
#include "lib/format.h"
#include "lib/string.h"
#include "mm/pool.h"
#include "mm/support/settings.h"

static const char *value_name(void)
{
    return policy.value_name ? policy.value_name : "";
}

/* A policy that sees references goes by their order, unless it counts them or looks ahead. */
bool policy_goes_by_last_use(void)
{
    return !strcmp(value_name(), "last use") || policy_ties() == TIES_LEAST_RECENT ||
           (policy.on_reference && !policy.needs_future && strcmp(value_name(), "count") != 0);
}

/* The books draw a shift register in binary. */
unsigned policy_value_bits(void)
{
    for (unsigned i = 0; i < LENGTH(policy.options) && policy.options[i].name; i++)
        if (!strcmp(policy.options[i].name, "bits"))
            return *policy.options[i].value;
    return 0;
}

/* The future counts references from 0, and a table from 1. */
unsigned policy_value_offset(void)
{
    return policy.needs_future && !strcmp(value_name(), "next use");
}

const char *setting_text(const struct setting *setting)
{
    static char text[64];
    const char *word = setting->words;
    size_t length = 0;

    /* AUTOMATIC is also a number, which a seed may be. */
    if (*setting->value == AUTOMATIC && setting->value != &settings.seed)
        return "";
    if (!word) {
        format(text, sizeof text, "%u", (unsigned)*setting->value);
        return text;
    }
    for (uint32_t place = 0; *word && length < sizeof text - 1; word++) {
        if (*word == ' ')
            place++;
        else if (place == *setting->value)
            text[length++] = *word;
    }
    text[length] = '\0';
    return text;
}

void setup_report(void)
{
    const struct setting *setting;
    const char *group;

    result_print("policy\t%s\t%d\t%d\t%d\t%u\t%u\t%s\n", policy_name, policy.shows_hand,
                 policy_uses_ticks(), policy_goes_by_last_use(), policy_value_bits(),
                 policy_value_offset(), value_name());
    if (settings.tlb.ways)
        result_print("tlb\t%u\t%u\n", (unsigned)settings.tlb.sets, (unsigned)settings.tlb.ways);
    for (unsigned i = 0; (setting = settings_table(i, &group)); i++)
        for (; setting->name; setting++)
            result_print("setting\t%s\t%s\t%d\n", setting->name, setting_text(setting),
                         !strcmp(group, "policy") && !setting->words && setting->most > 1);
}
