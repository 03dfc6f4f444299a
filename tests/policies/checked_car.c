/* CAR, with the invariants of its paper checked at every step of churn.c. */
#include "mm/policy/car.c" // NOLINT(bugprone-suspicious-include): its state is private
#include "tests/policies/churn.h"

void check_policy(struct pool *pool, bool steady)
{
    static bool was_full;
    struct car *car = pool_state(pool);
    unsigned t1 = car->t[ONCE].length, t2 = car->t[AGAIN].length;
    unsigned b1 = checked_length(&car->b[ONCE]), b2 = checked_length(&car->b[AGAIN]);
    unsigned c = pool_capacity(pool);

    EXPECT(t1 + t2 == pool_count(pool));
    EXPECT(car->p <= c);
    EXPECT(t1 + t2 <= c);
    EXPECT(t1 + b1 <= c);
    EXPECT(t2 + b2 <= 2 * c);
    EXPECT(t1 + t2 + b1 + b2 <= 2 * c);
    if (!steady)
        return;

    /* The rest hold only where a page never leaves but to make room for another. */
    for_each_frame (frame, pool)
        EXPECT(!memo_find(pool, frame_page(frame)));
    EXPECT(t1 + t2 == c || b1 + b2 == 0);
    EXPECT(t1 + t2 + b1 + b2 < c || t1 + t2 == c);
    EXPECT(!was_full || t1 + t2 == c);
    was_full = t1 + t2 == c;
}
