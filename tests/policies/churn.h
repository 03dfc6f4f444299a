/* What a test may add to churn.c: a check of one policy's own state. */
#pragma once

#include "mm/pool.h"

/* Called after every step. A `steady` pool has seen nothing but references, as in the books. */
void check_policy(struct pool *pool, bool steady) __attribute__((weak));

#define EXPECT(claim) ((claim) ? (void)0 : panic("%s: expected %s", __FILE__, #claim))

/* The list's length, once its links have been checked. */
static inline unsigned checked_length(const struct memo_list *list)
{
    unsigned count = 0;

    for (const struct page_memo *memo = list->oldest; memo; memo = memo->newer, count++)
        EXPECT(memo->list == list && (memo->newer ? memo->newer->older : list->newest) == memo);
    EXPECT(count == list->length);
    return count;
}
