# Each guest has one bug. The line that its crash report must name, if any can be, is marked BUG.

# Variants of the lab2 kernel, with the bug in place of the allocator's check.
broken-kernel = $(call link,broken-$(subst _,-,$(1)),$(call lab2-objects,buddy,\
  $(call replace,$(LAB2) lab2/buddy.c,broken/$(1).c $(2))),\
  -T lab2/kernel.ld)
$(foreach name,null_no_vector physical_pointer past_ram stack_into_code null_function \
  bare_table early_interrupt smashed_stack null_link circular_list,$(call broken-kernel,$(name)))
$(call broken-kernel,restart,lab2/identity/entry.S)

# Small guests, whose panic halts as the lab2 kernel's does.
broken-guest = $(call guest,broken-$(subst _,-,$(1)),broken/$(1).c lab2/panic.c)
$(foreach name,zeroes read_only no_sum guard_page unknown_csr unknown_instruction stuck_handler \
  bad_vector user_fault no_disk tick_panic hart_panic tick_storm held_lock \
  user_pointer,$(call broken-guest,$(name)))
$(call guest,broken-noisy-handler,broken/stuck_handler.c,-DNOISY)
$(call guest,broken-read-only-monitor,broken/read_only.c small/monitor/panic.c small/monitor/monitor.c)

$(call guest,lint-careless,broken/fences.c)
$(call guest,lint-careful,broken/fences.c,-DCAREFUL)
