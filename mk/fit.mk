# Fits the weights from which the policy `forecast` starts: see docs/forecast.md.

build/bench/fit-forecast: $(patsubst %,build/host/%.o,bench/fit_forecast tools/sim/bits mm/pool \
		lib/bitmap mm/kit/fields mm/kit/memos mm/kit/queue mm/kit/scan)
	@mkdir -p $(@D)
	$(host_link)

.PHONY: fit-forecast
fit-forecast: bench-setup ## record traces of programs, and fit the weights of `forecast` to them
	@$(BENCH) bench/fit_forecast.py $(ARGS)
