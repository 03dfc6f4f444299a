/* Forecast, with its records checked at every step of churn.c. */
#include "mm/policy/forecast.c" // NOLINT(bugprone-suspicious-include): its state is private
#include "tests/policies/churn.h"

void check_policy(struct pool *pool, bool steady)
{
    const struct forecast *f = pool_state(pool);
    uint32_t age = UINT32_MAX;

    EXPECT(checked_length(&f->resident) == pool_count(pool));
    EXPECT(checked_length(&f->ghosts) + pool_count(pool) <= most_memos(pool_capacity(pool)));
    for_each_frame (frame, pool)
        EXPECT(f->pages[frame_number(frame)]->frame == frame);
    for (const struct page_memo *memo = f->resident.oldest; memo; memo = memo->newer) {
        EXPECT(f->now - ((const struct page *)memo)->last_use <= age);
        age = f->now - ((const struct page *)memo)->last_use;
    }
    for (const struct page_memo *memo = f->ghosts.oldest; memo; memo = memo->newer)
        EXPECT(!((const struct page *)memo)->frame);

    EXPECT(f->candidate_count <= LENGTH(f->candidates));
    for (unsigned i = 0; i < f->candidate_count; i++)
        EXPECT(f->candidates[i].page->memo.list == &f->resident);
    EXPECT(!f->newest || f->newest->memo.list == &f->resident);
    EXPECT(lessons_within(pool, HORIZONS - 1) <= most_lessons(pool_capacity(pool)));
}
