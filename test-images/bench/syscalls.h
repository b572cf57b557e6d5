/* What the kernel, the trampoline and the user programs of bench-syscalls agree on. */
#pragma once

#include "riscv.h"

/* Two pages at the top of the lower half: the first is in every address space. */
#define TRAMPOLINE (BIT(38) - PGSIZE)
#define USER_CONTEXT (TRAMPOLINE - PGSIZE)

#ifndef __ASSEMBLER__

enum { SYS_GETPID, SYS_SEND, SYS_RECEIVE, SYS_EXIT };

void producer(long messages);
void consumer(long messages);

#endif
