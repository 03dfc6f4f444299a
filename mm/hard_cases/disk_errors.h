/* When the swap disk fails a transfer. If that was of several pages, nobody can tell which slot is
 * bad, so each page is tried again `alone`. Nothing here sleeps. */
#pragma once

#include "mm/frame.h"

/* Counts a transfer's failed attempts, and tells the user if the disk has died. */
void disk_errors_report(unsigned attempts, bool ok_in_the_end);

/* The page leaves the frame. If it was alone it is lost, and otherwise a touch reads it again. */
void disk_read_failed(struct frame *frame, bool alone);

/* For a page that was alone: it is dirty again, and its slot is never used again. */
void disk_write_failed(struct frame *frame);
