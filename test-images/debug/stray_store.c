/* Overruns an array at the very start, and notices only after 100 million instructions. */
#include "runtime.h"

#define SLOTS 64
#define ROUNDS 10000000

static long pool[1 << 16];

/* The work shares a page with the victim, as a kernel's variables do. */
struct {
    long slots[SLOTS];
    long *free_list;
} memory = {.free_list = pool};

__attribute__((noipa)) static void clear_slots(volatile long *slots, int last) {
    for (int i = 0; i <= last; i++) {
        slots[i] = 0;
    }
}

__attribute__((noipa)) static void work(volatile long *slots) {
    uint64_t state = 1;
    for (long round = 0; round < ROUNDS; round++) {
        state = state * 6364136223846793005 + 1;
        pool[state >> 48] += round;
        if (round % 16 == 0) {
            slots[state >> 58]++;
        }
    }
}

__attribute__((noipa)) static void notice(void) {
    check("the free list is intact", memory.free_list == pool);
}

void guest_main(void) {
    clear_slots(memory.slots, SLOTS);
    work(memory.slots);
    notice();
}
