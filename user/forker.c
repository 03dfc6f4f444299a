/* forker [SIZE [CHANGED]]: fills its pages and forks, and the child changes some. Then both check
 * all of them. They share each page until one of them writes to it. */
#include "user/runtime/stamps.h"

int main(int argc, char **argv)
{
    require_usage(argc <= 3, "[SIZE [CHANGED]]");
    uint32_t pages = argc > 1 ? parse_size(argv[1]) : 64;
    uint32_t changed = argc > 2 ? parse_number(argv[2], "CHANGED", 0, pages) : pages / 4;
    struct area area = area_at(map_pages(pages), pages);
    int status = 0;

    for (uint32_t page = 0; page < pages; page++)
        area_touch(area, page, true);

    int child = must(fork(), "fork");
    if (child)
        must(waitpid(child, &status, 0), "wait");
    for (uint32_t page = 0; page < pages; page++)
        area_touch(area, page, !child && page < changed);
    if (child && !status)
        print("forker: the child changed %u of %u pages, all correct\n", changed, pages);
    return status != 0;
}
