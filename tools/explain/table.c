/* Says what each cell holds. The command and the web page decide how it looks. */
#include "tools/explain/table.h"

#include <ctype.h>
#include <stdlib.h>

#include "tools/explain/figures.h"
#include "tools/explain/reason.h"
#include "tools/explain/tlb_words.h"
#include "tools/explain/units.h"
#include "tools/sim/json.h"

struct cell {
    const char *text;
    const char *style; /* heading, loaded, fault, victim, write, detail, empty or tick */
    const char *mark;
};

typedef struct cell cell_maker(const struct step *step);

static const struct run *run;
static bool explains;
static uint32_t row_number; /* its frame, its entry of the TLB, or its place in a working set */

static void print_cell(struct cell cell)
{
    json_array(NULL);
    json_text(NULL, cell.text ? cell.text : "");
    json_text(NULL, cell.style ? cell.style : "");
    json_text(NULL, cell.mark ? cell.mark : "");
    json_end();
}

static void print_row(const char *label, const char *style, cell_maker *cell_of)
{
    json_array(NULL);
    print_cell((struct cell){label, style});
    for_each (step, run->steps)
        if (is_column(run, step))
            print_cell(cell_of(step));
    json_end();
}

static bool has_step(enum kind kind)
{
    for_each (step, run->steps)
        if (step->kind == kind && is_column(run, step))
            return true;
    return false;
}

static bool has_dirty_pages(void)
{
    for_each (held, run->steps.at[0].frames)
        if (held->dirty)
            return true;
    for_each (step, run->steps)
        if (step->write)
            return true;
    return false;
}

static bool has_notes(void)
{
    for_each (step, run->steps)
        for_each (held, step->frames)
            if (*held->note)
                return true;
    return false;
}

/* ---- The head ---- */

static struct cell number_cell(const struct step *step)
{
    return (struct cell){step->kind == REFERENCE ? decimal(step->number) : "", "detail"};
}

static struct cell address_cell(const struct step *step)
{
    return (struct cell){has_address(run, step) ? address_text(run, virtual_address(run, step))
                                                : ""};
}

static struct cell reference_cell(const struct step *step)
{
    if (step->kind == REFERENCE)
        return (struct cell){page_name(run, step->page), "heading", step->write ? "w" : ""};
    if (step->kind == FREE)
        return (struct cell){text_of("(%s)", page_name(run, step->page)), "detail"};
    return (struct cell){step->kind == TICK ? "|" : "start", "detail"};
}

static void print_head(void)
{
    json_array(NULL);
    if (explains)
        print_row("step", "detail", number_cell);
    if (run->input.page_size)
        print_row("address", "", address_cell);
    print_row(run->input.page_size ? "page" : "reference", "heading", reference_cell);
    json_end();
}

/* ---- The frames ---- */

static struct cell held_cell(const struct step *step, const struct held_page *held)
{
    return (struct cell){page_name(run, held->page),
                         step->fault && held->page == step->page ? "loaded" : "",
                         held->dirty ? "*" : ""};
}

static struct cell page_cell(const struct step *step)
{
    const struct held_page *held = in_frame(step, row_number);

    if (step->kind == TICK && !explains) /* a tick moves no page */
        return (struct cell){.style = "tick"};
    return held ? held_cell(step, held) : (struct cell){.style = "empty"};
}

static struct cell referenced_cell(const struct step *step)
{
    const struct held_page *held = in_frame(step, row_number);

    return (struct cell){!held ? "" : held->referenced ? "1" : "0", "detail"};
}

static struct cell dirty_cell(const struct step *step)
{
    const struct held_page *held = in_frame(step, row_number);

    return (struct cell){!held ? "" : held->dirty ? "1" : "0", "detail"};
}

static struct cell value_cell(const struct step *step)
{
    const struct held_page *held = in_frame(step, row_number);

    return (struct cell){held ? value_text(run, held->value) : "", "detail"};
}

static struct cell note_cell(const struct step *step)
{
    const struct held_page *held = in_frame(step, row_number);

    return (struct cell){held ? held->note : "", "detail"};
}

static void print_page_row(uint32_t frame)
{
    row_number = frame;
    print_row(text_of("frame %s", decimal(frame_name(run, frame))), "", page_cell);
}

static void print_frames(void)
{
    json_array(NULL);
    for_each (frame, run->frames_shown)
        print_page_row(*frame);
    json_end();
}

static void print_frames_in_detail(void)
{
    bool with_notes = has_notes();

    for_each (frame, run->frames_shown) {
        json_array(NULL);
        print_page_row(*frame);
        print_row("  R", "detail", referenced_cell);
        print_row("  M", "detail", dirty_cell);
        if (*run->policy.value_name)
            print_row(text_of("  %s", run->policy.value_name), "detail", value_cell);
        if (with_notes)
            print_row("  note", "detail", note_cell);
        json_end();
    }
}

