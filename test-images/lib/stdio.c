#include "stdio.h"

#include <stdbool.h>

#include "sbi.h"

/* Weak, so that a guest without firmware can write to the UART instead. */
__attribute__((weak)) void cputchar(int c) { sbi_console_putchar(c); }

static void print_string(const char *s) {
    while (*s != '\0') {
        cputchar(*s++);
    }
}

static void print_number(unsigned long value, unsigned base, int width, char padding) {
    char digits[20];
    int count = 0;
    do {
        digits[count++] = "0123456789abcdef"[value % base];
        value /= base;
    } while (value != 0);
    for (; width > count; width--) {
        cputchar(padding);
    }
    while (count > 0) {
        cputchar(digits[--count]);
    }
}

void vcprintf(const char *format, va_list args) {
    for (; *format != '\0'; format++) {
        if (*format != '%') {
            cputchar(*format);
            continue;
        }
        char padding = *++format == '0' ? '0' : ' ';
        int width = 0;
        while (*format >= '0' && *format <= '9') {
            width = width * 10 + *format++ - '0';
        }
        bool is_long = *format == 'l';
        format += is_long;

        switch (*format) {
        case 'c':
            cputchar(va_arg(args, int));
            break;
        case 's':
            print_string(va_arg(args, const char *));
            break;
        case 'd': {
            long value = is_long ? va_arg(args, long) : va_arg(args, int);
            if (value < 0) {
                cputchar('-');
                width--;
            }
            print_number(value < 0 ? -(unsigned long)value : (unsigned long)value, 10, width, padding);
            break;
        }
        case 'u':
        case 'x':
            print_number(is_long ? va_arg(args, unsigned long) : va_arg(args, unsigned),
                         *format == 'u' ? 10 : 16, width, padding);
            break;
        case 'p':
            print_string("0x");
            print_number((unsigned long)va_arg(args, void *), 16, width, padding);
            break;
        default:
            cputchar(*format);
        }
    }
}

void cprintf(const char *format, ...) {
    va_list args;
    va_start(args, format);
    vcprintf(format, args);
    va_end(args);
}
