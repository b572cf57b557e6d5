OUTPUT_ARCH(riscv)
ENTRY(_start)

SECTIONS {
    . = DEFINED(LOAD_ADDRESS) ? LOAD_ADDRESS : 0x80200000;
    .text : { *(.text.start) EXCLUDE_FILE(*_user.c.o) *(.text .text.*) }

    /* A source named NAME_user.c is a user program, with pages of its own and no variables. */
    .user ALIGN(4096) : {
        user_start = .;
        *_user.c.o(.text .text.* .rodata .rodata.* .srodata .srodata.*)
        . = ALIGN(4096);
        user_end = .;
    }

    .rodata : { *(.rodata .rodata.* .srodata .srodata.*) }
    .data ALIGN(4096) : { *(.data .data.* .sdata .sdata.*) }
    .bss ALIGN(8) : {
        bss_start = .;
        *(.sbss .sbss.* .bss .bss.*)
        . = ALIGN(8);
        bss_end = .;
    }
    .noinit (NOLOAD) : { *(.noinit) }
    end = ALIGN(4096);

    /DISCARD/ : { *(.eh_frame) }
}
