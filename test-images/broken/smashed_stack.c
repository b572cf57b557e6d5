/* Overruns a local array, and with it the saved return address. */
#include "stdio.h"
#include "string.h"

static volatile size_t length = 32;

__attribute__((noinline)) static void greet(void) {
    char name[8];
    memset(name, 'A', length);
    cprintf("%c\n", name[0]);
}

void buddy_check(void) {
    greet();
    cprintf("greeted\n");
}
