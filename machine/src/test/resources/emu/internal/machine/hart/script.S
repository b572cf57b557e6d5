/* What surrounds each Script. The macros use s5-s11, t5 and t6. */

/* Flags of a page-table entry. */
#define V 0x01
#define R 0x03
#define W 0x05
#define X 0x09
#define RW (R|W)
#define U 0x11
#define A 0x40
#define D 0x80
#define AD (A|D)

/* Three frames that are not neighbours, and the tables. */
#define FRAME1 0x80100000
#define FRAME2 0x80104000
#define FRAME3 0x80108000
#define ROOT 0x80110000
#define MIDDLE 0x80111000
#define LEAVES 0x80112000
#define SATP(root) ((8<<60)|((root)>>12))
#define PTE(address, flags) (((address)>>2)|(flags))

/* The virtual pages that LEAVES maps. */
#define PAGE(n) (0x40000000+(n)*4096)

/* U-mode runs the same code as the others, this much higher. */
#define USER_ALIAS 0x40000000

#define USER 0
#define SUPERVISOR 1
#define MACHINE 3

#define FETCH_ACCESS 1
#define ILLEGAL 2
#define LOAD_MISALIGNED 4
#define LOAD_ACCESS 5
#define STORE_MISALIGNED 6
#define STORE_ACCESS 7
#define FETCH_PAGE 12
#define LOAD_PAGE 13
#define STORE_PAGE 15

#define FINISHER 0x100000
#define MTIMECMP 0x2004000
#define MTIME 0x200bff8

.macro expect register, value
    mv t5, \register
    li t6, \value
    beq t5, t6, .Lequal\@
    ebreak
.Lequal\@:
.endm

/* Compares the bits of a CSR that the mask selects. */
.macro expect_csr csr, value, mask=-1
    csrr t5, \csr
    li t6, \mask
    and t5, t5, t6
    expect t5, \value
.endm

.macro expect_float register, value
    fmv.x.d t5, \register
    expect t5, \value
.endm

.macro expect_at address, value, load=ld
    li t5, \address
    \load t5, (t5)
    expect t5, \value
.endm

.macro put address, value, store=sd
    li t5, \address
    li t6, \value
    \store t6, (t5)
.endm

.macro map page, frame, flags
    put LEAVES+8*\page, PTE(\frame,\flags)
.endm

/* csr write|set|clear, NAME, VALUE */
.macro csr how, name, value
    li t5, \value
    .ifc \how, write
    csrw \name, t5
    .endif
    .ifc \how, set
    csrs \name, t5
    .endif
    .ifc \how, clear
    csrc \name, t5
    .endif
.endm

.macro float register, bits
    li t5, \bits
    fmv.d.x \register, t5
.endm

/* The instruction must trap with this cause and tval, which may be "any". s10 gets the epc. */
.macro traps cause, value, instruction:vararg
    li s8, -1
    lla s11, .Lresume\@
    \instruction
.Lresume\@:
    li s11, 0
    expect s8, \cause
    .ifnc \value, any
    expect s9, \value
    .endif
.endm

.macro enter mode
    li s7, \mode
    lla s11, .Lentered\@
    ecall
.Lentered\@:
    li s11, 0
.endm

/* Repeats what lies between often enough to compile it. */
.macro warm
    li s4, 6
8:
.endm
.macro again
    addi s4, s4, -1
    bnez s4, 8b
.endm

    lla t0, handler
    csrw mtvec, t0
    csr set, mstatus, 0x6000
    put ROOT, PTE(0,RW|AD)
    put ROOT+8, PTE(MIDDLE,V)
    put ROOT+16, PTE(0x80000000,RW|X|AD)
    put ROOT+24, PTE(0x80000000,RW|X|U|AD)
    put MIDDLE, PTE(LEAVES,V)
    csr write, satp, SATP(ROOT)
    li s7, -1
    li s5, 8
round:
    SCRIPT
    enter MACHINE
    addi s5, s5, -1
    beqz s5, 1f
    j round
1:  put FINISHER, 0x5555, sw

/* Resumes at s11, in mode s7 unless that is negative. With no s11, the script has failed. */
    .balign 4
handler:
    csrr s8, mcause
    csrr s9, mtval
    csrr s10, mepc
    bnez s11, 1f
    li s11, FINISHER
    li s7, 0x3333
    sw s7, (s11)
1:  bgez s8, 2f
    csrw mie, zero
2:  bltz s7, 3f
    csr clear, mstatus, 3<<11
    slli t5, s7, 11
    csrs mstatus, t5
    li t5, USER_ALIAS
    or s11, s11, t5
    beqz s7, 3f
    xor s11, s11, t5
3:  li s7, -1
    csrw mepc, s11
    mret
