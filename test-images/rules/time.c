/* A guest second is 100 million instructions, and ucore's idle loops wake on time. */
#include "trap.h"

#define TOLERANCE (TICK / 100)

static volatile int never_set;

static void run_a_million_instructions(void) {
    long turns = 500000;
    asm volatile("1: addi %0, %0, -1\n bnez %0, 1b" : "+r"(turns));
}

static void jump_to_self(uintptr_t unused) {
    (void)unused;
    enable_interrupt(IRQ_S_TIMER);
    while (true)
        ;
}

static void reread_a_word(uintptr_t unused) {
    (void)unused;
    enable_interrupt(IRQ_S_TIMER);
    while (!never_set)
        ;
}

static bool is_a_tick_since(uint64_t start) {
    uint64_t elapsed = read_csr(time) - start;
    return elapsed >= TICK && elapsed <= TICK + TOLERANCE;
}

static bool wakes_after_a_tick(void (*idle)(uintptr_t)) {
    uint64_t start = read_csr(time);
    sbi_set_timer(start + TICK);
    return catch_trap(idle, 0).cause == (CAUSE_INTERRUPT | IRQ_S_TIMER) && is_a_tick_since(start);
}

void guest_main(void) {
    uint64_t start = read_csr(time);
    run_a_million_instructions();
    check("a million instructions take 10 ms", is_a_tick_since(start));

    trap_init(NULL);
    check("`j .` wakes after 10 ms", wakes_after_a_tick(jump_to_self));
    check("a loop that rereads a word wakes after 10 ms", wakes_after_a_tick(reread_a_word));
}
