/* replay --file NAME FRAMES: makes the references of a prepared file. It checks each page as it
 * goes. This is the program behind `faultline refs`, and lib/faultline.h describes the file. */
#include "user/runtime/references.h"

static uint32_t records[4 * PAGE_SIZE / sizeof(uint32_t)];

int main(int argc, char **argv)
{
    require_usage(argc == 4 && strcmp(argv[1], "--file") == 0, "--file NAME FRAMES");
    const char *name = argv[2];
    uint32_t frames = parse_number(argv[3], "FRAMES", 1, STRING_MOST_FRAMES), pages;
    int file = open(name);

    if (file < 0)
        refuse("cannot open %s: %s", name, error_text(file));
    if (read_all(file, &pages, sizeof pages) != sizeof pages || pages > STRING_MOST_PAGES)
        refuse("%s is not a prepared reference string", name);

    struct area string = string_begin(MAX(pages, 1), frames);

    for (size_t size; (size = read_all(file, records, sizeof records)) > 0;) {
        if (size % sizeof records[0] != 0)
            refuse("%s ends in the middle of a record", name);
        for (size_t i = 0; i < size / sizeof records[0]; i++)
            string_step(string, records[i]);
    }
    must(syscall(SYS_STRING_END), "report the totals");
    return 0;
}
