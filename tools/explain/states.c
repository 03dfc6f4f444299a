/* A number that may not fit in a JavaScript number is given as text. */
#include "tools/explain/states.h"

#include <ctype.h>

#include "tools/explain/figures.h"
#include "tools/explain/reason.h"
#include "tools/explain/results.h"
#include "tools/explain/tlb_words.h"
#include "tools/explain/units.h"
#include "tools/sim/json.h"

static const struct run *run;

static void print_held(const char *key, const struct held_page *held)
{
    json_object(key);
    json_number("frame", held->frame);
    json_text("page", page_name(run, held->page));
    json_number("r", held->referenced);
    json_number("m", held->dirty);
    json_text("value", value_text(run, held->value));
    json_text("note", held->note);
    json_end();
}

static void print_choice(const struct step *step)
{
    const char *reason = reason_for(run, step);

    print_held("victim", &step->victim);
    json_text("reason", text_of("%c%s", toupper(*reason), reason + 1));
    json_array("tied");
    for_each (page, step->tied)
        json_text(NULL, page_name(run, *page));
    json_end();
    json_flag("by_chance", step->tied.count > 0 && !*step->tie_rule);
}

static void print_address(const struct step *step)
{
    json_object("address");
    json_text("virtual", address_text(run, virtual_address(run, step)));
    json_text("offset", address_text(run, address_offset(run, step)));
    json_text("physical", address_text(run, physical_address(run, step)));
    json_end();
}

/* 1 for the entry of its set that was used or filled last. */
static unsigned age_of(const struct step *step, const struct cached_page *cached)
{
    unsigned age = 0;

    for_each (other, step->cached)
        age += other->entry / run->tlb.ways == cached->entry / run->tlb.ways &&
               other->stamp >= cached->stamp;
    return age;
}

static void print_tlb(const struct step *step)
{
    json_object("tlb");
    if (step->kind == REFERENCE) {
        json_flag("hit", step->look_up == TLB_HIT);
        json_text("finding", tlb_finding(run, step));
        json_text("losses", tlb_losses(run, step));
    }
    json_array("entries");
    for_each (entry, run->tlb_entries_shown) {
        const struct cached_page *cached = in_tlb_entry(step, *entry);

        json_object(NULL);
        json_text("key", tlb_entry_name(run, *entry));
        if (cached) {
            json_text("page", page_name(run, cached->page));
            json_text("frame", decimal(frame_name(run, find_page(step, cached->page)->frame)));
            json_number("age", age_of(step, cached));
        }
        json_end();
    }
    json_end();
    json_end();
}

static void print_machine(const struct step *step)
{
    json_array("entries");
    for_each (entry, step->entries) {
        json_object(NULL);
        json_text("page", page_name(run, entry->page));
        json_number("address", entry->address);
        json_number("pte", entry->pte);
        json_number("slot", entry->slot);
        json_end();
    }
    json_end();
    if (step->cr3) {
        json_object("walk");
        json_number("cr3", step->cr3);
        json_number("pde", step->pde);
        json_end();
    }
}

static void print_state(const char *key, const struct step *step)
{
    static const char *const kinds[] = {"empty", "start", "reference", "tick", "free", "final"};

    json_object(key);
    json_text("kind", kinds[step->kind]);
    json_flag("is_column", is_column(run, step));
    json_number("number", step->number);
    json_number("time", step->time);
    json_text("page",
              step->kind == REFERENCE || step->kind == FREE ? page_name(run, step->page) : "");
    json_flag("write", step->write);
    json_flag("fault", step->fault);
    json_number("page_outs", step->page_outs);
    if (step->has_victim)
        print_choice(step);
    if (has_address(run, step))
        print_address(step);
    json_array("frames");
    for_each (held, step->frames)
        print_held(NULL, held);
    json_end();
    if (run->policy.shows_hand)
        json_number("hand", step->hand);
    if (run->tlb.ways)
        print_tlb(step);
    print_machine(step);
    json_end();
}

/* As it was read: rows of texts, under their headings. A column that is not there is all "". */
static void print_start(void)
{
    json_array("start");
    for_each (row, run->start.rows) {
        const struct held_page *held = in_frame(run->steps.at, row->frame);

        json_object(NULL);
        json_text("frame", decimal(frame_name(run, row->frame)));
        json_text("page", held ? page_name(run, held->page) : "free");
        json_text("loaded", held ? row->loaded : "");
        json_text("last use", held ? row->last_use : "");
        json_text("R", held ? decimal(held->referenced) : "");
        json_text("M", held ? decimal(held->dirty) : "");
        json_text("count", held ? row->count : "");
        json_end();
    }
    json_end();
}

static void print_frame_names(void)
{
    json_object("frame_names");
    for_each (frame, run->frames_shown)
        json_text(decimal(*frame), decimal(frame_name(run, *frame)));
    json_end();
}

void print_states(const struct run *shown)
{
    run = shown;
    json_object("states");
    json_text("policy", run->policy.name);
    json_text("value_name", run->policy.value_name);
    json_flag("uses_ticks", run->policy.uses_ticks);
    json_number("tick_every", run->input.tick_every);
    json_flag("soft_bits", setting_of(run, "soft-bits"));
    json_text("tlb_replace", setting_word(run, "tlb-replace"));
    json_number("frames", run->frames);
    json_number("references", count_of(run, "references"));
    json_number("page_size", run->input.page_size);
    print_pages(run);
    print_frame_names();
    print_start();
    json_array("steps");
    for_each (step, run->steps)
        print_state(NULL, step);
    json_end();
    print_state("final", &run->final);
    json_end();
}
