/* The compressed form is a list of pieces. Each is a header, and then some words as they are. The
 * header says how many those are, and how many to copy after them from how far back. */
#include "lib/compress.h"

#include "lib/string.h"

#define WORDS         (PAGE_SIZE / sizeof(uint32_t))
#define SHORTEST_COPY 3 /* words; a shorter one saves too little */
#define HASH_BITS     8

struct header {
    uint32_t plain : 11, copied : 11, distance : 10;
};

static unsigned words_alike(const uint32_t *words, unsigned earlier, unsigned at)
{
    unsigned count = 0;

    while (earlier < at && at + count < WORDS && words[earlier + count] == words[at + count])
        count++;
    return count;
}

size_t page_compress(const void *page, void *to, size_t room)
{
    uint16_t latest[1 << HASH_BITS] = {0}; /* where a word of each hash was last seen */
    const uint32_t *words = page;
    size_t size = 0;

    for (unsigned at = 0, first = 0; first < WORDS; at++) {
        uint16_t *place = &latest[at < WORDS ? words[at] * 2654435761u >> (32 - HASH_BITS) : 0];
        unsigned earlier = *place, copied = words_alike(words, earlier, at);

        *place = at;
        if (copied < SHORTEST_COPY && at < WORDS)
            continue;

        struct header header = {at - first, copied, at - earlier};
        size_t plain_bytes = header.plain * sizeof *words;
        if (size + sizeof header + plain_bytes > room)
            return 0;
        memcpy((char *)to + size, &header, sizeof header);
        memcpy((char *)to + size + sizeof header, words + first, plain_bytes);
        size += sizeof header + plain_bytes;
        first = at + copied;
        at = first - 1;
    }
    return size;
}

void page_expand(const void *from, void *page)
{
    const char *next = from;

    for (uint32_t *word = page, *end = word + WORDS; word < end;) {
        struct header header;

        memcpy(&header, next, sizeof header);
        memcpy(word, next + sizeof header, header.plain * sizeof *word);
        next += sizeof header + header.plain * sizeof *word;
        word += header.plain;
        for (unsigned left = header.copied; left > 0; left--, word++)
            *word = *(word - header.distance);
    }
}
