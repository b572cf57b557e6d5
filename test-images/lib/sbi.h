/* Calls to the firmware, as the RISC-V SBI specification defines them. */
#pragma once

enum sbi_extension {
    SBI_LEGACY_SET_TIMER = 0,
    SBI_LEGACY_PUTCHAR = 1,
    SBI_LEGACY_GETCHAR = 2,
    SBI_LEGACY_CLEAR_IPI = 3,
    SBI_LEGACY_SEND_IPI = 4,
    SBI_LEGACY_REMOTE_FENCE_I = 5,
    SBI_LEGACY_REMOTE_SFENCE_VMA = 6,
    SBI_LEGACY_REMOTE_SFENCE_VMA_ASID = 7,
    SBI_LEGACY_SHUTDOWN = 8,
    SBI_BASE = 0x10,
    SBI_TIME = 0x54494d45,
    SBI_IPI = 0x735049,
    SBI_RFENCE = 0x52464e43,
    SBI_HSM = 0x48534d,
    SBI_SRST = 0x53525354,
    SBI_DBCN = 0x4442434e,
};

enum sbi_error {
    SBI_SUCCESS = 0,
    SBI_ERR_NOT_SUPPORTED = -2,
    SBI_ERR_INVALID_PARAM = -3,
    SBI_ERR_ALREADY_AVAILABLE = -6,
};

struct sbi_result {
    long error;
    long value;
};

static inline struct sbi_result sbi_call(long extension, long function, long arg0, long arg1,
                                         long arg2, long arg3) {
    register long a0 asm("a0") = arg0;
    register long a1 asm("a1") = arg1;
    register long a2 asm("a2") = arg2;
    register long a3 asm("a3") = arg3;
    register long a4 asm("a4") = 0;
    register long a6 asm("a6") = function;
    register long a7 asm("a7") = extension;
    asm volatile("ecall"
                 : "+r"(a0), "+r"(a1)
                 : "r"(a2), "r"(a3), "r"(a4), "r"(a6), "r"(a7)
                 : "memory");
    return (struct sbi_result){a0, a1};
}

/* A legacy call has no function number, and changes only a0. */
static inline long sbi_legacy_call(long extension, long argument) {
    register long a0 asm("a0") = argument;
    register long a7 asm("a7") = extension;
    asm volatile("ecall" : "+r"(a0) : "r"(a7) : "memory");
    return a0;
}

static inline void sbi_set_timer(unsigned long time) {
    sbi_legacy_call(SBI_LEGACY_SET_TIMER, time);
}

static inline void sbi_console_putchar(unsigned char c) { sbi_legacy_call(SBI_LEGACY_PUTCHAR, c); }

/* Returns -1 when no byte is waiting. */
static inline int sbi_console_getchar(void) { return sbi_legacy_call(SBI_LEGACY_GETCHAR, 0); }
