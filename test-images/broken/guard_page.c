/* Recurses without end, on a stack that has an unmapped page below it. */
#include "paging.h"
#include "trap.h"

static volatile int limit = -1;

__attribute__((noinline)) static long depth(int level) {
    volatile long scratch = level; /* BUG */
    return level == limit ? 0 : depth(level + 1) + scratch;
}

void guest_main(void) {
    pte_t *root = new_address_space();
    uintptr_t guard = (uintptr_t)__builtin_frame_address(0) - 3 * PGSIZE;
    *find_pte(root, guard, 0) = 0;
    trap_init(NULL);
    switch_address_space(root);
    limit = depth(0);
}
