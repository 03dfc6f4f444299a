/* Reading a word of the command line, such as frames=64. The simulator shares this code. */
#pragma once

#include "mm/support/settings.h"

/* Returns NULL, or else what is wrong. After the last word, call settings_finish. */
const char *settings_assign(const char *assignment);
