/* Its timer handler never sets the next tick. */
#include "trap.h"

static bool on_trap(struct trapframe *frame, uint64_t cause) { return frame && cause; }

void guest_main(void) {
    trap_init(on_trap);
    sbi_set_timer(read_csr(time) + TICK);
    enable_interrupt(IRQ_S_TIMER);
    asm volatile("1: j 1b"); /* BUG */
}
