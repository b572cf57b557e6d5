/* Calls a member of a pmm_manager that was never filled in. */
#include "pmm.h"
#include "stdio.h"

struct pmm_manager unfinished_manager;

void buddy_check(void) {
    unfinished_manager.check(); /* BUG */
    cprintf("checked\n");
}
