/* Every switch of the pager. The kernel takes them from its command line. The simulator shares
 * this code, which is how the faultline command lists and checks them without booting. */
#pragma once

#include "mm/policy.h"

/* A movs instruction, its source and its target may each straddle two pages. */
#define INSTRUCTION_PAGES 6

#define FEWEST_FRAMES  8   /* for programs */
#define TRANSFER_PAGES 128 /* the most pages in one disk request */

enum scope {
    SCOPE_GLOBAL,
    SCOPE_LOCAL,
};

enum allocation {
    ALLOCATION_EQUAL,
    ALLOCATION_PROPORTIONAL,
    ALLOCATION_PFF,
    ALLOCATION_WORKING_SET,
};

/* The tables in settings.c say what each one means. */
struct settings {
    uint32_t frames, seed, tuned, virtual_clock, console, steps, trace, events;
    uint32_t ref_on_load, soft_bits, memory_ns, disk_us, check;
    uint32_t scope, allocation, pff_low, pff_high, ws_window, load_control, turn, prepage;
    uint32_t low_water, high_water, scan_rate, cluster, read_ahead, zero_ahead;
    uint32_t tick_ms, monitor, disk_timeout;
};

extern struct settings settings;

/* Each table ends with an entry that has no name. */
extern const struct setting boot_settings[];    /* set by flags such as --frames, not by --set */
extern const struct setting common_settings[];  /* for reference strings and programs alike */
extern const struct setting program_settings[]; /* for programs alone */

/* Both return NULL, or else what is wrong. Call settings_finish once, after every assignment: it
 * works out the automatic defaults, and refuses settings that contradict each other. */
const char *settings_assign(const char *assignment);
const char *settings_finish(void);

/* Is every switch off that could change the faults of a single process? */
bool settings_are_plain(void);

/* The policy's name, and every setting but the seed that a replay must share with the run that it
 * repeats. */
#define REPLAY_SETTINGS_BYTES 512
const char *settings_for_replay(const char *name);
