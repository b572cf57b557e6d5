#pragma once

/* Masks interrupts, and prompts with `K> ` until the command `exit` powers the machine off. */
void kmonitor(void) __attribute__((noreturn));
