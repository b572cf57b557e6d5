/* The SBI guests keep interrupts masked, and watch them in sip. */
#pragma once

#include "runtime.h"

static inline bool is_pending(int irq) { return (read_csr(sip) & BIT(irq)) != 0; }

/* `wfi` wakes for an interrupt that is enabled in sie, even when sstatus masks it. */
static inline void wait_until_pending(int irq) {
    set_csr(sie, BIT(irq));
    while (!is_pending(irq)) {
        asm volatile("wfi");
    }
    clear_csr(sie, BIT(irq));
}
