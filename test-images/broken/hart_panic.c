/* Panics on its first hart, while a second goes on counting for ever. Needs --harts 2. */
#include "runtime.h"

enum { HART_START = 0 };

__attribute__((naked)) static void count(void) { asm("1: addi a0, a0, 1; j 1b"); }

void guest_main(void) {
    sbi_call(SBI_HSM, HART_START, 1, (uintptr_t)count, 0, 0);
    panic("giving up"); /* BUG */
}
