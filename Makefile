# A front for CMake. PACKAGES=skip leaves the system's packages alone.
BUILD ?= build
CMAKE_FLAGS ?=
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

install_packages = $(if $(filter skip,$(PACKAGES)),true,scripts/install-packages)
configure = cmake -S . -B $(BUILD) -G Ninja --log-level=WARNING $(CMAKE_FLAGS)

.PHONY: all run test clean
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

clean:
	rm -rf $(BUILD)
