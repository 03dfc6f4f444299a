# The guest's programs: each user/NAME.c and user/tests/NAME.c becomes build/user/NAME.

PROGRAMS := $(addprefix build/user/,$(basename $(notdir $(call sources,user/*.c user/tests/*.c))))
RUNTIME := build/guest/user/runtime.a

.PHONY: programs
programs: $(PROGRAMS) ## build the guest's programs

# The linker keeps only the functions that a program uses, so that it has few pages of text.
build/guest/user/%.o: GUEST_FLAGS += -ffunction-sections -fdata-sections

$(RUNTIME): $(call guest_objects,$(call sources,user/runtime/*.c)) $(LIB_OBJECTS)
	$(CROSS)ar rcs $@.$$$$ $^ && mv $@.$$$$ $@

# Code and constants share read-only pages. Data starts on a page of its own.
define link_program
@mkdir -p $(@D)
$(GUEST_CC) $(GUEST_LINK_FLAGS) -T mk/notes.ld -Wl,-z,noseparate-code,--gc-sections,-u,_start \
	$(filter %.o,$^) $(RUNTIME) -lgcc -o $@
endef

build/user/%: build/guest/user/%.o $(RUNTIME) mk/notes.ld
	$(link_program)

build/user/%: build/guest/user/tests/%.o $(RUNTIME) mk/notes.ld
	$(link_program)

# The shell's `help` has the comment that opens each program, as one line of C.
build/names/programs.c: $(call sources,user/*.c) mk/user.mk user
	@mkdir -p $(@D)
	@{ echo 'const char *const program_texts[] = {'; for file in $(filter %.c,$^); do \
		sed -n '1{/^\/\*/!q;};p;/\*\//q' $$file | sed 's,\*/.*,,; s,^[/ ]\*,,' | tr -s '\r\n ' ' ' | \
		{ cat; echo; } | sed -n "s/[\"\\]/\\\\&/g; s/^ \($$(basename $$file .c)[ :].*\) /\"\1\",/p"; \
	done; echo '0};'; } >$@

build/user/sh: $(call guest_objects,$(call sources,user/shell/*.c) build/names/programs.c)
build/user/stress: $(call guest_objects,$(call sources,user/tests/stress/*.c))

# Lab 11's tasks. Only they are seen from outside their file, so that a student's other functions
# neither clash with the checker's nor take their place.
build/user/tasks: build/guest/user/tasks/only_tasks.o
build/guest/user/tasks/only_tasks.o: build/guest/user/tasks/page_less.o
	$(GUEST_OBJCOPY) --wildcard '--keep-global-symbol=task_*' $< $@

# For booting without the faultline command, which packs an archive of its own for each run.
build/files.cpio: $(PROGRAMS)
	$(IMAGES) archive $@ $^

# The tests' ordinary Linux programs, with glibc.
build/linux/%: tests/linux/%.c tests/linux/cases.h tests/linux/checks.h
	@mkdir -p $(@D)
	$(GUEST_CC) $(COMMON_FLAGS) -O2 -static $< -lm -o $@
