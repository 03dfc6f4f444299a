/* Which frames are in a pool, and every call from the pager to the policy. */
#include "mm/pool.h"

#include "mm/support/settings.h"

static uintptr_t lowest_frame = UINTPTR_MAX, highest_frame; /* of all that have joined a pool */

static size_t frames_bytes(unsigned capacity)
{
    return ROUND_UP(capacity * sizeof(struct frame *), sizeof(uint64_t));
}

size_t pool_bytes(unsigned capacity)
{
    return sizeof(struct pool) + frames_bytes(capacity) + BITMAP_BYTES(capacity) +
           memo_table_bytes(capacity) + policy.state_size +
           (policy.table_size ? policy.table_size(capacity) : 0);
}

struct pool *pool_init(void *block, unsigned capacity)
{
    struct pool *pool = block;
    char *frames = (char *)(pool + 1);
    char *numbers = frames + frames_bytes(capacity);
    char *memos = numbers + BITMAP_BYTES(capacity);

    pool->size = capacity;
    pool->frames = (struct frame **)frames;
    pool->numbers = (struct bitmap){.words = (uint32_t *)numbers, .size = capacity};
    pool->memos = memo_table_init(memos, capacity);
    pool->state = memos + memo_table_bytes(capacity);
    pool->random = settings.seed;
    return pool;
}

void pool_join(struct pool *pool, struct frame *frame)
{
    frame->pool = pool;
    frame->number = bitmap_take(&pool->numbers, 0, 1);
    if (frame->number == BITMAP_FULL)
        panic("a frame joined a pool that has all its %u frames already", pool->joined);
    pool->frames[frame->number] = frame;
    pool->joined++;
    lowest_frame = MIN(lowest_frame, (uintptr_t)frame);
    highest_frame = MAX(highest_frame, (uintptr_t)frame);
    pool->extent = MAX(pool->extent, frame->number + 1);
}

void pool_leave(struct frame *frame)
{
    struct pool *pool = frame->pool;

    if (!pool)
        panic("a frame was to leave its pool, but is in none: was it freed while someone slept?");
    bitmap_give_back(&pool->numbers, frame->number, 1);
    pool->frames[frame->number] = NULL;
    pool->joined--;
    while (pool->extent > 0 && !pool->frames[pool->extent - 1])
        pool->extent--;
    frame->pool = NULL;
}

void pool_admit(struct frame *frame)
{
    struct pool *pool = frame->pool;

    frame->state = FRAME_IN_USE;
    frame->value = 0;
    frame->load_order = pool->loads++;
    pool->admitted++;
    if (policy.on_load)
        policy.on_load(pool, frame);
}

void pool_withdraw(struct frame *frame, enum withdrawal why)
{
    if (policy.on_remove) {
        frame->pool->evicting = why == AS_VICTIM;
        policy.on_remove(frame->pool, frame);
        frame->pool->evicting = false;
    }
    frame->pool->admitted--;
    frame->state = FRAME_LEAVING;
}

void pool_move(struct frame *frame, struct pool *pool)
{
    bool in_use = frame->state == FRAME_IN_USE;

    if (in_use)
        pool_withdraw(frame, NOT_AS_VICTIM);
    pool_leave(frame);
    pool_join(pool, frame);
    if (in_use)
        pool_admit(frame);
}

/* A policy with a bug can return anything, so look at the pointer before following it. */
static bool is_frame(const struct frame *pointer)
{
    return (uintptr_t)pointer >= lowest_frame && (uintptr_t)pointer <= highest_frame &&
           (uintptr_t)pointer % _Alignof(struct frame) == 0;
}

struct frame *pool_nominate(struct pool *pool)
{
    if (pool->admitted == 0)
        return NULL;
    pool->reason = policy.reason ? policy.reason : "the policy chose it";

    struct frame *victim = policy.choose_victim(pool);
    if (!is_frame(victim) || victim->pool != pool || victim->state != FRAME_IN_USE)
        panic("policy %s: choose_victim must return one of the pool's %u frames, but returned %s",
              policy_name, pool->admitted,
              !victim            ? "NULL"
              : is_frame(victim) ? "a frame that has been removed, or is another pool's"
                                 : "a number or a pointer that is no frame");
    return victim;
}

/* The pages passed over are in use this very moment, so the policy loses little by meeting them
 * again as new. */
struct frame *pool_pass_over(struct frame *victim, bool (*must_stay)(const struct frame *))
{
    struct pool *pool = victim->pool;
    struct queue passed_over = {0};

    for (; victim && must_stay(victim); victim = pool_nominate(pool)) {
        pool_withdraw(victim, AS_VICTIM);
        queue_append(&passed_over, victim);
    }
    pool->fault = NULL;
    while (passed_over.head) {
        struct frame *frame = passed_over.head;

        queue_remove(&passed_over, frame);
        pool_admit(frame);
    }
    return victim;
}

static bool wants_ticks(void)
{
    return policy.on_tick && (!policy.ticks_only_if || *policy.ticks_only_if);
}

bool policy_uses_ticks(void)
{
    return wants_ticks() || settings.clear_on_tick;
}

void pool_tick(struct pool *pool)
{
    if (wants_ticks())
        policy.on_tick(pool);
    if (settings.clear_on_tick)
        pool_clear_referenced(pool);
}
