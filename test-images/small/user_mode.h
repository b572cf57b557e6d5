/* The user programs of the user-mode guest, and the system calls that they make. */
#pragma once

#include <stdint.h>

enum { SYS_WRITE, SYS_EXIT };

/* Prints a greeting, and exits with the sum of 1 to n. */
void user_greet(uintptr_t n);
void user_load(uintptr_t address);
void user_read_sstatus(uintptr_t unused);
void user_spin(uintptr_t unused);
