/* Every kind of allocation is a weight for each process: shares are in proportion to weights. */
#include "mm/allocation/frame_shares.h"

#include "lib/string.h"
#include "mm/space.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

#define JUNK 0xa5 /* an emulator's memory starts as zeros, but a real machine's does not */

struct pool *global_pool;
static unsigned withheld, set_aside;

void shares_init(void)
{
    void *block = kmem_allocate_at_boot(pool_bytes(settings.frames), "the policy's pool");

    global_pool = pool_init(block, settings.frames);
}

struct pool *share_open_pool(void)
{
    if (settings.scope == SCOPE_GLOBAL)
        return global_pool;

    void *block = kmem_allocate(pool_bytes(settings.frames));
    return block ? pool_init(block, settings.frames) : NULL;
}

void share_close_pool(struct pool *pool)
{
    if (pool == global_pool)
        return;
    while (pool->extent > 0)
        pool_move(pool->frames[pool->extent - 1], global_pool);
    pool_forget_values(pool);
    kmem_free(pool, pool_bytes(pool_capacity(pool)));
}

unsigned share_total_frames(void)
{
    return settings.frames - withheld - set_aside - settings.frames_kept_free;
}

unsigned share_spare_frames(void)
{
    return share_total_frames() - INSTRUCTION_PAGES;
}

void share_withhold(int frames)
{
    withheld += frames;
}

unsigned frames_in_use(void)
{
    return settings.frames - frames_free() - set_aside;
}

struct frame *frame_set_aside(void)
{
    struct frame *frame = share_spare_frames() > 0 ? frames_dequeue_free() : NULL;

    if (frame) {
        frame->state = FRAME_SET_ASIDE;
        set_aside++;
        memset(frame_bytes(frame), JUNK, PAGE_SIZE);
    }
    return frame;
}

static unsigned faults_this_tick(const struct space *space)
{
    return space->counters.faults - space->share.faults_before;
}

/* Page-fault frequency: above the upper bound, each fault earns a frame. */
static unsigned pff_wish(const struct space *space)
{
    unsigned faults = faults_this_tick(space), wish = MAX(space->share.wish, INSTRUCTION_PAGES);

    return MIN(wish + faults - MIN(faults, settings.pff_high), settings.frames);
}

static unsigned weight(const struct space *space)
{
    switch (settings.allocation) {
    case ALLOCATION_PROPORTIONAL:
        return MAX(regions_pages(space), 1);
    case ALLOCATION_PFF:
        return pff_wish(space);
    case ALLOCATION_WORKING_SET:
        return MAX(space->working_set.size, INSTRUCTION_PAGES);
    default:
        return 1;
    }
}

static void settle(struct space *space, unsigned share, unsigned *frames)
{
    space->share.frames = share;
    space->share.settled = true;
    *frames -= share;
}

/* Two exceptions to division by weight, where the unsettled weigh `weights` in all. Each settles
 * the processes that it applies to, and says whether there were any. */
static bool raise_to_minimum(unsigned *frames, uint64_t weights)
{
    uint64_t whole = *frames;

    for_each_space (space)
        if (!space->share.settled && !space->load_control.idle &&
            whole * weight(space) < INSTRUCTION_PAGES * weights)
            settle(space, INSTRUCTION_PAGES, frames);
    return *frames < whole;
}

static bool cut_idle_to_use(unsigned *frames, uint64_t weights)
{
    uint64_t whole = *frames;
    bool any = false;

    for_each_space (space) {
        if (!space->share.settled && space->load_control.idle &&
            whole * weight(space) > space->pool->joined * weights) {
            settle(space, space->pool->joined, frames);
            any = true;
        }
    }
    return any;
}

static uint64_t unsettled_weight(void)
{
    uint64_t weights = 0;

    for_each_space (space)
        weights += space->share.settled ? 0 : weight(space);
    return weights;
}

static void divide(unsigned frames)
{
    uint64_t weights;

    do
        weights = unsettled_weight();
    while (raise_to_minimum(&frames, weights) || cut_idle_to_use(&frames, weights));

    /* Each takes its part of what is left, so rounding loses no frame. */
    for_each_space (space) {
        if (!space->share.settled && weights > 0) {
            settle(space, (uint64_t)frames * weight(space) / weights, &frames);
            weights -= weight(space);
        }
    }
}

/* Load control has promised an idle process's frames to those that run in its place. */
static bool has_claim(const struct space *space)
{
    return load_is_running(space) || (space->load_control.idle && !settings.load_control);
}

void shares_divide(void)
{
    if (settings.scope == SCOPE_GLOBAL) {
        global_pool->size = share_total_frames();
        return;
    }
    global_pool->size = 0;
    for_each_space (space) {
        space->share.frames = 0;
        space->share.settled = !has_claim(space);
    }
    divide(share_total_frames());
    /* Even a process with no share must be able to finish its instruction. */
    for_each_space (space)
        space->pool->size = MAX(space->share.frames, INSTRUCTION_PAGES);
}

/* While frames are kept free, any pool may take one: whoever frees them takes back what is too
 * much. And when swap is full, a free frame is better used than kept. */
bool shares_may_be_exceeded(void)
{
    return settings.frames_kept_free > 0 || swap_is_full();
}

struct pool *share_most_over(void)
{
    struct pool *most = NULL;
    int excess = (int)global_pool->admitted - (int)global_pool->size;

    if (excess > 0)
        most = global_pool;
    if (settings.scope == SCOPE_GLOBAL)
        return most;
    for_each_space (space) {
        int its = (int)space->pool->admitted - (int)space->share.frames;

        if (its > 0 && (!most || its > excess)) {
            most = space->pool;
            excess = its;
        }
    }
    return most;
}

struct pool *share_donor(struct pool *pool)
{
    struct pool *donor = share_most_over();

    if (donor)
        return donor;

    /* Nobody has too many. Either frames are in transit, or this pool has no share at present. */
    donor = pool->isolated ? global_pool : pool;
    for_each_space (space)
        if (space->pool->admitted > donor->admitted)
            donor = space->pool;
    return donor;
}

/* Below the lower bound, each tick costs a process an eighth of its frames. */
void share_tick(struct space *space)
{
    space->share.wish = pff_wish(space);
    if (faults_this_tick(space) < settings.pff_low)
        space->share.wish -= ROUND_UP(space->share.wish, 8) / 8;
    space->share.faults_before = space->counters.faults;
}
