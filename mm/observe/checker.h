/* What the files that serve check=1 share. */
#pragma once

#include "lib/base.h"

extern uint32_t checks_wanted;
