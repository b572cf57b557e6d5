/* Panics and assertions. Each kind of guest defines its own __panic. */
#pragma once

void __panic(const char *file, int line, const char *format, ...)
    __attribute__((noreturn, format(printf, 3, 4)));

#define panic(...) __panic(__FILE__, __LINE__, __VA_ARGS__)

#define assert(condition)                              \
    do {                                               \
        if (!(condition)) {                            \
            panic("assertion failed: %s", #condition); \
        }                                              \
    } while (0)
