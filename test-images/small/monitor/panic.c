#include "monitor.h"
#include "runtime.h"

/* Says what went wrong and where, then enters the monitor. */
void __panic(const char *file, int line, const char *format, ...) {
    va_list args;
    va_start(args, format);
    cprintf("kernel panic at %s:%d:\n    ", file, line);
    vcprintf(format, args);
    cprintf("\n");
    va_end(args);
    kmonitor();
}
