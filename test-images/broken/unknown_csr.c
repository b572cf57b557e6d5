/* Writes a CSR of the hypervisor extension, which the machine lacks. */
#include "trap.h"

void guest_main(void) {
    trap_init(NULL);
    write_csr(0x680, 1); /* BUG */
}
