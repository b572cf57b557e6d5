/* Takes each kind of page fault, and repairs two as a kernel would. */
#include "paging.h"
#include "trap.h"

#define UNMAPPED 0x1000UL
#define READ_ONLY 0x2000UL
#define EXECUTE_ONLY 0x3000UL
#define ON_DEMAND 0x4000UL
#define COPY_ON_WRITE 0x5000UL
#define NOT_CANONICAL (BIT(39) + READ_ONLY)

static pte_t *root;
static volatile int repairs;

static bool on_trap(struct trapframe *frame, uint64_t cause) {
    (void)frame;
    uintptr_t page = read_csr(stval) & ~(PGSIZE - 1);
    if (cause != CAUSE_STORE_PAGE_FAULT || (page != ON_DEMAND && page != COPY_ON_WRITE)) {
        return false;
    }
    void *fresh = new_page();
    if (page == COPY_ON_WRITE) {
        memcpy(fresh, (void *)page, PGSIZE);
    }
    map_page(root, page, fresh, PTE_RW | PTE_AD);
    flush_tlb();
    repairs++;
    return true;
}

static void check_fault(const char *claim, void (*access)(uintptr_t), uintptr_t address,
                        uint64_t cause) {
    struct trap trap = catch_trap(access, address);
    check(claim, trap.cause == cause && trap.value == address);
}

void guest_main(void) {
    volatile uint64_t *shared = new_page();
    shared[0] = shared[1] = 7;
    root = new_address_space();
    map_page(root, READ_ONLY, new_page(), PTE_R | PTE_A);
    map_page(root, EXECUTE_ONLY, new_page(), PTE_X | PTE_A);
    map_page(root, COPY_ON_WRITE, (void *)shared, PTE_R | PTE_A);
    trap_init(on_trap);
    switch_address_space(root);

    check_fault("loading an unmapped page faults", load_from, UNMAPPED + 8, CAUSE_LOAD_PAGE_FAULT);
    check_fault("storing to an unmapped page faults", store_to, UNMAPPED, CAUSE_STORE_PAGE_FAULT);
    check_fault("running an unmapped page faults", jump_to, UNMAPPED, CAUSE_FETCH_PAGE_FAULT);
    check_fault("storing needs W", store_to, READ_ONLY, CAUSE_STORE_PAGE_FAULT);
    check_fault("running needs X", jump_to, READ_ONLY, CAUSE_FETCH_PAGE_FAULT);
    check_fault("loading needs R", load_from, EXECUTE_ONLY, CAUSE_LOAD_PAGE_FAULT);
    check_fault("a non-canonical address faults", load_from, NOT_CANONICAL, CAUSE_LOAD_PAGE_FAULT);
    set_csr(sstatus, SSTATUS_MXR);
    check_equal("with MXR, X allows loading", catch_trap(load_from, EXECUTE_ONLY).cause, NO_TRAP);

    volatile uint64_t *lazy = (uint64_t *)ON_DEMAND, *copy = (uint64_t *)COPY_ON_WRITE;
    lazy[3] = 42;
    check("a page is mapped on demand", repairs == 1 && lazy[3] == 42);
    copy[0] = 8;
    check("a page is copied on write",
          repairs == 2 && copy[0] == 8 && copy[1] == 7 && shared[0] == 7);
}
