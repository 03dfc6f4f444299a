/* live-worker [SIZE]: computes and waits like worker, but by the clock and for ever. So it does the
 * same on a fast machine as on a slow one. It wants a third of the CPU, and SIZE pages. */
#include "lib/random.h"
#include "user/runtime/stamps.h"

#define TOUCHES_IN_ROUND 10 /* each takes 1 ms */
#define WAIT_MS          20

/* Time in the kernel does not count as use of the CPU, so it looks at the clock seldom. */
static void compute_until(uint64_t milliseconds)
{
    while (clock_ms(OWN_CPU_TIME) < milliseconds)
        for (volatile unsigned step = 0; step < 5000; step++)
            continue;
}

int main(int argc, char **argv)
{
    require_usage(argc <= 2, "[SIZE]");
    uint32_t pages = argc > 1 ? parse_size(argv[1]) : 16;
    struct area area = area_at(map_pages(pages), pages);
    uint64_t seed = getpid();

    for (uint64_t touch = 1;; touch++) {
        area_touch(area, random_below(&seed, pages), touch % 2 == 0);
        compute_until(touch);
        if (touch % TOUCHES_IN_ROUND == 0)
            must(sleep_ms(WAIT_MS), "wait");
    }
}
