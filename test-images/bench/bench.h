/* What the benchmark workloads share. */
#pragma once

#include "random.h"
#include "runtime.h"

/* main.c maps everything from the guest's start up to here. */
#define RAM_BASE 0x80000000UL
#define RAM_END (RAM_BASE + (128UL << 20))

/* An amount of work, which the build divides for a short variant. */
#define SCALED(amount) ((amount) / WORK_DIVISOR)

/* Does the work, and returns a checksum of its results. */
uint64_t workload(void);

/* Folds a value into a checksum. The order of values matters. */
static inline uint64_t mix(uint64_t checksum, uint64_t value) {
    return ((checksum << 5 | checksum >> 59) ^ value) * 0x100000001b3 + 1;
}
