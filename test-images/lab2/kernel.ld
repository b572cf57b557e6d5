/* The kernel is loaded at 0x80200000 and runs at the top of the address space. */
OUTPUT_ARCH(riscv)
ENTRY(kern_entry)

SECTIONS {
    . = 0xffffffffc0200000;
    .text : { KEEP(*(.text.kern_entry)) *(.text .text.*) }
    etext = .;
    .rodata : { *(.rodata .rodata.* .srodata .srodata.*) }

    . = ALIGN(4096);
    .data : { *(.data .data.* .sdata .sdata.*) }
    edata = .;
    .bss : { *(.sbss .sbss.* .bss .bss.*) }
    end = .;

    /DISCARD/ : { *(.eh_frame) }
}
