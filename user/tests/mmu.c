/* mmu CASE: the accessed and dirty bits of a frame that has several entries. */
#include "user/runtime/cases.h"

#define FEW 8

/* One view writes, and is neither the first nor the last to map the frames. */
FAULTLINE_CASE(dirty_for_another)
{
    int file = must(create("data", O_RDWR), "create a file");
    char *views[3];

    write_all(file, map_stamped(FEW), PAGES(FEW));
    munmap(map_stamped(3 * MORE_THAN_FITS), PAGES(3 * MORE_THAN_FITS));
    for (int i = 0; i < 3; i++) {
        views[i] = mmap(NULL, PAGES(FEW), READ_WRITE, MAP_SHARED, file, 0);
        verify(views[i], 0, FEW, 1);
    }
    change(views[1], 0, FEW, 1, 2);
    munmap(map_stamped(3 * MORE_THAN_FITS), PAGES(3 * MORE_THAN_FITS));
    verify(views[0], 0, FEW, 2);
}
