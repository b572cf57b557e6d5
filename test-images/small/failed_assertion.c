/* Fails an assertion two calls deep. What happens next depends on the __panic linked with it. */
#include "runtime.h"

static int references = 1;

__attribute__((noinline)) static void drop_reference(void) {
    assert(references > 0);
    references--;
}

void guest_main(void) {
    for (int i = 0; i < 2; i++) {
        cprintf("dropping a reference\n");
        drop_reference();
    }
    cprintf("%d references are left\n", references);
}
