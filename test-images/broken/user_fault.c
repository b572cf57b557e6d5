/* Starts a user program at a kernel address, which has a kernel symbol but is not a user's page. */
#include "paging.h"
#include "trap.h"

void guest_main(void) {
    pte_t *root = new_address_space();
    trap_init(NULL);
    switch_address_space(root);
    enter_user((uintptr_t)guest_main, USER_STACK_TOP, 0);
}
