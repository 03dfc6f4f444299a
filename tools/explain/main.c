/* explain [--steps] [--states] [--table] [--explain]
 *
 * Turns the lines of one or more runs, on standard input, into JSON. The faultline command runs it,
 * and the web page has it as WebAssembly, so each figure and each sentence is worked out only here.
 *
 *   states.c, results.c    for pages; for scripts
 *   table.c, words.c       the textbook's table; the sentences around it
 *   reason.c, tlb_words.c  why a victim was chosen; what the TLB did
 *   figures.c              rates, names and addresses
 *   run.c, units.c         the lines; numbers as text
 *
 * A file calls only those that come after it here. */
#include <string.h>

#include "tools/explain/results.h"
#include "tools/explain/states.h"
#include "tools/explain/table.h"
#include "tools/explain/tlb_words.h"
#include "tools/explain/words.h"
#include "tools/sim/command.h"
#include "tools/sim/json.h"

static bool is_given(char **arguments, const char *flag)
{
    while (*arguments && strcmp(*arguments, flag) != 0)
        arguments++;
    return *arguments;
}

static void print_run(const struct run *run, char **flags)
{
    json_object(NULL);
    print_results(run, is_given(flags, "--steps"));
    if (run->tlb.ways)
        json_text("tlb", tlb_total(run));
    if (run->input.description) {
        print_notes(run);
        print_headings(run);
        print_totals(run);
    }
    if (is_given(flags, "--states"))
        print_states(run);
    if (is_given(flags, "--table") && run->steps.count > 1)
        print_table(run, is_given(flags, "--explain"));
    json_end();
}

int main(int count, char **arguments)
{
    run_list runs = runs_read(stdin);

    if (count == 0 || runs.count == 0)
        fail("usage: explain [--steps] [--states] [--table] [--explain] <LINES");
    json_object(NULL);
    json_array("runs");
    for_each (run, runs)
        print_run(run, arguments);
    json_end();
    print_idle_flags(runs);
    json_end();
    return finish();
}
