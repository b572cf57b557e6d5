#include "riscv.h"
#include "syscall.h"
#include "user_mode.h"

void user_greet(uintptr_t n) {
    static const char greeting[] = "Hello from U-mode.\n";
    syscall(SYS_WRITE, (long)greeting, sizeof greeting - 1);
    volatile long sum = 0;
    for (uintptr_t i = 1; i <= n; i++) {
        sum += i;
    }
    syscall(SYS_EXIT, sum, 0);
}

void user_load(uintptr_t address) { syscall(SYS_EXIT, *(volatile long *)address, 0); }

void user_read_sstatus(uintptr_t unused) {
    (void)unused;
    syscall(SYS_EXIT, read_csr(sstatus), 0);
}

void user_spin(uintptr_t unused) {
    (void)unused;
    while (1)
        ;
}
