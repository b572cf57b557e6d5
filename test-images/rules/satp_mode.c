/* A write to satp with an unsupported mode changes none of it. */
#include "paging.h"

#define MODE_SHIFT 60
/* What ucore's lab4 writes: a 32-bit value, sign-extended into mode 15. */
#define SIGN_EXTENDED 0xffffffff80080205

static uint64_t satp_after_writing(uint64_t value) {
    write_csr(satp, value);
    return read_csr(satp);
}

void guest_main(void) {
    check_equal("mode 15 is ignored with paging off", satp_after_writing(SIGN_EXTENDED), 0);

    pte_t *root = new_address_space();
    uint64_t sv39 = make_satp(root);
    switch_address_space(root);
    check_equal("Sv39 is accepted", read_csr(satp), sv39);
    check_equal("mode 15 is ignored with paging on", satp_after_writing(SIGN_EXTENDED), sv39);
    check_equal("mode 7 is ignored", satp_after_writing(7UL << MODE_SHIFT | 0x80205), sv39);
    check_equal("Bare is accepted", satp_after_writing(0), 0);
}
