#include "runtime.h"

/* Says what went wrong and where, then reports failure. */
void __panic(const char *file, int line, const char *format, ...) {
    va_list args;
    va_start(args, format);
    cprintf("FAILED at %s:%d: ", file, line);
    vcprintf(format, args);
    cprintf("\n");
    va_end(args);
    power_off(true);
}
