#include "churn.h"

#include "pmm.h"
#include "random.h"
#include "slub.h"

/* Small sizes are the most common, as in a kernel. */
static uint64_t random_size(uint64_t *seed, uint64_t smallest_limit, int doublings) {
    uint64_t limit = smallest_limit << random_below(seed, doublings + 1);
    return 1 + random_below(seed, limit);
}

static void allocate(struct churn *state, struct churn_slot *slot, bool objects) {
    if (objects) {
        slot->size = random_size(&state->seed, 32, 7);
        slot->memory = kmalloc(slot->size);
        assert(slot->memory != NULL);
    } else {
        slot->size = random_size(&state->seed, 1, 4);
        struct Page *block = alloc_pages(slot->size);
        assert(block != NULL);
        slot->memory = page2kva(block);
    }
    *slot->memory = (uintptr_t)slot;
    state->address_sum += PADDR(slot->memory);
}

static void release(struct churn_slot *slot, bool objects) {
    assert(*slot->memory == (uintptr_t)slot);
    if (objects) {
        kfree(slot->memory);
    } else {
        free_pages(kva2page(slot->memory), slot->size);
    }
    slot->memory = NULL;
}

void churn(struct churn *state, unsigned long steps) {
    bool objects = pmm_manager == &slub_pmm_manager;
    for (; steps > 0; steps--) {
        struct churn_slot *slot = &state->slots[random_below(&state->seed, CHURN_SLOTS)];
        if (slot->memory == NULL) {
            allocate(state, slot, objects);
        } else {
            release(slot, objects);
        }
    }
}
