/* Reads the lines of one or more runs. Their text is kept, and the runs point into it. */
#include "tools/explain/run.h"

#include <stdlib.h>
#include <string.h>

/* Of more, those that stay empty are not shown. */
#define FEW_FRAMES  32
#define FEW_ENTRIES 8 /* of a TLB */

static char *rest;         /* of the line */
static struct step coming; /* a reference's victim is told of first */

static const char *field(void)
{
    char *start = rest;

    rest += strcspn(rest, "\t");
    if (*rest)
        *rest++ = '\0';
    return start;
}

static uint64_t number(void)
{
    return strtoull(field(), NULL, 10);
}

static bool is(const char *keyword, const char *name)
{
    return strcmp(keyword, name) == 0;
}

static struct held_page held_page(uint32_t frame)
{
    struct held_page held = {frame, number()};

    held.referenced = number();
    held.dirty = number();
    held.value = number();
    held.note = rest;
    return held;
}

static struct step *latest(struct run *run)
{
    return run->final.kind == FINAL ? &run->final : &run->steps.at[run->steps.count - 1];
}

static void add_step(struct run *run, enum kind kind)
{
    coming.kind = kind;
    coming.number = latest(run)->number + (kind == REFERENCE);
    coming.time = latest(run)->time + (kind == TICK);
    coming.page = number();
    coming.write = number();
    coming.fault = number();
    coming.page_outs = number();
    if (!coming.has_victim)
        coming.tied.count = 0;
    append(run->steps, coming);
    coming = (struct step){0};
}

/* A policy may have looked at a tie, and then have chosen some other page. */
static void take_victim(void)
{
    bool tied = false;

    coming.has_victim = true;
    coming.victim = held_page(0);
    for_each (page, coming.tied)
        tied |= *page == coming.victim.page;
    if (!tied || coming.tied.count == 1)
        coming.tied.count = 0;
}

static void take_step_line(struct run *run, const char *keyword)
{
    struct step *step = latest(run);

    if (is(keyword, "frame")) {
        append(step->frames, held_page(number()));
    } else if (is(keyword, "entry")) {
        struct table_entry entry = {number()};

        entry.address = number();
        entry.pte = number();
        entry.slot = number();
        append(step->entries, entry);
    } else if (is(keyword, "cached")) {
        struct cached_page cached = {number()};

        cached.page = number();
        cached.stamp = number();
        append(step->cached, cached);
    } else if (is(keyword, "lookup")) {
        coming.look_up = number();
    } else if (is(keyword, "hand")) {
        step->hand = number();
    } else if (is(keyword, "walk")) {
        step->cr3 = number();
        step->pde = number();
    } else if (is(keyword, "tie")) {
        coming.tie_rule = rest;
        coming.tied.count = 0;
    } else if (is(keyword, "tied")) {
        append(coming.tied, number());
    } else if (is(keyword, "victim")) {
        take_victim();
    } else if (is(keyword, "step")) {
        add_step(run, REFERENCE);
    } else if (is(keyword, "tick") || is(keyword, "free")) {
        add_step(run, is(keyword, "tick") ? TICK : FREE);
    } else if (is(keyword, "start")) {
        step->kind = START;
        step->time = run->start.now;
    } else if (is(keyword, "final")) {
        run->final.kind = FINAL;
    }
}

static void take_setup_line(struct run *run, const char *keyword)
{
    if (is(keyword, "policy")) {
        run->policy.name = field();
        run->policy.shows_hand = number();
        run->policy.uses_ticks = number();
        run->policy.by_last_use = number();
        run->policy.value_bits = number();
        run->policy.value_offset = number();
        run->policy.value_name = rest;
    } else if (is(keyword, "tlb")) {
        run->tlb.sets = number();
        run->tlb.ways = number();
    } else if (is(keyword, "setting") || is(keyword, "count")) {
        struct pair pair = {field()};

        pair.value = field();
        pair.in_title = number();
        if (is(keyword, "count"))
            append(run->counts, pair);
        else
            append(run->settings, pair);
    }
}

