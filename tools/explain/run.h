/* One run, as the reader and the kernel or the simulator told of it. Their lines are described in
 * tools/reader/reader.h, and in string_steps.h and setup_lines.h of kernel/instruments/. Whoever
 * made the run puts this line before them:
 *
 *   run  ENGINE FRAMES KEY...    "kernel" or "simulator", and the settings that the user gave
 *
 * Of two counts that have one name, the later holds. A program's run has no reader's lines.
 * The replay of a program's trace may be given its count of `instructions`. */
#pragma once

#include "kernel/instruments/tlb.h"
#include "tools/explain/list.h"

#define NEVER_USED UINT64_MAX /* as a frame's value */

struct held_page {
    uint32_t frame; /* the pool's number */
    uint32_t page;  /* the reader's number */
    bool referenced, dirty;
    uint64_t value;
    const char *note; /* the policy's word on the frame; for a victim, why it was chosen */
};

struct table_entry {
    uint32_t page, address, pte, slot;
};

struct cached_page {
    uint32_t entry; /* of the TLB */
    uint32_t page;
    uint64_t stamp;
};

enum kind {
    EMPTY, /* before the first step, if there is no start */
    START,
    REFERENCE,
    TICK,
    FREE,
    FINAL,
};

/* What happened, and the state afterwards. */
struct step {
    enum kind kind;
    uint64_t number, time; /* references and ticks so far */
    uint32_t page, page_outs;
    bool write, fault;
    enum tlb_outcome look_up; /* if there is a TLB */

    bool has_victim;
    struct held_page victim; /* as it was when chosen */
    LIST(uint32_t) tied;     /* the victim and the pages that tied with it; or none */
    const char *tie_rule;    /* "" if chance decided */

    LIST(struct held_page) frames; /* by rising number */
    uint32_t hand;
    LIST(struct cached_page) cached; /* by rising entry */
    LIST(struct table_entry) entries;
    uint32_t cr3, pde; /* 0 if no walk was told of */
};

/* A row of the start. A text is "" if the start does not give it. */
struct start_line {
    uint32_t frame;
    const char *loaded, *last_use, *count;
};

struct pair {
    const char *name, *value;
    bool in_title;
};

struct run {
    bool on_kernel;
    uint32_t frames;
    struct tlb_shape tlb;

    struct {
        const char *name, *value_name; /* the second is "" if tables show no value */
        bool shows_hand, uses_ticks, by_last_use;
        unsigned value_bits, value_offset;
    } policy;
    LIST(struct pair) settings, counts;
    LIST(const char *) keys_given, flags_given;

    struct {
        const char *description; /* NULL for a program */
        uint64_t tick_every, ticks_marked, pages;
        uint64_t page_size; /* 0 unless the input is addresses */
        bool is_hex;
        LIST(uint64_t) addresses;
        LIST(const char *) names, notes;
    } input;

    struct {
        uint64_t now, window;
        LIST(uint64_t) frames;        /* its own numbers for them, rising */
        LIST(struct start_line) rows; /* in the order of loading */
        uint64_t greatest_count, greatest_count_line;
        const char *unknown_heading; /* "" if there is none; NULL unless it lacks the last use */
        uint64_t heading_line;
    } start;

    LIST(struct step) steps; /* the first is EMPTY or START */
    struct step final;       /* EMPTY if the counts were found some other way */

    /* Worked out from the rest. */
    LIST(uint32_t) frames_shown, tlb_entries_shown;
    bool shows_ticks, shows_start; /* the same for all runs that are shown together */
};

typedef LIST(struct run) run_list;

run_list runs_read(FILE *stream);
