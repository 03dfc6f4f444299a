/* The parts of stamps.h that are off the hot path. */
#include "user/runtime/stamps.h"

void wrong_stamp(uint32_t number, const char *sector, uint32_t found, uint32_t expected)
{
    fail("wrong contents at %08x, in page %u: expected version %u, found version %u of page %u",
         (vaddr_t)sector, number, (version_t)expected, (version_t)found, found >> 8);
}

struct area area_at(char *start, uint32_t pages)
{
    return (struct area){start, pages, map_pages(pages_for(pages * sizeof(version_t)))};
}
