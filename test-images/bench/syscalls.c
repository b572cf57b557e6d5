/*
 * System calls with address-space switches. As in xv6, the kernel has a page table of its own, so
 * each entry and each exit writes satp between two sfence.vma instructions, and the kernel reaches
 * a user's memory by walking its table.
 */
#include "syscalls.h"

#include "bench.h"
#include "paging.h"
#include "trap.h"

#define MESSAGES SCALED(72000)

extern char trampoline[], trampoline_run[], trampoline_trap[];
#define IN_TRAMPOLINE(label) (TRAMPOLINE + ((label) - trampoline))

/* A page that the process's table maps at USER_CONTEXT. */
struct context {
    uint64_t x[32];
    uint64_t kernel_satp, kernel_sp, kernel_ra;
};

static struct process {
    pte_t *root;
    struct context *context;
    uintptr_t pc;
    char mailbox[64];
    size_t mail_size;
    bool exited;
} processes[2];

static void create(struct process *process, void (*program)(long)) {
    process->root = new_page();
    process->context = new_page();
    map_user_program(process->root);
    map_page(process->root, TRAMPOLINE, trampoline, PTE_R | PTE_X | PTE_A);
    map_page(process->root, USER_CONTEXT, process->context, PTE_RW | PTE_AD);
    process->pc = USER_ADDRESS(program);
    process->context->x[REG_SP] = USER_STACK_TOP;
    process->context->x[REG_A0] = MESSAGES;
}

static struct process *other_than(struct process *process) {
    return &processes[process == &processes[0]];
}

/* The kernel's address for a user's buffer, which must lie within one writable page. */
static char *user_buffer(struct process *process, uintptr_t address, size_t size) {
    uint64_t pte = *find_pte(process->root, address, 0);
    assert((pte & PTE_U) && (pte & PTE_W) && address % PGSIZE + size <= PGSIZE);
    return (char *)pte_page(pte) + address % PGSIZE;
}

/* Returns false if the process must wait, and make the same call again. */
static bool system_call(struct process *process) {
    uint64_t *x = process->context->x;
    struct process *peer = other_than(process);
    switch (x[REG_A7]) {
    case SYS_GETPID:
        x[REG_A0] = 1 + (process - processes);
        return true;
    case SYS_SEND:
        assert(peer->mail_size == 0 && x[REG_A1] <= sizeof peer->mailbox);
        memcpy(peer->mailbox, user_buffer(process, x[REG_A0], x[REG_A1]), x[REG_A1]);
        peer->mail_size = x[REG_A1];
        return true;
    case SYS_RECEIVE:
        if (process->mail_size == 0) {
            return false;
        }
        assert(process->mail_size <= x[REG_A1]);
        memcpy(user_buffer(process, x[REG_A0], x[REG_A1]), process->mailbox, process->mail_size);
        process->mail_size = 0;
        return true;
    case SYS_EXIT:
        process->exited = true;
        return false;
    default:
        panic("unknown system call %lu", x[REG_A7]);
    }
}

static void run_to_next_call(struct process *process) {
    write_csr(stvec, IN_TRAMPOLINE(trampoline_trap));
    write_csr(sepc, process->pc);
    clear_csr(sstatus, SSTATUS_SPP);
    ((void (*)(uint64_t))IN_TRAMPOLINE(trampoline_run))(make_satp(process->root));
    trap_init(NULL);
    assert(read_csr(scause) == CAUSE_USER_ECALL);
    process->pc = read_csr(sepc);
}

/* Runs a process until it waits or exits. One that was waiting first tries its call again. */
static void run(struct process *process) {
    while (!process->exited && system_call(process)) {
        process->pc += 4;
        run_to_next_call(process);
    }
}

uint64_t workload(void) {
    pte_t *kernel_root = (pte_t *)(read_csr(satp) << PGSHIFT);
    map_page(kernel_root, TRAMPOLINE, trampoline, PTE_R | PTE_X | PTE_A);
    create(&processes[0], producer);
    create(&processes[1], consumer);
    run_to_next_call(&processes[0]);
    run_to_next_call(&processes[1]);

    while (!processes[0].exited || !processes[1].exited) {
        run(&processes[0]);
        run(&processes[1]);
    }
    return mix(processes[0].context->x[REG_A0], processes[1].context->x[REG_A0]);
}
