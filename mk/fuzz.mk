# The reader under AddressSanitizer and UBSan: its libFuzzer target, and the builds that tests use.

FUZZ_SECONDS ?= 600
# Without PIE, since older AddressSanitizers crash at random under recent kernels' address layouts.
SANITIZED_CC := clang $(COMMON_FLAGS) -O1 -fno-pie -fsanitize=address,undefined \
	-fno-sanitize-recover=all

build/sanitized/%.o: %.c mk/fuzz.mk
	@mkdir -p $(@D)
	$(SANITIZED_CC) -fsanitize=fuzzer-no-link -MMD -MP -c $< -o $@

sanitized_objects = $(patsubst %.c,build/sanitized/%.o,$(call sources,tools/reader/*.c) $(1))

build/sanitized/fuzz-reader: $(call sanitized_objects,tests/fuzz/reader.c)
	$(SANITIZED_CC) -no-pie -fsanitize=fuzzer $^ -lz -o $@

build/sanitized/prepare: $(call sanitized_objects,$(addprefix tools/sim/,command.c prepare.c \
		recording.c))
	$(SANITIZED_CC) -no-pie $^ -lz -o $@

.PHONY: fuzz
fuzz: build/sanitized/fuzz-reader ## fuzz the input reader for FUZZ_SECONDS (600)
	@mkdir -p build/fuzz/corpus
	@gzip -c tests/fuzz/samples/ls.txt >build/fuzz/corpus/ls.gz
	@for start in tests/fuzz/starts/*; do for flags in '002\017' '042\077' '302\077'; do \
		{ printf "\\$$flags\000"; cat $$start; printf '\000'; cat tests/fuzz/samples/string.txt; } \
		>build/fuzz/corpus/$${flags%\\*}-$${start##*/}; done; done
	@for tlb in tests/fuzz/tlbs/*; do for flags in '017\020' '077\220' '077\320'; do \
		{ printf "\003\\$${flags}page frame\n1 6\n2 4\n4 5\n\000"; cat $$tlb; printf '\000 1 2 4 9'; } \
		>build/fuzz/corpus/$${flags#*\\}-$${tlb##*/}; done; done
	@for text in tests/fuzz/pasted/* tests/fuzz/samples/rw.txt; do for base in 001 101 201 301; do \
		{ printf "\\$$base\077\000"; cat $$text; } >build/fuzz/corpus/$$base-$${text##*/}; done; done
	@printf '\001\012\000 1 7\n2: 7\n1,8\n' >build/fuzz/corpus/columns
	@printf '0 (1..3 | (a1, a2, ..., a5) x 2) x 3' >build/fuzz/corpus/repetition
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=10 -dict=tests/fuzz/reader.dict \
		-artifact_prefix=build/fuzz/ build/fuzz/corpus tests/fuzz/samples tests/fuzz/pasted
