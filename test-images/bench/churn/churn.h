/* A steady workload for the current pmm_manager: objects for SLUB, and pages for the others. */
#pragma once

#include <stdint.h>

#define CHURN_SLOTS 512

/* Start with every field zero but the seed. */
struct churn {
    uint64_t seed;
    uint64_t address_sum; /* of everything allocated so far */
    struct churn_slot {
        uint64_t *memory;
        uint64_t size;
    } slots[CHURN_SLOTS];
};

/* Each step picks a slot at random, and allocates for it if it is empty or else frees it. */
void churn(struct churn *state, unsigned long steps);
