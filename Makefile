TARGET = $(or $(CARGO_TARGET_DIR),target)
MIRRORBALL = $(TARGET)/release/mirrorball
HOST = $(shell rustc --print host-tuple)
WINDOWS = x86_64-pc-windows-gnu
BROWSER = wasm32-unknown-unknown
PICTURES = target/demos
SITE = $(TARGET)/web
PORT = 8000

.PHONY: run build demos test test-samples bench gallery assets docs
.PHONY: web serve test-web dist test-drivers test-archive test-windows check-macos lint

# Opens the window. With no display, draws every demo into a folder.
run: build
	@if [ "$$(uname)" != Linux ] || [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then $(MIRRORBALL) view $(SCENE); \
	else echo "There is no display, so the demos go into a folder."; $(MAKE) --no-print-directory demos; fi

build:
	@sh .ci/setup run
	cargo build --release --locked

demos: build
	@$(MIRRORBALL) list | while read -r name rest; do \
		echo "$$name"; $(MIRRORBALL) render $$name --size 960x540 -o $(PICTURES)/$$name.png || exit 1; done
	@echo "The pictures are in $(abspath $(PICTURES))"

test:
	@sh .ci/setup test
	cargo test --locked

# SAMPLES is a folder with reference/ and samples/ in it: see docs/accuracy.md.
test-samples:
	@test -d "$(SAMPLES)/samples" -a -d "$(SAMPLES)/reference" || \
		{ echo "make test-samples SAMPLES=folder: '$(SAMPLES)' has no samples/ and reference/" >&2; exit 1; }
	@sh .ci/setup samples
	SAMPLES="$(abspath $(SAMPLES))" cargo test --locked --test samples
	SAMPLES="$(abspath $(SAMPLES))" cargo test --locked --lib model::samples -- --ignored

# Every demo under forward-compatible 3.3, under zink with validation, and with no EGL.
test-drivers:
	@sh .ci/setup drivers
	cargo test --locked --test suite -- --ignored --show-output platforms::setups::mesa_

# The Windows build under Wine: the suite's GL tests, every demo against Linux, and the window.
test-windows:
	@sh .ci/setup mingw wine
	bash .ci/windows

# Linking would take Apple's SDK.
check-macos:
	sh .ci/cross aarch64-apple-darwin check --release

# The browser's build, with the gallery: a folder for any file host.
web: build
	rm -rf $(SITE).part
	sh web/build $(SITE).part
	$(MIRRORBALL) figures -o $(SITE).part/gallery --live ../index.html
	rm -rf $(SITE) $(SITE).part/*.d.ts && mv $(SITE).part $(SITE)

# It is built only if it is not there: after a change, `make web serve`.
serve:
	@sh .ci/setup serve
	@test -f $(SITE)/index.html || $(MAKE) --no-print-directory web
	@sh web/serve $(SITE) $(PORT)

# The same in headless Chromium, with a small gallery, against the program that the tests build.
test-web:
	@sh .ci/setup web
	cargo test --locked --test suite --no-run
	sh web/build target/web-test/site
	$(TARGET)/debug/mirrorball figures -o target/web-test/site/gallery --live ../index.html --size 96x54 --samples 1
	cd web && npm ci && npm run lint && MIRRORBALL=$(abspath $(TARGET))/debug/mirrorball npm test

# Ready-to-run archives for Linux, Windows and a file host.
dist: build web
	@sh .ci/setup pack mingw
	sh .ci/cross $(WINDOWS) build --release
	@sh .ci/pack $(HOST) $(MIRRORBALL) $(TARGET)/dist
	@sh .ci/pack $(WINDOWS) $(TARGET)/$(WINDOWS)/release/mirrorball.exe $(TARGET)/dist
	@sh .ci/pack $(BROWSER) $(SITE) $(TARGET)/dist

# The same packing, of the program that the tests build.
test-archive:
	@sh .ci/setup pack
	cargo test --locked --test suite --no-run
	archive=$$(sh .ci/pack $(HOST) $(TARGET)/debug/mirrorball $(TARGET)/tmp) && sh .ci/try-archive "$$archive"

IMITATOR = tests/suite/platforms/imitator/lib.rs
lint:
	@sh .ci/setup lint
	shellcheck .ci/* web/build web/serve
	cargo fmt --all --check
	rustfmt --check --edition 2024 $(IMITATOR)
	clippy-driver --edition 2024 --crate-type cdylib --emit metadata --out-dir $(TARGET)/tmp -D warnings $(IMITATOR)
	cargo clippy --locked --all-targets --test samples -- -D warnings
	cargo clippy --locked --no-default-features --features cli -- -D warnings
	cargo clippy --locked --no-default-features -- -D warnings
	cargo clippy --locked --profile bind -p bind --example bind -- -D warnings
	sh .ci/cross $(BROWSER) clippy --profile page -- -D warnings

bench: build
	$(MIRRORBALL) bench

gallery: build
	$(MIRRORBALL) figures -o target/gallery

# Remakes the built-in environments and textures.
assets:
	cargo run --release --locked --example make-assets

# Remakes the parts of the manual that the program writes.
docs: build
	$(MIRRORBALL) keys > target/keys.md && mv target/keys.md docs/keys.md
	{ sed '/^| demo |/,$$d' docs/distances.md && $(MIRRORBALL) distances; } > target/distances.md
	mv target/distances.md docs/distances.md
	for demo in chrome dispersion glossy bumpy-chrome mirror pool soft-shadow relief; do $(MIRRORBALL) render $$demo \
		--size 480x270 --samples 16 --set output.annotations=false -o docs/demos/$$demo.jpg || exit 1; done
