# Macros that build a guest on the runtime. Its SOURCES define guest_main().

RUNTIME := runtime/start.S runtime/runtime.c runtime/board.c runtime/panic.c \
  runtime/trap_entry.S runtime/trap.c runtime/paging.c $(LIB)

# $(call runtime-objects,SOURCES,FLAGS): the parts of the runtime that SOURCES do not replace.
runtime-objects = $(call objects,$(filter-out $(1),$(call replace,$(RUNTIME),$(1))),-Ilab2 $(2))

# $(call guest,NAME,SOURCES,FLAGS): an S-mode guest at 0x80200000.
guest = $(call link,$(1),$(call runtime-objects,$(2)) \
  $(call objects,$(2),-Iruntime $(3)),-T runtime/guest.ld)

# $(call machine-guest,NAME,SOURCES,FLAGS): an M-mode guest at 0x80000000, which needs no firmware.
machine-guest = $(call link,$(1),$(call runtime-objects,runtime/machine/board.c $(2)) \
  $(call objects,runtime/machine/board.c $(2),-Iruntime $(3)),\
  --defsym=LOAD_ADDRESS=0x80000000 -T runtime/guest.ld)
