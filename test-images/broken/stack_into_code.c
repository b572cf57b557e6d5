/* Recurses without end. The boot stack has no guard page, so it grows down over the code. */
#include "pmm.h"

static volatile int limit = -1;

__attribute__((noinline)) static long depth(int level) {
    volatile long scratch[8];
    for (int i = 0; i < 8; i++) {
        scratch[i] = 0;
    }
    return level == limit ? 0 : depth(level + 1) + scratch[0]; /* BUG */
}

void buddy_check(void) { limit = depth(0); }
