/* CLOCK-Pro (Jiang, Chen and Zhang, USENIX 2005): the idea of LIRS, with nothing but R.
 *
 * Pages are hot or cold, and only cold ones are evicted. A new page is cold, and starts a test
 * period, which goes on even if it is evicted. If it is used in that period, it becomes hot. The
 * period ends when HANDhot passes it, since it has then waited longer than any hot page.
 *
 * The paper has one circle with three hands, and each hand skips the pages that are not its own.
 * Here each kind of page has a list, whose head is under its hand, so nothing is skipped. A page's
 * position counts up as pages move to the head of the circle, and says how the lists fit together.
 */
#include "mm/policy.h"

/* A frame's value. */
enum status {
    COLD,
    COLD_TESTED, /* it was given a test period, which may have ended since */
    HOT,
};

struct ghost {
    struct page_memo memo;
    uint64_t position;
};

struct clock_pro {
    struct queue hot, cold;       /* under HANDhot and HANDcold */
    struct memo_list nonresident; /* under HANDtest */
    unsigned m_c;                 /* the cold pages' share of the frames */
    bool has_evicted;
    uint64_t head_position;
    uint64_t positions[]; /* by frame number */
};

static size_t table_size(unsigned capacity)
{
    return capacity * sizeof(uint64_t);
}

/* The paper remembers m pages, and one more between an eviction and its load. */
static unsigned most_memos(unsigned capacity)
{
    return capacity + 1;
}

/* ---- The circle ---- */

static struct queue *list_of(struct clock_pro *clock, const struct frame *frame)
{
    return frame_value(frame) == HOT ? &clock->hot : &clock->cold;
}

static void put_at_head(struct clock_pro *clock, struct frame *frame, enum status status)
{
    frame_set_value(frame, status);
    queue_append(list_of(clock, frame), frame);
    clock->positions[frame_number(frame)] = ++clock->head_position;
}

static void move_to_head(struct clock_pro *clock, struct frame *frame, enum status status)
{
    queue_remove(list_of(clock, frame), frame);
    put_at_head(clock, frame, status);
}

static bool hand_hot_has_passed(const struct clock_pro *clock, uint64_t position)
{
    return clock->hot.head && position < clock->positions[frame_number(clock->hot.head)];
}

static bool is_in_test(const struct clock_pro *clock, const struct frame *frame)
{
    return frame_value(frame) == COLD_TESTED &&
           !hand_hot_has_passed(clock, clock->positions[frame_number(frame)]);
}

/* ---- The shares ---- */

/* Cold pages get a frame more when a test ends in a use, and one less when it ends without. */
static void adapt(struct pool *pool, bool was_used)
{
    struct clock_pro *clock = pool_state(pool);
    unsigned m_c = was_used ? clock->m_c + 1 : clock->m_c - 1;
    unsigned most = MAX(pool_size(pool), 2) - 1;

    clock->m_c = MAX(1, MIN(m_c, most));
}

/* The hot pages' share. */
static unsigned m_h(struct pool *pool)
{
    const struct clock_pro *clock = pool_state(pool);

    return pool_size(pool) - MIN(clock->m_c, pool_size(pool));
}

/* ---- The hands ---- */

static void step_hand_test(struct pool *pool)
{
    struct clock_pro *clock = pool_state(pool);

    memo_forget(pool, clock->nonresident.oldest);
    adapt(pool, false);
}

/* HANDhot pushes HANDtest along in front of it. */
static void end_passed_tests(struct pool *pool)
{
    struct clock_pro *clock = pool_state(pool);

    while (clock->nonresident.oldest &&
           hand_hot_has_passed(clock, ((struct ghost *)clock->nonresident.oldest)->position))
        step_hand_test(pool);
}

static void step_hand_hot(struct pool *pool)
{
    struct clock_pro *clock = pool_state(pool);
    struct frame *frame = clock->hot.head;

    move_to_head(clock, frame, frame_referenced(frame) ? HOT : COLD);
    frame_clear_referenced(frame);
    end_passed_tests(pool);
}

/* A page was used in its test period and has become hot, so another may have to become cold. */
static void make_room_for_hot(struct pool *pool)
{
    struct clock_pro *clock = pool_state(pool);

    adapt(pool, true);
    while (clock->hot.length > m_h(pool))
        step_hand_hot(pool);
}

/* HANDcold. */
static struct frame *choose_victim(struct pool *pool)
{
    struct clock_pro *clock = pool_state(pool);

    for (;;) {
        while (!clock->cold.head) /* in a pool that is not full */
            step_hand_hot(pool);

        struct frame *frame = clock->cold.head;
        if (!frame_referenced(frame))
            return frame;

        bool passes_test = is_in_test(clock, frame);
        frame_clear_referenced(frame);
        move_to_head(clock, frame, passes_test ? HOT : COLD_TESTED);
        if (passes_test)
            make_room_for_hot(pool);
    }
}

/* ---- Pages come and go ---- */

static void on_load(struct pool *pool, struct frame *frame)
{
    struct clock_pro *clock = pool_state(pool);
    struct ghost *ghost = memo_find(pool, frame_page(frame));

    if (!clock->has_evicted) { /* the first pages fill the hot share without a test */
        clock->m_c = MAX(1, pool_size(pool) / 20);
        put_at_head(clock, frame, clock->hot.length < m_h(pool) ? HOT : COLD_TESTED);
    } else if (ghost) {
        memo_forget(pool, &ghost->memo);
        put_at_head(clock, frame, HOT);
        make_room_for_hot(pool);
    } else {
        put_at_head(clock, frame, COLD_TESTED);
    }
    while (clock->nonresident.length > pool_size(pool))
        step_hand_test(pool);
}

static void note_eviction(struct pool *pool, const struct frame *victim)
{
    struct clock_pro *clock = pool_state(pool);

    clock->has_evicted = true;
    if (is_in_test(clock, victim)) {
        if (memos_are_full(pool)) /* after evictions with no loads between them */
            step_hand_test(pool);

        struct ghost *ghost = memo_list_add(pool, &clock->nonresident, frame_page(victim));
        ghost->position = clock->positions[frame_number(victim)];
    } else if (frame_value(victim) == COLD_TESTED) {
        adapt(pool, false);
    }
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    if (frame_is_victim(frame))
        note_eviction(pool, frame);
    queue_remove(list_of(pool_state(pool), frame), frame);
    end_passed_tests(pool); /* if it was under HANDhot, that has moved on */
}

static const char *describe(const struct frame *frame)
{
    if (frame_value(frame) == HOT)
        return "hot";
    return is_in_test(pool_state(pool_of(frame)), frame) ? "test" : "cold";
}

const struct policy policy = {
    .summary = "a clock that evicts only cold pages; one that is used again soon becomes hot",
    .reason = "it was the first cold page that the cold hand met with R=0",
    .beyond_textbook = true,
    .load_leaves_r_off = true,
    .state_size = sizeof(struct clock_pro),
    .table_size = table_size,
    .most_memos = most_memos,
    .memo_size = sizeof(struct ghost),
    .on_load = on_load,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
    .describe = describe,
};
