# The kernels' PTX. Included by the Makefile; `make -f kernels/kernels.mk` works
# too, from the root of the repository.

CLANGXX ?= clang++-19
KERNEL_DIR ?= kernels
PTX ?= $(KERNEL_DIR)/esgpu.ptx

# Contraction would fuse a*b+c into one rounding, and the CPU backend rounds twice.
KERNEL_FLAGS := -std=c++17 -ffp-contract=off -Wall -Wextra -Werror
PTX_FLAGS := $(KERNEL_FLAGS) -O3 -x cuda --cuda-device-only --cuda-gpu-arch=sm_60 \
	-nocudainc -nocudalib -Wno-unknown-cuda-version -Xclang -target-feature -Xclang +ptx63

.PHONY: ptx check-ptx

# Always rebuilt: the PTX is committed, so its age says nothing after a checkout.
ptx:
	$(CLANGXX) $(PTX_FLAGS) -S $(KERNEL_DIR)/module.cu -o $(PTX)

check-ptx:
	go test ./kernels
	@if command -v ptxas >/dev/null; then ptxas -v -arch=sm_75 $(PTX) -o /dev/null; \
	else echo "ptxas is not installed: the PTX was not assembled"; fi
