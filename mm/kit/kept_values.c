/* The values of evicted pages, for a policy that wants them back: a hash table for each pool. Its
 * chains grow, so it never forgets a page. */
#include "mm/pool.h"
#include "mm/support/kmem.h"

#define CHAIN_BITS   14
#define GOLDEN_RATIO 0x9e3779b97f4a7c15 /* for Fibonacci hashing */

struct kept {
    page_id_t page;
    uint64_t value;
    struct kept *next;
};

struct kept_values {
    struct kept *chains[1 << CHAIN_BITS];
};

static void *allocate(size_t size)
{
    void *block = kmem_allocate(size);

    if (!block)
        panic("policy %s: no memory is left to keep the values of evicted pages", policy_name);
    return block;
}

/* The link that points to the record of the frame's page, or else the one that ends its chain. */
static struct kept **link_of(const struct frame *frame)
{
    struct pool *pool = frame->pool;
    page_id_t page = frame_page(frame);

    if (!pool->kept_values)
        pool->kept_values = allocate(sizeof *pool->kept_values);

    struct kept **link = &pool->kept_values->chains[page * GOLDEN_RATIO >> (64 - CHAIN_BITS)];
    while (*link && (*link)->page != page)
        link = &(*link)->next;
    return link;
}

void frame_keep_value(const struct frame *victim)
{
    struct kept **link = link_of(victim);

    if (!*link)
        *link = allocate(sizeof **link);
    (*link)->page = frame_page(victim);
    (*link)->value = victim->value;
}

static void forget(struct kept **link)
{
    struct kept *kept = *link;

    *link = kept->next;
    kmem_free(kept, sizeof *kept);
}

void frame_restore_value(struct frame *frame)
{
    struct kept **link = link_of(frame);

    frame->value = *link ? (*link)->value : 0;
    if (*link)
        forget(link);
}

void pool_forget_values(struct pool *pool)
{
    struct kept_values *table = pool->kept_values;

    for (unsigned i = 0; table && i < LENGTH(table->chains); i++)
        while (table->chains[i])
            forget(&table->chains[i]);
    kmem_free(table, sizeof *table);
    pool->kept_values = NULL;
}
