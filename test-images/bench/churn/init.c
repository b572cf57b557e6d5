/* Takes the place of the lab2 kernel's init.c: allocates and frees for ever. */
#include "churn.h"
#include "pmm.h"
#include "stdio.h"
#include "string.h"

extern char edata[], end[];

static struct churn state;

void kern_init(uintptr_t hart_id, uintptr_t dtb) {
    (void)hart_id;
    memset(edata, 0, end - edata);
    pmm_init(&PMM_MANAGER, dtb_memory(KADDR(dtb)));
    cprintf("churning\n");
    state.seed = 1;
    while (true) {
        churn(&state, 1000000);
    }
}
