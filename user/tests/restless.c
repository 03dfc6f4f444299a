/* restless ROUNDS SETTLING-TICKS [SEED]: some pages are equal, but are written in every round.
 * Others come all the time, and stay equal. It is sized for 48 frames, for the lab on sharing. */
#include "user/tests/contents.h"

#define RESTLESS 24 /* pages */
#define BATCH    6  /* steady pages, that come together */
#define BATCHES  4  /* in a round */
#define GAP      8  /* ticks after each */

static uint32_t first;

/* The address of a page says nothing of its kind. */
static uint32_t nth(uint32_t n)
{
    return (first + n) % pages;
}

static void go_round(uint32_t round)
{
    static uint32_t next = 2 * RESTLESS;

    for (uint32_t n = 0; n < RESTLESS; n++)
        fill(nth(n), 10 + round, WORDS);
    for (uint32_t batch = 0; batch < BATCHES; batch++) {
        for (uint32_t i = 0; i < BATCH; i++)
            fill(nth(next++), 1 + below(4), WORDS);
        rest(GAP);
    }
}

/* The restless pages and as many new ones fit in memory only if the first have been merged. */
static void settle(uint32_t ticks)
{
    rest(ticks);
    for (uint32_t n = RESTLESS; n < 2 * RESTLESS; n++)
        fill(nth(n), fresh_key(), WORDS);
    for (uint32_t i = 0; i < 10 * 2 * RESTLESS; i++)
        check(nth(i % (2 * RESTLESS)));
}

int main(int argc, char **argv)
{
    require_usage(argc == 3 || argc == 4, "ROUNDS SETTLING-TICKS [SEED]");
    uint32_t rounds = parse_number(argv[1], "ROUNDS", 1, 36);
    uint32_t settling = parse_number(argv[2], "SETTLING-TICKS", 0, 10000);

    dice = argc == 4 ? parse_number(argv[3], "SEED", 0, UINT32_MAX) : 1;
    pages = 2 * RESTLESS + rounds * BATCHES * BATCH;
    start = map_pages(pages);
    first = below(pages);
    for (uint32_t round = 0; round < rounds; round++)
        go_round(round);
    if (settling)
        settle(settling);
    check_all();
    print("restless: %u rounds, all correct\n", rounds);
    return 0;
}
