/* The pages are copied with no fault, so saving a file changes no count. */
#include "kernel/instruments/saved_files.h"

#include "drivers/link.h"
#include "lib/string.h"
#include "mm/disk_transfer.h"
#include "mm/page_table.h"
#include "mm/support/kmem.h"
#include "mm/swap.h"

/* The disk must be idle. False if the page is lost. */
static bool copy_page(const struct object *object, uint32_t offset, void *page)
{
    pte_t entry = object_entry(object, offset);

    if (pte_slot(entry))
        return !slot_table[pte_slot(entry)].bad && transfer_read_now(pte_slot(entry), page);
    if (pte_frame(entry))
        memcpy(page, frame_bytes(pte_frame(entry)), PAGE_SIZE);
    else
        page_fill(page, object->boot_bytes, object->boot_size, offset);
    return true;
}

static void save(const struct object *object)
{
    static _Alignas(PAGE_SIZE) char page[PAGE_SIZE];

    for (uint32_t offset = 0; offset < object->size; offset += PAGE_SIZE) {
        if (!copy_page(object, offset, page)) {
            result_print("unsaved\t%u\tone of its pages cannot be read from the swap disk\n",
                         (unsigned)offset);
            return;
        }
        link_write(STREAM_FILES, page, MIN(object->size - offset, PAGE_SIZE));
    }
    result_print("saved\t%u\n", (unsigned)object->size);
}

void files_save(const struct file *wanted)
{
    const char *name = wanted->object->boot_bytes, *end = name + wanted->object->size;

    for (; name < end; name += strlen(name) + 1) {
        if (file_find(name))
            save(file_find(name)->object);
        else
            result_print("unsaved\t0\tthe guest's working directory has no such file\n");
    }
}
