/* Calls a page into which no program was loaded. */
#include "paging.h"
#include "trap.h"

void guest_main(void) {
    trap_init(NULL);
    void (*program)(void) = new_page();
    program(); /* BUG */
    cprintf("the program returned\n");
}
