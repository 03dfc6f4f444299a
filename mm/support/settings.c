/* The names, defaults and limits of the settings, and the rules between them. */
#include "mm/support/settings.h"

#include "lib/format.h"
#include "lib/string.h"
#include "mm/observer.h"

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
    .cluster = AUTOMATIC,
    .tick_ms = 20,
    .disk_timeout = 20,
    .walk_levels = 2,
};

// clang-format off
static const struct setting boot_settings[] = {
    {"frames", &settings.frames, 1, 1 << 24, "frames for user pages", NULL},
    {"seed", &settings.seed, 0, UINT32_MAX, "seeds random choices and the schedule", NULL},
    {"tuned", &settings.tuned, 0, 1, "1 chooses defaults for speed", NULL},
    {"virtual-clock", &settings.virtual_clock, 0, 1, "1 needs QEMU's -icount shift=0", NULL},
    {"modelled-disk", &settings.modelled_disk, 0, 1, "1 has each request take disk-us", NULL},
    {"instant-disk", &settings.instant_disk, 0, 1, "1 needs QEMU: see drivers/ata.h", NULL},
    {"console", &settings.console, 0, 1, "1 gives programs the console, not the link", NULL},
    {"terminal", &settings.terminal, 0, 7, "bit N says that descriptor N is a terminal", NULL},
    {"progress", &settings.progress, 0, 1, "1 tells the host how far the run is", NULL},
    {0},
};

static const struct setting common_settings[] = {
    {"ref-on-load", &settings.ref_on_load, 0, 1, "R after the reference that loads a page", NULL},
    {"soft-bits", &settings.soft_bits, 0, 1, "1 keeps R and M by faults, not by the CPU", NULL},
    {"memory-ns", &settings.memory_ns, 1, MANY, "modelled cost of a reference", NULL},
    {"disk-us", &settings.disk_us, 0, 10 * MANY, "modelled cost of a disk request", NULL},
    {"tlb-replace", &settings.tlb_replace, 0, 2, "which entry of a TLB goes", "lru fifo random"},
    {"tlb-tags", &settings.tlb_tags, 0, 1, "1 keeps the TLB when the process changes", NULL},
    {"tlb-ns", &settings.tlb_ns, 0, MANY, "modelled cost of a look-up in the TLB", NULL},
    {"walk-levels", &settings.walk_levels, 0, 64, "references that a TLB miss adds", NULL},
    {0},
};

static const struct setting program_settings[] = {
    {"scope", &settings.scope, 0, 1, "whose pages a fault may evict", "global local"},
    {"allocation", &settings.allocation, 0, 3, "how local shares are sized",
     "equal proportional pff working-set"},
    {"pff-low", &settings.pff_low, 0, MANY, "a share shrinks below these faults a tick", NULL},
    {"pff-high", &settings.pff_high, 0, MANY, "a share grows above these faults a tick", NULL},
    {"ws-window", &settings.ws_window, 1, 255, "own ticks that a working set looks back", NULL},
    {"load-control", &settings.load_control, 0, 1, "1 suspends processes that do not fit", NULL},
    {"turn", &settings.turn, 1, MANY, "ticks before suspended processes move up", NULL},
    {"watch", &settings.watch, 0, MANY, "pages left present while references are watched", NULL},
    {"cluster", &settings.cluster, 1, TRANSFER_PAGES, "most pages in one write", NULL},
    {"tick-ms", &settings.tick_ms, 1, MANY, "time between ticks", NULL},
    {"disk-timeout", &settings.disk_timeout, 1, 3600, "real seconds to wait for the disk", NULL},
    {"tlb-time", &settings.tlb_time, 0, 1, "1 charges each TLB miss to the clock", NULL},
    {0},
};
// clang-format on

/* With an end, even if the policy uses every place. */
static const struct setting *policy_options(void)
{
    static struct setting options[1 + LENGTH(policy.options) + 1] = {
        {"clear-on-tick", &settings.clear_on_tick, 0, 1, "1 has each tick clear every R", NULL}};

    memcpy(options + 1, policy.options, sizeof policy.options);
    return policy.offers_clear_on_tick ? options : options + 1;
}

const struct setting *settings_table(unsigned i, const char **group)
{
    static const char *const groups[] = {"policy", "common", "program", "boot"};
    const struct setting *tables[] = {policy_options(), common_settings, program_settings,
                                      boot_settings};

    *group = i < LENGTH(tables) ? groups[i] : "program";
    if (i < LENGTH(tables))
        return tables[i];
    i -= LENGTH(tables);
    for (struct mechanism *const *each = mechanisms; *each; each++)
        if (i-- == 0)
            return (*each)->settings;
    *group = observers[i] ? observers[i]->group : NULL;
    return observers[i] ? observers[i]->settings : NULL;
}

const char *settings_complaint(const char *pattern, ...)
{
    static char text[200];

    FORMAT_ARGUMENTS(text, sizeof text, pattern);
    return text;
}

void settings_default(uint32_t *value, uint32_t to)
{
    if (*value == AUTOMATIC)
        *value = to;
}

/* A sixteenth of memory at most, so that a wrong guess stays cheap. */
uint32_t settings_batch(void)
{
    return MAX(1, MIN(settings.frames / 16, TRANSFER_PAGES));
}

const char *settings_finish(void)
{
    /* A turn is long enough to fill all the frames from the disk twenty times. */
    uint64_t turn = 20ull * settings.frames * settings.disk_us / 1000 / settings.tick_ms;
    const char *complaint = NULL;

    settings.modelled_disk |= settings.virtual_clock;
    settings_default(&settings.turn, MAX(10, MIN(turn, MANY)));
    settings_default(&settings.ref_on_load, !policy.load_leaves_r_off);
    settings_default(&settings.cluster, settings.tuned ? MAX(settings_batch(), 2) : 1);
    if (settings.allocation != ALLOCATION_EQUAL && settings.scope != SCOPE_LOCAL)
        return "allocation needs scope=local: under scope=global no process has a share";
    if (settings.pff_high < settings.pff_low)
        return "pff-high must not be below pff-low";
    if (settings.watch > settings.frames / 2)
        return settings_complaint("watch=%u is more than half of the %u frames: lower it to %u",
                                  (unsigned)settings.watch, (unsigned)settings.frames,
                                  (unsigned)settings.frames / 2);
    if (settings.watch && settings.soft_bits)
        return "watch needs the CPU's accessed bits, and soft-bits=1 does without them";
    if (settings.tlb_time && !settings.virtual_clock)
        return "tlb-time=1 needs the virtual clock, and --realtime turns that off";
    for (struct mechanism *const *each = mechanisms; *each && !complaint; each++)
        complaint = (*each)->configure ? (*each)->configure() : NULL;
    return complaint;
}

const char *settings_for_replay(const char *name)
{
    static char text[REPLAY_SETTINGS_BYTES];
    size_t length = format(text, sizeof text, "%s frames=%u ref-on-load=%u", name,
                           (unsigned)settings.frames, (unsigned)settings.ref_on_load);

    for (const struct setting *option = policy_options(); option->name; option++)
        length += format(text + length, sizeof text - length, " %s=%u", option->name,
                         (unsigned)*option->value);
    return text;
}
