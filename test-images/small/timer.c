/* Takes a timer interrupt every 10 ms for ever, and idles in one of three ways in between. */
#include "trap.h"

static uint64_t deadline;
static unsigned ticks;

/* Nothing sets this. ucore's idle process polls such a word. */
volatile int need_resched;

static bool on_trap(struct trapframe *frame, uint64_t cause) {
    (void)frame;
    if (cause != (CAUSE_INTERRUPT | IRQ_S_TIMER)) {
        return false;
    }
    assert(read_csr(time) >= deadline);
    deadline += TICK;
    sbi_set_timer(deadline);
    if (++ticks % 100 == 0) {
        cprintf("100 ticks\n");
    }
    return true;
}

void guest_main(void) {
    trap_init(on_trap);
    deadline = read_csr(time) + TICK;
    sbi_set_timer(deadline);
    cprintf("++ setup timer interrupts\n");
    enable_interrupt(IRQ_S_TIMER);

#if defined(IDLE_IN_WFI)
    while (true) {
        asm volatile("wfi");
    }
#elif defined(IDLE_BY_POLLING)
    while (!need_resched)
        ;
#else
    while (true)
        ;
#endif
}
