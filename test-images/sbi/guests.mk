$(foreach e,legacy base time ipi rfence srst dbcn,$(call guest,sbi-$(e),sbi/$(e).c))
$(call guest,sbi-hsm,sbi/hsm.c sbi/hsm_entry.S)
