/* The one variable of cpu.h. */
#include "drivers/cpu.h"

void (*cpu_flush_watcher)(uint32_t address);
