/* refs [-f FRAMES] PAGE...: makes the references of a string, and shows which fault. A page is a
 * number or a name, and 7w or a:w is a write. The kernel's own counters say which references
 * faulted. */
#include "user/runtime/references.h"

#define MOST_REFERENCES 1024
#define LONGEST_NAME    15
#define LINE_WIDTH      79

static char names[MOST_REFERENCES][LONGEST_NAME + 1];
static uint32_t records[MOST_REFERENCES];
static uint32_t pages, references;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Numbers the pages as they first appear. Letter case and leading zeros make no difference. */
static uint32_t page_named(const char *text, size_t length)
{
    char name[LONGEST_NAME + 1] = "";
    uint32_t page = 0;

    for (; length > 1 && text[0] == '0' && is_digit(text[1]); length--)
        text++;
    if (length > LONGEST_NAME)
        refuse("'%.*s' is longer than %d characters", (int)length, text, LONGEST_NAME);
    for (size_t i = 0; i < length; i++) {
        name[i] = (char)(text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]);
        if (!is_digit(name[i]) && (name[i] < 'a' || name[i] > 'z'))
            refuse("'%.*s' is not a page: use digits and letters", (int)length, text);
    }
    while (page < pages && strcmp(names[page], name) != 0)
        page++;
    if (page == pages)
        memcpy(names[pages++], name, sizeof name);
    return page;
}

/* The length of the mark that makes this reference a write, or 0. */
static size_t write_mark(const char *text, size_t length)
{
    if (length < 2 || !strchr("wW", text[length - 1]))
        return 0;
    if (length > 2 && text[length - 2] == ':')
        return 2;
    return is_digit(text[length - 2]);
}

static void add_reference(const char *text, size_t length)
{
    size_t mark = write_mark(text, length);

    if (references == MOST_REFERENCES)
        refuse("at most %d references fit here: use `faultline refs`", MOST_REFERENCES);
    records[references++] =
        STEP_RECORD(page_named(text, length - mark), mark ? STEP_WRITE : STEP_READ);
}

/* One argument may hold many references, with spaces or commas between. */
static void add_references(const char *text)
{
    while (*text) {
        size_t length = 0;

        while (!strchr(" ,", text[length]))
            length++;
        if (length > 0)
            add_reference(text, length);
        text += MAX(length, 1);
    }
}

/* Makes the references from `next` on that fit on one line, and prints them with an F under each
 * that faulted. Returns the first that it left. */
static uint32_t run_line(struct area string, uint32_t next)
{
    char top[LINE_WIDTH + 1] = "page ", bottom[LINE_WIDTH + 1] = "fault";

    for (; next < references; next++) {
        char cell[LONGEST_NAME + sizeof " :w"];
        size_t used = strlen(top), room = sizeof top - used;
        size_t width = format(cell, sizeof cell, " %s%s", names[STEP_PAGE(records[next])],
                              STEP_KIND(records[next]) == STEP_WRITE ? ":w" : "");
        uint64_t faults = read_counters(COUNTERS_STRING).faults;

        if (width >= room)
            break;
        string_step(string, records[next]);
        format(top + used, room, "%s", cell);
        format(bottom + used, room, "%*s", (int)width,
               read_counters(COUNTERS_STRING).faults > faults ? "F" : ".");
    }
    print("%s\n%s\n", top, bottom);
    return next;
}

int main(int argc, char **argv)
{
    bool frames_given = argc > 2 && strcmp(argv[1], "-f") == 0;
    uint32_t frames = frames_given ? parse_number(argv[2], "FRAMES", 1, STRING_MOST_FRAMES) : 3;
    int first = frames_given ? 3 : 1;

    for (int i = first; i < argc && argv[first][0] != '-'; i++)
        add_references(argv[i]);
    require_usage(references > 0, "[-f FRAMES] PAGE...   (such as: refs -f 3 7 0 1w 2 0)");

    struct area string = string_begin(pages, frames);

    for (uint32_t next = 0; next < references;)
        next = run_line(string, next);

    struct counters totals = read_counters(COUNTERS_STRING);

    print("frames %u, references %llu, faults %llu, replacements %llu, page-outs %llu\n", frames,
          totals.references, totals.faults, totals.replacements, totals.page_outs);
    return 0;
}
