/*
 * Turns paging on with a table that does not map the pc. ucore leaves stvec unmapped too, and
 * needs to run on until it jumps. Linux points stvec at the next step, and needs the fault.
 */
#include "paging.h"

#define RAM ((void *)0x80000000)
#define HIGH_RAM 0xffffffffc0000000

/*
 * Writes satp, tries to run three more steps and a jump, and returns how many steps ran. Once it is
 * at its high address, it copies the root table's last entry to map RAM at the low one, and returns.
 */
long switch_high(uint64_t satp, uintptr_t high_minus_low, pte_t *root);
extern char after_satp_write[];

void guest_main(void) {
    pte_t *root = new_page();
    *find_pte(root, HIGH_RAM, 2) = make_pte(RAM, PTE_RWX | PTE_AD);
    write_csr(scause, 0);
    long steps = switch_high(make_satp(root), HIGH_RAM - (uintptr_t)RAM, root);

#ifdef LINUX_STYLE
    check_equal("nothing more runs at the old address", steps, 0);
    check_equal("the fetch faults", read_csr(scause), CAUSE_FETCH_PAGE_FAULT);
    check_equal("sepc is the next instruction", read_csr(sepc), (uintptr_t)after_satp_write);
#else
    check_equal("the code runs on until it jumps", steps, 3);
    check_equal("no trap is taken", read_csr(scause), 0);
#endif
}
