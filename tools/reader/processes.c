/* Numbers the input's processes from 0, as they first appear. */
#include <ctype.h>
#include <string.h>

#include "tools/reader/pages.h"

#define SLOTS (2 * MOST_PROCESSES)

uint32_t current_process;

static char (*names)[LONGEST_NAME + 1];
static size_t room;
static uint32_t count;
static uint32_t slots[SLOTS]; /* a hash table: a process + 1, or 0 */

void processes_open(void)
{
    if (count > 0)
        memset(slots, 0, sizeof slots);
    current_process = count = 0;
}

/* As with pages, letter case and a number's leading zeros make no difference. */
static uint32_t *slot_for(struct word name, char *plain)
{
    uint32_t slot = 0;

    while (name.length > 1 && *name.at == '0' && word_made_of(name, DIGITS))
        name = (struct word){name.at + 1, name.length - 1};
    for (size_t i = 0; i < name.length; i++) {
        plain[i] =
            (char)((unsigned char)name.at[i] < ' ' ? ' ' : tolower((unsigned char)name.at[i]));
        slot = (slot * 1009 + (unsigned char)plain[i]) % SLOTS;
    }
    plain[name.length] = '\0';
    while (slots[slot] && strcmp(names[slots[slot] - 1], plain) != 0)
        slot = (slot + 1) % SLOTS;
    return &slots[slot];
}

void process_enter(struct word name)
{
    char plain[LONGEST_NAME + 1];

    if (name.length > LONGEST_NAME)
        refuse(name.at, "is longer than the limit of %d characters for a process", LONGEST_NAME);

    uint32_t *slot = slot_for(name, plain);
    if (!*slot) {
        if (count == MOST_PROCESSES)
            refuse(name.at, "passes the limit of %d processes", MOST_PROCESSES);
        names = grow(names, &room, count + 1, sizeof *names);
        memcpy(names[count], plain, strlen(plain) + 1);
        *slot = ++count;
    }
    current_process = *slot - 1;
}

uint32_t process_count(void)
{
    return count;
}

const char *process_name(uint32_t process)
{
    return names[process];
}
