/* The fields of frames and pools that a policy may see. To it, both structures are opaque. */
#include "mm/pool.h"

uint64_t frame_value(const struct frame *frame)
{
    return frame->value;
}

void frame_set_value(struct frame *frame, uint64_t value)
{
    frame->value = value;
}

unsigned frame_number(const struct frame *frame)
{
    return frame->number;
}

struct pool *pool_of(const struct frame *frame)
{
    return frame->pool;
}

void *pool_state(struct pool *pool)
{
    return pool->state;
}

unsigned pool_count(const struct pool *pool)
{
    return pool->admitted;
}

unsigned pool_size(const struct pool *pool)
{
    return pool->size;
}

unsigned pool_capacity(const struct pool *pool)
{
    return pool->numbers.size;
}

bool frame_is_victim(const struct frame *frame)
{
    return frame->pool->evicting;
}

void pool_explain(struct pool *pool, const char *reason)
{
    pool->reason = reason;
}

const char *const tie_rules[] = {
    [TIES_EARLIEST] = "was loaded earliest",
    [TIES_LOWEST_FRAME] = "was in the lowest frame",
    [TIES_LEAST_RECENT] = "was used least recently",
};

void pool_explain_tie(const struct frame *victim, uint64_t (*rank)(const struct frame *),
                      const char *rule)
{
    if (victim && victim->pool->on_tie)
        victim->pool->on_tie(victim, rank, rule);
}
