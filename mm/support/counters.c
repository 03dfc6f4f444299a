/* The totals, and the counters' names. */
#include "mm/support/counters.h"

struct counters totals;

#define NAME(name) #name,
const char *const counter_names[COUNTERS] = {EACH_COUNTER(NAME)};
