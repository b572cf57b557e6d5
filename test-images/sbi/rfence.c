/* The RFENCE extension: each fence takes effect on the calling hart. */
#include "paging.h"

enum { REMOTE_FENCE_I, REMOTE_SFENCE_VMA, REMOTE_SFENCE_VMA_ASID };

#define WINDOW 0x1000UL
#define LI_A0(value) (0x00000513 | (value) << 20)
#define RET 0x00008067

static bool fence(long function) {
    return sbi_call(SBI_RFENCE, function, 1, boot.hart_id, WINDOW, PGSIZE).error == SBI_SUCCESS;
}

static bool remapping_shows_after(long function, pte_t *root, uint64_t marker) {
    volatile uint64_t *page = new_page();
    *page = marker;
    map_page(root, WINDOW, (void *)page, PTE_R | PTE_A);
    return fence(function) && *(volatile uint64_t *)WINDOW == marker;
}

static bool new_code_runs(uint32_t *code, int result) {
    code[0] = LI_A0(result);
    code[1] = RET;
    return fence(REMOTE_FENCE_I) && ((int (*)(void))code)() == result;
}

void guest_main(void) {
    pte_t *root = new_address_space();
    switch_address_space(root);
    check("remote_sfence_vma shows a new page",
          remapping_shows_after(REMOTE_SFENCE_VMA, root, 1) &&
              remapping_shows_after(REMOTE_SFENCE_VMA, root, 2));
    check("remote_sfence_vma_asid shows a new page",
          remapping_shows_after(REMOTE_SFENCE_VMA_ASID, root, 3));
    uint32_t *code = new_page();
    check("remote_fence_i shows new code", new_code_runs(code, 1) && new_code_runs(code, 2));
}
