/* An array that grows. */
#pragma once

#include "tools/reader/reader.h"

#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, room;                                                                        \
    }
#define append(list, ...)                                                                          \
    ((list).at = grow((list).at, &(list).room, (list).count + 1, sizeof *(list).at),               \
     (list).at[(list).count++] = (__VA_ARGS__))
#define for_each(each, list)                                                                       \
    for (typeof(*(list).at) *(each) = (list).at; (size_t)((each) - (list).at) < (list).count;      \
         (each)++)
