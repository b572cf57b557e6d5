/* Uses a physical address as a pointer, with paging on. */
#include "pmm.h"

void buddy_check(void) {
    uintptr_t physical = page2pa(alloc_pages(1));
    *(volatile long *)physical = 0; /* BUG */
}
