/* Writes the lines that string_steps.h describes. */
#include "kernel/instruments/string_steps.h"

#include "mm/observer.h"

uint32_t steps_wanted;

static void print_page(const struct frame *frame, const char *remark)
{
    result_print("%llu\t%d\t%d\t%lld\t%s\n", (unsigned long long)steps_page_of(frame),
                 frame_referenced(frame), frame_dirty(frame), (long long)frame->value, remark);
}

static void print_frames(const struct pool *pool)
{
    for_each_frame (frame, pool) {
        result_print("frame\t%u\t", frame->number);
        print_page(frame, policy.describe ? policy.describe(frame) : "");
    }
    if (policy.shows_hand)
        result_print("hand\t%u\n", pool->hand);
    for (unsigned i = 0; steps_wanted && i < tlb.size; i++)
        if (tlb.entries[i].stamp)
            result_print("cached\t%u\t%u\t%llu\n", i, (unsigned)tlb.entries[i].tag,
                         (unsigned long long)tlb.entries[i].stamp);
}

static void print_tie(const struct frame *victim, uint64_t (*rank)(const struct frame *),
                      const char *rule)
{
    result_print("tie\t%s\n", rule ? rule : "");
    for_each_frame (frame, victim->pool)
        if (!rank || rank(frame) == rank(victim))
            result_print("tied\t%llu\n", (unsigned long long)steps_page_of(frame));
}

void steps_listen(struct pool *pool)
{
    pool->on_tie = steps_wanted ? print_tie : NULL;
}

void steps_start(const struct pool *pool)
{
    if (!steps_wanted)
        return;
    result_print("start\n");
    print_frames(pool);
}

void steps_victim(const struct frame *victim)
{
    if (!steps_wanted)
        return;
    result_print("victim\t");
    print_page(victim, victim->pool->reason);
}

void steps_look_up(enum tlb_outcome outcome)
{
    if (steps_wanted && tlb.size)
        result_print("lookup\t%d\n", outcome);
}

void steps_reference(const struct pool *pool, page_id_t page, bool write, bool fault,
                     unsigned writes)
{
    if (!steps_wanted)
        return;
    result_print("step\t%llu\t%d\t%d\t%u\n", (unsigned long long)page, write, fault, writes);
    print_frames(pool);
}

void steps_tick(const struct pool *pool)
{
    if (!steps_wanted)
        return;
    result_print("tick\n");
    print_frames(pool);
}

void steps_free(const struct pool *pool, page_id_t page)
{
    if (!steps_wanted)
        return;
    result_print("free\t%llu\n", (unsigned long long)page);
    print_frames(pool);
}

void steps_final(const struct pool *pool)
{
    result_print("final\n");
    print_frames(pool);
    if (tlb.size)
        steps_count("tlb_misses", tlb.misses);
}

void steps_count(const char *name, uint64_t count)
{
    result_print("count\t%s\t%llu\n", name, (unsigned long long)count);
}

/* Whoever drives the string reports all but its victims. */
static void observe(const struct event *event)
{
    if (event->kind == EVENT_VICTIM && event->frame->pool->isolated)
        steps_victim(event->frame);
}

OBSERVER(string_steps) = {
    .settings = {{"steps", &steps_wanted, 0, 1, "1 reports each step of a reference string"}},
    .group = "boot",
    .observe = HOOK(observe),
};
