/* A first-fit allocator of numbers, one bit each. */
#include "lib/bitmap.h"

/* The first number from `at` on that is taken (or free), or `end` if none comes before it. */
static uint32_t find(const struct bitmap *bitmap, uint32_t at, uint32_t end, bool taken)
{
    for (; at < end; at = ROUND_DOWN(at, 32) + 32) {
        uint32_t word = bitmap->words[at / 32];
        uint32_t matches = (taken ? word : ~word) >> at % 32;

        if (matches)
            return MIN(at + __builtin_ctz(matches), end);
    }
    return end;
}

uint32_t bitmap_take(struct bitmap *bitmap, uint32_t from, uint32_t count)
{
    uint32_t lowest = bitmap->lowest = find(bitmap, bitmap->lowest, bitmap->size, false);

    if (count == 1 && from <= lowest && lowest < bitmap->size) { /* as for every frame of a pool */
        bitmap->words[lowest / 32] |= 1u << lowest % 32;
        return bitmap->lowest++;
    }
    for (uint32_t end = MAX(from, lowest);;) {
        uint32_t first = find(bitmap, end, bitmap->size, false);

        if (count > bitmap->size - first)
            return BITMAP_FULL;
        end = find(bitmap, first, first + count, true);
        if (end == first + count) {
            for (uint32_t number = first; number < end; number++)
                bitmap->words[number / 32] |= 1u << number % 32;
            return first;
        }
    }
}

void bitmap_give_back(struct bitmap *bitmap, uint32_t first, uint32_t count)
{
    for (uint32_t number = first; number < first + count; number++)
        bitmap->words[number / 32] &= ~(1u << number % 32);
    bitmap->lowest = MIN(bitmap->lowest, first);
}
