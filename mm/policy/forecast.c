/* Forecast: evict the page that is least likely to be used soon, and learn which pages those are.
 *
 * At each fault it does four things, which are the four parts of this file.
 *
 *   1. It watches. It collects R from a few frames, and keeps a short history of each page.
 *   2. It describes a few pages by clues, such as "idle for long, and its neighbours are busy".
 *   3. It forecasts. Each clue has weights, whose sum gives the chance of a use within each of five
 *      horizons. The page with the least promise is the victim.
 *   4. It learns. When the horizon of an earlier forecast has passed, the truth is known, and the
 *      weights that made the forecast move toward it. This is logistic regression.
 *
 * Time is counted in faults. A turn is as many faults as the pool has frames, so that what holds
 * for a small pool holds for a large one too. Start reading at choose_victim, near the end. */
#include "mm/policy.h"

#define TURN             (1u << 18) /* in the unit of every time here; times may wrap round */
#define LOOKS            16         /* frames that the hand looks at in one fault */
#define RUNNERS_UP       3          /* candidates that are kept for the next fault */
#define GHOSTS_PER_FRAME 4
#define REGION_PAGES     32
#define HORIZONS         5 /* each is four times as long as the one before */
#define LONGEST_HORIZON  2 /* in turns */

/* find_clues says what each one means. */
enum clue {
    POOL_SIZE,
    LAST_PAUSE,
    PAUSE_BEFORE,
    BURST,
    RECENT_USES,
    OLDER_USES,
    REFAULTS,
    TIME_IN_MEMORY,
    FAULTING_AGE,
    FAULTING_DISTANCE,
    NEIGHBOURS,
    REGION_AGE,
    REGION_FAULTS,
    WHICH_PAGE, /* from here on they mean nothing in another program, so they are not fitted */
    WHICH_REGION,
    CLUES
};

struct weights {
    int16_t of[CLUES][256][HORIZONS];
};

#include "mm/policy/forecast-weights.h" /* `fitted`, from which each pool starts */

/* The history of a page, in memory or evicted. Its memo is found by the page's own number. */
struct page {
    struct page_memo memo;
    struct frame *frame; /* NULL if it is evicted */
    uint32_t loaded, last_use;
    uint32_t recent_uses, older_uses; /* counts, in sixteenths, that fade fast and slowly */
    uint8_t pauses[2];                /* the spans of the last two, or UNKNOWN */
    uint8_t burst;                    /* uses since the last pause */
    uint8_t refaults;
};

/* Times for a group of neighbouring pages. Groups with the same hash share them. */
struct region {
    uint32_t last_use, last_refault, last_new_page;
};

struct candidate {
    struct page *page;
    uint32_t promise;
    uint8_t clues[CLUES];
};

/* A forecast that waits for the truth. */
struct lesson {
    uint64_t page;
    uint32_t time;
    uint8_t clues[CLUES];
};

struct forecast {
    struct weights weights;
    bool has_weights;

    uint32_t now;
    bool has_looked;                   /* around, since the last load */
    struct memo_list resident, ghosts; /* by last use, and by time of eviction */
    struct page *newest;               /* the page loaded last, or NULL if it has gone */
    uint64_t previous_fault;
    struct region regions[256];

    struct candidate candidates[RUNNERS_UP + 2 + LOOKS]; /* see look_around */
    unsigned candidate_count;

    unsigned lesson_count, next_lesson; /* of a ring, which follows `pages` */
    struct page *pages[];               /* by frame number */
};

/* Each fault leaves two lessons, which wait until the longest horizon has passed. */
static unsigned most_lessons(unsigned capacity)
{
    return 2 * MAX(LONGEST_HORIZON * capacity, HORIZONS);
}

static size_t table_size(unsigned capacity)
{
    return capacity * sizeof(struct page *) + most_lessons(capacity) * sizeof(struct lesson);
}

static unsigned most_memos(unsigned capacity)
{
    return (1 + GHOSTS_PER_FRAME) * capacity;
}

/* ---- 1. Watching ---- */

#define UNKNOWN 15 /* in place of a span */

/* 0 for 0, 1 for 1, 2 for 2 and 3, 3 for 4 to 7, and so on, up to `most`. */
static unsigned magnitude(uint32_t n, unsigned most)
{
    return n ? MIN(32u - __builtin_clz(n), most) : 0;
}

/* A time, roughly: 0 for less than 1/32 of a turn, and one more for each doubling. */
static unsigned span(uint32_t time)
{
    return magnitude(time / (TURN / 32), 11);
}

static uint8_t hash(uint64_t number)
{
    return number * 0x9e3779b97f4a7c15 >> 56; /* Fibonacci hashing */
}

