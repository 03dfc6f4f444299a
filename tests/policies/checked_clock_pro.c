/* CLOCK-Pro, with the invariants of its paper checked at every step of churn.c. */
#include "mm/policy/clock-pro.c" // NOLINT(bugprone-suspicious-include): its state is private
#include "tests/policies/churn.h"

static void check_in_order(const struct clock_pro *clock, const struct queue *list)
{
    for (const struct frame *frame = list->head; frame != list->tail; frame = frame->next)
        EXPECT(clock->positions[frame->number] < clock->positions[frame->next->number]);
}

void check_policy(struct pool *pool, bool steady)
{
    struct clock_pro *clock = pool_state(pool);
    const struct ghost *oldest = (const struct ghost *)clock->nonresident.oldest;
    unsigned c = pool_capacity(pool);

    EXPECT(clock->hot.length + clock->cold.length == pool_count(pool));
    check_in_order(clock, &clock->hot);
    check_in_order(clock, &clock->cold);
    EXPECT(clock->m_c >= 1 && clock->m_c <= MAX(1, c - 1));
    EXPECT(checked_length(&clock->nonresident) <= c + !steady);
    EXPECT(!steady || !oldest || !hand_hot_has_passed(clock, oldest->position));
    EXPECT(!steady || clock->hot.length <= c - clock->m_c);
}
