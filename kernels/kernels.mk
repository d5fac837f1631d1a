# The kernels' PTX and the stand-in driver. Included by the Makefile;
# `make -f kernels/kernels.mk` works too, from the root of the repository.

CLANGXX ?= clang++-19
KERNEL_DIR ?= kernels
PTX ?= kernels/esgpu.ptx
STANDIN_SRC := internal/testkit/standin
STANDIN_OUT ?= build/standin
SANITIZED_OUT ?= $(STANDIN_OUT)-sanitized
# The objects that don't depend on the kernels, which every build of them shares.
STANDIN_OBJ ?= build/standin-objects

# Contraction would fuse a*b+c into one rounding, and the CPU backend rounds twice.
KERNEL_FLAGS := -std=c++17 -ffp-contract=off -Wall -Wextra -Werror
PTX_FLAGS := $(KERNEL_FLAGS) -O3 -x cuda --cuda-device-only --cuda-gpu-arch=sm_60 \
	-nocudainc -nocudalib -Wno-unknown-cuda-version -Xclang -target-feature -Xclang +ptx63

.PHONY: ptx check-ptx standin standin-sanitized

# Always rebuilt: the PTX is committed, so its age says nothing after a checkout.
ptx:
	$(CLANGXX) $(PTX_FLAGS) -S $(KERNEL_DIR)/module.cu -o $(PTX)

check-ptx:
	go test ./gpu/internal/ptx
	@if command -v ptxas >/dev/null; then ptxas -v -arch=sm_75 $(PTX) -o /dev/null; \
	else echo "ptxas is not installed: the PTX was not assembled"; fi

KERNEL_MK := $(lastword $(MAKEFILE_LIST))
STANDIN_CXX = $(CLANGXX) $(KERNEL_FLAGS) -O2 -fPIC -fvisibility=hidden -DESGPU_STANDIN -I$(STANDIN_SRC) $(STANDIN_SANITIZE)
STANDIN_HEADERS := $(wildcard $(STANDIN_SRC)/*.h) $(KERNEL_MK)
STANDIN_OBJECTS := $(patsubst $(STANDIN_SRC)/%.cpp,$(STANDIN_OBJ)/%.o,$(filter-out %/kernel.cpp,$(wildcard $(STANDIN_SRC)/*.cpp)))

standin: $(STANDIN_OUT)/libcuda.so.1

# ASan's runtime must be loaded first, so libasan.so is there for LD_PRELOAD.
standin-sanitized:
	$(MAKE) -f $(KERNEL_MK) standin STANDIN_OUT=$(SANITIZED_OUT) STANDIN_OBJ=$(STANDIN_OBJ)-sanitized \
		STANDIN_SANITIZE="-O1 -gline-tables-only -fsanitize=address,undefined -fno-sanitize-recover=all -shared-libasan"
	ln -sf "$$($(CLANGXX) -print-file-name=libclang_rt.asan-x86_64.so)" $(SANITIZED_OUT)/libasan.so

# Renamed into place, so that a running test never loads half a library.
$(STANDIN_OUT)/libcuda.so.1: $(STANDIN_OBJECTS) $(STANDIN_OUT)/kernel.o
	$(STANDIN_CXX) -shared -Wl,-soname,libcuda.so.1 $^ -o $@.$$$$ && mv $@.$$$$ $@
	ln -sf libcuda.so.1 $(@D)/libcuda.so

# After the preprocessor, even a kernel that a macro defines is `extern "C" void name(`.
$(STANDIN_OUT)/kernel.o: $(STANDIN_SRC)/kernel.cpp $(wildcard $(KERNEL_DIR)/*.cu $(KERNEL_DIR)/*.cuh) $(STANDIN_HEADERS)
	mkdir -p $(@D)
	$(STANDIN_CXX) -Wno-unused-command-line-argument -E -P -x c++ $(KERNEL_DIR)/module.cu -o $(@D)/module.ii
	grep -oE 'extern "C" +void +\w+' $(@D)/module.ii | sed -E 's/.* (\w+)/ENTRY(\1)/' > $(@D)/entries.inc
	$(STANDIN_CXX) -I$(KERNEL_DIR) -I$(@D) -c $< -o $@

$(STANDIN_OBJ)/%.o: $(STANDIN_SRC)/%.cpp $(STANDIN_HEADERS)
	@mkdir -p $(@D)
	$(STANDIN_CXX) -I$(@D) -c $< -o $@

$(STANDIN_OBJ)/stubs.o: $(STANDIN_OBJ)/stubs.inc

# gorgonia.org/cu links only if all that its copy of NVIDIA's header declares exists.
$(STANDIN_OBJ)/stubs.inc: $(KERNEL_MK)
	mkdir -p $(@D)
	go mod download gorgonia.org/cu
	sed -nE 's/^(.*CUresult +)?(cu\w+) *\(.*/STUB(\2)/p' \
		"$$(go list -m -f '{{.Dir}}' gorgonia.org/cu)/cmd/genlib/cuda.h" > $@.tmp
	mv $@.tmp $@
