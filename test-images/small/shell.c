/* A shell with two commands, `echo TEXT` and `exit`, that polls the firmware for keys. */
#include "runtime.h"

#define DELETE 0x7f

static int wait_for_key(void) {
    int c;
    while ((c = sbi_console_getchar()) < 0)
        ;
    return c;
}

/* Echoes what is typed. Keys beyond the buffer's capacity are dropped. */
static void read_line(char *line, size_t capacity) {
    size_t length = 0;
    for (int c = wait_for_key(); c != '\n' && c != '\r'; c = wait_for_key()) {
        if (c == '\b' || c == DELETE) {
            if (length > 0) {
                length--;
                cprintf("\b \b");
            }
        } else if (length + 1 < capacity) {
            line[length++] = c;
            cputchar(c);
        }
    }
    line[length] = '\0';
    cputchar('\n');
}

void guest_main(void) {
    char line[1024];
    while (true) {
        cprintf("$ ");
        read_line(line, sizeof line);
        if (strcmp(line, "exit") == 0) {
            power_off(false);
        } else if (strcmp(line, "echo") == 0) {
            cprintf("\n");
        } else if (strncmp(line, "echo ", 5) == 0) {
            cprintf("%s\n", line + 5);
        } else if (line[0] != '\0') {
            cprintf("%s: command not found\n", line);
        }
    }
}
