/* worker [SIZE [ROUNDS [WAIT-MS]]]: computes and waits, as an ordinary job does. The other
 * workloads do nothing but touch pages. It computes on each page that it chooses, and after each
 * round waits as if for a device. */
#include "lib/random.h"
#include "user/runtime/stamps.h"

#define TOUCHES_IN_ROUND 10
#define DRAWS_FOR_TOUCH  90 /* which take about 1 ms on the virtual clock */

/* The computing: all but the last draw are thrown away. */
static uint32_t ponder(uint64_t *seed, uint32_t pages)
{
    volatile uint32_t page = 0;

    for (unsigned draw = 0; draw < DRAWS_FOR_TOUCH; draw++)
        page = random_below(seed, pages);
    return page;
}

int main(int argc, char **argv)
{
    require_usage(argc <= 4, "[SIZE [ROUNDS [WAIT-MS]]]");
    uint32_t pages = argc > 1 ? parse_size(argv[1]) : 32;
    uint32_t rounds = argc > 2 ? parse_number(argv[2], "ROUNDS", 1, UINT32_MAX) : 100;
    uint32_t wait_ms = argc > 3 ? parse_number(argv[3], "WAIT-MS", 0, INT32_MAX) : 0;
    struct area area = area_at(map_pages(pages), pages);
    uint64_t seed = 1;

    for (uint32_t page = 0; page < pages; page++)
        area_touch(area, page, true);
    for (uint32_t round = 0; round < rounds; round++) {
        for (unsigned touch = 0; touch < TOUCHES_IN_ROUND; touch++)
            area_touch(area, ponder(&seed, pages), touch % 2 == 0);
        if (wait_ms > 0)
            must(sleep_ms(wait_ms), "wait");
    }
    print("worker: %u rounds on %u pages, all correct\n", rounds, pages);
    return 0;
}
