MIRRORBALL = $(or $(CARGO_TARGET_DIR),target)/release/mirrorball
PICTURES = target/demos

.PHONY: run build demos test test-samples bench gallery assets docs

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
	$(MIRRORBALL) render chrome --samples 16 -o docs/chrome.jpg
