/* LIRS, with the invariants of its paper checked at every step of churn.c. */
#include "mm/policy/lirs.c" // NOLINT(bugprone-suspicious-include): its state is private
#include "tests/policies/churn.h"

void check_policy(struct pool *pool, bool steady)
{
    struct lirs *lirs = pool_state(pool);
    unsigned lir_pages = 0, c = pool_capacity(pool);
    uint64_t below = 0;

    EXPECT(checked_length(&lirs->stack) + checked_length(&lirs->evicted) <= 8 * c);
    EXPECT(!bottom(lirs) || bottom(lirs)->is_lir);
    EXPECT(!lirs->evicted.oldest || is_above_bottom(lirs, lirs->evicted.oldest));
    for (const struct page_memo *entry = lirs->stack.oldest; entry; entry = entry->newer) {
        const struct page *page = (const struct page *)entry;

        EXPECT(page->frame->state == FRAME_IN_USE && page->last_use > below);
        below = page->last_use;
        lir_pages += page->is_lir;
    }
    EXPECT(lir_pages == lirs->lir_pages && lir_pages + lirs->q.length == pool_count(pool));
    EXPECT(!steady || lir_pages == MIN(pool_count(pool), most_lir_pages(pool)));
}
