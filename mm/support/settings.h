/* The core's settings, and the way to all the others: those of the policy, the mechanisms and the
 * observers. The kernel takes them from its command line. The simulator shares this code, which is
 * how the faultline command lists and checks them without booting. */
#pragma once

#include "lib/tlb_format.h"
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

enum tlb_replace {
    TLB_LRU,
    TLB_FIFO,
    TLB_RANDOM,
};

#define MANY 1000000 /* the most that a setting can be, if nothing else limits it */

/* The tables in settings.c say what each one means. */
struct settings {
    uint32_t frames, seed, tuned, virtual_clock, modelled_disk, instant_disk;
    uint32_t console, terminal, progress;
    uint32_t ref_on_load, clear_on_tick, soft_bits, memory_ns, disk_us;
    uint32_t scope, allocation, pff_low, pff_high, ws_window, load_control, turn;
    uint32_t watch, cluster, tick_ms, disk_timeout;
    uint32_t tlb_replace, tlb_tags, tlb_ns, walk_levels, tlb_time;
    struct tlb_shape tlb; /* of the model in kernel/instruments/tlb.h */

    /* What mechanisms and observers ask of the core. */
    uint32_t frames_kept_free; /* which are nobody's share; whoever sets this must free them */
    bool references_needed, writes_needed, working_sets_needed;
    bool watching; /* the policy or an observer must see every reference: see mm/watch/ */
};

extern struct settings settings;

/* Table `i` of them all, or NULL after the last. A table ends with an entry that has no name. Its
 * group is "policy"; "common", for strings and programs alike; "program"; or "boot", for those
 * that flags such as --frames set. */
const struct setting *settings_table(unsigned i, const char **group);

/* Call once, after every assignment. It works out the automatic defaults, and refuses settings that
 * contradict each other. Returns NULL, or else what is wrong. */
const char *settings_finish(void);

/* For the `configure` of a mechanism. */
void settings_default(uint32_t *value, uint32_t to); /* if it is still AUTOMATIC */
uint32_t settings_batch(void); /* a good number of pages to move at once, under --tuned */
const char *settings_complaint(const char *pattern, ...) PRINTF_LIKE(1);

/* The policy's name, and every setting but the seed that a replay must share with the run that it
 * repeats. */
#define REPLAY_SETTINGS_BYTES 512
const char *settings_for_replay(const char *name);
