/* A monitor with the flaw of older ucore labs: when no key is waiting, it prompts again. */
#include "monitor.h"

#include "runtime.h"

/* Returns NULL as soon as no key is waiting. */
__attribute__((noinline)) char *readline(const char *prompt) {
    static char line[128];
    cprintf("%s", prompt);
    size_t length = 0;
    while (true) {
        int c = sbi_console_getchar();
        if (c < 0) {
            return NULL;
        }
        if (c == '\n' || c == '\r') {
            cputchar('\n');
            line[length] = '\0';
            return line;
        }
        if (length + 1 < sizeof line) {
            cputchar(c);
            line[length++] = c;
        }
    }
}

void kmonitor(void) {
    clear_csr(sstatus, SSTATUS_SIE);
    cprintf("Welcome to the kernel monitor.\n");
    while (true) {
        const char *line = readline("K> ");
        if (line == NULL || line[0] == '\0') {
            continue;
        }
        if (strcmp(line, "exit") == 0) {
            power_off(false);
        }
        cprintf("Unknown command '%s'\n", line);
    }
}
