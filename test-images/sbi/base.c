/* The Base extension: versions, and which other extensions there are. */
#include "runtime.h"

enum { GET_SPEC_VERSION, GET_IMPL_ID, GET_IMPL_VERSION, PROBE, MVENDORID, MARCHID, MIMPID };

#define NO_SUCH_EXTENSION 0x7654321
#define NO_SUCH_FUNCTION 99

static struct sbi_result base(long function, long argument) {
    return sbi_call(SBI_BASE, function, argument, 0, 0, 0);
}

void guest_main(void) {
    long version = base(GET_SPEC_VERSION, 0).value;
    cprintf("SBI version %ld.%ld\n", version >> 24, version & 0xffffff);
    check("the version is at least 0.2", version >= 2);

    bool all_succeed = true;
    for (long function = GET_SPEC_VERSION; function <= MIMPID; function++) {
        all_succeed &= base(function, 0).error == SBI_SUCCESS;
    }
    check("every function succeeds", all_succeed);

    check("legacy putchar is there", base(PROBE, SBI_LEGACY_PUTCHAR).value != 0);
    check("TIME is there", base(PROBE, SBI_TIME).value != 0);
    check("IPI is there", base(PROBE, SBI_IPI).value != 0);
    check("RFENCE is there", base(PROBE, SBI_RFENCE).value != 0);
    check("HSM is there", base(PROBE, SBI_HSM).value != 0);
    check("SRST is there", base(PROBE, SBI_SRST).value != 0);
    check_equal("an unknown extension is not", base(PROBE, NO_SUCH_EXTENSION).value, 0);
    check_equal("calling it is refused", sbi_call(NO_SUCH_EXTENSION, 0, 0, 0, 0, 0).error,
                SBI_ERR_NOT_SUPPORTED);
    check_equal("an unknown function is refused", base(NO_SUCH_FUNCTION, 0).error,
                SBI_ERR_NOT_SUPPORTED);
}
