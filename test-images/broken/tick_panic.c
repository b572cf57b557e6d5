/* Fails an assertion inside its timer handler. */
#include "trap.h"

static bool on_trap(struct trapframe *frame, uint64_t cause) {
    assert(frame->epc == cause); /* BUG */
    return true;
}

__attribute__((noinline)) static void idle(void) { asm volatile("1: j 1b"); }

void guest_main(void) {
    trap_init(on_trap);
    sbi_set_timer(read_csr(time) + TICK);
    enable_interrupt(IRQ_S_TIMER);
    idle();
    cprintf("woken\n");
}
