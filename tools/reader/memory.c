/* Allocation that either works or ends the program with a message. */
#include <stdlib.h>
#include <string.h>

#include "tools/reader/reader.h"

static void *checked(void *block)
{
    if (!block)
        fail("this computer ran out of memory: use fewer frames or a shorter input");
    return block;
}

void *grow(void *array, size_t *room, size_t count, size_t item_size)
{
    if (count <= *room)
        return array;
    *room = MAX(count, 2 * *room);
    return checked(*room <= SIZE_MAX / item_size ? realloc(array, *room * item_size) : NULL);
}

void *allocate_zeroed(size_t count, size_t item_size)
{
    return checked(calloc(MAX(count, 1), item_size));
}

void *grow_zeroed(void *array, size_t *room, size_t count, size_t item_size)
{
    size_t old_room = *room;

    array = grow(array, room, count, item_size);
    if (*room > old_room)
        memset((char *)array + old_room * item_size, 0, (*room - old_room) * item_size);
    return array;
}
