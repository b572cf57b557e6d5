#include "assert.h"
#include "riscv.h"
#include "stdio.h"

/* Says what went wrong and where, then halts. */
void __panic(const char *file, int line, const char *format, ...) {
    clear_csr(sstatus, SSTATUS_SIE);
    va_list args;
    va_start(args, format);
    cprintf("kernel panic at %s:%d:\n    ", file, line);
    vcprintf(format, args);
    cprintf("\n");
    va_end(args);
    while (1)
        ;
}
