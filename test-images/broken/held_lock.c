/* Takes a lock that it already holds, with interrupts off, and counts its tries. */
#include "runtime.h"

static volatile long locked, tries;

__attribute__((noinline)) static void acquire(void) {
    for (; locked; tries++) {} /* BUG */
    locked = 1;
}

void guest_main(void) {
    sbi_set_timer(read_csr(time) + TICK);
    acquire();
    acquire();
    cprintf("unreachable\n");
}
