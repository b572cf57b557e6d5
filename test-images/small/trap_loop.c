/* Stores through a null pointer while stvec is unmapped, so every trap causes another. */
#include "paging.h"

#define UNMAPPED_HANDLER 0xdead0000UL

int *volatile null_pointer;

void guest_main(void) {
    switch_address_space(new_address_space());
    write_csr(stvec, UNMAPPED_HANDLER);
    cprintf("storing through a null pointer\n");
    *null_pointer = 1;
    check("the store traps", false);
}
