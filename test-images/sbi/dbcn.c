/* The debug console extension. Any input that comes within a second is read and printed. */
#include "pending.h"

enum { WRITE, READ, WRITE_BYTE };

#define NOT_RAM 0x40000000000

static struct sbi_result dbcn(long function, long arg0, uintptr_t address) {
    return sbi_call(SBI_DBCN, function, arg0, address, 0, 0);
}

/* One call may write only part of the text. */
static bool write_all(const char *text) {
    while (*text != '\0') {
        struct sbi_result result = dbcn(WRITE, strlen(text), (uintptr_t)text);
        if (result.error != SBI_SUCCESS) {
            return false;
        }
        text += result.value;
    }
    return true;
}

/* A read does not block, so this tries again after each tick. */
static struct sbi_result read_within_a_second(char *buffer, size_t size) {
    uint64_t deadline = read_csr(time) + TIMEBASE_HZ;
    while (true) {
        struct sbi_result result = dbcn(READ, size, (uintptr_t)buffer);
        if (result.error != SBI_SUCCESS || result.value > 0 || read_csr(time) >= deadline) {
            return result;
        }
        sbi_set_timer(read_csr(time) + TICK);
        wait_until_pending(IRQ_S_TIMER);
    }
}

void guest_main(void) {
    check("write succeeds", write_all("written at once\n"));

    bool written = true;
    for (const char *c = "written by bytes\n"; *c != '\0'; c++) {
        written &= dbcn(WRITE_BYTE, *c, 0).error == SBI_SUCCESS;
    }
    check("write_byte succeeds", written);

    char input[64] = {0};
    struct sbi_result read = read_within_a_second(input, sizeof input - 1);
    cprintf("read \"%s\"\n", input);
    check("read counts its bytes", read.error == SBI_SUCCESS && (size_t)read.value == strlen(input));

    check_equal("an address outside RAM is refused", dbcn(WRITE, 1, NOT_RAM).error,
                SBI_ERR_INVALID_PARAM);
}
