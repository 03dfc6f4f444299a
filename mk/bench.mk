# The benchmarks of docs/performance.md. None is part of `make test`.

BENCH := PYTHONPATH=tools $(PYTHON) -B

build/bench/timed: build/guest/bench/timed.o build/guest/user/runtime.a
	$(link_program)

build/bench/floor.elf: GUEST_LINK_FLAGS += -Wl,--wrap=process_start_first,--wrap=trap
build/bench/floor.elf: build/guest/bench/floor.o $(subst %,fifo,$(IMAGE_OBJECTS)) linker.ld
	$(link_kernel)

build/bench/multiply: bench/multiply.c
	@mkdir -p $(@D)
	$(GUEST_CC) $(COMMON_FLAGS) -O2 -static $< -o $@

.PHONY: bench-gap bench-forecast
bench-gap: bench-setup ## how much of the gap from clock to opt each policy closes on programs
	@$(BENCH) bench/gap.py $(ARGS)

bench-forecast: bench-setup ## count and time `forecast` against clock on the kernel
	@$(BENCH) bench/forecast_on_kernel.py $(ARGS)

.PHONY: bench bench-waiting bench-scaling bench-policies bench-sim bench-report bench-web
.PHONY: bench-profile
bench: bench-setup ## time a hard fault, and paging against Linux, whose kernel it fetches; ARGS go to bench/paging.py
	@$(BENCH) bench/paging.py $(ARGS)

bench-waiting: bench-setup ## time what users wait for, here and in the commit AGAINST (HEAD)
	@$(BENCH) bench/waiting.py --against '$(or $(AGAINST),HEAD)' $(ARGS)

bench-scaling: bench-setup ## time a clean build, and ten times the work
	@$(BENCH) bench/scaling.py

bench-policies: bench-setup ## count each policy's faults on real programs' traces
	@$(BENCH) bench/policy_table.py

bench-sim: bench-setup ## time the simulator
	@$(MAKE) --silent $(addprefix build/sim/,fifo clock lru opt) build/host/lru-curve
	@$(BENCH) bench/simulator.py

bench-report: bench-setup ## time the report's page on a run of a million events
	@mkdir -p build/bench
	sh tools/faultline report --output build/bench/report.html --frames 64 --run random 512 500000
	@$(BENCH) bench/report.py build/bench/report.html

bench-profile: bench-setup ## time `profile` against `run` on a million faults
	@$(BENCH) bench/profiling.py

bench-web: bench-setup web ## time the web page, from opening it to its first answer
	@$(BENCH) bench/web.py $(WEB_PAGE)

.PHONY: bench-quiz
bench-quiz: bench-setup ## time 300 quizzes of each kind, and requests that no string can meet
	@$(BENCH) bench/quizzes.py

.PHONY: bench-setup
bench-setup: scripts
	@sh tools/setup test
