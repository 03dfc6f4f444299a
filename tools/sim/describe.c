/* Prints the policy and every setting, with its value, as JSON. */
#include "tools/sim/describe.h"

#include <string.h>

#include "mm/pool.h"
#include "mm/support/hooks.h"
#include "mm/support/settings.h"
#include "tools/reader/reader.h"

static void print_string(const char *text, size_t length)
{
    result_print("\"");
    for (size_t i = 0; i < length; i++) {
        unsigned char c = text[i];

        result_print(c < ' ' || c == '"' || c == '\\' ? "\\u%04x" : "%c", c);
    }
    result_print("\"");
}

static void print_text(const char *key, const char *text)
{
    result_print("\"%s\": ", key);
    if (text)
        print_string(text, strlen(text));
    else
        result_print("null");
}

static void print_flag(const char *key, bool flag)
{
    result_print(", \"%s\": %s", key, flag ? "true" : "false");
}

static const char *next_word(const char *words)
{
    words += strcspn(words, " ");
    return words + strspn(words, " ");
}

static void print_words(const char *words)
{
    result_print("[");
    for (const char *word = words; *word; word = next_word(word)) {
        result_print(word == words ? "" : ", ");
        print_string(word, strcspn(word, " "));
    }
    result_print("]");
}

static void print_value(const struct setting *setting)
{
    const char *word = setting->words;

    /* AUTOMATIC is also a number, which a seed may be. */
    if (*setting->value == AUTOMATIC && setting->value != &settings.seed) {
        result_print("null");
    } else if (word) {
        for (uint32_t i = 0; i < *setting->value; i++)
            word = next_word(word);
        print_string(word, strcspn(word, " "));
    } else {
        result_print("%u", *setting->value);
    }
}

static void print_settings(const char *group, const struct setting *table)
{
    static const char *separator = "";

    for (const struct setting *setting = table; setting->name; setting++) {
        result_print("%s\n  {", separator);
        separator = ",";
        print_text("name", setting->name);
        result_print(", \"group\": \"%s\", \"value\": ", group);
        print_value(setting);
        result_print(", \"least\": %u, \"most\": %u, \"words\": ", setting->least, setting->most);
        if (setting->words)
            print_words(setting->words);
        else
            result_print("null");
        result_print(", ");
        print_text("help", setting->help);
        result_print("}");
    }
}

static void print_counters(void)
{
    const char *separator = "";

    for_each_own_counter (counter) {
        result_print("%s\n  {", separator);
        separator = ",";
        print_text("name", counter->name);
        result_print(", ");
        print_text("help", counter->help);
        result_print("}");
    }
}

/* A policy that sees references goes by their order, unless it counts them or looks ahead. */
static bool goes_by_last_use(void)
{
    const char *value = policy.value_name ? policy.value_name : "";

    return strcmp(value, "last use") == 0 || (policy.ties && *policy.ties == TIES_LEAST_RECENT) ||
           (policy.on_reference && !policy.needs_future && strcmp(value, "count") != 0);
}

void describe(void)
{
    const struct setting *table;
    const char *group;

    result_print("{");
    print_text("name", policy_name);
    result_print(", ");
    print_text("summary", policy.summary);
    result_print(", \"aliases\": ");
    print_words(policy.aliases ? policy.aliases : "");
    result_print(", ");
    print_text("value_name", policy.value_name);
    print_flag("shows_hand", policy.shows_hand);
    print_flag("needs_future", policy.needs_future);
    print_flag("needs_references", policy.on_reference);
    print_flag("by_last_use", goes_by_last_use());
    print_flag("uses_ticks", policy_uses_ticks());
    print_flag("beyond_textbook", policy.beyond_textbook);
    if (policy.most_frames)
        result_print(", \"most_frames\": %u", policy.most_frames);
    else
        result_print(", \"most_frames\": null");
    result_print(", \"pool_bytes\": %zu", pool_bytes(settings.frames));
    result_print(", \"settings\": [");
    for (unsigned i = 0; (table = settings_table(i, &group)); i++)
        print_settings(group, table);
    result_print("], \"counters\": [");
    print_counters();
    result_print("]}\n");
}
