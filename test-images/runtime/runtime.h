/* What every small guest starts with. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "assert.h"
#include "riscv.h"
#include "sbi.h"
#include "stdio.h"
#include "string.h"

#define TIMEBASE_HZ 10000000
#define TICK (TIMEBASE_HZ / 100)

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* The registers at the guest's first instruction. */
extern struct boot_registers {
    uintptr_t hart_id, dtb, sp, tp;
} boot;

/* Defined by guest.ld. Memory from `end` upwards is the guest's to use. */
extern char _start[], user_start[], user_end[], end[];

/* The guest itself. When it returns, the runtime prints "passed" or "failed" and powers off. */
void guest_main(void);

/* Prints a line that says whether the claim holds. One that does not makes the guest fail. */
void check(const char *claim, bool holds);
void check_equal(const char *claim, uint64_t actual, uint64_t expected);

void power_off(bool failed) __attribute__((noreturn));
