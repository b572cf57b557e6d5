/* Walks a list that was never initialised, so its first link is null. */
#include "pmm.h"
#include "stdio.h"

list_entry_t never_initialised;

void buddy_check(void) {
    struct Page *first = container_of(never_initialised.next, struct Page, page_link);
    cprintf("the first block has %d pages\n", first->property); /* BUG */
}
