/* Finds the setting that a word names, and checks the value against its limits. */
#include "kernel/instruments/setting_words.h"

#include "lib/format.h"
#include "lib/string.h"

static size_t length_until(const char *text, char end)
{
    const char *found = strchr(text, end);

    return found ? (size_t)(found - text) : strlen(text);
}

/* The setting, or the policy's option, that "name" or "name=value" speaks of; or NULL. */
static const struct setting *find_setting(const char *assignment)
{
    size_t length = length_until(assignment, '=');
    const struct setting *setting;
    const char *group;

    for (unsigned i = 0; (setting = settings_table(i, &group)); i++)
        for (; setting->name; setting++)
            if (strlen(setting->name) == length && !strncmp(setting->name, assignment, length))
                return setting;
    return NULL;
}

static bool parse_word(const char *words, const char *text, uint32_t *value)
{
    for (*value = 0; *words; ++*value) {
        size_t length = length_until(words, ' ');

        if (strlen(text) == length && !strncmp(words, text, length))
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

/* It is two numbers, so it is in no table. */
static const char *assign_tlb(const char *text)
{
    const char *complaint = tlb_shape_read(text, &settings.tlb);

    return complaint ? settings_complaint("--tlb %s, not '%s'", complaint, text) : NULL;
}

const char *settings_assign(const char *assignment)
{
    if (strncmp(assignment, "tlb=", strlen("tlb=")) == 0)
        return assign_tlb(assignment + strlen("tlb="));

    const struct setting *setting = find_setting(assignment);
    const char *text = strchr(assignment, '=');
    uint32_t value;

    if (!setting)
        return settings_complaint("%.*s is not a setting", (int)length_until(assignment, '='),
                                  assignment);
    if (!text++)
        return settings_complaint("%s needs a value: write %s=VALUE", setting->name, setting->name);
    if (setting->words && !parse_word(setting->words, text, &value))
        return settings_complaint("%s must be one of: %s; not '%s'", setting->name, setting->words,
                                  text);
    if (!setting->words && (!parse_digits(text, strlen(text), 10, &value) ||
                            value < setting->least || value > setting->most))
        return settings_complaint("%s must be a whole number from %u to %u, not '%s'",
                                  setting->name, (unsigned)setting->least, (unsigned)setting->most,
                                  text);
    *setting->value = value;
    return NULL;
}
