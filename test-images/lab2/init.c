/* The kernel's first C code. The build defines PMM_MANAGER as one of the managers in pmm.h. */
#include "dtb.h"
#include "pmm.h"
#include "stdio.h"
#include "string.h"

/* Defined by kernel.ld. */
extern char kern_entry[], etext[], edata[], end[];

static void print_kerninfo(void) {
    cprintf("Special kernel symbols:\n");
    cprintf("  entry  %p (virtual)\n", kern_entry);
    cprintf("  etext  %p (virtual)\n", etext);
    cprintf("  edata  %p (virtual)\n", edata);
    cprintf("  end    %p (virtual)\n", end);
}

void kern_init(uintptr_t hart_id, uintptr_t dtb) {
    memset(edata, 0, end - edata);
    cprintf("ucore-style lab2 kernel is loading on hart %lu ...\n", hart_id);
    print_kerninfo();

    pmm_init(&PMM_MANAGER, dtb_memory(KADDR(dtb)));
    check_alloc_page();

    cprintf("satp physical address: 0x%016lx\n", read_csr(satp) << PGSHIFT);
    cprintf("%lu pages are free; the kernel now idles.\n", nr_free_pages());
    while (1)
        ;
}
