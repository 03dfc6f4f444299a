/* The rates, the final state and the steps, for scripts. */
#include "tools/explain/results.h"

#include <stdlib.h>

#include "tools/explain/figures.h"
#include "tools/sim/json.h"

static void print_resident(const struct run *run, const struct held_page *held)
{
    json_object(NULL);
    json_text("page", page_name(run, held->page));
    json_number("r", held->referenced);
    json_number("m", held->dirty);
    if (*run->policy.value_name && held->value != NEVER_USED)
        json_signed("value", (int64_t)held->value);
    else
        json_null("value");
    json_end();
}

static void print_final(const struct run *run)
{
    json_array("resident");
    for (uint32_t frame = 0; frame < run->frames; frame++) {
        if (in_frame(&run->final, frame))
            print_resident(run, in_frame(&run->final, frame));
        else
            json_null(NULL);
    }
    json_end();
    json_array("frame_numbers");
    for (uint32_t frame = 0; frame < run->frames; frame++)
        json_number(NULL, frame_name(run, frame));
    json_end();
    if (run->policy.shows_hand)
        json_number("hand", frame_name(run, run->final.hand));
}

static void print_step(const struct run *run, const struct step *step)
{
    json_object(NULL);
    json_text("page", page_name(run, step->page));
    json_flag("write", step->write);
    json_flag("fault", step->fault);
    if (run->tlb.ways)
        json_flag("tlb_hit", step->look_up == TLB_HIT);
    json_text("victim", step->has_victim ? page_name(run, step->victim.page) : NULL);
    json_array("tied");
    for_each (page, step->tied)
        json_text(NULL, page_name(run, *page));
    json_end();
    json_number("frame", frame_name(run, find_page(step, step->page)->frame));
    json_array("frames");
    for (uint32_t frame = 0; frame < run->frames; frame++) {
        const struct held_page *held = in_frame(step, frame);

        json_text(NULL, held ? page_name(run, held->page) : NULL);
    }
    json_end();
    if (run->start.window)
        json_number("working_set", step->frames.count);
    if (has_address(run, step))
        json_number("physical", physical_address(run, step));
    json_end();
}

static int by_name(const void *a, const void *b)
{
    return compare_names(*(const char *const *)a, *(const char *const *)b);
}

void print_pages(const struct run *run)
{
    const char **names = allocate_zeroed(run->input.names.count, sizeof *names);
    size_t count = 0;

    for_each (name, run->input.names)
        if (*name)
            names[count++] = *name;
    qsort(names, count, sizeof *names, by_name);
    json_array("pages");
    for (size_t i = 0; i < count; i++)
        json_text(NULL, names[i]);
    json_end();
    free(names);
}

static void print_tlb(const struct run *run)
{
    json_number("tlb_entries", (uint64_t)run->tlb.sets * run->tlb.ways);
    json_number("tlb_ways", run->tlb.ways);
    if (knows_tlb_hits(run))
        json_number("tlb_hits", tlb_hits(run));
    else
        json_null("tlb_hits");
    if (tlb_misses_per_1000(run) >= 0)
        json_fraction("tlb_misses_per_1000", tlb_misses_per_1000(run));
    else
        json_null("tlb_misses_per_1000");
}

void print_results(const struct run *run, bool with_steps)
{
    json_object("results");
    if (run->input.description)
        json_number("hits", hits(run));
    json_fraction("fault_rate", fault_rate(run));
    json_fraction("eat_ns", access_time(run));
    if (run->tlb.ways)
        print_tlb(run);
    if (run->start.window)
        json_fraction("mean_working_set", mean_working_set(run));
    if (run->final.kind == FINAL)
        print_final(run);
    if (with_steps) {
        json_array("steps");
        for_each (step, run->steps)
            if (step->kind == REFERENCE)
                print_step(run, step);
        json_end();
    }
    json_end();
    if (with_steps)
        print_pages(run);
}
