/* Writes to a page that it mapped read-only. The trap handler panics. */
#include "paging.h"
#include "trap.h"

#define BUFFER 0x40000000UL

__attribute__((noipa)) static void fill(volatile char *buffer) {
    buffer[24] = 1; /* BUG */
}

void guest_main(void) {
    pte_t *root = new_address_space();
    map_page(root, BUFFER, new_page(), PTE_R | PTE_AD);
    trap_init(NULL);
    switch_address_space(root);
    fill((char *)BUFFER);
    cprintf("filled\n");
}
