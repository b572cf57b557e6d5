ALLOCATORS := first-fit best-fit buddy slub

$(foreach a,$(ALLOCATORS),$(call kernel,$(a),$(a)))
$(foreach a,$(ALLOCATORS),$(call kernel,$(a)-identity,$(a),lab2/identity/entry.S))

# Another compiler builds other bytes, so the prebuilt kernels also record their sources.
LAB2_INPUTS := $(sort $(wildcard lab2/*.[chS] lab2/*.ld lib/*.[ch]))
all: $(OUT)/lab2-sources.txt
$(OUT)/lab2-sources.txt: $(LAB2_INPUTS)
	mkdir -p $(@D)
	cksum $^ > $@

prebuilt: $(foreach a,$(ALLOCATORS),$(OUT)/$(a).img $(OUT)/$(a).elf) $(OUT)/lab2-sources.txt
	install -m 644 $^ prebuilt
