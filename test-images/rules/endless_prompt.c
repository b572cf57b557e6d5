/* Prompts again whenever no key is waiting. Unlike panic-monitor, it has not panicked. */
#include "../small/monitor/monitor.h"
#include "runtime.h"

void guest_main(void) { kmonitor(); }
