/* Prints the policy and every setting, with its value, as JSON. */
#include "tools/sim/describe.h"

#include <string.h>

#include "kernel/instruments/setup_lines.h"
#include "mm/pool.h"
#include "mm/support/hooks.h"
#include "mm/support/settings.h"
#include "tools/sim/json.h"

static void print_words(const char *key, const char *words)
{
    json_array(key);
    for (size_t length; (length = strcspn(words, " ")); words += strspn(words, " ")) {
        json_piece(NULL, words, length);
        words += length;
    }
    json_end();
}

static void print_setting(const char *group, const struct setting *setting)
{
    json_object(NULL);
    json_text("name", setting->name);
    json_text("group", group);
    if (setting->words || !*setting_text(setting))
        json_text("value", *setting_text(setting) ? setting_text(setting) : NULL);
    else
        json_number("value", *setting->value);
    json_number("least", setting->least);
    json_number("most", setting->most);
    if (setting->words)
        print_words("words", setting->words);
    else
        json_null("words");
    json_text("help", setting->help);
    json_end();
}

static void print_policy(void)
{
    json_text("name", policy_name);
    json_text("summary", policy.summary);
    print_words("aliases", policy.aliases ? policy.aliases : "");
    json_text("value_name", policy.value_name);
    json_number("value_bits", policy_value_bits());
    json_number("value_offset", policy_value_offset());
    json_flag("shows_hand", policy.shows_hand);
    json_flag("needs_future", policy.needs_future);
    json_flag("needs_references", policy.on_reference);
    json_flag("by_last_use", policy_goes_by_last_use());
    json_flag("uses_ticks", policy_uses_ticks());
    json_flag("beyond_textbook", policy.beyond_textbook);
    if (policy.most_frames)
        json_number("most_frames", policy.most_frames);
    else
        json_null("most_frames");
    json_number("pool_bytes", pool_bytes(settings.frames));
}

void describe(void)
{
    const struct setting *setting;
    const char *group;

    json_object(NULL);
    print_policy();
    json_array("settings");
    for (unsigned i = 0; (setting = settings_table(i, &group)); i++)
        for (; setting->name; setting++)
            print_setting(group, setting);
    json_end();
    json_array("counters");
    for_each_own_counter (counter) {
        json_object(NULL);
        json_text("name", counter->name);
        json_text("help", counter->help);
        json_end();
    }
    json_end();
    json_end();
}