static struct region *region_of(struct forecast *f, const struct page *page)
{
    return &f->regions[hash(page->memo.page / REGION_PAGES)];
}

static uint32_t one_fault(const struct pool *pool)
{
    return TURN / MAX(1, MIN(pool_size(pool), TURN));
}

static uint32_t fade(uint32_t uses, uint32_t time, uint32_t lifetime)
{
    return time < lifetime ? uses - (uint64_t)uses * time / lifetime : 0;
}

static void note_use(struct pool *pool, struct page *page)
{
    struct forecast *f = pool_state(pool);
    uint32_t idle = f->now - page->last_use;

    memo_append(&f->resident, &page->memo);
    region_of(f, page)->last_use = page->last_use = f->now;
    if (idle == 0)
        return;
    /* A shorter time shows only that nobody had looked. */
    if (idle > TURN / (LOOKS / 2) && idle > one_fault(pool)) {
        page->pauses[1] = page->pauses[0];
        page->pauses[0] = span(idle);
        page->burst = 0;
    } else if (page->burst < UINT8_MAX) {
        page->burst++;
    }
    page->recent_uses = fade(page->recent_uses, idle, 2 * TURN) + 16;
    page->older_uses = fade(page->older_uses, idle, 16 * TURN) + 16;
}

static void look_at(struct pool *pool, struct page *page)
{
    if (frame_referenced(page->frame)) {
        frame_clear_referenced(page->frame);
        note_use(pool, page);
    }
}

static void add_candidate(struct forecast *f, struct page *page)
{
    for (unsigned i = 0; i < f->candidate_count; i++)
        if (f->candidates[i].page == page)
            return;
    f->candidates[f->candidate_count++].page = page;
}

/* The time of one fault passes, and we collect some R bits. The candidates are the runners-up of
 * the last fault, the newest page, the oldest, and the idle pages that the hand finds. */
static void look_around(struct pool *pool)
{
    struct forecast *f = pool_state(pool);
    unsigned frames = pool_count(pool), looks = MIN(frames, LOOKS);

    f->now += one_fault(pool);
    f->candidate_count = MIN(f->candidate_count, RUNNERS_UP);
    if (f->newest)
        add_candidate(f, f->newest);
    add_candidate(f, (struct page *)f->resident.oldest);
    for (unsigned i = 0; i < f->candidate_count; i++)
        look_at(pool, f->candidates[i].page);

    /* Frames side by side often hold pages that are alike, so the looks are spread out. */
    for (unsigned i = 0; i < looks; i++) {
        struct page *page = f->pages[frame_number(hand_peek(pool, i * frames / looks))];

        look_at(pool, page);
        if (page->last_use != f->now)
            add_candidate(f, page);
    }
    hand_advance(pool);
}

/* ---- 2. Describing ---- */

/* A clue is made of two numbers below 16, and picks one row of weights. */
static uint8_t pair(unsigned first, unsigned second)
{
    return 16 * first + second;
}

static unsigned age_of(const struct forecast *f, const struct page *page)
{
    return page ? span(f->now - page->last_use) : UNKNOWN;
}

/* 7 if two pages are the same; more if the second is the higher, and less if it is the lower. */
static unsigned distance(uint64_t from, uint64_t to, unsigned most)
{
    unsigned size = magnitude(MIN(from < to ? to - from : from - to, UINT32_MAX), most);

    return from < to ? 7 + size : 7 - size;
}

/* Two steps for each doubling. */
static unsigned how_often(uint32_t uses)
{
    return magnitude(MIN(uses, 255) * MIN(uses, 255), 15);
}

/* Most clues go with the page's age, since the same history means something else for a page that
 * was just used than for one that has long been idle. */
