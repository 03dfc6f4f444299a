# The web page: every policy's kernel, the reader and an emulator, in one file. See docs/web.md.

WEB_PAGE := build/web/faultline.html

# toolchain.mk looks for the compilers as make starts, so the build is a make of its own.
.PHONY: web
web: scripts ## install what is missing, and write the web page, build/web/faultline.html
	@sh tools/setup web
	@$(MAKE) --no-print-directory --silent $(if $(filter -j%,$(MAKEFLAGS)),,--jobs=2) $(WEB_PAGE)
	@echo "Wrote $(WEB_PAGE): open it in a browser."

# ---- npm's packages. It refuses any whose hash is not the one in the lock file. ----

NPM_PACKAGES := build/web/node_modules/.installed
NPM_BIN := build/web/node_modules/.bin

$(NPM_PACKAGES): tools/web/package.json tools/web/package-lock.json
	@command -v npm >/dev/null || { echo "npm is missing: run sh tools/setup web" >&2; exit 1; }
	@mkdir -p build/web
	cp $^ build/web/
	cd build/web && npm ci --ignore-scripts --no-audit --no-fund --prefer-offline --loglevel=error >&2
	@touch $@

# v86 also runs under Node.js, and names modules that it asks for only there.
WEB_SCRIPTS := $(call sources,tools/web/*.js tools/web/report/*.js)

build/web/main.js build/web/worker.js: build/web/%: $(WEB_SCRIPTS) $(NPM_PACKAGES) mk/web.mk
	NODE_PATH=build/web/node_modules $(NPM_BIN)/esbuild tools/web/$* --bundle --minify \
		--log-level=error $(addprefix --external:,'node:*' crypto fs perf_hooks) --outfile=$@

# ---- The reader, explain and translate, as WebAssembly ----

WASM_CC ?= clang
WASM_FLAGS := --target=wasm32-wasi $(filter-out -g,$(COMMON_FLAGS)) -Wno-string-concatenation -Os
WASM_PROGRAMS := build/web/prepare.wasm build/web/explain.wasm build/web/translate.wasm
WASM_READER := $(filter-out tools/reader/gzip.c,$(READER_SOURCES)) tools/web/no_gzip.c tools/sim/command.c

build/wasm/%.o: %.c mk/web.mk
	@mkdir -p $(@D)
	$(WASM_CC) $(WASM_FLAGS) -MMD -MP -c $< -o $@

build/web/prepare.wasm: $(patsubst %.c,build/wasm/%.o,$(WASM_READER) tools/sim/prepare.c tools/sim/recording.c)
build/web/translate.wasm: $(patsubst %.c,build/wasm/%.o,$(WASM_READER) $(TRANSLATE_SOURCES))
build/web/explain.wasm: $(EXPLAIN_SOURCES:%.c=build/wasm/%.o)

$(WASM_PROGRAMS):
	@mkdir -p $(@D)
	$(WASM_CC) --target=wasm32-wasi -Wl,--strip-all,--stack-first,-z,stack-size=1048576 $^ -o $@

# ---- The kernels and the programs, without their symbols ----

WEB_POLICIES := $(basename $(notdir $(call sources,mm/policy/*.c)))
WEB_KERNELS := $(patsubst %,build/web/kernel/%.elf,$(WEB_POLICIES))
WEB_PROGRAMS := $(patsubst %.c,build/web/%,$(call sources,user/*.c))

$(WEB_KERNELS) $(WEB_PROGRAMS): build/web/%: build/%
	@mkdir -p $(@D)
	$(CROSS)strip -o $@ $<

# A folder's date changes when a file leaves it. Each simulator describes its policy.
$(WEB_PAGE): $(WEB_KERNELS) $(WEB_PROGRAMS) $(addprefix build/sim/,$(WEB_POLICIES)) mm/policy user \
		build/web/main.js build/web/worker.js $(WASM_PROGRAMS) Makefile \
		$(call sources,$(foreach kind,html css,tools/web/*.$(kind) tools/web/report/*.$(kind)) \
			tools/web/*.py tools/launcher/report/*.py tools/launcher/output/render.py)
	PYTHONPATH=tools $(PYTHON) -B tools/web/assemble.py $@
