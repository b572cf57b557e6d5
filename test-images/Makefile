# Builds each guest as target/guests/NAME.elf and NAME.img. README.md explains the macros.
#
#   make            every guest
#   make NAME       one guest
#   make prebuilt   refreshes the kernels that are committed in prebuilt/

CROSS ?= riscv64-unknown-elf-
OUT := target/guests
OBJ := target/guest-objects

MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all
.PHONY: all prebuilt clean
ifndef VERBOSE
.SILENT:
endif

# GCC records $PWD in debug information. Renaming it makes every checkout build the same bytes.
export PWD := $(CURDIR)
GUEST_CFLAGS := -march=rv64imac_zicsr_zifencei -mabi=lp64 -mcmodel=medany -std=gnu11 -O2 -g \
  -ffreestanding -fno-stack-protector -Wall -Wextra -Werror -Ilib -pipe \
  '-ffile-prefix-map=$(CURDIR)=test-images' '-fdebug-prefix-map=$(CURDIR)=test-images'

space := $(subst ,, )
comma := ,
flags-folder = $(OBJ)/with$(subst /,_,$(subst =,_,$(subst $(comma),_,$(subst $(space),,$(1)))))

define compile-rule
$(1).known := yes
$(1): $(2) Makefile
	mkdir -p $$(@D)
	$$(CROSS)gcc $$(GUEST_CFLAGS) $(3) -MMD -MP -c $$< -o $$@
-include $(1:.o=.d)
endef

define link-rule
.PHONY: $(1)
all $(1): $(OUT)/$(1).img
$(OUT)/$(1).elf: $(2) $(filter %.ld,$(3)) $(lastword $(filter %Makefile %.mk,$(MAKEFILE_LIST)))
	mkdir -p $$(@D)
	$$(CROSS)ld --no-warn-rwx-segments -z max-page-size=4096 $(3) $(2) -o $$@
endef

$(OUT)/%.img: $(OUT)/%.elf
	$(CROSS)objcopy -O binary $< $@

# $(call objects,SOURCES,FLAGS): the object files of SOURCES. Guests that compile a source with the
# same flags share its object.
object = $(if $($(1).known),,$(eval $(call compile-rule,$(1),$(2),$(3))))$(1)
objects = $(foreach s,$(1),$(call object,$(call flags-folder,$(2))/$(s).o,$(s),$(2)))

# $(call link,NAME,OBJECTS,LINKER FLAGS): a guest of any shape.
link = $(eval $(call link-rule,$(strip $(1)),$(2),$(3)))

LIB := lib/stdio.c lib/string.c lib/dtb.c

include lab2/macros.mk
include runtime/macros.mk
include $(wildcard */guests.mk)

clean:
	rm -rf $(OUT) $(OBJ)
