/* The interface between the pager and a mechanism: optional work beside the fault path.
 *
 * A mechanism is one file in mm/mechanism/ that ends with `MECHANISM(name) = {...};`. The build
 * finds it. This header brings in all that it may call, and the core reaches it only through the
 * hooks below. docs/adding-a-mechanism.md has an example.
 *
 * A mechanism is on unless its first setting is 0. When several that are on have the same hook,
 * they are called in the order of their files' names. A hook must not sleep unless it says so. */
#pragma once

#include "drivers/link.h"
#include "lib/compress.h"
#include "lib/string.h"
#include "mm/allocation/page_in_ahead.h"
#include "mm/allocation/standby.h"
#include "mm/frame_obtain.h"
#include "mm/mapping.h"
#include "mm/sharing/merge.h"
#include "mm/support/counters.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

/* From evict.h, which is not included so that a mechanism can have an `evict` of its own. */
struct frame *victim_take(struct pool *pool); /* NOLINT(readability-redundant-declaration) */

/* A total that the mechanism keeps, and that the JSON, the summary and gdb show. */
struct counter {
    const char *name;
    uint64_t *value;
    const char *help; /* follows the number: "pages were freed early" */
};

struct mechanism {
    struct setting settings[8 + 1]; /* at most 8 of each */
    struct counter counters[8 + 1];

    /* The bytes of SPACE_STATE for each process, and of FRAME_STATE for each frame. */
    size_t space_state_size, frame_state_size;
    bool needs_working_sets;
    bool replaces_policy_tick; /* on_tick is called in place of the policy's */

    /* Works out the settings that are AUTOMATIC, and returns NULL or else what is wrong. It is
     * always called, also on the host, so it may use only `settings` and its own variables. */
    const char *(*configure)(void);

    /* ---- The hooks. Name each as HOOK(function). ---- */

    /* The machine has booted. This is the time for kmem_allocate and frame_set_aside. */
    void (*start)(void);
    /* This many ticks have passed: more than one only if no process ran in them. */
    void (*on_tick)(uint64_t ticks);
    /* A suspended process is about to run again. May sleep. */
    void (*on_resume)(struct space *space);
    /* No more than `settings.frames_kept_free` are free, after a fault or as one needs a frame. */
    void (*frames_short)(void);

    /* These four are never called for a page of an isolated pool. */

    /* The faulting page is all zeros, and needs a frame. Returns one that is set aside and holds
     * zeros, for the page to share; or NULL. */
    struct frame *(*find_page)(const struct fault *fault);
    /* `count` frames are about to be read from swap, the faulting page's first. Adds others, as
     * page_in_ahead does, up to TRANSFER_PAGES in all. Returns the new count. May sleep. For a page
     * of an object, the fault's `space` and `page` are the object's, here and in read_failed. */
    unsigned (*extend_read)(struct fault *fault, struct frame **frames, unsigned count);
    /* The read failed. If it was of several pages, the instruction will fault again. */
    void (*read_failed)(const struct fault *fault);
    /* A fault, soft or not, has been served. Its page must stay present. */
    void (*after_fault)(const struct fault *fault);

    /* An entry's accessed bit has been found set, or the frame's last page is about to leave it. */
    void (*page_used)(struct frame *frame);
    void (*page_gone)(struct frame *frame);

    /* A mechanism has called frames_merge, which is about to make these two frames one. */
    void (*before_merge)(const struct frame *kept, const struct frame *copy);

    /* A place for pages before the disk. `store` returns true if it keeps the page that is being
     * written to this slot. Until `forget`, `load` must then give the page back and return true,
     * as often as it is asked. `load` and `forget` are also told of slots that it does not keep.
     * `forget` comes before every `store`, and when a slot is freed, so it can come twice. */
    bool (*store)(slot_t slot, const void *page);
    bool (*load)(slot_t slot, void *page);
    void (*forget)(slot_t slot);

    /* The core fills these in. */
    struct mechanism *next;
    size_t space_state_offset;
    char *frame_states;
};

#define MECHANISM(name) struct mechanism name##_mechanism

/* The faultline command learns the settings from a build for the host, where there is no core to
 * call. That build leaves the hooks out, so they and all that they call must be static. */
#ifdef WITHOUT_HOOKS
#define HOOK(function) NULL
#else
#define HOOK(function) function
#endif

/* Pointers to a mechanism's own state. That of a process is zero when it is created or forked.
 * That of a frame is zero at boot, and stays as pages come and go. */
#define SPACE_STATE(name, space)                                                                   \
    STATE(name, space_state_size, (space)->mechanism_states + name##_mechanism.space_state_offset)
#define FRAME_STATE(name, frame)                                                                   \
    STATE(name, frame_state_size,                                                                  \
          name##_mechanism.frame_states + frame_index(frame) * name##_mechanism.frame_state_size)

#define STATE(name, size, place)                                                                   \
    ({                                                                                             \
        extern MECHANISM(name);                                                                    \
        if (!name##_mechanism.size)                                                                \
            panic("the descriptor of " #name " has no " #size);                                    \
        (void *)(place);                                                                           \
    })
