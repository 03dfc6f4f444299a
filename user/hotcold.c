/* hotcold [SIZE [TOUCHES]]: gives 80% of its touches to 20% of its pages. A policy does well here
 * if it learns which pages are the hot ones. */
#include "user/runtime/scatter.h"

static uint32_t choose(uint64_t *seed, uint32_t pages)
{
    uint32_t hot = pages / 5;

    if (random_below(seed, 100) < 80)
        return random_below(seed, hot);
    return hot + random_below(seed, pages - hot);
}

int main(int argc, char **argv)
{
    return scatter(argc, argv, choose);
}
