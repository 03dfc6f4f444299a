/* What follows from a run's lines: names, addresses and rates. */
#pragma once

#include "tools/explain/run.h"

uint64_t count_of(const struct run *run, const char *name);   /* 0 if there is none */
uint64_t setting_of(const struct run *run, const char *name); /* the same */
const char *setting_word(const struct run *run, const char *name);

uint64_t hits(const struct run *run);
double fault_rate(const struct run *run);
double access_time(const struct run *run); /* the effective one, in nanoseconds */
double mean_working_set(const struct run *run);

/* A program's references are seen only as they move to another page, so its hits are not known. */
bool knows_tlb_hits(const struct run *run);
uint64_t tlb_hits(const struct run *run);
double tlb_misses_per_1000(const struct run *run); /* instructions; negative if none were counted */

/* What the user calls them. Frames have the start's numbers, and the lowest that are unused. */
const char *page_name(const struct run *run, uint32_t page);
uint64_t frame_name(const struct run *run, uint32_t frame);
int compare_names(const char *a, const char *b); /* numbers by their size, then words */

/* After the step. Each is NULL if there is none. */
const struct held_page *in_frame(const struct step *step, uint32_t frame);
const struct held_page *find_page(const struct step *step, uint32_t page);
const struct cached_page *in_tlb_entry(const struct step *step, uint32_t entry);

bool is_column(const struct run *run, const struct step *step); /* of the table */
const char *value_text(const struct run *run, uint64_t value);

/* These are for a reference of an input that is addresses. */
bool has_address(const struct run *run, const struct step *step);
uint64_t virtual_address(const struct run *run, const struct step *step);
uint64_t address_offset(const struct run *run, const struct step *step);
uint64_t physical_address(const struct run *run, const struct step *step);
const char *address_text(const struct run *run, uint64_t address);
