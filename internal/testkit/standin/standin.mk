# The stand-in driver. Included by the Makefile.

STANDIN_SRC := internal/testkit/standin
STANDIN_OUT ?= build/standin
SANITIZED_OUT ?= $(STANDIN_OUT)-sanitized

# Contraction would fuse a product with a sum, which PTX keeps apart.
STANDIN_CXX = $(CLANGXX) -std=c++20 -ffp-contract=off -fno-math-errno -Wall -Wextra -Werror -O2 -fPIC -fvisibility=hidden $(STANDIN_SANITIZE)
STANDIN_OBJECTS := $(patsubst $(STANDIN_SRC)/%.cpp,$(STANDIN_OUT)/%.o,$(wildcard $(STANDIN_SRC)/*.cpp))

.PHONY: standin standin-sanitized

standin: $(STANDIN_OUT)/libcuda.so.1

# ASan's runtime must be loaded first, so libasan.so is there for LD_PRELOAD.
standin-sanitized:
	$(MAKE) standin STANDIN_OUT=$(SANITIZED_OUT) \
		STANDIN_SANITIZE="-O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all -shared-libasan"
	ln -sf "$$($(CLANGXX) -print-file-name=libclang_rt.asan-x86_64.so)" $(SANITIZED_OUT)/libasan.so

# Renamed into place, so that a running test never loads half a library.
$(STANDIN_OUT)/libcuda.so.1: $(STANDIN_OBJECTS)
	$(STANDIN_CXX) -shared -Wl,-soname,libcuda.so.1 $^ -o $@.$$$$ && mv $@.$$$$ $@
	ln -sf libcuda.so.1 $(@D)/libcuda.so

$(STANDIN_OUT)/%.o: $(STANDIN_SRC)/%.cpp $(wildcard $(STANDIN_SRC)/*.h) $(STANDIN_SRC)/standin.mk
	@mkdir -p $(@D)
	$(STANDIN_CXX) -I$(@D) -c $< -o $@

$(STANDIN_OUT)/stubs.o: $(STANDIN_OUT)/stubs.inc

# gorgonia.org/cu links only if all that its copy of NVIDIA's header declares exists.
$(STANDIN_OUT)/stubs.inc: go.mod
	mkdir -p $(@D)
	go mod download gorgonia.org/cu
	sed -nE 's/^(.*CUresult +)?(cu\w+) *\(.*/STUB(\2)/p' \
		"$$(go list -m -f '{{.Dir}}' gorgonia.org/cu)/cmd/genlib/cuda.h" > $@.tmp
	mv $@.tmp $@
