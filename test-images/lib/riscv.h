/* Constants of the privileged architecture. Assembly may include this file too. */
#pragma once

#ifdef __ASSEMBLER__
#define BIT(n) (1 << (n))
#else
#define BIT(n) (1UL << (n))
#endif

#define PGSHIFT 12
#define PGSIZE BIT(PGSHIFT)

#define PTE_V BIT(0)
#define PTE_R BIT(1)
#define PTE_W BIT(2)
#define PTE_X BIT(3)
#define PTE_U BIT(4)
#define PTE_A BIT(6)
#define PTE_D BIT(7)
#define PTE_RW (PTE_R | PTE_W)
#define PTE_RWX (PTE_RW | PTE_X)
#define PTE_AD (PTE_A | PTE_D)
#define PTE_PPN_SHIFT 10

#define SATP_SV39 BIT(63)

#define SSTATUS_SIE BIT(1)
#define SSTATUS_SPIE BIT(5)
#define SSTATUS_SPP BIT(8)
#define SSTATUS_FS_INITIAL BIT(13)
#define SSTATUS_SUM BIT(18)
#define SSTATUS_MXR BIT(19)

#define IRQ_S_SOFTWARE 1
#define IRQ_S_TIMER 5

#define CAUSE_INTERRUPT BIT(63)
#define CAUSE_FETCH_ACCESS 1
#define CAUSE_ILLEGAL_INSTRUCTION 2
#define CAUSE_BREAKPOINT 3
#define CAUSE_LOAD_ACCESS 5
#define CAUSE_STORE_ACCESS 7
#define CAUSE_USER_ECALL 8
#define CAUSE_SUPERVISOR_ECALL 9
#define CAUSE_FETCH_PAGE_FAULT 12
#define CAUSE_LOAD_PAGE_FAULT 13
#define CAUSE_STORE_PAGE_FAULT 15

#ifndef __ASSEMBLER__

#define read_csr(csr)                                            \
    ({                                                           \
        unsigned long value_;                                    \
        asm volatile("csrr %0, " #csr : "=r"(value_)::"memory"); \
        value_;                                                  \
    })
#define write_csr(csr, value) asm volatile("csrw " #csr ", %0" ::"r"(value) : "memory")
#define set_csr(csr, bits) asm volatile("csrs " #csr ", %0" ::"r"(bits) : "memory")
#define clear_csr(csr, bits) asm volatile("csrc " #csr ", %0" ::"r"(bits) : "memory")

static inline void flush_tlb(void) { asm volatile("sfence.vma" ::: "memory"); }

#endif
