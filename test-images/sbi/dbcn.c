/* The debug console extension. Any input that is waiting is read and printed. */
#include "runtime.h"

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

void guest_main(void) {
    check("write succeeds", write_all("written at once\n"));

    bool written = true;
    for (const char *c = "written by bytes\n"; *c != '\0'; c++) {
        written &= dbcn(WRITE_BYTE, *c, 0).error == SBI_SUCCESS;
    }
    check("write_byte succeeds", written);

    char input[64] = {0};
    struct sbi_result read = dbcn(READ, sizeof input - 1, (uintptr_t)input);
    cprintf("read \"%s\"\n", input);
    check("read counts its bytes", read.error == SBI_SUCCESS && (size_t)read.value == strlen(input));

    check_equal("an address outside RAM is refused", dbcn(WRITE, 1, NOT_RAM).error,
                SBI_ERR_INVALID_PARAM);
}
