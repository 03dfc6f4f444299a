/* Prints the policy and every setting, with its value, as JSON. */
#include "tools/sim/describe.h"

#include <stdio.h>
#include <string.h>

#include "mm/mechanism.h"
#include "mm/pool.h"
#include "mm/settings.h"

static void print_string(const char *text, size_t length)
{
    putchar('"');
    for (size_t i = 0; i < length; i++) {
        unsigned char c = text[i];

        printf(c < ' ' || c == '"' || c == '\\' ? "\\u%04x" : "%c", c);
    }
    putchar('"');
}

static void print_text(const char *key, const char *text)
{
    printf("\"%s\": ", key);
    if (text)
        print_string(text, strlen(text));
    else
        printf("null");
}

static void print_flag(const char *key, bool flag)
{
    printf(", \"%s\": %s", key, flag ? "true" : "false");
}

static const char *next_word(const char *words)
{
    words += strcspn(words, " ");
    return words + strspn(words, " ");
}

static void print_words(const char *words)
{
    putchar('[');
    for (const char *word = words; *word; word = next_word(word)) {
        printf(word == words ? "" : ", ");
        print_string(word, strcspn(word, " "));
    }
    putchar(']');
}

static void print_value(const struct setting *setting)
{
    const char *word = setting->words;

    /* AUTOMATIC is also a number, which a seed may be. */
    if (*setting->value == AUTOMATIC && setting->value != &settings.seed) {
        printf("null");
    } else if (word) {
        for (uint32_t i = 0; i < *setting->value; i++)
            word = next_word(word);
        print_string(word, strcspn(word, " "));
    } else {
        printf("%u", *setting->value);
    }
}

static void print_settings(const char *group, const struct setting *table)
{
    static const char *separator = "";

    for (const struct setting *setting = table; setting->name; setting++) {
        printf("%s\n  {", separator);
        separator = ",";
        print_text("name", setting->name);
        printf(", \"group\": \"%s\", \"value\": ", group);
        print_value(setting);
        printf(", \"least\": %u, \"most\": %u, \"words\": ", setting->least, setting->most);
        if (setting->words)
            print_words(setting->words);
        else
            printf("null");
        printf(", ");
        print_text("help", setting->help);
        putchar('}');
    }
}

static void print_counters(void)
{
    const char *separator = "";

    for_each_own_counter (counter) {
        printf("%s\n  {", separator);
        separator = ",";
        print_text("name", counter->name);
        printf(", ");
        print_text("help", counter->help);
        putchar('}');
    }
}

void describe(void)
{
    const struct setting *table;
    const char *group;

    putchar('{');
    print_text("name", policy_name);
    printf(", ");
    print_text("summary", policy.summary);
    printf(", \"aliases\": ");
    print_words(policy.aliases ? policy.aliases : "");
    printf(", ");
    print_text("value_name", policy.value_name);
    print_flag("shows_hand", policy.shows_hand);
    print_flag("needs_future", policy.needs_future);
    print_flag("needs_references", policy.on_reference);
    print_flag("uses_ticks", policy_uses_ticks());
    if (policy.most_frames)
        printf(", \"most_frames\": %u", policy.most_frames);
    else
        printf(", \"most_frames\": null");
    printf(", \"pool_bytes\": %zu", pool_bytes(settings.frames));
    printf(", \"settings\": [");
    for (unsigned i = 0; (table = settings_table(i, &group)); i++)
        print_settings(group, table);
    printf("], \"counters\": [");
    print_counters();
    printf("]}\n");
}
