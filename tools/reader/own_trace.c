/* The trace that `run --trace` writes. Every later release must go on reading every version. */
#include <inttypes.h>
#include <string.h>

#include "tools/reader/format.h"
#include "tools/reader/large_pages.h"
#include "tools/reader/pages.h"
#include "tools/reader/source.h"

bool is_faultline_header(const char *line)
{
    return strncmp(after_blanks(line), TRACE_MAGIC, strlen(TRACE_MAGIC)) == 0;
}

static uint64_t number_after(const char **at, size_t keyword_length, unsigned base)
{
    uint64_t number;

    *at = after_blanks(*at + keyword_length);
    if (!take_number(at, base, &number))
        refuse_line(*at);
    return number;
}

static void read_header(void)
{
    const char *at = after_blanks(text.at);

    if (!is_faultline_header(at))
        refuse(at, "is not '" TRACE_MAGIC "', with which run --trace starts: leave out --format");
    if (reading.page_size)
        large_pages_open(reading.page_size);
    reading.page_size = 0; /* its numbers are pages */
    reading.wants_details &= !recorded_run.merged_bits;
    if (reading.given_base && reading.given_base != 16)
        fail("%s is always in hexadecimal: leave out --base", source_name());

    uint64_t version = number_after(&at, strlen(TRACE_MAGIC), 10);
    if (version < 1 || version > TRACE_VERSION)
        refuse_excerpt(excerpt_between(text.at, at),
                       "is a version that this release does not know: update Faultline");
    recorded_run.version = version;
    finish_line(at);
}

/* Takes a line's letter, or nothing, and then a page's number. */
static uint64_t page_after(const char **at, size_t keyword_length)
{
    uint64_t number = number_after(at, keyword_length, 16);

    recorded_run.caveats[CAVEAT_PROCESSES] |= number >= PAGES_IN_A_SPACE;
    return number;
}

/* Each of these takes a line of its kind, and returns where that ends. */

static const char *read_reference(const char *at)
{
    bool write = *at == 'w';
    uint64_t number = page_after(&at, 1);
    char mark = *after_blanks(at);

    if (recorded_run.version > 1 && (mark == MARK_FURTHER_PAGE || mark == MARK_RESTART)) {
        emit_detail(mark == MARK_RESTART ? DETAIL_RESTART : DETAIL_FURTHER_PAGE, 0);
        at = after_blanks(at) + 1;
    }
    if (recorded_run.merged_bits)
        large_pages_refer(number, write);
    else
        emit_reference(page_numbered(number), write);
    return at;
}

/* A large page cannot move in part, so it is as if the small one had been freed. */
static const char *read_free_or_move(const char *at)
{
    bool moves = *at == 'm';
    uint64_t number = page_after(&at, 1), to = moves ? page_after(&at, 0) : 0;

    if (recorded_run.merged_bits) {
        large_pages_free(number);
        return at;
    }

    uint32_t page = page_numbered(number);
    if (moves)
        emit_move(page, page_numbered(to));
    else
        emit_free(page);
    return at;
}

static const char *read_step(const char *at)
{
    if (*at != 't')
        return *at == 'f' || *at == 'm' ? read_free_or_move(at) : read_reference(at);
    emit_tick();
    return at + 1;
}

static const char *read_detail(const char *at)
{
    const char *start = at;

    if (*at == 'i') {
        emit_idle_tick();
        at++;
    } else if (*at == 'o' || *at == 'h') {
        uint64_t number = number_after(&at, 1, 16);

        if (number >= MOST_PAGES)
            refuse_line(start);
        emit_detail(*start == 'o' ? DETAIL_WRITTEN : DETAIL_HELD, number);
    } else {
        uint64_t number = page_after(&at, 1);

        if (!recorded_run.merged_bits)
            emit_detail(*start == 'a'   ? DETAIL_FETCH
                        : *start == 'l' ? DETAIL_LOADED
                                        : DETAIL_CLEARED,
                        page_numbered(number));
    }
    return at;
}

/* Up to a blank, a comment or the end of the line. */
static size_t field_length(const char *at)
{
    size_t length = 0;

    while ((unsigned char)at[length] > ' ' && at[length] != '#')
        length++;
    return length;
}

static bool is_field(const char *at, const char *word)
{
    return field_length(at) == strlen(word) && strncmp(at, word, strlen(word)) == 0;
}

static const char *read_policy(const char *at)
{
    char *policy = recorded_run.policy;
    size_t used = 0;

    for (size_t length; (length = field_length(at = after_blanks(at))); at += length) {
        if (used + length + 2 > sizeof recorded_run.policy)
            refuse_line(at);
        used += sprintf(policy + used, "%s%.*s", used ? " " : "", (int)length, at);
    }
    return at;
}

static const char *read_caveat(const char *at)
{
    static const char *const words[] = {EACH_CAVEAT(CAVEAT_WORD)};

    at = after_blanks(at);
    for (unsigned i = 0; i < CAVEATS; i++) {
        if (is_field(at, words[i])) {
            recorded_run.caveats[i] = true;
            return at + strlen(words[i]);
        }
    }
    refuse_line(at);
}

static const char *read_fact(const char *at)
{
    if (is_field(at, "policy") && !reading.references)
        return read_policy(at + strlen("policy"));
    if (is_field(at, "caveat"))
        return read_caveat(at + strlen("caveat"));
    if (is_field(at, "seed")) {
        recorded_run.seed = number_after(&at, strlen("seed"), 10);
    } else if (is_field(at, "watch")) {
        recorded_run.watch = number_after(&at, strlen("watch"), 10);
    } else if (is_field(at, "counted")) {
        recorded_run.faults = number_after(&at, strlen("counted"), 10);
        recorded_run.page_outs = number_after(&at, 0, 10);
        recorded_run.counted = true;
    } else {
        refuse_line(at);
    }
    return at;
}

static const char *read_line(const char *at)
{
    bool one_letter = word_at(at).length == 1;

    if (one_letter && strchr("rwfmt", *at))
        return read_step(at);
    if (recorded_run.version == 1)
        refuse_line(at);
    return one_letter && strchr("ihalco", *at) ? read_detail(at) : read_fact(at);
}

static void read_end(const char *at)
{
    if (number_after(&at, strlen("end"), 10) != reading.references)
        refuse_excerpt(excerpt_between(text.at, at),
                       "does not match the %" PRIu64 " references before it: record the trace "
                       "again, or correct the count if you edited it",
                       reading.references);
    finish_line(at);
    if (text_find_content())
        refuse(text.at, "comes after the trace's end: keep one trace in a file");
}

static void read_own_trace(void)
{
    set_default_tick(0);
    read_header();
    while (text_find_content()) {
        const char *at = after_blanks(text.at);

        if (strncmp(at, "end", strlen("end")) == 0) {
            read_end(at);
            return;
        }
        finish_line(read_line(at));
    }
    fail("%s is truncated: it stops after %" PRIu64 " references with no 'end' line. Record the "
         "trace again",
         source_name(), reading.references);
}

const struct format faultline_format = {"faultline", "a trace from run --trace", read_own_trace,
                                        .example = "r 8048"};
