# `make grade` checks the guests against grade.toml. GRADE_FLAGS goes to `emu grade`.
EMU ?= ../bin/emu

.PHONY: grade
grade: first-fit best-fit buddy slub page-fault user-mode timer shell rule06-pmp sbi-hsm
	$(EMU) grade $(GRADE_FLAGS)
