/* Runs a vector instruction, which the machine lacks. */
#include "trap.h"

void guest_main(void) {
    trap_init(NULL);
    asm volatile(".insn 0x0c0572d7"); /* BUG */
}
