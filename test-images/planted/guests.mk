# Kernels for `emu alloc-check`: bugs/ has planted bugs, and sound/ has correct designs that it must
# not accuse. Most are a sed script that edits one source of the lab2 kernel.

define edit-rule
$(OBJ)/$(1)/$(notdir $(2)): $(2) $(1).sed
	mkdir -p $$(@D)
	sed -f $(1).sed $(2) > $$@
	! cmp -s $(2) $$@ || { echo "$(1).sed no longer changes $(2)" >&2; exit 1; }
endef

# $(call edited,FOLDER/NAME,SOURCE): the source as planted/FOLDER/NAME.sed leaves it.
edited = $(eval $(call edit-rule,planted/$(1),$(2)))$(OBJ)/planted/$(1)/$(notdir $(2))

# $(call bugs,ALLOCATOR,SOURCE,NAMES) builds bug-NAME for each name; sounds builds sound-NAME.
bugs = $(foreach n,$(3),$(call kernel,bug-$(n),$(1),$(call edited,bugs/$(n),lab2/$(2))))
sounds = $(foreach n,$(3),$(call kernel,sound-$(n),$(1),$(call edited,sound/$(n),lab2/$(2))))

$(call bugs,first-fit,free_list.c,short-remainder one-sided-merge wrong-count past-ram stale-flag)
$(call bugs,first-fit,free_list.c,stuck-search)
$(call bugs,first-fit,first_fit.c,no-exact-fit last-fit)
$(call bugs,best-fit,best_fit.c,worst-fit unchecked-null)
$(call bugs,buddy,buddy.c,unaligned-base any-neighbour merges-upwards rounds-down endless-order)
$(call bugs,buddy,buddy.c,reserved-page boundary-tag few-pages)
$(call bugs,slub,slub.c,forgotten-header header-in-page small-node large-leak lost-slab)
$(call bugs,slub,slub.c,odd-header size-gap)

$(call sounds,first-fit,free_list.c,from-the-top)
$(call sounds,buddy,buddy.c,order-18 relative rounded-free tail-returned)
$(call sounds,slub,slub.c,keeps-slabs small-only)
$(call kernel,sound-tree,buddy,planted/sound/tree/buddy.c)

# Other layouts and debug information.
$(call kernel,sound-no-dwarf,slub,,,--strip-debug)
$(call kernel,sound-packed-dwarf2,buddy,,-gdwarf-2 -gstrict-dwarf -include planted/sound/packed.h)
$(call kernel,sound-packed-no-dwarf,buddy,,-gdwarf-2 -gstrict-dwarf -include planted/sound/packed.h,-S)

# A kmalloc that nothing initialises or calls, with and without the linker dropping it.
$(call kernel,kmalloc-unused,buddy,lab2/slub.c lab2/slub_check.c)
$(call kernel,kmalloc-dropped,buddy,lab2/slub.c lab2/slub_check.c,,--gc-sections)

# An allocator with no pmm_manager, whose free takes the size.
$(call guest,sound-pool,planted/sound/pool.c)
$(call guest,bug-pool-leak,$(call edited,bugs/pool-leak,planted/sound/pool.c))
