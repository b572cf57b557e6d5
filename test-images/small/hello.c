/* The least that a guest can do. */
#include "runtime.h"

void guest_main(void) { cprintf("Hello from S-mode.\n"); }
