/* ARC, with the invariants of its paper checked at every step of churn.c. */
#include "mm/policy/arc.c" // NOLINT(bugprone-suspicious-include): its state is private
#include "tests/policies/churn.h"

void check_policy(struct pool *pool, bool steady)
{
    struct arc *arc = pool_state(pool);
    unsigned resident = arc->t1.length + arc->t2.length, c = pool_capacity(pool);
    unsigned remembered = checked_length(&arc->b1) + checked_length(&arc->b2);

    EXPECT(resident == pool_count(pool));
    EXPECT(arc->p <= c * ONE_FRAME);
    EXPECT(arc->t1.length + arc->b1.length <= c);
    EXPECT(resident + remembered <= 2 * c);
    EXPECT(!steady || resident == c || remembered == 0);
}
