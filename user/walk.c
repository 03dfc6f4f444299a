/* walk ADDRESS...: uses a page at each address, and prints its own page tables. An address is in
 * hexadecimal, and is read. With w after it, it is written. With o it is written and then paged
 * out, and with p it is written and then protected from writes. */
#include "user/runtime/runtime.h"

#define VIEW_BYTES 65536

static void use(const char *word)
{
    const char *digits = strncmp(word, "0x", 2) == 0 ? word + 2 : word;
    size_t length = strlen(digits);
    char how = length && strchr("wop", digits[length - 1]) ? digits[--length] : 0;
    uint32_t address;

    if (!parse_digits(digits, length, 16, &address))
        refuse("'%.40s' is not an address such as 0x40001234 or 0x40001234w", word);

    char *page = (char *)page_start(address);
    if (mmap(page, PAGE_SIZE, PROT_READ | PROT_WRITE,
             MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0) != page)
        refuse("the page of 0x%08x is in use already, or a program cannot have it", address);
    if (how)
        *(volatile char *)address = 1;
    else
        (void)*(volatile char *)address;
    if (how == 'o')
        must(madvise(page, PAGE_SIZE, MADV_PAGEOUT), "page it out");
    if (how == 'p')
        must(mprotect(page, PAGE_SIZE, PROT_READ), "protect it");
}

int main(int argc, char **argv)
{
    require_usage(argc > 1 && argc <= 1000, "ADDRESS...");
    char *text = map_pages(VIEW_BYTES / PAGE_SIZE);

    for (int i = 1; i < argc; i++)
        use(argv[i]);
    write_all(STDOUT, text, must(syscall(SYS_INSPECT, VIEW_TABLES, 0, text, VIEW_BYTES), "look"));
    return 0;
}
