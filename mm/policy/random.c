/* Random: evict any page. It knows nothing, so no pattern of references is its worst case. */
#include "mm/policy.h"

static struct frame *choose_victim(struct pool *pool)
{
    return pool_draw_lowest(pool, NULL);
}

const struct policy policy = {
    .summary = "any page, chosen at random",
    .aliases = "rand",
    .reason = "it was chosen at random",
    .choose_victim = choose_victim,
};
