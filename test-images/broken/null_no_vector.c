/* Follows a null pointer before any trap vector is set. stvec is the entry, which is unmapped. */
#include "pmm.h"
#include "stdio.h"

struct Page *volatile first_free;

__attribute__((noinline)) static void set_size(unsigned pages) {
    first_free->property = pages; /* BUG */
}

void buddy_check(void) {
    set_size(nr_free_pages());
    cprintf("one block holds every page\n");
}
