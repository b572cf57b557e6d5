/* What kernels read from the device tree, and that RAM ends where the tree says. */
#include "dtb.h"
#include "trap.h"

static uint64_t cell_of(const char *node, const char *property) {
    const uint32_t *cells = dtb_property((void *)boot.dtb, node, property);
    assert(cells != NULL);
    return dtb_number(cells, 1);
}

void guest_main(void) {
    check_equal("two address cells", cell_of("", "#address-cells"), 2);
    check_equal("two size cells", cell_of("", "#size-cells"), 2);
    check_equal("a timebase of 10 MHz", cell_of("cpus", "timebase-frequency"), TIMEBASE_HZ);
    check("a node memory@80000000", dtb_property((void *)boot.dtb, "memory@80000000", "reg"));

    struct memory_range ram = dtb_memory((void *)boot.dtb);
    cprintf("%lu MiB at 0x%lx\n", ram.size >> 20, ram.base);
    uintptr_t top = ram.base + ram.size;
    trap_init(NULL);
    check_equal("the last word of RAM loads", catch_trap(load_from, top - 8).cause, NO_TRAP);
    check_equal("a load past it faults", catch_trap(load_from, top).cause, CAUSE_LOAD_ACCESS);
    check_equal("a store past it faults", catch_trap(store_to, top).cause, CAUSE_STORE_ACCESS);
}
