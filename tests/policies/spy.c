/* FIFO, which prints what the pager tells it. With misuse=N it breaks a rule of the memos. */
#include "mm/policy.h"

static uint32_t only_size, misuse;

/* Under `refs`, the program that replays the string has a pool too. */
static void tell(const struct pool *pool, const char *what, page_id_t page)
{
    uint64_t number = pool_page_number(pool, page);

    if (only_size && pool_capacity(pool) != only_size)
        return;
    if (page == NO_FAULTING_PAGE)
        printf("spy %s -1\n", what);
    else
        printf("spy %s 0x%x%08x\n", what, (unsigned)(number >> 32), (unsigned)number);
}

static void on_load(struct pool *pool, struct frame *frame)
{
    pool_enqueue(pool, frame);
    tell(pool, "loaded", frame_page(frame));
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    pool_dequeue(pool, frame);
    tell(pool, frame_is_victim(frame) ? "evicted" : "freed", frame_page(frame));
}

static struct frame *choose_victim(struct pool *pool)
{
    const struct queue *arrivals = pool_state(pool);

    tell(pool, "wanted", pool_faulting_page(pool));
    if (misuse) {
        struct page_memo *memo = memo_create(pool, 0);

        for (unsigned i = 1; i < misuse; i++)
            memo_forget(pool, memo);
    }
    return arrivals->head;
}

static unsigned most_memos(unsigned capacity)
{
    return 2;
}

const struct policy policy = {
    .summary = "a spy",
    .options = {{"only-size", &only_size, 0, 100, "tells only of pools of this capacity"},
                {"misuse", &misuse, 0, 3, "forgets each memo 0 times, once or twice, for 1 to 3"}},
    .state_size = sizeof(struct queue),
    .most_memos = most_memos,
    .on_load = on_load,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
};
