/* A seeded generator (Marsaglia's xorshift), so that every run does the same work. */
#pragma once

#include <stdint.h>

/* The state must not be zero. */
static inline uint64_t random_next(uint64_t *state) {
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return *state;
}

static inline uint64_t random_below(uint64_t *state, uint64_t limit) {
    return (random_next(state) >> 16) % limit;
}
