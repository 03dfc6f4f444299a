/* After a merge the frame is shared just as after a fork, so cow.c serves the next write. */
#include "mm/sharing/merge.h"

#include "lib/string.h"
#include "mm/mapping.h"
#include "mm/support/hooks.h"
#include "mm/support/kmem.h"

static bool can_merge(const struct frame *frame)
{
    return frame->state == FRAME_IN_USE && !frame->home && !frame->pool->isolated &&
           !instruction_holds(frame);
}

bool frames_merge(struct frame *kept, struct frame *copy)
{
    if (kept == copy || !can_merge(copy) || (kept->state != FRAME_SET_ASIDE && !can_merge(kept)))
        return false;
    CALL_HOOKS(before_merge, kept, copy);
    if (memcmp(frame_bytes(kept), frame_bytes(copy), PAGE_SIZE) != 0)
        panic("frames_merge needs two frames with equal bytes, but frames %u and %u differ",
              frame_index(kept), frame_index(copy));
    if (kept->state == FRAME_IN_USE) {
        for_each_mapping (mapping, kept)
            page_write_protect(mapping->space, mapping->page);
        kept->dirty |= !kept->slot; /* its pages cannot all be found again as zeros, or in a file */
    }
    while (copy->mappings && !kmem_is_short()) {
        struct mapping moved = *copy->mappings;

        mapping_remove(moved.space, moved.page);
        mapping_add(moved.space, moved.page, kept);
    }
    return !copy->mappings;
}
