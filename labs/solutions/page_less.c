/* Lab 11's four tasks, with few faults in 64 frames. */
#include "user/runtime/quicksort.h"
#include "user/tasks/tasks.h"

/* The most pages that a task goes back to again and again. The other frames are for the code, the
 * stack and the pages that only pass through. */
#define HELD_PAGES 40

/* ---- totals: go through memory in the order in which it is stored ---- */

void task_totals(struct day *days, uint32_t count)
{
    for (uint32_t day = 1; day < count; day++)
        for (uint32_t shop = 0; shop < SHOPS; shop++)
            days[day].sales[shop] += days[day - 1].sales[shop];
}

/* ---- turn: one pass over `to` serves many rows, which each need one page at a time ---- */

void task_turn(const struct pixel *from, struct pixel *to, uint32_t height)
{
    for (uint32_t top = 0; top < height; top += HELD_PAGES)
        for (uint32_t x = 0; x < WIDTH; x++)
            for (uint32_t y = top; y < MIN(top + HELD_PAGES, height); y++)
                to[x * height + y] = from[y * WIDTH + x];
}

/* ---- bank: keep what a payment needs apart from the rest ---- */

static struct account *accounts;
static struct purse {
    uint32_t balance, limit, refusals;
} * purses;

void task_bank_open(uint32_t count)
{
    accounts = map_pages(pages_for(count * sizeof *accounts));
    purses = map_pages(pages_for(count * sizeof *purses));
}

void task_bank_add(uint32_t number, const struct account *account)
{
    accounts[number] = *account;
    purses[number] = (struct purse){account->balance, account->limit, account->refusals};
}

void task_bank_pay(uint32_t payer, uint32_t payee, uint32_t amount)
{
    if (amount > purses[payer].limit || amount > purses[payer].balance) {
        purses[payer].refusals++;
    } else {
        purses[payer].balance -= amount;
        purses[payee].balance += amount;
    }
}

void task_bank_read(uint32_t number, struct account *account)
{
    *account = accounts[number];
    account->balance = purses[number].balance;
    account->refusals = purses[number].refusals;
}

/* ---- mail: sort runs that fit in memory, and merge them all in one pass ---- */

#define RUN (HELD_PAGES * PAGE_SIZE / sizeof(struct letter))

static uint32_t tag_of(const struct letter *letter)
{
    return (uint32_t)letter->postcode << 16 | letter->number;
}

/* Sorts the letters from `first` up to `end` where they are, by following each cycle of moves. */
static void sort_run(struct letter *letters, uint32_t first, uint32_t end)
{
    static uint32_t tags[RUN];

    for (uint32_t i = first; i < end; i++)
        tags[i - first] = tag_of(&letters[i]);
    quicksort(tags, end - first);
    for (uint32_t start = first; start < end; start++) {
        if (tag_of(&letters[start]) == tags[start - first])
            continue;
        struct letter lifted = letters[start];
        uint32_t hole = start;

        for (uint32_t next; (next = tags[hole - first] & 0xffff) != start; hole = next)
            letters[hole] = letters[next];
        letters[hole] = lifted;
    }
}

void task_mail(struct letter *from, struct letter *to, uint32_t count)
{
    struct run {
        struct letter *next, *end;
    } runs[65536 / RUN + 1], *last = runs;

    for (uint32_t first = 0; first < count; first += RUN, last++) {
        *last = (struct run){from + first, from + MIN(first + RUN, count)};
        sort_run(from, first, last->end - from);
    }
    while (last > runs) {
        struct run *least = runs;

        for (struct run *run = runs; run < last; run++)
            if (tag_of(run->next) < tag_of(least->next))
                least = run;
        *to++ = *least->next++;
        if (least->next == least->end)
            *least = *--last;
    }
}