static void take_input_line(struct run *run, const char *keyword)
{
    if (is(keyword, "input")) {
        field();
        run->input.description = rest;
    } else if (is(keyword, "note")) {
        append(run->input.notes, rest);
    } else if (is(keyword, "given")) {
        append(run->flags_given, rest);
    } else if (is(keyword, "ticks")) {
        run->input.tick_every = number();
        run->input.ticks_marked = number();
    } else if (is(keyword, "pages")) {
        run->input.pages = number();
    } else if (is(keyword, "bytes")) {
        run->input.page_size = number();
        run->input.is_hex = number() == 16;
    } else if (is(keyword, "at")) {
        append(run->input.addresses, number());
    } else if (is(keyword, "name")) {
        for (uint64_t page = number(); run->input.names.count < page;)
            append(run->input.names, NULL);
        append(run->input.names, rest);
    }
}

static void take_start_line(struct run *run, const char *keyword)
{
    if (is(keyword, "named")) {
        append(run->start.frames, number());
    } else if (is(keyword, "row")) {
        struct start_line row = {number()};

        row.loaded = field();
        row.last_use = field();
        row.count = field();
        append(run->start.rows, row);
    } else if (is(keyword, "now")) {
        run->start.now = number();
        run->start.window = number();
    } else if (is(keyword, "most")) {
        run->start.greatest_count = number();
        run->start.greatest_count_line = number();
    } else if (is(keyword, "no-last-use")) {
        run->start.heading_line = number();
        run->start.unknown_heading = rest;
    }
}

static struct run begin_run(void)
{
    struct run run = {.on_kernel = is(field(), "kernel")};

    run.frames = number();
    while (*rest)
        append(run.keys_given, field());
    append(run.steps, (struct step){EMPTY});
    return run;
}

static void choose_rows_shown(struct run *run)
{
    uint32_t entries = run->tlb.sets * run->tlb.ways;

    if (run->steps.count == 1)
        return;

    bool *used = allocate_zeroed(run->frames + entries, sizeof *used);
    bool *entries_used = used + run->frames;
    for_each (step, run->steps) {
        for_each (held, step->frames)
            used[held->frame] = true;
        for_each (cached, step->cached)
            entries_used[cached->entry] = true;
    }
    for (uint32_t frame = 0; frame < run->frames; frame++)
        if (used[frame] || run->frames <= FEW_FRAMES)
            append(run->frames_shown, frame);
    for (uint32_t entry = 0; entry < entries; entry++)
        if (entries_used[entry] || entries <= FEW_ENTRIES)
            append(run->tlb_entries_shown, entry);
    free(used);
}

/* Runs of one string get the same columns. Ticks get none unless a policy or the user cares. */
static void choose_columns(run_list runs)
{
    bool ticks = false, start = false;

    for_each (run, runs) {
        ticks |= !run->start.window && (run->policy.uses_ticks || run->input.ticks_marked);
        start |= run->steps.at[0].frames.count || run->steps.at[0].hand;
    }
    for_each (run, runs) {
        run->shows_ticks = ticks;
        run->shows_start = start;
    }
}

static char *whole_text(FILE *stream)
{
    char *text = NULL;
    size_t room = 0, length = 0;

    for (size_t got = 1; got > 0; length += got) {
        text = grow(text, &room, length + BUFSIZ + 1, 1);
        got = fread(text + length, 1, BUFSIZ, stream);
    }
    text[length] = '\0';
    return text;
}

run_list runs_read(FILE *stream)
{
    run_list runs = {0};

    for (char *line = whole_text(stream), *end; (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        rest = line;

        const char *keyword = field();
        if (is(keyword, "run"))
            append(runs, begin_run());
        if (runs.count == 0)
            fail("the first line must be 'run', not '%s'", keyword);

        struct run *run = &runs.at[runs.count - 1];
        take_step_line(run, keyword);
        take_setup_line(run, keyword);
        take_input_line(run, keyword);
        take_start_line(run, keyword);
    }
    for_each (run, runs)
        choose_rows_shown(run);
    choose_columns(runs);
    return runs;
}
