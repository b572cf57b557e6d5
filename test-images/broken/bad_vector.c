/* Sets a trap vector that is not mapped, which goes unnoticed until the first timer interrupt. */
#include "paging.h"
#include "trap.h"

void guest_main(void) {
    switch_address_space(new_address_space());
    write_csr(stvec, 0x1234000);
    sbi_set_timer(read_csr(time) + TICK);
    enable_interrupt(IRQ_S_TIMER);
    asm volatile("1: j 1b"); /* BUG */
}
