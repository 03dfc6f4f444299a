/* The kernel has no C library. This is here for those who include it out of habit, for printf. */
#pragma once

#include "lib/base.h"
