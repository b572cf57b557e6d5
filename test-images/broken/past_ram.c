/* Believes that there is more memory than the machine has. */
#include "pmm.h"

void buddy_check(void) {
    for (uintptr_t physical = DRAM_BASE + (64 << 20);; physical += 1 << 20) {
        *(volatile long *)KADDR(physical) = 0; /* BUG */
    }
}
