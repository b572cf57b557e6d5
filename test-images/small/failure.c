/* Powers off, giving the firmware "system failure" as the reason. */
#include "runtime.h"

void guest_main(void) {
    cprintf("reporting failure\n");
    power_off(true);
}
