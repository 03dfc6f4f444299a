/* The names, defaults and limits of the settings, and the rules between them. */
#include "mm/settings.h"

#include "lib/format.h"
#include "lib/string.h"

/* With nothing changed, this is the textbook's plain pager. */
struct settings settings = {
    .frames = 256,
    .seed = 1,
    .ref_on_load = AUTOMATIC,
    .memory_ns = 200,
    .disk_us = 8000,
    .pff_low = 2,
    .pff_high = 8,
    .ws_window = 4,
    .turn = AUTOMATIC,
    .low_water = AUTOMATIC,
    .high_water = AUTOMATIC,
    .cluster = AUTOMATIC,
    .read_ahead = AUTOMATIC,
    .zero_ahead = AUTOMATIC,
    .tick_ms = 20,
    .disk_timeout = 20,
};

#define MANY 1000000

// clang-format off
const struct setting boot_settings[] = {
    {"frames", &settings.frames, 1, 1 << 24, "frames for user pages", NULL},
    {"seed", &settings.seed, 0, UINT32_MAX, "seeds draws and the schedule", NULL},
    {"tuned", &settings.tuned, 0, 1, "1 turns on the daemon, clusters and read-ahead", NULL},
    {"virtual-clock", &settings.virtual_clock, 0, 1, "1 needs QEMU's -icount shift=0", NULL},
    {"console", &settings.console, 0, 1, "1 gives programs the console, not the link", NULL},
    {"steps", &settings.steps, 0, 1, "1 reports each step of a reference string", NULL},
    {"trace", &settings.trace, 0, 1, "1 reports every page reference", NULL},
    {"events", &settings.events, 0, 1, "1 reports every fault and eviction", NULL},
    {0},
};

const struct setting common_settings[] = {
    {"ref-on-load", &settings.ref_on_load, 0, 1, "R after the reference that loads a page", NULL},
    {"soft-bits", &settings.soft_bits, 0, 1, "1 keeps R and M by faults, not by the CPU", NULL},
    {"memory-ns", &settings.memory_ns, 1, MANY, "modelled cost of a reference", NULL},
    {"disk-us", &settings.disk_us, 0, 10 * MANY, "modelled cost of a disk request", NULL},
    {"check", &settings.check, 0, 1, "1 verifies the pager's invariants as it runs", NULL},
    {0},
};

const struct setting program_settings[] = {
    {"scope", &settings.scope, 0, 1, "whose pages a fault may evict", "global local"},
    {"allocation", &settings.allocation, 0, 3, "how local shares are sized",
     "equal proportional pff working-set"},
    {"pff-low", &settings.pff_low, 0, MANY, "a share shrinks below these faults a tick", NULL},
    {"pff-high", &settings.pff_high, 0, MANY, "a share grows above these faults a tick", NULL},
    {"ws-window", &settings.ws_window, 1, 255, "own ticks that a working set looks back", NULL},
    {"load-control", &settings.load_control, 0, 1, "1 suspends processes that do not fit", NULL},
    {"turn", &settings.turn, 1, MANY, "ticks before suspended processes move up", NULL},
    {"prepage", &settings.prepage, 0, 1, "1 reloads a working set on resuming", NULL},
    {"low-water", &settings.low_water, 0, MANY, "free frames below which the daemon wakes", NULL},
    {"high-water", &settings.high_water, 0, MANY, "free frames at which the daemon sleeps", NULL},
    {"scan-rate", &settings.scan_rate, 0, MANY, "frames whose R is cleared on each tick", NULL},
    {"cluster", &settings.cluster, 1, TRANSFER_PAGES, "most pages in one write", NULL},
    {"read-ahead", &settings.read_ahead, 0, TRANSFER_PAGES - 1, "most extra pages in a read", NULL},
    {"zero-ahead", &settings.zero_ahead, 0, 1023, "most extra pages zeroed by a fault", NULL},
    {"tick-ms", &settings.tick_ms, 1, MANY, "time between ticks", NULL},
    {"monitor", &settings.monitor, 0, MANY, "own ticks between reports on each process", NULL},
    {"disk-timeout", &settings.disk_timeout, 1, 3600, "real seconds to wait for the disk", NULL},
    {0},
};
// clang-format on

static char complaint[200];

#define COMPLAIN(...) (format(complaint, sizeof complaint, __VA_ARGS__), complaint)

