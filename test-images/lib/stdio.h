/* Console output. Formats take %c, %s, %d, %u, %x and %p, with an optional width and `l`. */
#pragma once

#include <stdarg.h>

void cputchar(int c);
void cprintf(const char *format, ...) __attribute__((format(printf, 1, 2)));
void vcprintf(const char *format, va_list args);
