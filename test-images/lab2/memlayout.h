/* Where things are in memory. Assembly includes this file too. */
#pragma once

#include "riscv.h"

#define DRAM_BASE 0x80000000
/* The kernel uses no more RAM than this, however much the machine has. */
#define DRAM_LIMIT (DRAM_BASE + 0x8000000)

/* Virtual address minus physical address, for all of RAM. */
#ifndef PHYSICAL_MEMORY_OFFSET
#define PHYSICAL_MEMORY_OFFSET 0xffffffff40000000
#endif

#define KSTACKSIZE (2 * PGSIZE)
