/* How the core calls the mechanisms that are on. */
#pragma once

#include "mm/mechanism.h"

extern struct mechanism *const mechanisms[]; /* all, and then NULL; the Makefile lists them */
extern struct mechanism *mechanisms_on;      /* the first of those that are on */
extern size_t mechanism_space_bytes;
extern bool mechanisms_keep_pages; /* has any of them a `store`? */
extern const char *hook_running;   /* the name of one that must not sleep, or NULL */

void mechanisms_start(void);

/* Offers a page that is on its way to a slot, or asks for it back. True if a mechanism has it. */
bool mechanisms_move_page(bool store, slot_t slot, void *page);

#define for_each_mechanism_with(hook, each)                                                        \
    for (const struct mechanism *each = mechanisms_on; (each); (each) = (each)->next)              \
        if ((each)->hook)

#define WITHOUT_SLEEP(hook, statement)                                                             \
    do {                                                                                           \
        const char *outer = hook_running;                                                          \
        hook_running = #hook;                                                                      \
        statement;                                                                                 \
        hook_running = outer;                                                                      \
    } while (0)

#define CALL_HOOKS(hook, ...)                                                                      \
    do {                                                                                           \
        for_each_mechanism_with (hook, each)                                                       \
            WITHOUT_SLEEP(hook, each->hook(__VA_ARGS__));                                          \
    } while (0)

#define for_each_own_counter(each)                                                                 \
    for (struct mechanism *const *owner = mechanisms; *owner; owner++)                             \
        for (const struct counter *each = (*owner)->counters; (each)->name; (each)++)
