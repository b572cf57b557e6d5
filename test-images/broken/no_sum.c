/* Reads a user's page without setting sstatus.SUM. */
#include "paging.h"
#include "trap.h"

void guest_main(void) {
    pte_t *root = new_address_space();
    map_page(root, USER_TEXT, new_page(), PTE_U | PTE_RW | PTE_AD);
    trap_init(NULL);
    switch_address_space(root);
    cprintf("%d\n", *(volatile char *)USER_TEXT); /* BUG */
}
