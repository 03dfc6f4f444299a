/* R and M where there is no MMU: they are the frame's own fields, and nothing else. */
#include "mm/frame.h"

bool frame_referenced(const struct frame *frame)
{
    return frame->referenced;
}

void frame_clear_referenced(struct frame *frame)
{
    frame->referenced = false;
}

bool frame_dirty(const struct frame *frame)
{
    return frame->dirty || frame->writing;
}
