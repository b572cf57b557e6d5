/* Runs a workload under Sv39 with 4 KiB pages. */
#include "bench.h"
#include "paging.h"

void guest_main(void) {
    pte_t *root = new_page();
    map_range(root, (uintptr_t)_start, _start, (char *)RAM_END, PTE_RWX | PTE_AD);
    switch_address_space(root);
    set_csr(sstatus, SSTATUS_FS_INITIAL);
    cprintf("result: %016lx\n", workload());
    power_off(false);
}
