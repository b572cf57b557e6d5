# Macros that build the lab2 kernel and variants of it.

LAB2 := lab2/entry.S lab2/init.c lab2/panic.c lab2/pmm.c lab2/check.c $(LIB)
LAB2.first-fit := lab2/first_fit.c lab2/free_list.c lab2/free_list_check.c
LAB2.best-fit := lab2/best_fit.c lab2/free_list.c lab2/free_list_check.c
LAB2.buddy := lab2/buddy.c lab2/buddy_check.c
LAB2.slub := lab2/slub.c lab2/slub_check.c $(LAB2.buddy)

# $(call replace,SOURCES,CHANGES): each of CHANGES takes the place of the source that has its file
# name, or else is added.
replace = $(filter-out $(addprefix %/,$(notdir $(2))),$(1)) $(2)

# Only init.c names the allocator, so the other objects are shared between kernels.
lab2-objects = $(call objects,$(filter-out %/init.c,$(2)),-Ilab2 $(3)) \
  $(call objects,$(filter %/init.c,$(2)),-Ilab2 $(3) -DPMM_MANAGER=$(subst -,_,$(1))_pmm_manager)

# $(call kernel,NAME,ALLOCATOR,CHANGES,FLAGS,LINKER FLAGS): the last three may be left out.
kernel = $(call link,$(1),\
  $(call lab2-objects,$(2),$(call replace,$(LAB2) $(LAB2.$(2)),$(3)),$(4)),-T lab2/kernel.ld $(5))
