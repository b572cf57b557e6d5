/* The machine as an M-mode guest sees it: the devices themselves. */
#include "runtime.h"

#define UART ((volatile uint8_t *)0x10000000)
enum { UART_TRANSMIT = 0, UART_LINE_STATUS = 5, TRANSMITTER_EMPTY = 0x20 };

#define FINISHER ((volatile uint32_t *)0x100000)
enum { FINISHER_PASS = 0x5555, FINISHER_FAIL = 0x3333, FINISHER_CODE_SHIFT = 16 };

void cputchar(int c) {
    if (c == '\n') {
        cputchar('\r');
    }
    while ((UART[UART_LINE_STATUS] & TRANSMITTER_EMPTY) == 0)
        ;
    UART[UART_TRANSMIT] = c;
}

void power_off(bool failed) {
    *FINISHER = failed ? 1 << FINISHER_CODE_SHIFT | FINISHER_FAIL : FINISHER_PASS;
    while (true)
        ;
}
