# $(call bench,NAME,SOURCES,FLAGS FOR THE RUNTIME TOO): NAME, and NAME-short with 1/200 of the work.
# The first source sets the amount of work; the two guests share the other objects.
bench-variant = $(call link,$(1),$(call runtime-objects,,$(3)) \
  $(call objects,$(firstword $(2)),$(BENCH_FLAGS) $(3) -DWORK_DIVISOR=$(4)) \
  $(call objects,bench/main.c $(wordlist 2,99,$(2)),$(BENCH_FLAGS) $(3)),-T runtime/guest.ld)
bench = $(call bench-variant,$(1),$(2),$(3),1) $(call bench-variant,$(1)-short,$(2),$(3),200)
BENCH_FLAGS := -Iruntime -Ilab2 -DPHYSICAL_MEMORY_OFFSET=0

CHURN := bench/churn/churn.c $(sort $(foreach a,first-fit best-fit slub,$(LAB2.$(a))))

$(call bench,bench-alloc,bench/alloc.c lab2/pmm.c lab2/check.c $(CHURN))
$(call bench,bench-calls,bench/calls.c)
$(call bench,bench-chase,bench/chase.c)
$(call bench,bench-bytes,bench/bytes.c)
$(call bench,bench-float,bench/float.c,-march=rv64gc -mabi=lp64d -fno-math-errno)
$(call bench,bench-syscalls,bench/syscalls.c bench/syscalls_user.c bench/trampoline.S)

$(foreach a,first-fit best-fit buddy slub,$(call kernel,churn-$(a),$(a),bench/churn/init.c $(CHURN)))
