# A front for CMake. PACKAGES=skip leaves the system's packages alone.
BUILD ?= build
CMAKE_FLAGS ?=
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

install_packages = $(if $(filter skip,$(PACKAGES)),true,scripts/install-packages)
configure = cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING $(CMAKE_FLAGS)

.PHONY: all run test bench mutants paper race clean
.NOTPARALLEL:

all:
	@$(install_packages) build
	@test -f $(BUILD)/build.ninja -a -z "$(CMAKE_FLAGS)" || $(configure) -DTAKTMAP_TESTS=OFF
	@cmake --build $(BUILD) -j $(JOBS) --target taktmap

run: all
	$(BUILD)/taktmap optimize examples/waters2019.yaml

test:
	@$(install_packages) build test
	@$(configure) -DTAKTMAP_TESTS=ON
	@cmake --build $(BUILD) -j $(JOBS)
	ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure --progress

bench: all
	@$(install_packages) paper
	@cmake --build $(BUILD) -j $(JOBS) --target ablate
	@python3 bench/speed/speed.py --build $(BUILD) $(BENCH_FLAGS)

mutants:
	@$(install_packages) build test paper
	@python3 scripts/mutants.py --folder $(BUILD)/mutants $(MUTANTS)

paper: all
	@$(install_packages) paper
	python3 bench/paper/paper.py --taktmap $(BUILD)/taktmap $(PAPER_FLAGS)

race: all
	@$(install_packages) race
	@python3 -m venv $(BUILD)/race/venv
	@$(BUILD)/race/venv/bin/pip install --quiet -r bench/race/requirements.txt
	$(BUILD)/race/venv/bin/python bench/race/race.py --taktmap $(BUILD)/taktmap \
	  --output $(BUILD)/race $(RACE_FLAGS)

clean:
	rm -rf $(BUILD)