static size_t length_until(const char *text, char end)
{
    const char *found = strchr(text, end);

    return found ? (size_t)(found - text) : strlen(text);
}

/* The setting, or the policy's option, that "name" or "name=value" speaks of; or NULL. */
static const struct setting *find_setting(const char *assignment)
{
    const struct setting *tables[] = {policy.options, common_settings, program_settings,
                                      boot_settings};
    size_t length = length_until(assignment, '=');

    for (size_t i = 0; i < LENGTH(tables); i++)
        for (const struct setting *setting = tables[i]; setting->name; setting++)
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

const char *settings_assign(const char *assignment)
{
    const struct setting *setting = find_setting(assignment);
    const char *text = strchr(assignment, '=');
    uint32_t value;

    if (!setting)
        return COMPLAIN("%.*s is not a setting", (int)length_until(assignment, '='), assignment);
    if (!text++)
        return COMPLAIN("%s needs a value: write %s=VALUE", setting->name, setting->name);
    if (setting->words && !parse_word(setting->words, text, &value))
        return COMPLAIN("%s must be one of: %s; not '%s'", setting->name, setting->words, text);
    if (!setting->words && (!parse_digits(text, strlen(text), 10, &value) ||
                            value < setting->least || value > setting->most))
        return COMPLAIN("%s must be a whole number from %u to %u, not '%s'", setting->name,
                        (unsigned)setting->least, (unsigned)setting->most, text);
    *setting->value = value;
    return NULL;
}

static void set_default(uint32_t *value, uint32_t to)
{
    if (*value == AUTOMATIC)
        *value = to;
}

static void set_defaults(void)
{
    /* A transfer is a sixteenth of memory at most, so that a wrong guess stays cheap. */
    uint32_t batch = MAX(1, MIN(settings.frames / 16, TRANSFER_PAGES));
    uint32_t spare = settings.frames - MIN(settings.frames, INSTRUCTION_PAGES);
    /* A turn is long enough to fill all the frames from the disk twenty times. */
    uint64_t turn = 20ull * settings.frames * settings.disk_us / 1000 / settings.tick_ms;

    set_default(&settings.turn, MAX(10, MIN(turn, MANY)));
    set_default(&settings.ref_on_load, !policy.load_leaves_r_off);
    set_default(&settings.cluster, settings.tuned ? MAX(batch, 2) : 1);
    set_default(&settings.read_ahead, settings.tuned ? MAX(batch - 1, 1) : 0);
    set_default(&settings.zero_ahead, settings.tuned ? MIN(batch - 1, 31) : 0);
    set_default(&settings.low_water, settings.tuned ? MIN(batch, settings.high_water) : 0);
    set_default(&settings.high_water, MAX(settings.low_water, MIN(2 * settings.low_water, spare)));
}

const char *settings_finish(void)
{
    const struct settings *s = &settings;

    set_defaults();
    if (s->high_water && !s->low_water)
        return "high-water needs low-water: without it the page daemon never wakes";
    if (s->high_water < s->low_water)
        return "high-water must not be below low-water";
    if (s->high_water && s->high_water + INSTRUCTION_PAGES > s->frames)
        return COMPLAIN("low-water and high-water must leave %u of the %u frames for programs",
                        INSTRUCTION_PAGES, (unsigned)s->frames);
    if (s->allocation != ALLOCATION_EQUAL && s->scope != SCOPE_LOCAL)
        return "allocation needs scope=local: under scope=global no process has a share";
    if (s->pff_high < s->pff_low)
        return "pff-high must not be below pff-low";
    if (s->prepage && !s->load_control && s->scope != SCOPE_LOCAL)
        return "prepage needs load-control=1 or scope=local: otherwise no process is suspended";
    return NULL;
}

bool settings_are_plain(void)
{
    return !settings.low_water && !settings.scan_rate && settings.cluster == 1 &&
           !settings.read_ahead && !settings.zero_ahead;
}

const char *settings_for_replay(const char *name)
{
    static char text[REPLAY_SETTINGS_BYTES];
    size_t length = format(text, sizeof text, "%s frames=%u ref-on-load=%u", name,
                           (unsigned)settings.frames, (unsigned)settings.ref_on_load);

    for (const struct setting *option = policy.options; option->name; option++)
        length += format(text + length, sizeof text - length, " %s=%u", option->name,
                         (unsigned)*option->value);
    return text;
}
