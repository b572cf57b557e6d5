/* Its trap handler returns to the instruction that trapped. */
#include "trap.h"

static bool on_trap(struct trapframe *frame, uint64_t cause) {
    (void)frame;
#ifdef NOISY
    cprintf("Illegal instruction\n");
#endif
    return cause == CAUSE_ILLEGAL_INSTRUCTION;
}

void guest_main(void) {
    trap_init(on_trap);
    asm volatile("mret"); /* BUG */
}
