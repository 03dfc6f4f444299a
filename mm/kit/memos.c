/* Memos of pages: a hash table of a fixed size for each pool, and doubly linked lists. */
#include "lib/string.h"
#include "mm/pool.h"

#define GOLDEN_RATIO 0x9e3779b97f4a7c15 /* for Fibonacci hashing */

struct memo_table {
    unsigned room, used;
    struct page_memo *spares;   /* those that have been forgotten, linked by `same_hash` */
    struct page_memo *chains[]; /* `room` of them, and then the memos themselves */
};

static size_t memo_bytes(void)
{
    return ROUND_UP(MAX(policy.memo_size, sizeof(struct page_memo)), sizeof(uint64_t));
}

static size_t bytes_before_memos(unsigned room)
{
    return ROUND_UP(sizeof(struct memo_table) + room * sizeof(struct page_memo *),
                    sizeof(uint64_t));
}

size_t memo_table_bytes(unsigned capacity)
{
    unsigned room = policy.most_memos ? policy.most_memos(capacity) : 0;

    return bytes_before_memos(room) + room * memo_bytes();
}

struct memo_table *memo_table_init(void *block, unsigned capacity)
{
    struct memo_table *table = block;

    table->room = policy.most_memos ? policy.most_memos(capacity) : 0;
    return table;
}

/* The hash is scaled to the table without a division. */
static struct page_memo **chain_of(struct memo_table *table, uint64_t page)
{
    return &table->chains[(page * GOLDEN_RATIO >> 32) * table->room >> 32];
}

bool memos_are_full(const struct pool *pool)
{
    return pool->memos->used == pool->memos->room;
}

/* While there are no spares, the memos in use are the first ones. */
static struct page_memo *take_unused(struct memo_table *table)
{
    struct page_memo *spare = table->spares;

    if (!spare)
        return (void *)((char *)table + bytes_before_memos(table->room) +
                        table->used * memo_bytes());
    table->spares = spare->same_hash;
    return memset(spare, 0, memo_bytes());
}

void *memo_create(struct pool *pool, uint64_t page)
{
    struct memo_table *table = pool->memos;

    if (memos_are_full(pool))
        panic("policy %s: memo_create needs room, but all %u memos that most_memos allows are in "
              "use",
              policy_name, table->room);

    struct page_memo *memo = take_unused(table), **chain = chain_of(table, page);
    memo->page = page;
    memo->same_hash = *chain;
    table->used++;
    return *chain = memo;
}

void *memo_find(const struct pool *pool, uint64_t page)
{
    struct page_memo *memo = pool->memos->used > 0 ? *chain_of(pool->memos, page) : NULL;

    while (memo && memo->page != page)
        memo = memo->same_hash;
    return memo;
}

void memo_forget(struct pool *pool, struct page_memo *memo)
{
    struct memo_table *table = pool->memos;
    struct page_memo **link = chain_of(table, memo->page);

    while (*link && *link != memo)
        link = &(*link)->same_hash;
    if (!*link)
        panic("policy %s: memo_forget needs a memo of this pool, but got one that is forgotten "
              "already, or is another pool's",
              policy_name);
    memo_unlist(memo);
    *link = memo->same_hash;
    memo->same_hash = table->spares;
    table->spares = memo;
    table->used--;
}

void memo_unlist(struct page_memo *memo)
{
    struct memo_list *list = memo->list;

    if (!list)
        return;
    *(memo->older ? &memo->older->newer : &list->oldest) = memo->newer;
    *(memo->newer ? &memo->newer->older : &list->newest) = memo->older;
    list->length--;
    memo->list = NULL;
}

void memo_append(struct memo_list *list, struct page_memo *memo)
{
    memo_unlist(memo);
    memo->list = list;
    memo->older = list->newest;
    memo->newer = NULL;
    *(list->newest ? &list->newest->newer : &list->oldest) = memo;
    list->newest = memo;
    list->length++;
}

void *memo_list_add(struct pool *pool, struct memo_list *list, uint64_t page)
{
    if (memos_are_full(pool) && list->oldest)
        memo_forget(pool, list->oldest);

    struct page_memo *memo = memo_create(pool, page);
    memo_append(list, memo);
    return memo;
}

void memo_list_trim(struct pool *pool, struct memo_list *list, unsigned most)
{
    while (list->length > most)
        memo_forget(pool, list->oldest);
}