static void find_clues(struct pool *pool, const struct page *page, uint64_t faulting,
                       uint8_t clues[CLUES])
{
    struct forecast *f = pool_state(pool);
    const struct region *region = region_of(f, page);
    uint64_t number = page->memo.page;
    unsigned age = age_of(f, page);

    clues[POOL_SIZE] = pair(age, magnitude(pool_size(pool), 11));

    /* A loop comes back after the same pause each time, and a popular page is used often. */
    clues[LAST_PAUSE] = pair(age, page->pauses[0]);
    clues[PAUSE_BEFORE] = pair(age, page->pauses[1]);
    clues[BURST] = pair(age, magnitude(page->burst, 7));
    clues[RECENT_USES] = pair(age, how_often(page->recent_uses / 8));
    clues[OLDER_USES] = pair(age, how_often(page->older_uses / 16));
    clues[REFAULTS] = pair(age, 2 * page->refaults + frame_dirty(page->frame));
    clues[TIME_IN_MEMORY] = pair(age, span(f->now - page->loaded));

    /* Is the program coming back to pages of this age? Is a scan moving toward this page? */
    clues[FAULTING_AGE] = pair(age, age_of(f, memo_find(pool, faulting)));
    clues[FAULTING_DISTANCE] =
        pair(distance(faulting, number, 7), distance(f->previous_fault, faulting, 3));

    /* Pages that lie together are used together. */
    clues[NEIGHBOURS] =
        pair(age_of(f, memo_find(pool, number - 1)), age_of(f, memo_find(pool, number + 1)));
    clues[REGION_AGE] = pair(age, span(f->now - region->last_use));
    clues[REGION_FAULTS] =
        pair(span(f->now - region->last_refault), span(f->now - region->last_new_page));

    /* With these it can learn the habits of one page, or of one array. */
    clues[WHICH_PAGE] = hash(number);
    clues[WHICH_REGION] = ROUND_DOWN(hash(number / (REGION_PAGES / 2)), 4) + age / 3;
}

/* ---- 3. Forecasting ---- */

#define CERTAIN  65536 /* a chance of 1 */
#define DOUBLING 2048  /* so much weight doubles the odds */

/* The chance that a page with these clues is used within the horizon. Odds of n to 1 against are a
 * chance of 1 / (n + 1). From one doubling to the next, the odds rise in a straight line. */
static int32_t chance(const struct forecast *f, const uint8_t clues[CLUES], unsigned horizon)
{
    int32_t sum = 0;

#pragma GCC unroll 16 /* most of the time goes here */
    for (unsigned clue = 0; clue < CLUES; clue++)
        sum += f->weights.of[clue][clues[clue]][horizon];

    uint32_t size = MIN(sum < 0 ? -sum : sum, 15 * DOUBLING);
    uint32_t odds = (DOUBLING + size % DOUBLING) << size / DOUBLING;
    int32_t unlikely = (int32_t)(CERTAIN * DOUBLING / (odds + DOUBLING));
    return sum < 0 ? unlikely : CERTAIN - unlikely;
}

/* A hit is worth more if the page need not hold its frame for long to get it. So each horizon
 * counts twice as much as the next. */
static uint32_t promise(const struct forecast *f, const uint8_t clues[CLUES])
{
    uint32_t total = 0;

    for (unsigned horizon = 0; horizon < HORIZONS; horizon++)
        total = 2 * total + chance(f, clues, horizon);
    return total;
}

/* An insertion sort, by rising promise. */
static void rank_candidates(struct pool *pool, uint64_t faulting)
{
    struct forecast *f = pool_state(pool);

    for (unsigned i = 0; i < f->candidate_count; i++) {
        struct candidate next = {f->candidates[i].page};
        unsigned place = i;

        find_clues(pool, next.page, faulting, next.clues);
        next.promise = promise(f, next.clues);
        for (; place > 0 && f->candidates[place - 1].promise > next.promise; place--)
            f->candidates[place] = f->candidates[place - 1];
        f->candidates[place] = next;
    }
}

/* ---- 4. Learning ---- */

#define ERROR_PER_STEP 1024 /* an error of this much moves a weight by 1 */

/* The lesson that was kept so many lessons ago. 0 gives the place for the next. */
static struct lesson *lesson_at(struct pool *pool, unsigned back)
{
    struct forecast *f = pool_state(pool);
    struct lesson *ring = (struct lesson *)&f->pages[pool_capacity(pool)];
    unsigned room = most_lessons(pool_capacity(pool));

    return &ring[(f->next_lesson + room - back) % room];
}

static void keep_lesson(struct pool *pool, const struct candidate *candidate)
{
    struct forecast *f = pool_state(pool);
    struct lesson *lesson = lesson_at(pool, 0);
    unsigned room = most_lessons(pool_capacity(pool));

    lesson->page = candidate->page->memo.page;
    lesson->time = f->now;
    for (unsigned clue = 0; clue < CLUES; clue++)
        lesson->clues[clue] = candidate->clues[clue];
    f->next_lesson = (f->next_lesson + 1) % room;
    f->lesson_count = MIN(f->lesson_count + 1, room);
}

/* Moves each weight of a forecast a little toward the truth. Those that were not fitted have more
 * to learn, and move three times as far. */
