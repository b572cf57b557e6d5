/* Reads an M-mode CSR with no trap vector set. The entry is mapped, so the kernel starts again. */
#include "pmm.h"
#include "stdio.h"

void buddy_check(void) {
    cprintf("hart %lu\n", read_csr(mhartid)); /* BUG */
}