/* ---- A working set has no frames to speak of, so its pages are listed in order ---- */

static int by_name(const void *a, const void *b)
{
    return compare_names(page_name(run, ((const struct held_page *)a)->page),
                         page_name(run, ((const struct held_page *)b)->page));
}

static struct cell member_cell(const struct step *step)
{
    if (row_number >= step->frames.count)
        return (struct cell){0};
    return held_cell(step, &step->frames.at[row_number]);
}

static struct cell size_cell(const struct step *step)
{
    return (struct cell){decimal(step->frames.count)};
}

static void print_working_sets(void)
{
    size_t height = 0;

    for_each (step, run->steps) {
        height = MAX(height, step->frames.count);
        if (step->frames.count > 0)
            qsort(step->frames.at, step->frames.count, sizeof *step->frames.at, by_name);
    }
    json_array(NULL);
    for (row_number = 0; row_number < height; row_number++)
        print_row(row_number ? "" : "working set", "", member_cell);
    json_end();
}

/* ---- The TLB ---- */

static struct cell cached_cell(const struct step *step)
{
    const struct cached_page *cached = in_tlb_entry(step, row_number);

    if (!cached)
        return (struct cell){.style = "empty"};
    return (struct cell){page_name(run, cached->page),
                         step->look_up != TLB_HIT && cached->page == step->page ? "loaded" : ""};
}

static void print_tlb_entries(void)
{
    json_array(NULL);
    for_each (entry, run->tlb_entries_shown) {
        row_number = *entry;
        print_row(text_of("TLB %s", tlb_entry_name(run, *entry)), "", cached_cell);
    }
    json_end();
}

static struct cell look_up_cell(const struct step *step)
{
    if (step->kind != REFERENCE)
        return (struct cell){0};
    return step->look_up == TLB_HIT ? (struct cell){"H"} : (struct cell){"M", "fault"};
}

/* ---- What came of each step ---- */

static struct cell hand_cell(const struct step *step)
{
    return (struct cell){decimal(frame_name(run, step->hand))};
}

static struct cell fault_cell(const struct step *step)
{
    return (struct cell){step->fault ? "F" : "", "fault"};
}

static struct cell victim_cell(const struct step *step)
{
    return (struct cell){step->has_victim ? page_name(run, step->victim.page) : "", "victim"};
}

static struct cell page_outs_cell(const struct step *step)
{
    return (struct cell){step->page_outs ? decimal(step->page_outs) : "", "write"};
}

static struct cell physical_cell(const struct step *step)
{
    return (struct cell){has_address(run, step) ? address_text(run, physical_address(run, step))
                                                : ""};
}

static void print_outcomes(void)
{
    json_array(NULL);
    if (run->start.window)
        print_row("size", "", size_cell);
    if (explains && run->policy.shows_hand)
        print_row("hand at", "", hand_cell);
    if (run->tlb.ways)
        print_row("TLB", "", look_up_cell);
    print_row("fault", "", fault_cell);
    print_row(run->start.window ? "leaves" : "victim", "", victim_cell);
    if (has_dirty_pages())
        print_row("page-outs", "", page_outs_cell);
    if (run->input.page_size)
        print_row("physical", "", physical_cell);
    json_end();
}

/* ---- The whole ---- */

static const char *legend(void)
{
    const char *text = has_dirty_pages() ? "w marks a write, and * a dirty page." : "";

    text = joined(text, " ", run->tlb.ways ? "H is a hit in the TLB, and M a miss." : "");
    text = joined(text, " ", has_step(TICK) ? "| is a tick." : "");
    text = joined(text, " ", has_step(FREE) ? "A page in brackets is being freed." : "");
    return joined(text, " ",
                  explains && !run->start.window ? "Frames are shown after each step." : "");
}

static void print_reason(const struct step *step)
{
    const char *text = step->has_victim ? reason_for(run, step) : "";

    if (step->has_victim && step->victim.dirty)
        text =
            text_of("%s Page %s was written to the disk.", text, page_name(run, step->victim.page));
    if (run->tlb.ways)
        text = joined(text, " ", tlb_losses(run, step));
    if (*text)
        json_text(NULL, text_of("Step %s: %c%s", decimal(step->number), tolower(*text), text + 1));
}

void print_table(const struct run *shown, bool explain)
{
    run = shown;
    explains = explain;
    json_object("table");
    json_array("sections");
    print_head();
    if (run->start.window)
        print_working_sets();
    else if (explains)
        print_frames_in_detail();
    else
        print_frames();
    if (explains && run->tlb.ways)
        print_tlb_entries();
    print_outcomes();
    json_end();
    json_text("legend", legend());
    json_array("reasons");
    for_each (step, run->steps)
        if (explains && step->kind == REFERENCE)
            print_reason(step);
    json_end();
    json_end();
}
