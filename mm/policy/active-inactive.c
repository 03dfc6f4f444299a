/* Linux's active and inactive lists, as the comment that opens its mm/workingset.c explains them.
 *
 * A new page is inactive, and victims come only from that list, so a scan never reaches the active
 * pages. A page becomes active if it is used again before it gets to the front.
 *
 * By that rule alone, a new working set that is larger than the inactive list would never get in.
 * So an evicted page leaves a shadow entry. When it faults again, its refault distance says how
 * many more inactive frames would have kept it. If the active list has that many, the page becomes
 * active at once, and competes with the pages there. */
#include "mm/policy.h"

static uint32_t inactive_ratio = 3; /* Linux's, for 1 GiB of memory */

/* A frame's value. */
enum list {
    INACTIVE,
    ACTIVE,
};

struct shadow {
    struct page_memo memo;
    uint64_t eviction; /* nonresident_age at that time */
};

struct lists {
    struct queue inactive, active; /* the head goes first */
    struct memo_list shadows;
    uint64_t nonresident_age; /* evictions and activations: each moves the inactive list on */
};

/* An older shadow's distance would be more than any active list's length. */
static unsigned most_memos(unsigned capacity)
{
    return capacity;
}

static struct queue *queue_of(struct lists *lists, const struct frame *frame)
{
    return frame_value(frame) == ACTIVE ? &lists->active : &lists->inactive;
}

static void enter(struct lists *lists, struct frame *frame, enum list list)
{
    frame_set_value(frame, list);
    queue_append(queue_of(lists, frame), frame);
    if (list == ACTIVE)
        lists->nonresident_age++;
}

/* Only a use after this can move the page again. */
static void move(struct lists *lists, struct frame *frame, enum list list)
{
    frame_clear_referenced(frame);
    queue_remove(queue_of(lists, frame), frame);
    enter(lists, frame, list);
}

static uint64_t refault_distance(const struct lists *lists, const struct shadow *shadow)
{
    return lists->nonresident_age - shadow->eviction;
}

static void on_load(struct pool *pool, struct frame *frame)
{
    struct lists *lists = pool_state(pool);
    struct shadow *shadow = memo_find(pool, frame_page(frame));
    bool would_have_fitted = shadow && refault_distance(lists, shadow) <= lists->active.length;

    enter(lists, frame, would_have_fitted ? ACTIVE : INACTIVE);
    if (shadow)
        memo_forget(pool, &shadow->memo);
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    struct lists *lists = pool_state(pool);

    queue_remove(queue_of(lists, frame), frame);
    if (frame_is_victim(frame)) {
        struct shadow *shadow = memo_list_add(pool, &lists->shadows, frame_page(frame));

        shadow->eviction = lists->nonresident_age++;
    }
}

static bool inactive_is_low(const struct lists *lists)
{
    return (uint64_t)lists->inactive.length * inactive_ratio < lists->active.length;
}

static struct frame *choose_victim(struct pool *pool)
{
    struct lists *lists = pool_state(pool);

    for (;;) {
        /* As in Linux, R does not save an active page. It must prove itself again. */
        while (inactive_is_low(lists))
            move(lists, lists->active.head, INACTIVE);

        struct frame *frame = lists->inactive.head;
        if (!frame_referenced(frame))
            return frame;
        move(lists, frame, ACTIVE);
    }
}

static const char *describe(const struct frame *frame)
{
    return frame_value(frame) == ACTIVE ? "active" : "inactive";
}

const struct policy policy = {
    .summary = "Linux's two lists: a page that is used again, or faults again soon, becomes active",
    .aliases = "two-list",
    .reason = "it led the inactive list with R=0",
    .options = {{"inactive-ratio", &inactive_ratio, 1, 1000,
                 "most active pages for each inactive one"}},
    .beyond_textbook = true,
    .load_leaves_r_off = true,
    .state_size = sizeof(struct lists),
    .most_memos = most_memos,
    .memo_size = sizeof(struct shadow),
    .on_load = on_load,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
    .describe = describe,
};