static void learn(struct pool *pool, const struct lesson *lesson, unsigned horizon,
                  uint64_t faulting)
{
    struct forecast *f = pool_state(pool);
    const struct page *page = memo_find(pool, lesson->page);
    bool was_used =
        lesson->page == faulting || (page && f->now - page->last_use < f->now - lesson->time);
    int32_t error = (was_used ? CERTAIN : 0) - chance(f, lesson->clues, horizon);
    int32_t step = (error + (error < 0 ? -ERROR_PER_STEP : ERROR_PER_STEP) / 2) / ERROR_PER_STEP;

    for (unsigned clue = 0; step && clue < CLUES; clue++) {
        int16_t *weight = &f->weights.of[clue][lesson->clues[clue]][horizon];
        int32_t moved = *weight + (clue < WHICH_PAGE ? step : 3 * step);

        *weight = (int16_t)MAX(INT16_MIN, MIN(moved, INT16_MAX));
    }
}

/* How many lessons are kept while a horizon passes. In a small pool, the horizons still differ. */
static unsigned lessons_within(const struct pool *pool, unsigned horizon)
{
    unsigned faults = LONGEST_HORIZON * pool_size(pool) >> 2 * (HORIZONS - 1 - horizon);

    return 2 * MAX(faults, horizon + 1);
}

/* Each horizon ends now for the two lessons of one earlier fault. */
static void review_lessons(struct pool *pool, uint64_t faulting)
{
    const struct forecast *f = pool_state(pool);

    for (unsigned horizon = 0; horizon < HORIZONS; horizon++) {
        unsigned back = lessons_within(pool, horizon);

        if (back <= f->lesson_count) {
            learn(pool, lesson_at(pool, back), horizon, faulting);
            learn(pool, lesson_at(pool, back - 1), horizon, faulting);
        }
    }
}

/* ---- The policy ---- */

static struct frame *choose_victim(struct pool *pool)
{
    struct forecast *f = pool_state(pool);
    uint64_t faulting = pool_page_number(pool, pool_faulting_page(pool));

    look_around(pool);
    f->has_looked = true;
    review_lessons(pool, faulting);
    rank_candidates(pool, faulting);

    /* A mistake about a victim costs most. The other lesson comes from each place in turn. */
    keep_lesson(pool, &f->candidates[0]);
    keep_lesson(pool, &f->candidates[f->next_lesson / 2 % f->candidate_count]);
    return f->candidates[0].page->frame;
}

/* The history of a page that is being loaded: its ghost's, or else a new one. */
static struct page *history_for(struct pool *pool, uint64_t number)
{
    struct forecast *f = pool_state(pool);
    struct page *page = memo_find(pool, number);

    if (page && !page->frame) {
        page->refaults = MIN(page->refaults + 1, 3);
        region_of(f, page)->last_refault = f->now;
        note_use(pool, page);
        return page;
    }
    if (memos_are_full(pool))
        memo_forget(pool, f->ghosts.oldest);
    page = memo_list_add(pool, &f->resident, number);
    page->pauses[0] = page->pauses[1] = UNKNOWN;
    region_of(f, page)->last_new_page = page->last_use = f->now;
    return page;
}

static void on_load(struct pool *pool, struct frame *frame)
{
    struct forecast *f = pool_state(pool);
    struct page *page = history_for(pool, pool_page_number(pool, frame_page(frame)));

    if (!f->has_weights) /* gcc would compile an assignment value by value, which is very slow */
        __builtin_memcpy(&f->weights, &fitted, sizeof fitted);
    f->has_weights = true;

    page->frame = frame;
    f->pages[frame_number(frame)] = page;
    if (!f->has_looked) /* the frame was free, but time passes all the same */
        look_around(pool);
    f->has_looked = false;
    page->loaded = f->now;
    f->newest = page;
    f->previous_fault = page->memo.page;
}

static void on_remove(struct pool *pool, struct frame *frame)
{
    struct forecast *f = pool_state(pool);
    struct page *page = f->pages[frame_number(frame)];
    unsigned kept = 0;

    for (unsigned i = 0; i < f->candidate_count; i++)
        if (f->candidates[i].page != page)
            f->candidates[kept++].page = f->candidates[i].page;
    f->candidate_count = kept;
    if (f->newest == page)
        f->newest = NULL;

    page->frame = NULL;
    if (frame_is_victim(frame))
        memo_append(&f->ghosts, &page->memo);
    else
        memo_forget(pool, &page->memo);
}

const struct policy policy = {
    .summary = "learns which pages are used soon, and evicts the least likely one",
    .reason = "of the pages that were looked at, it was the least likely to be used soon",
    .beyond_textbook = true,
    .state_size = sizeof(struct forecast),
    .table_size = table_size,
    .most_memos = most_memos,
    .memo_size = sizeof(struct page),
    .on_load = on_load,
    .on_remove = on_remove,
    .choose_victim = choose_victim,
};
