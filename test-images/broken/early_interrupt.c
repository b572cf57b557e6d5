/* Turns the timer interrupt on before setting a trap vector. */
#include "pmm.h"
#include "sbi.h"

void buddy_check(void) {
    sbi_set_timer(read_csr(time) + 1000);
    set_csr(sie, BIT(IRQ_S_TIMER));
    set_csr(sstatus, SSTATUS_SIE);
    asm volatile("1: j 1b"); /* BUG */
}
