/* Allocator churn: the lab2 kernel's four allocators, one after another. */
#include "bench.h"
#include "churn/churn.h"
#include "pmm.h"

/* The list allocators search, so fewer steps take them about as long. */
static const struct {
    const struct pmm_manager *manager;
    unsigned long steps;
} runs[] = {
    {&first_fit_pmm_manager, SCALED(6000000)},
    {&best_fit_pmm_manager, SCALED(6000000)},
    {&buddy_pmm_manager, SCALED(12000000)},
    {&slub_pmm_manager, SCALED(12000000)},
};

uint64_t workload(void) {
    uint64_t checksum = 0;
    for (size_t i = 0; i < LENGTH(runs); i++) {
        pmm_init(runs[i].manager, (struct memory_range){RAM_BASE, RAM_END - RAM_BASE});
        struct churn state = {.seed = 1 + i};
        churn(&state, runs[i].steps);
        checksum = mix(mix(checksum, state.address_sum), nr_free_pages());
    }
    return checksum;
}
